/** Marks for a span that is `width` pixels wide: round numbers, or round hours and days where the problem has a start. */

import { Clock, type Moment, showDate } from '../problem/dates.js';
import type { Stop } from '../problem/periods.js';
import type { Problem } from '../problem/problem.js';
import { formatNumber, niceTicks } from './style.js';

export interface AxisTick {
  time: number;
  text: string;
  /** It begins a day. */
  isMajor?: boolean;
}

const PIXELS_PER_TICK = 72;
const DAY = 1440;
const STEPS_IN_MINUTES = [
  1,
  5,
  15,
  30,
  60,
  120,
  180,
  360,
  720,
  DAY,
  2 * DAY,
  7 * DAY,
  14 * DAY,
  28 * DAY,
  91 * DAY,
  364 * DAY,
];

function labelOf(moment: Moment, step: number): Omit<AxisTick, 'time'> {
  const [weekday, date, time] = showDate(moment.toString()).split(' ');
  if (time !== '00:00') return { text: time };
  return { text: step >= 28 * DAY ? date : `${weekday} ${date.slice(5)}`, isMajor: step < DAY };
}

export function axisTicks(problem: Problem, { from, to }: Stop, width: number): AxisTick[] {
  const clock = Clock.of(problem);
  const wanted = Math.max(1, width / PIXELS_PER_TICK);
  if (!clock) return niceTicks(from, to, wanted).map((time) => ({ time, text: formatNumber(time) }));
  const minutes = (clock.at(to).epochMilliseconds - clock.at(from).epochMilliseconds) / 60_000;
  const step = STEPS_IN_MINUTES.find((size) => size * wanted >= minutes) ?? Math.ceil(minutes / wanted / DAY) * DAY;
  // Days count from the plan's start, so that the marks stay put while a chart pans.
  const origin = step > DAY ? clock.start : clock.at(from);
  const day = origin.toPlainDate().subtract({ days: step >= 7 * DAY ? origin.dayOfWeek - 1 : 0 });
  const first = day.toPlainDateTime().add({ minutes: step * Math.floor((60 * origin.hour + origin.minute) / step) });
  const ticks: AxisTick[] = [];
  for (let wall = first; ; wall = wall.add({ minutes: step })) {
    const moment = wall.toZonedDateTime(clock.start.timeZoneId);
    const time = clock.timeOf(moment);
    if (time > to) return ticks;
    if (time >= from && time > (ticks.at(-1)?.time ?? -1)) ticks.push({ time, ...labelOf(moment, step) });
  }
}
