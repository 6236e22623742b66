/** The part of a plan's time that an element shows, and ways to change it. */

import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { clamp } from '../../problem/arithmetic.js';
import type { Stop } from '../../problem/periods.js';
import type { TimeScale } from '../../report/gantt-rows.js';

const MOST_ZOOM = 2000;
/** The chart keeps its length while the plan ends within this part of it, so that an edit does not shift every bar. */
const ENDS_WITHIN = { least: 0.85, at: 0.96 };
const READABLE_BAR = 90;

/** Dragging the background pans. A plain wheel and one finger are left to scroll the page. */
function zooms(event: Event): boolean {
  if (event instanceof WheelEvent) return event.ctrlKey || event.metaKey;
  if (event instanceof MouseEvent)
    return event.button === 0 && (event.shiftKey || !(event.target as Element).closest('.job'));
  return (event as TouchEvent).touches.length > 1;
}

export function useZoom(makespan: number) {
  const element = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  /** In shares of the whole length. */
  const [{ factor, offset }, setShown] = useState({ factor: 1, offset: 0 });
  const length = useRef(0);
  if (makespan > length.current || makespan < ENDS_WITHIN.least * length.current || length.current === 0)
    length.current = (makespan || 1) / ENDS_WITHIN.at;
  const behaviour = useMemo(() => zoom<HTMLDivElement, unknown>().scaleExtent([1, MOST_ZOOM]).filter(zooms), []);
  const target = () => select(element.current as HTMLDivElement);

  const show = (wanted: number, from: number) => {
    const k = clamp(wanted, 1, MOST_ZOOM);
    behaviour.transform(target(), zoomIdentity.scale(k).translate(-width * Math.max(0, Math.min(1 - 1 / k, from)), 0));
  };
  useLayoutEffect(() => {
    // A hidden view has no width, and keeps the one that it had.
    const observer = new ResizeObserver(([{ contentRect }]) => contentRect.width > 0 && setWidth(contentRect.width));
    observer.observe(element.current as Element);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (width === 0) return;
    const extent: [[number, number], [number, number]] = [
      [0, 0],
      [width, 1],
    ];
    behaviour.extent(extent).translateExtent(extent);
    behaviour.on('zoom', ({ transform: { k, x } }: D3ZoomEvent<HTMLDivElement, unknown>) =>
      setShown({ factor: k, offset: Math.max(0, -x / k / width) }),
    );
    target().call(behaviour).on('dblclick.zoom', null);
    show(factor, offset);
  }, [width]);

  const whole = length.current;
  const scale = useMemo<TimeScale>(
    () => ({ from: offset * whole, to: (offset + 1 / factor) * whole, left: 0, width }),
    [factor, offset, whole, width],
  );
  return {
    element,
    scale,
    factor,
    offset,
    panTo: (share: number) => show(factor, share),
    panBy: (pixels: number) => show(factor, offset + pixels / width / factor),
    /** Around `time` if that is in view, and otherwise around the middle. */
    zoomBy(times: number, time = -1) {
      const fixed = time >= scale.from && time <= scale.to ? time / whole : offset + 0.5 / factor;
      show(factor * times, fixed - (fixed - offset) / times);
    },
    fit: () => show(1, 0),
    reveal({ from, to }: Stop, readable: boolean) {
      const wanted = Math.min(
        MOST_ZOOM,
        readable && to > from ? Math.max(factor, (READABLE_BAR * whole) / (to - from) / width) : factor,
      );
      if (wanted > factor || from < scale.from || to > scale.to) show(wanted, (from + to) / 2 / whole - 0.5 / wanted);
    },
  };
}

export type Zoom = ReturnType<typeof useZoom>;
