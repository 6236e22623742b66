/** The part of a plan's time that an element shows, and ways to change it. */

import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { clamp } from '../../problem/arithmetic.js';
import type { Problem } from '../../problem/problem.js';
import { closedUntil, Folding } from '../../report/closed-time.js';
import type { TimeScale } from '../../report/gantt-rows.js';
import { shareOf } from '../../report/gantt-rows.js';

const MOST_ZOOM = 2000;
/** The chart keeps its length while the plan ends within this part of it, so that an edit does not shift every bar. */
const ENDS_WITHIN = { least: 0.85, at: 0.96 };
const READABLE_BAR = 90;
/** A notch of the wheel zooms by a quarter. A pinch on a touchpad comes as many small turns. */
const WHEEL = { perPixel: 0.02, most: Math.log2(1.25) };

const wheelDelta = ({ deltaY, deltaMode }: WheelEvent) =>
  clamp(-deltaY * (deltaMode ? 1 : WHEEL.perPixel), -WHEEL.most, WHEEL.most);

/** Dragging the background pans. A plain wheel and one finger are left to scroll the page. */
function zooms(event: Event): boolean {
  if (event instanceof WheelEvent) return event.ctrlKey || event.metaKey;
  if (event instanceof MouseEvent)
    return event.button === 0 && (event.shiftKey || !(event.target as Element).closest('.job'));
  return (event as TouchEvent).touches.length > 1;
}

function extentOf(problem: Problem, makespan: number, isFolded: boolean) {
  const foldingUntil = (until: number) => new Folding(isFolded ? closedUntil(problem, until) : [], until);
  // The room beyond the end is working time too, which may lie behind a weekend.
  const ahead = foldingUntil(2 * makespan);
  const until = ahead.timeAt(ahead.placeOf(makespan) / ENDS_WITHIN.at);
  const folding = foldingUntil(until);
  return { problem, isFolded, folding, whole: folding.placeOf(until) };
}

function useExtent(problem: Problem, makespan: number, isFolded: boolean) {
  const kept = useRef<ReturnType<typeof extentOf> | undefined>(undefined);
  const { current } = kept;
  const share = current ? current.folding.placeOf(makespan || 1) / current.whole : 0;
  if (current?.problem === problem && current.isFolded === isFolded && share >= ENDS_WITHIN.least && share <= 1)
    return current;
  kept.current = extentOf(problem, makespan || 1, isFolded);
  return kept.current;
}

export function useZoom(problem: Problem, makespan: number, isFolded: boolean) {
  const element = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  /** In shares of the whole length. */
  const [{ factor, offset }, setShown] = useState({ factor: 1, offset: 0 });
  const { folding, whole } = useExtent(problem, makespan, isFolded);
  const { placeOf, timeAt } = folding;
  const behaviour = useMemo(
    () => zoom<HTMLDivElement, unknown>().scaleExtent([1, MOST_ZOOM]).filter(zooms).wheelDelta(wheelDelta),
    [],
  );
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

  const scale = useMemo<TimeScale>(
    () => ({ from: timeAt(offset * whole), to: timeAt((offset + 1 / factor) * whole), left: 0, width, folding }),
    [factor, offset, folding, width],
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
      const fixed = time >= scale.from && time <= scale.to ? placeOf(time) / whole : offset + 0.5 / factor;
      show(factor * times, fixed - (fixed - offset) / times);
    },
    fit: () => show(1, 0),
    reveal(start: number, duration: number, readable: boolean) {
      const [from, to] = [placeOf(start), placeOf(start) + duration];
      const wanted = Math.min(
        MOST_ZOOM,
        readable && to > from ? Math.max(factor, (READABLE_BAR * whole) / (to - from) / width) : factor,
      );
      if (wanted > factor || from < placeOf(scale.from) || to > placeOf(scale.to))
        show(wanted, (from + to) / 2 / whole - 0.5 / wanted);
    },
  };
}

export type Zoom = ReturnType<typeof useZoom>;

export const xOf = (scale: TimeScale, time: number) => scale.width * shareOf(scale, time);

export function timeAtPixel({ from, to, width, folding = new Folding() }: TimeScale, x: number): number {
  const [first, last] = [from, to].map(folding.placeOf);
  return folding.timeAt(first + ((last - first) * x) / width);
}
