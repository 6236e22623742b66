/** Machines' stops, and the conversion between the clock and a machine's working time. */

import type { Stop } from './periods.js';
import type { Downtime } from './problem.js';
import { type Problem, shareableBuffer, toUserTime } from './problem.js';
import { difference } from './ticks.js';

/** Stops that touch or overlap become one, and what lies before zero is cut off. */
export function mergeStops(stops: readonly Stop[]): Stop[] {
  const merged: Stop[] = [];
  for (const { from, to } of stops.toSorted((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (to <= Math.max(0, from)) continue;
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else merged.push({ from: Math.max(0, from), to });
  }
  return merged;
}

export function downtimeOf(stopsByMachine: readonly (readonly Stop[])[]): Downtime {
  const lists = stopsByMachine.map((stops) => [...mergeStops(stops), { from: Infinity, to: Infinity }]);
  const first = new Int32Array(lists.length + 1);
  for (const [machine, list] of lists.entries()) first[machine + 1] = first[machine] + list.length;
  const [from, to, worked] = [0, 1, 2].map(() => new Float64Array(shareableBuffer(8 * first[lists.length])));
  for (const [machine, list] of lists.entries()) {
    let lost = 0;
    for (const [index, stop] of list.entries()) {
      const at = first[machine] + index;
      from[at] = stop.from;
      to[at] = stop.to;
      worked[at] = stop.from - lost;
      lost += stop.to - stop.from;
    }
  }
  return { first, from, to, worked };
}

export function stopsOf(downtime: Downtime | undefined, machine: number): Stop[] {
  if (!downtime) return [];
  const { first, from, to } = downtime;
  const length = first[machine + 1] - first[machine] - 1;
  return Array.from({ length }, (_, index) => ({ from: from[first[machine] + index], to: to[first[machine] + index] }));
}

/** The first of a machine's stops whose entry in `values` is at least `value`. */
export function firstStopFrom({ first }: Downtime, values: Float64Array, machine: number, value: number): number {
  let low = first[machine];
  for (let high = first[machine + 1] - 1; low < high; ) {
    const middle = (low + high) >>> 1;
    if (values[middle] >= value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How long a machine can work between zero and `time`. */
export function workBy(downtime: Downtime | undefined, machine: number, time: number): number {
  if (!downtime) return time;
  const last = firstStopFrom(downtime, downtime.from, machine, time) - 1;
  return last < downtime.first[machine] ? time : downtime.worked[last] + Math.max(0, time - downtime.to[last]);
}

/** The earliest time by which a machine can have worked that long. */
export function timeAfter(downtime: Downtime | undefined, machine: number, work: number): number {
  if (!downtime) return work;
  const last = firstStopFrom(downtime, downtime.worked, machine, work) - 1;
  return last < downtime.first[machine] ? work : downtime.to[last] + work - downtime.worked[last];
}

/** When work ends that may begin at `time`. */
export function finish(downtime: Downtime | undefined, machine: number, time: number, work: number): number {
  return downtime && work > 0 ? timeAfter(downtime, machine, workBy(downtime, machine, time) + work) : time + work;
}

export const earlierBy = (time: number, stops: readonly Stop[]): readonly Stop[] =>
  time === 0 ? stops : stops.map(({ from, to }) => ({ from: difference(from, time), to: difference(to, time) }));

/** In the user's units. */
export const userStopsOf = (problem: Problem, machine: number): Stop[] =>
  stopsOf(problem.downtime, machine).map(({ from, to }) => ({
    from: toUserTime(problem, from),
    to: toUserTime(problem, to),
  }));
