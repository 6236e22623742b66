/** The rows of a Gantt chart, for the SVG file, the report and the page. */

import { stopsOf } from '../problem/calendar.js';
import type { Plan, PlannedJob, PlannedMachine } from '../problem/checker.js';
import { groupBy } from '../problem/collections.js';
import { showDate } from '../problem/dates.js';
import type { Stop } from '../problem/periods.js';
import { type Problem, toUserTime } from '../problem/problem.js';
import { type Markup, markup } from '../text/markup.js';
import { jobLabeller } from './job-labels.js';
import { showDue } from './lateness.js';
import { familyColours, formatNumber } from './style.js';
import { pixels } from './svg.js';

/** Lays the times `from..to` out over `width` pixels. */
export interface TimeScale extends Stop {
  left: number;
  width: number;
  /** The chart is stretched by a style sheet, so places are in percent, and labels have a class for each zoom. */
  zooms?: readonly number[];
}

const FAMILIES_IN_KEY = 40;
/** Labels are fitted without being measured, and these have the same widths everywhere. */
const LABEL_FONT = 'Arial, Helvetica, "Liberation Sans", sans-serif';
const INK = '#10151c';
const FILLS = {
  plain: '#4fb6c9',
  setup: 'url(#firefly-setup)',
  waiting: 'rgba(128,136,148,0.45)',
  /** Dotted, or it would pass for a pale family. */
  stop: 'url(#firefly-stop)',
  late: '#d11a2a',
  frozen: '#1452cc',
};

export const PATTERNS = markup`<defs><pattern id="firefly-setup" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">\
<rect width="4" height="4" fill="#c4cad3"/><rect width="1.6" height="4" fill="#5d6775"/></pattern>\
<pattern id="firefly-stop" width="5" height="5" patternUnits="userSpaceOnUse">\
<rect width="5" height="5" fill="rgba(128,136,148,0.1)"/><circle cx="2.5" cy="2.5" r="0.7" fill="rgba(128,136,148,0.6)"/></pattern></defs>`;

export const showTime = (job: PlannedJob, time: 'setupStart' | 'start' | 'end') =>
  job.dates ? showDate(job.dates[time]) : formatNumber(job[time]);

export function describeJob(job: PlannedJob): string {
  const setup = job.start > job.setupStart ? `setup from ${showTime(job, 'setupStart')}, ` : '';
  const due =
    job.due === undefined ? '' : `, due ${showDue(job)}${job.lateBy ? `, late by ${formatNumber(job.lateBy)}` : ''}`;
  const held = `${job.pinned ? ', pinned' : ''}${job.frozen ? ', frozen' : ''}`;
  const family = job.family === undefined ? '' : ` (${job.family})`;
  return `${job.name}${family}: ${setup}runs ${showTime(job, 'start')} to ${showTime(job, 'end')}${due}${held}`;
}

/** The height of a row. */
export const pitchOf = ({ machineCount }: Problem) => (machineCount <= 12 ? 48 : machineCount <= 40 ? 38 : 18);

export function placeOn({ from, to, left, width, zooms }: TimeScale, time: number): string {
  const share = (time - from) / (to - from || 1);
  return zooms ? `${Number((100 * share).toFixed(4))}%` : String(pixels(left + width * share));
}

/** What is left of a span between the stops. */
function between(stops: readonly Stop[], from: number, to: number): Stop[] {
  const within = stops.filter((stop) => stop.from >= from && stop.to <= to);
  return [from, ...within.map((stop) => stop.to)].map((start, index) => ({
    from: start,
    to: within[index]?.from ?? to,
  }));
}

function stopsWithin(problem: Problem, machine: number, { from, to }: Stop): Stop[] {
  return stopsOf(problem.downtime, machine)
    .map((stop) => ({ from: toUserTime(problem, stop.from), to: toUserTime(problem, stop.to) }))
    .filter((stop) => stop.from < to && stop.to > from);
}

/**
 * Draws a machine's row below `top`. Setups are hatched and thinner than jobs; colours follow families.
 * @param sliver A job of fewer pixels is a bare bar, which is several times as quick to show.
 */
