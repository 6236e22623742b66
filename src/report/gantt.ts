import { type Markup, markup } from '../formats/markup.js';
import { type Stop, stopsOf } from '../problem/calendar.js';
import type { Plan, PlannedJob } from '../problem/checker.js';
import { showDate } from '../problem/dates.js';
import { type Problem, toUserTime } from '../problem/problem.js';
import { showDue } from './lateness.js';
import { CHARACTER_WIDTH, familyColours, formatNumber, shorten } from './style.js';
import { label, legend, pixels, rule, svg } from './svg.js';
import { axisTicks } from './time-axis.js';

export interface GanttOptions {
  width?: number;
  lowerBound?: number;
  /** For a file of its own: a white ground and a heading. */
  standalone?: boolean;
}

const TOP = 24;
const FAMILIES_IN_LEGEND = 40;
const PLAIN_FILL = '#4fb6c9';
const SETUP_FILL = 'url(#firefly-setup)';
const WAITING_FILL = 'rgba(128,136,148,0.45)';
/** Dotted, or it would pass for a pale family. */
const STOP_FILL = 'url(#firefly-stop)';
const LATE_FILL = '#d11a2a';

export function describeJob(job: PlannedJob): string {
  const [setupStart, start, end] = (['setupStart', 'start', 'end'] as const).map((time) =>
    job.dates ? showDate(job.dates[time]) : formatNumber(job[time]),
  );
  const setup = job.start > job.setupStart ? `setup from ${setupStart}, ` : '';
  const due =
    job.due === undefined ? '' : `, due ${showDue(job)}${job.lateBy ? `, late by ${formatNumber(job.lateBy)}` : ''}`;
  return `${job.name}${job.family === undefined ? '' : ` (${job.family})`}: ${setup}runs ${start} to ${end}${due}`;
}

/** What is left of a span between the stops. */
function between(stops: readonly Stop[], from: number, to: number): Stop[] {
  const within = stops.filter((stop) => stop.from >= from && stop.to <= to);
  return [from, ...within.map((stop) => stop.to)].map((start, index) => ({
    from: start,
    to: within[index]?.from ?? to,
  }));
}

/** The job's name across its bar, or up it, or nothing where neither fits. */
function jobLabel(name: string, left: number, width: number, top: number, height: number): Markup | undefined {
  const [x, y] = [pixels(left + width / 2), pixels(top + height / 2)];
  const ink = markup`text-anchor="middle" dy="0.35em" fill="#10151c" pointer-events="none"`;
  if (name.length * CHARACTER_WIDTH + 2 <= width) return markup`<text x="${x}" y="${y}" ${ink}>${name}</text>`;
  if (width >= 9 && name.length * 5.2 + 2 <= height) {
    return markup`<text transform="translate(${x} ${y}) rotate(-90)" font-size="9" ${ink}>${name}</text>`;
  }
  const room = Math.floor((width - 2) / CHARACTER_WIDTH);
  return room >= 8 ? markup`<text x="${x}" y="${y}" ${ink}>${shorten(name, room)}</text>` : undefined;
}

