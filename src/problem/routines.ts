/** Unrolls shifts and recurring stops for as long as a plan could last. */

import { clamp, firstWhere, maxOf, sumOf } from './arithmetic.js';
import { earlierBy, mergeStops } from './calendar.js';
import { Clock, wallClock } from './dates.js';
import { InputError, type Place } from './errors.js';
import type { Calendar, Routine, Stop, WeeklySpan } from './periods.js';
import { SECONDS_IN, type TimeUnit } from './problem.js';

const MOST_YEARS = 100;
const MOST_WINDOWS = 366 * MOST_YEARS;

const DAY = SECONDS_IN.days;

export function withoutStops(spans: readonly Stop[], stops: readonly Stop[]): Stop[] {
  return spans.flatMap(({ from, to }) => {
    const within = stops.filter((stop) => stop.to > from && stop.from < to);
    const starts = [from, ...within.map((stop) => stop.to)];
    return starts
      .map((start, at) => ({ from: start, to: within[at]?.from ?? to }))
      .filter((span) => span.to > span.from);
  });
}

/** Gives the time of so many seconds after the first day's midnight, by the clock on the wall. It asks the zone only near its changes. */
function wallTimes(clock: Clock): (seconds: number) => number {
  const { start } = clock;
  let steady = { from: 0, to: 0, epochOfZero: 0 };
  return (seconds) => {
    if (seconds < steady.from || seconds >= steady.to) {
      const moment = wallClock(start.toPlainDate(), seconds).toZonedDateTime(start.timeZoneId);
      const epochOfZero = moment.epochMilliseconds - 1000 * seconds;
      const next = moment.subtract({ hours: 24 }).getTimeZoneTransition('next')?.epochMilliseconds ?? Infinity;
      steady = { from: seconds, to: (next - epochOfZero) / 1000 - DAY, epochOfZero };
    }
    return clock.timeOf({ epochMilliseconds: steady.epochOfZero + 1000 * seconds });
  };
}

/** The plan's days, each with the weekly spans that reach into it. Without a clock, the cycles. */
function* windowsOf({ weeklyWork = [], weeklyStops, cycle = 0 }: Routine, clock?: Clock) {
  for (let turn = 0; !clock && turn < MOST_WINDOWS; turn++)
    yield { from: turn * cycle, to: (turn + 1) * cycle, work: [], stops: [] };
  if (!clock) return;
  const [wallTime, firstWeekday] = [wallTimes(clock), clock.start.dayOfWeek - 1];
  const open = { work: [] as Stop[], stops: [] as Stop[] };
  const daysBack = Math.ceil(clamp(maxOf([...weeklyWork, ...weeklyStops].map(({ to }) => to / DAY)), 0, 8));
  // Yesterday's night shift may still be running.
  for (let day = -daysBack, from = 0; day < MOST_WINDOWS; day++) {
    const timeAt = (seconds: number) => wallTime(day * DAY + Math.round(seconds));
    const today = (spans: readonly WeeklySpan[]) =>
      spans
        .filter(({ weekday }) => (weekday === undefined ? day === 0 : weekday === (((firstWeekday + day) % 7) + 7) % 7))
        .map((span) => ({ from: timeAt(span.from), to: timeAt(span.to) }));
    open.work = mergeStops([...open.work.filter(({ to }) => to > from), ...today(weeklyWork)]);
    open.stops = mergeStops([...open.stops.filter(({ to }) => to > from), ...today(weeklyStops)]);
    if (day < 0) continue;
    const to = timeAt(DAY);
    yield { from, to, ...open };
    from = to;
  }
}

/** The times between work, from zero until `work` can be done after `after`. */
function routineStops(routine: Routine, clock: Clock | undefined, after: number, work: number, place: Place): Stop[] {
  const { weeklyWork, datedWork, cycle } = routine;
  const datedIn = (from: number, to: number, shift: number) => {
    const placeOf = (time: number) => firstWhere((at) => datedWork[at].to + shift > time, datedWork.length);
    return datedWork
      .slice(placeOf(from), placeOf(to) + 1)
      .map((span) => ({ from: span.from + shift, to: span.to + shift }));
  };
  const stops: Stop[] = [];
  let [reached, left] = [0, work];
  for (const window of windowsOf(routine, clock)) {
    const turn = cycle ? Math.floor((window.from - datedWork[0].from) / cycle) : 0;
    const shifts = cycle ? [turn, turn + 1].filter((own) => own >= 0).map((own) => own * cycle) : [0];
    const spans = weeklyWork
      ? [...window.work, ...shifts.flatMap((shift) => datedIn(window.from, window.to, shift))]
      : [window];
    const clipped = spans.map(({ from, to }) => ({ from: Math.max(from, window.from), to: Math.min(to, window.to) }));
    for (const { from, to } of withoutStops(mergeStops(clipped), window.stops)) {
      if (from > reached) stops.push({ from: reached, to: from });
      left -= Math.max(0, to - Math.max(from, after));
      reached = to;
    }
    if (left < 0) return stops;
  }
  throw new InputError(`in these shifts the jobs could take beyond the limit of ${MOST_YEARS} years`, place);
}

/**
 * Each machine's stops, for as long as so much work could take.
 * @param after No work need begin later.
 */
export function unroll({ breaks, routines }: Calendar, unit: TimeUnit | undefined, after: number, work: number) {
  if (!routines) return breaks;
  const { byMachine, start, elapsed, place } = routines;
  const clock = Clock.of({ start, unit });
  // Breaks may take all of their length out of the routine.
  const lost = maxOf(breaks.map((stops) => sumOf(mergeStops(stops).map(({ from, to }) => to - from))));
  const known = new Map<string, readonly Stop[]>();
  return byMachine.map((routine, machine) => {
    const key = JSON.stringify(routine);
    if ((routine.weeklyWork || routine.weeklyStops.length > 0) && !known.has(key))
      known.set(key, earlierBy(elapsed, routineStops(routine, clock, after + elapsed, work + lost, place)));
    return [...breaks[machine], ...(known.get(key) ?? [])];
  });
}
