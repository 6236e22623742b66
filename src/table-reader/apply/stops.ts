/** Turns a calendar's periods into each machine's stops. It works when some work period says so, and no stop does. */
import { clamp, firstWhere, maxOf, minOf, sumOf } from '../../problem/arithmetic.js';
import { mergeStops, type Stop } from '../../problem/calendar.js';
import { type Clock, showDate } from '../../problem/dates.js';
import type { DraftDates } from '../../problem/draft-dates.js';
import { InputError, type Place, quote } from '../../problem/errors.js';
import type { CalendarContext, Period, WeeklySpan } from './calendars.js';
import { DAY, type When, wallClock } from './moments.js';

const MOST_YEARS = 100;
const MOST_WINDOWS = 366 * MOST_YEARS;

/** What takes a machine's time away again and again. */
interface Routine {
  /** Undefined where it works around the clock. */
  weeklyWork?: WeeklySpan[];
  datedWork: Stop[];
  weeklyStops: WeeklySpan[];
  /** After which dated work begins again, where there is no other. */
  cycle?: number;
}

function without(spans: readonly Stop[], stops: readonly Stop[]): Stop[] {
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
function stopsOf(routine: Routine, clock: Clock | undefined, after: number, work: number, place: Place): Stop[] {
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
    for (const { from, to } of without(mergeStops(clipped), window.stops)) {
      if (from > reached) stops.push({ from: reached, to: from });
      left -= Math.max(0, to - Math.max(from, after));
      reached = to;
    }
    if (left < 0) return stops;
  }
  throw new InputError(`in these shifts the jobs could take beyond the limit of ${MOST_YEARS} years`, place);
}

/** Whole weeks that hold all of the dated work, so that weekdays stay what they are. */
function cycleOf(spans: readonly Stop[], clock?: Clock): number {
  const [first, last] = [minOf(spans.map(({ from }) => from)), maxOf(spans.map(({ to }) => to))];
  const week = clock?.timeOf(clock.start.add({ hours: 7 * 24 }));
  return week ? week * Math.ceil((last - first) / week) : last;
}

/** @param after No work need begin later. */
export function downtimeFrom(
  periods: readonly Period[],
  clock: Clock | undefined,
  after: number,
  timeOf: (when: When) => number,
  { machines, findings, moments }: CalendarContext,
): DraftDates['downtime'] {
  const names = machines.names.list;
  const datedStops = names.map((): Stop[] => []);
  const routines = names.map((): Routine => ({ datedWork: [], weeklyStops: [] }));
  for (const { machines: own, isWork, dated, weekly, place } of periods) {
    const spans = dated.map(({ from, to, length = 0 }) => ({
      from: timeOf(from),
      to: to === undefined ? timeOf(from) + length : timeOf(to),
    }));
    if (spans.some(({ from, to }) => to < from))
      findings.fault(new InputError(`the ${isWork ? 'shift' : 'downtime'} ends before it begins`, place));
    for (const machine of own) {
      const routine = routines[machine];
      if (isWork) routine.weeklyWork ??= [];
      (isWork ? routine.datedWork : datedStops[machine]).push(...spans);
      (isWork ? routine.weeklyWork : routine.weeklyStops)?.push(...weekly);
    }
  }
  const first = periods.find(({ isWork, weekly }) => isWork || weekly.length > 0);
  if (!first || findings.questions.length > 0) return datedStops;

  const byDate = routines.filter(({ weeklyWork }) => weeklyWork?.length === 0);
  const datedWork = mergeStops(byDate.flatMap((routine) => routine.datedWork));
  for (const [machine, routine] of routines.entries()) {
    const hadDates = routine.datedWork.length > 0;
    routine.datedWork = mergeStops(routine.datedWork);
    if (!byDate.includes(routine)) continue;
    if (routine.datedWork.length > 0) routine.cycle = cycleOf(datedWork, clock);
    else
      findings.fault(
        new InputError(
          `${quote(names[machine])} has no working hours${hadDates ? ' after the plan starts' : ''}`,
          first.place,
        ),
      );
  }
  const end = datedWork.at(-1)?.to;
  if (end !== undefined)
    findings.notes.push(
      `The shifts by date end at ${clock ? showDate(clock.iso(end)) : end}. Work that is left then is planned as if they began again.`,
    );
  const always = names.filter((_, machine) => !routines[machine].weeklyWork);
  if (always.length > 0 && periods.some(({ isWork }) => isWork))
    findings.notes.push(`No shift is given for ${always.map(quote).join(', ')}, so they work around the clock.`);
  if (moments.foreign && periods.some(({ weekly }) => weekly.length > 0)) {
    const reason = `${quote(moments.foreign.text)} has another offset than the time zone ${moments.zone}, in which the hours of the calendar are read; if they are in the date's, add --time-zone with it`;
    findings.warn(reason, moments.foreign.place);
  }
  // The routines go on for as long as any plan could last, and dated stops may take all of their length out of them.
  const lost = maxOf(datedStops.map((stops) => sumOf(mergeStops(stops).map(({ from, to }) => to - from))));
  return (work) => {
    const known = new Map<string, Stop[]>();
    return routines.map((routine, machine) => {
      const key = JSON.stringify(routine);
      if ((routine.weeklyWork || routine.weeklyStops.length > 0) && !known.has(key))
        known.set(key, stopsOf(routine, clock, after, work + lost, first.place));
      return [...datedStops[machine], ...(known.get(key) ?? [])];
    });
  };
}
