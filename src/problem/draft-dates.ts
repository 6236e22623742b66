/** The releases, due dates and stops of a draft, and their conversion to ticks. */

import { downtimeOf, mergeStops } from './calendar.js';
import { InputError, locate, type Place } from './errors.js';
import type { Calendar } from './periods.js';
import { LIMITS, type Problem, sharedInts } from './problem.js';
import { exactTick } from './ticks.js';

/** A draft's dates, as times from zero in the user's units. */
export interface DraftDates {
  /** ISO text with its zone. */
  start?: string;
  /** Indexed `machine * jobs + job`, and never negative. */
  releases?: ArrayLike<number>;
  setupNeedsJob?: boolean;
  /** Infinite for a job without one. */
  due?: readonly number[];
  weights?: readonly number[];
  calendar?: Calendar;
}

/** With the calendar unrolled. */
export type Dates = DraftDates & { downtime?: Calendar['breaks'] };

const WEIGHT_DECIMALS = 3;

/** All that a tick must divide. */
export function timesIn({ releases = [], due = [], downtime = [] }: Dates): ArrayLike<number>[] {
  const stops = downtime.map((list) => mergeStops(list).flatMap(({ from, to }) => [from, to]));
  return [releases, due.filter(Number.isFinite).map(Math.abs), ...stops];
}

/** No job ends later than this, if all work and all ready times add up to `total`. */
export function latestEnd({ releases = [], downtime = [] }: Dates, total: number): number {
  let unbroken = total;
  for (let cell = 0; cell < releases.length; cell++) unbroken = Math.max(unbroken, total + releases[cell]);
  const ends = downtime.map((stops) =>
    mergeStops(stops).reduce((end, { from, to }) => (from < end ? end + to - from : end), unbroken),
  );
  return Math.max(unbroken, ...ends);
}

function wholeWeights(weights: readonly number[], place: Place, warnings: string[]) {
  const exact = exactTick([weights]);
  const unit = exact ?? { numerator: 1, denominator: 10 ** WEIGHT_DECIMALS };
  if (!exact) warnings.push(locate(`weights were rounded to ${WEIGHT_DECIMALS} decimals`, place));
  return {
    weights: Float64Array.from(weights, (weight) => Math.round((weight * unit.denominator) / unit.numerator)),
    weightUnit: unit,
    ...(!exact && { isRounded: true as const }),
  };
}

/** Leaves out what changes nothing, so that a problem without dates is searched as one. */
export function compileDates(
  { start, releases = [], setupNeedsJob, due = [], weights, downtime = [], calendar }: Dates,
  {
    ticks,
    horizon,
    place = {},
    warnings,
  }: { ticks(time: number): number; horizon: number; place?: Place; warnings: string[] },
): Pick<Problem, 'start' | 'releases' | 'setupNeedsJob' | 'dues' | 'downtime' | 'calendar'> {
  const stops = downtime.map((list) => mergeStops(list.map(({ from, to }) => ({ from: ticks(from), to: ticks(to) }))));
  const stopCount = stops.reduce((sum, list) => sum + list.length, 0);
  if (stopCount > LIMITS.stops)
    throw new InputError(`${stopCount} stops of machines are beyond the limit of ${LIMITS.stops}`, place);
  const released = sharedInts(releases.length);
  for (let cell = 0; cell < releases.length; cell++) released[cell] = ticks(releases[cell]);
  const dues = due.some(Number.isFinite)
    ? { times: Float64Array.from(due, ticks), ...wholeWeights(weights ?? due.map(() => 1), place, warnings) }
    : undefined;
  const worst = dues?.weights.reduce(
    (sum, weight, job) => sum + weight * Math.max(0, ticks(horizon) - dues.times[job]),
    0,
  );
  if (worst && worst > Number.MAX_SAFE_INTEGER)
    throw new InputError('the weighted tardiness could pass 2^53; use weights with fewer digits', place);
  return {
    ...(start !== undefined && { start }),
    ...(released.some((time) => time > 0) && { releases: released, ...(setupNeedsJob && { setupNeedsJob }) }),
    ...(dues && { dues }),
    ...(stopCount > 0 && { downtime: downtimeOf(stops) }),
    ...(calendar?.routines && { calendar }),
  };
}
