/** Tells the time in which a plant is closed from a machine's breakdowns, and folds the former away. */

import { firstWhere, sumOf } from '../problem/arithmetic.js';
import { mergeStops, userStopsOf } from '../problem/calendar.js';
import { groupBy, memoized } from '../problem/collections.js';
import type { Stop } from '../problem/periods.js';
import type { Problem } from '../problem/problem.js';
import { withoutStops } from '../problem/routines.js';

/** A stop whose length comes this often is a night or a weekend, where no calendar says so. */
const RECURRING = 3;
/** Of the working time: one fold, and all together. */
const FOLDED = { each: 0.008, all: 0.08 };

const keyOfStop = ({ from, to }: Stop) => `${from} ${to}`;

/** By machine: the stops that happen once, and not to all machines. */
export const breakdownsOf = memoized((problem: Problem): Stop[][] => {
  const own = problem.machineNames.map((_, machine) => {
    if (problem.calendar) return problem.calendar.breaks[machine].filter(({ to }) => to > 0);
    const alike = groupBy(userStopsOf(problem, machine), ({ from, to }) => (to - from).toPrecision(6));
    return [...alike.values()].filter(({ length }) => length < RECURRING).flat();
  });
  const sharing = groupBy(own.flat(), keyOfStop);
  const isShared = (stop: Stop) => own.length > 1 && (sharing.get(keyOfStop(stop))?.length ?? 0) >= own.length;
  return own.map((stops) => mergeStops(stops.filter((stop) => !isShared(stop))));
});

/** When no machine works, up to `until`. */
export function closedUntil(problem: Problem, until: number): Stop[] {
  const whole = [{ from: 0, to: until }];
  const work = problem.machineNames.flatMap((_, machine) => withoutStops(whole, userStopsOf(problem, machine)));
  return withoutStops(whole, mergeStops(work));
}

/** Lays times out so that each fold takes little room. Places are in the units of time. */
export class Folding {
  /** Where each fold begins and ends. */
  private readonly places: Stop[];

  constructor(
    readonly folds: readonly Stop[] = [],
    until = 0,
  ) {
    const working = until - sumOf(folds.map(({ from, to }) => to - from));
    const most = working * Math.min(FOLDED.each, FOLDED.all / folds.length) || Infinity;
    let saved = 0;
    this.places = folds.map(({ from, to }) => {
      const start = from - saved;
      saved += Math.max(0, to - from - most);
      return { from: start, to: to - saved };
    });
  }

  placeOf = (time: number) => translate(time, this.folds, this.places);
  timeAt = (place: number) => translate(place, this.places, this.folds);
}

function translate(value: number, spans: readonly Stop[], images: readonly Stop[]): number {
  const last = firstWhere((at) => spans[at].from > value, spans.length) - 1;
  if (last < 0) return value;
  const [span, image] = [spans[last], images[last]];
  if (value >= span.to) return image.to + value - span.to;
  return image.from + ((value - span.from) * (image.to - image.from)) / (span.to - span.from);
}
