/** The times that a user gives, and those that an earlier plan states, from today's zero. */

import type { EarlierJob } from '../formats/plans/saved-plan.js';
import { Clock, type Moment, parseMoment, wallClock } from '../problem/dates.js';
import { InputError, type Place, quote } from '../problem/errors.js';
import { type Problem, SECONDS_IN } from '../problem/problem.js';
import { checkRange } from '../problem/ranges.js';
import { MomentReader } from '../table-reader/apply/moments.js';
import { isSwappable, spellingOf, timeOfDay } from '../table-reader/cells/dates.js';
import { TimeReader } from '../table-reader/cells/times.js';
import { Findings } from '../table-reader/mapping/findings.js';

function momentIn({ start }: Clock, text: string, what: string): Moment | undefined {
  const spelling = spellingOf(text);
  if (spelling && isSwappable(spelling))
    throw new InputError(`${what} ${quote(text)} reads two ways; write it like 2026-03-02 14:00`);
  const moments = new MomentReader({ timeZone: start.timeZoneId }, new Findings([]));
  if (spelling || text.toLowerCase() === 'now') return moments.option(text);
  const seconds = text.includes(':') ? timeOfDay(text) : undefined;
  if (seconds === undefined) return undefined;
  const [today, tomorrow] = [0, 1].map((days) =>
    wallClock(start.toPlainDate().add({ days }), seconds).toZonedDateTime(start.timeZoneId),
  );
  return today.epochMilliseconds < start.epochMilliseconds ? tomorrow : today;
}

/** A freeze, or another time that the user gave, as a time from zero. A time of day is the first such from the plan's start. */
export function timeFromZero(problem: Problem, given: number | string, what = 'the freeze'): number {
  const text = String(given).trim();
  if (typeof given === 'number' || /^-?[\d.]+$/.test(text)) {
    checkRange(what, Number(text), { least: 0, most: 1e15 });
    return Number(text);
  }
  const clock = Clock.of(problem);
  const moment = clock && momentIn(clock, text, what);
  if (moment) return clock.timeOf(moment);
  if (!problem.unit || spellingOf(text) || text.toLowerCase() === 'now') {
    const lacking = problem.unit ? 'start date' : 'unit';
    throw new InputError(`${what} must be a number, not ${quote(text)}, since the problem has no ${lacking}`);
  }
  return new TimeReader([], problem.unit).option(what, text);
}

export function timeOfDate(clock: Clock, iso: string, place: Place = {}): number {
  // For the dates that a plan has by the thousand, this is a hundred times as quick.
  const epochMilliseconds = /T.*[+-]\d\d:\d\d$/.test(iso) ? Date.parse(iso) : Number.NaN;
  return clock.timeOf(
    Number.isNaN(epochMilliseconds) ? parseMoment(iso, clock.start.timeZoneId, place) : { epochMilliseconds },
  );
}

/** Undefined where the plan does not say. With a clock only dates count, since the start may have moved on. */
export function statedTime(
  clock: Clock | undefined,
  saved: EarlierJob | undefined,
  time: 'setupStart' | 'start' | 'end' | 'due',
) {
  const iso = saved?.dates?.[time];
  return clock ? (iso === undefined ? undefined : timeOfDate(clock, iso, saved?.place)) : saved?.[time];
}

/** How far a stated date may be off, as dates are to the second. */
export const secondOf = ({ start, unit }: Problem) => (start && unit ? 1 / SECONDS_IN[unit] : 0);