export function rowPainter(problem: Problem, sliver = 0) {
  const colours = familyColours(problem.familyNames ?? []);
  const labelFor = jobLabeller(problem.jobNames);
  const pitch = pitchOf(problem);
  const height = pitch - (pitch > 20 ? 6 : 3);

  return (machine: number, { jobs }: PlannedMachine, scale: TimeScale, top: number): Markup => {
    const y = top + (pitch - height) / 2;
    const seen = ({ from, to }: Stop) => ({ from: Math.max(from, scale.from), to: Math.min(to, scale.to) });
    const widthOf = ({ from, to }: Stop) => (scale.width * (to - from)) / (scale.to - scale.from || 1);
    const bar = (whole: Stop, at: number, thickness: number, fill: string, more?: Markup) => {
      const span = seen(whole);
      const width = scale.zooms ? placeOn(scale, span.to - span.from) : pixels(Math.max(0.5, widthOf(span) - 0.6));
      return (
        span.from <= span.to &&
        markup`<rect x="${placeOn(scale, span.from)}" y="${pixels(at)}" width="${width}" height="${pixels(thickness)}" fill="${fill}"${more}/>`
      );
    };
    const labels = (name: string, span: Stop) => {
      const fitting = (scale.zooms ?? [1]).flatMap((zoom) => {
        const label = labelFor(name, zoom * widthOf(span), height);
        return label ? { ...label, zoom } : [];
      });
      return [...groupBy(fitting, ({ text, isUpright }) => `${isUpright}${text}`).values()].map((alike) => {
        const [{ text, isUpright }, x] = [alike[0], placeOn(scale, (span.from + span.to) / 2)];
        const shown = scale.zooms && markup` class="z${alike.map(({ zoom }) => ` z${zoom}`)}"`;
        const ink = markup`text-anchor="middle" dy="0.35em" fill="${INK}" pointer-events="none"`;
        return isUpright
          ? markup`<svg x="${x}" y="${y + height / 2}" overflow="visible"${shown}><text transform="rotate(-90)" font-size="9" ${ink}>${text}</text></svg>`
          : markup`<text x="${x}" y="${y + height / 2}" ${ink}${shown}>${text}</text>`;
      });
    };
    const stops = stopsWithin(problem, machine, scale);
    const bars = jobs
      .filter(({ setupStart, end }) => end >= scale.from && setupStart <= scale.to)
      .map((job) => {
        const fill = colours[problem.familyOf[job.index]] ?? FILLS.plain;
        const setups = job.start > job.setupStart ? between(stops, job.setupStart, job.setupEnd ?? job.start) : [];
        const parts = between(stops, job.start, job.end);
        const [widest] = parts.map(seen).sort((a, b) => widthOf(b) - widthOf(a));
        const stripes = (part: Stop) => [
          Boolean(job.lateBy) && bar(part, y + 0.9 * height, 0.16 * height, FILLS.late),
          job.frozen && bar(part, y - 2, 0.12 * height, FILLS.frozen),
        ];
        const named = markup` class="job" data-job="${job.index}"`;
        if (widthOf(widest) < sliver && !job.pinned)
          return parts.map((part) => [bar(part, y, height, fill, named), stripes(part)]);
        return markup`<g${named}><title>${describeJob(job)}</title>\
${setups.map((part) => bar(part, y + height / 4, height / 2, FILLS.setup))}\
${parts.map((part) => [bar(part, y, height, fill), stripes(part)])}${labels(job.name, widest)}\
${job.pinned && widthOf(widest) >= 0 && markup`<circle cx="${placeOn(scale, (widest.from + widest.to) / 2)}" cy="${y + 1}" r="4" fill="${INK}" stroke="#fff"/>`}</g>`;
      });
    const ready = toUserTime(problem, problem.ready[machine]);
    const waiting = ready > 0 && bar({ from: 0, to: ready }, y + height * 0.42, height * 0.16, FILLS.waiting);
    return markup`<g font-family="${LABEL_FONT}">${stops.map((stop) => bar(stop, top, pitch, FILLS.stop))}${waiting}${bars}</g>\n`;
  };
}

/** What the fills of this plan's chart mean. */
export function ganttKey(problem: Problem, { machines, makespan }: Plan): { name: string; fill: string }[] {
  const some = (has: (job: PlannedJob) => unknown) => machines.some(({ jobs }) => jobs.some(has));
  const hasStops = machines.some((_, machine) => stopsWithin(problem, machine, { from: 0, to: makespan }).length > 0);
  const colours = familyColours(problem.familyNames ?? []);
  const used = new Set(problem.familyOf);
  return [
    { name: 'setup', fill: FILLS.setup },
    problem.ready.some((time) => time > 0) && { name: 'not yet ready', fill: FILLS.waiting },
    hasStops && { name: 'downtime', fill: FILLS.stop },
    some(({ lateBy }) => lateBy) && { name: 'late (underlined)', fill: FILLS.late },
    some(({ frozen }) => frozen) && { name: 'frozen (overlined)', fill: FILLS.frozen },
    some(({ pinned }) => pinned) && { name: 'pinned (dot)', fill: INK },
    ...(problem.familyNames ?? []).map(
      (name, family) => used.has(family) && used.size <= FAMILIES_IN_KEY && { name, fill: colours[family] },
    ),
  ].filter((entry) => entry !== false);
}