/** Machines down, time across. Setups are hatched and thinner than jobs; colours follow families. */
export function ganttChart(
  problem: Problem,
  plan: Plan,
  { width = 1200, lowerBound, standalone }: GanttOptions = {},
): Markup {
  const names = plan.machines.map(({ name }) => shorten(name, width < 600 ? 14 : 24));
  const colours = familyColours(problem.familyNames ?? []);
  const left = 16 + CHARACTER_WIDTH * Math.max(...names.map((name) => name.length));
  const right = width - 16;
  const top = TOP + (standalone ? 22 : 0);
  const pitch = plan.machines.length <= 12 ? 48 : plan.machines.length <= 40 ? 30 : 16;
  const height = pitch - (pitch > 16 ? 6 : 3);
  const bottom = top + pitch * plan.machines.length;
  const x = (time: number) => left + ((right - left) * time) / (plan.makespan || 1);
  const bar = (from: number, to: number, y: number, thickness: number, fill: string) =>
    markup`<rect x="${pixels(x(from))}" y="${pixels(y)}" width="${pixels(Math.max(0.5, x(to) - x(from) - 0.6))}" height="${pixels(thickness)}" fill="${fill}"/>`;

  const stopsByMachine = plan.machines.map((_, machine) =>
    stopsOf(problem.downtime, machine)
      .map(({ from, to }) => ({
        from: toUserTime(problem, from),
        to: Math.min(plan.makespan, toUserTime(problem, to)),
      }))
      .filter(({ from }) => from < plan.makespan),
  );
  const rows = plan.machines.map(({ jobs }, machine) => {
    const y = top + machine * pitch + (pitch - height) / 2;
    const stops = stopsByMachine[machine];
    const bars = jobs.map((job) => {
      const fill = colours[problem.familyOf[job.index]] ?? PLAIN_FILL;
      const setups = job.start > job.setupStart ? between(stops, job.setupStart, job.setupEnd ?? job.start) : [];
      const parts = between(stops, job.start, job.end);
      const [widest] = parts.toSorted((a, b) => b.to - b.from - (a.to - a.from));
      return markup`<g class="job" data-job="${job.index}"><title>${describeJob(job)}</title>\
${setups.map(({ from, to }) => bar(from, to, y + height / 4, height / 2, SETUP_FILL))}\
${parts.map(({ from, to }) => [bar(from, to, y, height, fill), Boolean(job.lateBy) && bar(from, to, y + 0.9 * height, 0.16 * height, LATE_FILL)])}\
${jobLabel(job.name, x(widest.from), x(widest.to) - x(widest.from), y, height)}</g>`;
    });
    const ready = Math.min(plan.makespan, toUserTime(problem, problem.ready[machine]));
    const waiting = ready > 0 && bar(0, ready, y + height * 0.42, height * 0.16, WAITING_FILL);
    const shades = stops.map(({ from, to }) => bar(from, to, top + machine * pitch, pitch, STOP_FILL));
    return markup`${label(left - 8, y + height / 2 + 4, names[machine], 'end')}${shades}${waiting}${bars}\n`;
  });

  const ticks = axisTicks(problem, plan.makespan, (right - left) / (problem.start ? 64 : 80));
  const used = new Set(problem.familyOf);
  const key = legend(
    [
      { name: 'setup', fill: SETUP_FILL },
      ...(problem.ready.some((time) => time > 0) ? [{ name: 'not yet ready', fill: WAITING_FILL }] : []),
      ...(stopsByMachine.some((stops) => stops.length > 0) ? [{ name: 'downtime', fill: STOP_FILL }] : []),
      ...(plan.machines.some(({ jobs }) => jobs.some(({ lateBy }) => lateBy))
        ? [{ name: 'late (underlined)', fill: LATE_FILL }]
        : []),
      ...(problem.familyNames ?? [])
        .map((name, family) => ({ name, fill: colours[family] }))
        .filter((_, family) => used.has(family) && used.size <= FAMILIES_IN_LEGEND),
    ],
    left,
    right,
    bottom + 28,
  );
  const showsBound = lowerBound !== undefined && lowerBound < plan.makespan;
  const caption = `${showsBound ? `lower bound ${formatNumber(lowerBound)} (dashed), ` : ''}makespan ${formatNumber(plan.makespan)} ${problem.unit ?? ''}`;
  const body = markup`<defs><pattern id="firefly-setup" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">\
<rect width="4" height="4" fill="#c4cad3"/><rect width="1.6" height="4" fill="#5d6775"/></pattern>\
<pattern id="firefly-stop" width="5" height="5" patternUnits="userSpaceOnUse">\
<rect width="5" height="5" fill="rgba(128,136,148,0.1)"/><circle cx="2.5" cy="2.5" r="0.7" fill="rgba(128,136,148,0.6)"/></pattern></defs>
${standalone && markup`<text x="${pixels(left)}" y="22" font-size="15" font-weight="600">${shorten(problem.name, 80)}</text>`}
${ticks.map(({ time, text, isMajor }) => markup`${rule(x(time), top, x(time), bottom + 4, isMajor ? 0.45 : undefined)}${label(x(time), bottom + 16, text, x(time) > right - 16 && text.length > 5 ? 'end' : 'middle')}`)}
${rows}${showsBound && rule(x(lowerBound), top - 3, x(lowerBound), bottom, 0.7, true)}${rule(right, top - 3, right, bottom, 0.7)}
${plan.dates && label(left, top - 9, `${showDate(plan.dates.start)} to ${showDate(plan.dates.end)}`)}${label(right, top - 9, caption.trim(), 'end')}${key.content}`;
  return svg(width, key.bottom + 4, `Gantt chart of ${problem.name}`, body, standalone);
}
