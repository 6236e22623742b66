/** Turns a calendar's periods into each machine's routine and breaks. It works when some work period says so, and no stop does. */

import { maxOf, minOf } from '../../problem/arithmetic.js';
import { mergeStops } from '../../problem/calendar.js';
import { type Clock, showDate } from '../../problem/dates.js';
import { InputError, quote } from '../../problem/errors.js';
import type { Calendar, Routine, Stop } from '../../problem/periods.js';
import type { CalendarContext, Period } from './calendars.js';
import type { When } from './moments.js';

/** Whole weeks that hold all of the dated work, so that weekdays stay what they are. */
function cycleOf(spans: readonly Stop[], clock?: Clock): number {
  const [first, last] = [minOf(spans.map(({ from }) => from)), maxOf(spans.map(({ to }) => to))];
  const week = clock?.timeOf(clock.start.add({ hours: 7 * 24 }));
  return week ? week * Math.ceil((last - first) / week) : last;
}

export function calendarFrom(
  periods: readonly Period[],
  clock: Clock | undefined,
  timeOf: (when: When) => number,
  { machines, findings, moments }: CalendarContext,
): Calendar {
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
  if (!first || findings.questions.length > 0) return { breaks: datedStops };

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
  return {
    breaks: datedStops,
    routines: { byMachine: routines, start: clock?.start.toString(), elapsed: 0, place: first.place },
  };
}
