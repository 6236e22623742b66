/** Dragging a job over the rows' element. */

import { useSignal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import type { TimeScale } from '../../report/gantt-rows.js';
import { type Board, moved, placeAt, type Spot } from '../state/board.js';
import { select } from '../state/selection.js';
import { busy, edit, work } from '../state/work.js';
import { timeAtPixel } from './use-zoom.js';

/** A press that moves less is a click. */
const LEAST_PIXELS = 4;

export interface Drag {
  index: number;
  x: number;
  /** Undefined outside the rows, where letting go changes nothing. */
  to?: Spot;
}

type Pointer = PointerEvent & { currentTarget: SVGSVGElement };

export function useDrag(board: Board, scale: TimeScale, pitch: number) {
  const drag = useSignal<Drag | undefined>(undefined);
  const pressed = useRef<{ index: number; x: number; y: number } | undefined>(undefined);
  const cancel = () => {
    pressed.current = drag.value = undefined;
  };
  const follow = ({ currentTarget, clientX, clientY }: Pointer) => {
    if (!pressed.current) return;
    const { index, ...from } = pressed.current;
    if (!drag.value && Math.hypot(clientX - from.x, clientY - from.y) < LEAST_PIXELS) return;
    const { left, top } = currentTarget.getBoundingClientRect();
    const x = Math.max(0, Math.min(scale.width, clientX - left));
    const machine = Math.floor((clientY - top) / pitch);
    const time = timeAtPixel(scale, x);
    drag.value = {
      index,
      x,
      to: machine in board.schedule ? { machine, place: placeAt(board, machine, time, index) } : undefined,
    };
  };
  // A second finger makes a pinch of it, wherever it comes down.
  useEffect(() => {
    const onPointerDown = ({ isPrimary }: PointerEvent) => isPrimary || cancel();
    addEventListener('pointerdown', onPointerDown, true);
    return () => removeEventListener('pointerdown', onPointerDown, true);
  }, []);
  const handlers = {
    onPointerDown(event: Pointer) {
      const job = (event.target as Element).closest<SVGElement>('.job')?.dataset.job;
      if (job === undefined || event.button !== 0 || event.shiftKey || !event.isPrimary) return;
      select(Number(job));
      if (busy.value || board !== work.value.board) return;
      pressed.current = { index: Number(job), x: event.clientX, y: event.clientY };
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove: follow,
    onPointerUp(event: Pointer) {
      follow(event);
      const { index = 0, to } = drag.value ?? {};
      cancel();
      if (to) edit((now) => moved(now, index, to));
    },
    onPointerCancel: cancel,
    // Or the browser would take a drag that goes down for scrolling.
    onTouchMove: (event: TouchEvent) => pressed.current && event.cancelable && event.preventDefault(),
  };
  return { drag, handlers, cancel };
}
