/** Marks for a span that is `width` pixels wide: round numbers, or round hours and days where the problem has a start. */

import { Clock, type Moment, showDate, withoutYear } from '../problem/dates.js';
import type { Stop } from '../problem/periods.js';
import type { Problem } from '../problem/problem.js';
import { Folding } from './closed-time.js';
import { shareOf, type TimeScale } from './gantt-rows.js';
import { CHARACTER_WIDTH, formatNumber, niceTicks } from './style.js';

export interface AxisTick {
  time: number;
  text: string;
  /** It begins a day. */
  isMajor?: boolean;
}

const BOLD_CHARACTER_WIDTH = 7.9;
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

/** @param leastStep In minutes. */
export function axisTicks(problem: Problem, { from, to }: Stop, width: number, leastStep = 1): AxisTick[] {
  const clock = Clock.of(problem);
  const wanted = Math.max(1, width / PIXELS_PER_TICK);
  if (!clock) return niceTicks(from, to, wanted).map((time) => ({ time, text: formatNumber(time) }));
  const minutes = (clock.at(to).epochMilliseconds - clock.at(from).epochMilliseconds) / 60_000;
  const step =
    STEPS_IN_MINUTES.find((size) => size >= leastStep && size * wanted >= minutes) ??
    Math.ceil(minutes / wanted / DAY) * DAY;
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

/** The days and the hours of a chart whose closed time may be folded, each at its pixel. Those that would overlap are left out. */
export function foldedTicks(
  problem: Problem,
  scale: TimeScale,
): Record<'days' | 'hours', { x: number; text: string }[]> {
  const { from, to, width, folding = new Folding() } = scale;
  const unfolded = (width * (to - from)) / (folding.placeOf(to) - folding.placeOf(from) || 1);
  const foldAt = (time: number) => folding.folds.find((fold) => fold.from <= time && time < fold.to);
  const placed = ({ time, text }: AxisTick) => ({ x: width * shareOf(scale, foldAt(time)?.to ?? time), text });
  const fitting = (ticks: { x: number; text: string }[], letter = CHARACTER_WIDTH) => {
    const kept: typeof ticks = [];
    for (const tick of ticks.toReversed())
      if (tick.x + 6 + letter * tick.text.length < (kept.at(-1)?.x ?? width)) kept.push(tick);
    return kept.reverse();
  };
  const clock = Clock.of(problem);
  // A time of day needs less room than a date.
  const ticks = axisTicks(problem, scale, clock ? 1.5 * unfolded : unfolded);
  if (!clock) return { days: [], hours: fitting(ticks.map(placed)) };
  const hours = ticks.filter(({ time, text }) => text.includes(':') && !foldAt(time)).map(placed);
  // A day that is closed gives way to the one on which work goes on.
  const opening = ({ time, text }: AxisTick) => {
    const at = foldAt(time)?.to ?? time;
    return {
      time: at,
      text: /^\d/.test(text) ? clock.iso(at).slice(0, 10) : withoutYear(showDate(clock.iso(at).slice(0, 10))),
    };
  };
  const marks = axisTicks(problem, scale, unfolded, DAY);
  const days = [{ time: from, text: marks[0]?.text ?? '' }, ...marks].map(opening).map(placed);
  const withoutMonths = days.map(({ x, text }) => ({ x, text: text.replace(/ \d\d-/, ' ') }));
  const [long, short] = [days, withoutMonths].map((own) => fitting(own, BOLD_CHARACTER_WIDTH));
  // The first and the last day may be cut short at any zoom.
  return { days: short.length > long.length + 2 || long.length === 0 ? short : long, hours: fitting(hours) };
}
