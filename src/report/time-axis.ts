import { Clock, type Moment, showDate } from '../problem/dates.js';
import type { Problem } from '../problem/problem.js';
import { formatNumber, niceTicks } from './style.js';

export interface AxisTick {
  time: number;
  text: string;
  /** It begins a day. */
  isMajor?: boolean;
}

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

/** About `wanted` marks from zero to `end`: round numbers, or round hours and days where the problem has a start. */
export function axisTicks(problem: Problem, end: number, wanted: number): AxisTick[] {
  const clock = Clock.of(problem);
  if (!clock) return niceTicks(0, end, wanted).map((time) => ({ time, text: formatNumber(time) }));
  const minutes = (clock.at(end).epochMilliseconds - clock.start.epochMilliseconds) / 60_000;
  const step = STEPS_IN_MINUTES.find((size) => size * wanted >= minutes) ?? Math.ceil(minutes / wanted / DAY) * DAY;
  const first = clock.start.toPlainDate().subtract({ days: step >= 7 * DAY ? clock.start.dayOfWeek - 1 : 0 });
  const ticks: AxisTick[] = [];
  for (let wall = first.toPlainDateTime(); ; wall = wall.add({ minutes: step })) {
    const moment = wall.toZonedDateTime(clock.start.timeZoneId);
    const time = clock.timeOf(moment);
    if (time > end) return ticks;
    if (time >= 0 && time > (ticks.at(-1)?.time ?? -1)) ticks.push({ time, ...labelOf(moment, step) });
  }
}
