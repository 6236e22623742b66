/** The Gantt chart as an SVG file. */
import type { Plan } from '../problem/checker.js';
import { showDate } from '../problem/dates.js';
import type { Problem } from '../problem/problem.js';
import { type Markup, markup } from '../text/markup.js';
import { ganttKey, PATTERNS, pitchOf, rowPainter } from './gantt-rows.js';
import { CHARACTER_WIDTH, formatNumber, shorten } from './style.js';
import { label, legend, pixels, rule, svg } from './svg.js';
import { axisTicks } from './time-axis.js';

const TOP = 46;

/** Machines mostly differ in their last letters, as Disperser 1 and 2 do. */
const KEPT_ENDING = 2;

/** The machines' names, and the width that they take beside a chart. */
export function machineLabels({ machineNames }: Problem, longest = 24) {
  const names = machineNames.map((name) => shorten(name, longest, KEPT_ENDING));
  return { names, width: Math.ceil(16 + CHARACTER_WIDTH * Math.max(...names.map((name) => name.length))) };
}

/** A chart for a file of its own, wide enough that the busiest machine's jobs can be told apart and named. */
export function ganttChart(problem: Problem, plan: Plan, lowerBound = Infinity): Markup {
  const width = Math.min(6000, Math.max(1200, 28 * Math.max(...plan.machines.map(({ jobs }) => jobs.length))));
  const { names, width: left } = machineLabels(problem);
  const right = width - 16;
  const pitch = pitchOf(problem);
  const bottom = TOP + pitch * plan.machines.length;
  const x = (time: number) => left + ((right - left) * time) / (plan.makespan || 1);
  const paint = rowPainter(problem);
  const rows = plan.machines.map((planned, machine) => [
    label(left - 8, TOP + (machine + 0.5) * pitch + 4, names[machine], 'end'),
    paint(machine, planned, { from: 0, to: plan.makespan, left, width: right - left }, TOP + machine * pitch),
  ]);
  const ticks = axisTicks(problem, { from: 0, to: plan.makespan }, right - left).map(({ time, text, isMajor }) => [
    rule(x(time), TOP, x(time), bottom + 4, isMajor ? 0.45 : undefined),
    label(x(time), bottom + 16, text, x(time) > right - 16 && text.length > 5 ? 'end' : 'middle'),
  ]);
  const key = legend(ganttKey(problem, plan), left, right, bottom + 28);
  const showsBound = lowerBound < plan.makespan;
  const caption = `${showsBound ? `lower bound ${formatNumber(lowerBound)} (dashed), ` : ''}makespan ${formatNumber(plan.makespan)} ${problem.unit ?? ''}`;
  const body = markup`${PATTERNS}
<text x="${pixels(left)}" y="22" font-size="15" font-weight="600">${shorten(problem.name, 80)}</text>
${ticks}
${rows}${showsBound && rule(x(lowerBound), TOP - 3, x(lowerBound), bottom, 0.7, true)}${rule(right, TOP - 3, right, bottom, 0.7)}
${plan.dates && label(left, TOP - 9, `${showDate(plan.dates.start)} to ${showDate(plan.dates.end)}`)}${label(right, TOP - 9, caption.trim(), 'end')}${key.content}`;
  return svg(width, key.bottom + 4, `Gantt chart of ${problem.name}`, body, true);
}
