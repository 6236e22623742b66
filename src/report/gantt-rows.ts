/** The rows of a Gantt chart, for the SVG file, the report and the page. */

import { userStopsOf } from '../problem/calendar.js';
import type { Plan, PlannedJob, PlannedMachine } from '../problem/checker.js';
import { groupBy } from '../problem/collections.js';
import { showDate } from '../problem/dates.js';
import type { Stop } from '../problem/periods.js';
import { type Problem, type TimeUnit, toUserTime } from '../problem/problem.js';
import { withoutStops } from '../problem/routines.js';
import { type Markup, markup } from '../text/markup.js';
import { breakdownsOf, type Folding } from './closed-time.js';
import { jobLabeller } from './job-labels.js';
import { showDue } from './lateness.js';
import { CHARACTER_WIDTH, familyColours, formatNumber, shorten, showDuration } from './style.js';
import { pixels } from './svg.js';

/** Lays the times `from..to` out over `width` pixels. */
export interface TimeScale extends Stop {
  left: number;
  width: number;
  /** The chart is stretched by a style sheet, so places are in percent, and labels have a class for each zoom. */
  zooms?: readonly number[];
  folding?: Folding;
}

const FAMILIES_IN_KEY = 40;
/** From this height on a bar has larger letters, and room for a second line. */
const TALL_BAR = 64;
/** Labels are fitted without being measured, and these have the same widths everywhere. */
const LABEL_FONT = 'Arial, Helvetica, "Liberation Sans", sans-serif';
const INK = '#10151c';
const FILLS = {
  plain: '#4fb6c9',
  setup: 'url(#firefly-setup)',
  waiting: 'rgba(128,136,148,0.45)',
  /** Dotted, or it would pass for a pale family. */
  stop: 'url(#firefly-stop)',
  down: 'url(#firefly-down)',
  /** These two lie beside the bar, on the ground, so that no family's colour hides them. */
  late: '#e5283a',
  frozen: '#2f7bf0',
};

const ROUNDED = markup` rx="2"`;

export const PATTERNS = markup`<defs><pattern id="firefly-setup" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">\
<rect width="4" height="4" fill="#c4cad3"/><rect width="1.6" height="4" fill="#5d6775"/></pattern>\
<pattern id="firefly-stop" width="5" height="5" patternUnits="userSpaceOnUse">\
<rect width="5" height="5" fill="rgba(128,136,148,0.1)"/><circle cx="2.5" cy="2.5" r="0.7" fill="rgba(128,136,148,0.6)"/></pattern>\
<pattern id="firefly-down" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">\
<rect width="7" height="7" fill="rgba(229,40,58,0.14)"/><path d="M0 3.5h7M3.5 0v7" stroke="rgba(229,40,58,0.65)"/></pattern></defs>`;

export const showTime = (job: PlannedJob, time: 'setupStart' | 'start' | 'end') =>
  job.dates ? showDate(job.dates[time]) : formatNumber(job[time]);

export function describeJob(job: PlannedJob, unit?: TimeUnit): string {
  const setup = job.start > job.setupStart ? `setup from ${showTime(job, 'setupStart')}, ` : '';
  const due =
    job.due === undefined
      ? ''
      : `, due ${showDue(job)}${job.lateBy ? `, late by ${showDuration(job.lateBy, unit)}` : ''}`;
  const held = `${job.remaining === undefined ? '' : ', running'}${job.pinned ? ', pinned' : ''}${job.frozen ? ', frozen' : ''}`;
  const family = job.family === undefined ? '' : ` (${job.family})`;
  return `${job.name}${family}: ${setup}runs ${showTime(job, 'start')} to ${showTime(job, 'end')}${due}${held}`;
}

/** The height of a row. */
export const pitchOf = ({ machineCount }: Problem) => (machineCount <= 12 ? 48 : machineCount <= 40 ? 38 : 18);

/** From 0 at the left end to 1 at the right. */
export function shareOf({ from, to, folding }: TimeScale, time: number): number {
  if (!folding) return (time - from) / (to - from || 1);
  const first = folding.placeOf(from);
  return (folding.placeOf(time) - first) / (folding.placeOf(to) - first || 1);
}

export function placeOn(scale: TimeScale, time: number): string {
  const share = shareOf(scale, time);
  return scale.zooms ? `${Number((100 * share).toFixed(4))}%` : String(pixels(scale.left + scale.width * share));
}

/** The room above and below a bar, in which it is marked as frozen and as late. */
export const marginOf = (pitch: number) => (pitch > 60 ? 10 : pitch > 20 ? 5.5 : 2.5);

/** What is left of a span between the stops. */
function between(stops: readonly Stop[], from: number, to: number): Stop[] {
  const within = stops.filter((stop) => stop.from >= from && stop.to <= to);
  return [from, ...within.map((stop) => stop.to)].map((start, index) => ({
    from: start,
    to: within[index]?.from ?? to,
  }));
}

const within = (stops: readonly Stop[], { from, to }: Stop) => stops.filter((stop) => stop.from < to && stop.to > from);

/**
 * Draws a machine's row below `top`. Setups are hatched and thinner than jobs; colours follow families.
 * @param sliver A job of fewer pixels is a bare bar, which is several times as quick to show.
 */
export function rowPainter(problem: Problem, sliver = 0, pitch = pitchOf(problem)) {
  const colours = familyColours(problem);
  const labelFor = jobLabeller(problem.jobNames);
  const margin = marginOf(pitch);
  const height = pitch - 2 * margin;
  const [stripe, gap] = [Math.min(4, 0.6 * margin), Math.min(1.5, 0.25 * margin)];
  const isTall = height >= TALL_BAR;
  const caption = problem.details?.headings.find(
    (_, at) => typeof problem.details?.rows[0][at] === 'string' && /\p{L}/u.test(String(problem.details.rows[0][at])),
  );
  const allStops = problem.machineNames.map((_, machine) => userStopsOf(problem, machine));

  return (machine: number, { jobs }: PlannedMachine, scale: TimeScale, top: number): Markup => {
    const y = top + margin;
    const seen = ({ from, to }: Stop) => ({ from: Math.max(from, scale.from), to: Math.min(to, scale.to) });
    const widthOf = ({ from, to }: Stop) => scale.width * (shareOf(scale, to) - shareOf(scale, from));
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
        const middle = y + height / 2;
        if (!isUpright) return markup`<text x="${x}" y="${middle}" ${ink}${shown}>${text}</text>`;
        const upright = (shift: string) =>
          markup`<text transform="${shift}rotate(-90)" font-size="${isTall && widthOf(span) > 13 ? 11 : 9}" ${ink}>${text}</text>`;
        // Only a nested picture can be placed in percent, and it is slower to show.
        return scale.zooms
          ? markup`<svg x="${x}" y="${middle}" overflow="visible"${shown}>${upright('')}</svg>`
          : upright(`translate(${x} ${middle})`);
      });
    };
    /** The first of its other columns that holds words, such as the customer, and a sign if it is late. */
    const extras = (job: PlannedJob, span: Stop) => {
      const [x, width, text] = [
        placeOn(scale, (span.from + span.to) / 2),
        widthOf(span),
        String(job.details?.[caption ?? ''] ?? ''),
      ];
      const isAcross = !labelFor(job.name, width, height)?.isUpright;
      const room = Math.floor((width - 4) / CHARACTER_WIDTH);
      return [
        text &&
          isAcross &&
          room >= 6 &&
          markup`<text x="${x}" y="${y + height / 2 + 18}" text-anchor="middle" font-size="10" fill="${INK}" fill-opacity="0.8">${shorten(text, room)}</text>`,
        Boolean(job.lateBy) &&
          width > 14 &&
          markup`<svg x="${x}" y="${y + height - 8}" overflow="visible"><circle r="6" fill="#fff"/><path d="M0-4v5M0 2.5v2" stroke="${FILLS.late}" stroke-width="2"/></svg>`,
      ];
    };
    const stops = within(allStops[machine], scale);
    const bars = jobs
      .filter(({ setupStart, end }) => end >= scale.from && setupStart <= scale.to)
      .map((job) => {
        const fill = colours[problem.familyOf[job.index]] ?? FILLS.plain;
        const setups = job.start > job.setupStart ? between(stops, job.setupStart, job.setupEnd ?? job.start) : [];
        const parts = between(stops, job.start, job.end);
        const [widest] = parts.map(seen).sort((a, b) => widthOf(b) - widthOf(a));
        const stripes = (part: Stop) => [
          Boolean(job.lateBy) && bar(part, y + height + gap, stripe, FILLS.late),
          job.frozen && bar(part, y - gap - stripe, stripe, FILLS.frozen),
        ];
        const named = markup` class="job" data-job="${job.index}"`;
        if (widthOf(widest) < sliver && !job.pinned && job.remaining === undefined)
          return parts.map((part) => [bar(part, y, height, fill, named), stripes(part)]);
        return markup`<g${named}><title>${describeJob(job, problem.unit)}</title>\
${setups.map((part) => bar(part, y + height / 4, height / 2, FILLS.setup))}\
${parts.map((part) => [stripes(part), bar(part, y, height, fill, widthOf(part) > 10 ? ROUNDED : undefined)])}${labels(job.name, widest)}${isTall && extras(job, widest)}\
${job.remaining !== undefined && job.start >= scale.from && markup`<svg x="${placeOn(scale, job.start)}" y="${y}" overflow="visible"><path d="M2 2l8 5l-8 5z" fill="${INK}" stroke="#fff"/></svg>`}\
${job.pinned && widthOf(widest) >= 0 && markup`<circle cx="${placeOn(scale, (widest.from + widest.to) / 2)}" cy="${y + 1}" r="4" fill="${INK}" stroke="#fff"/>`}</g>`;
      });
    const breakdowns = within(breakdownsOf(problem)[machine], scale);
    // What is folded is drawn once for all rows.
    const nights = withoutStops(stops, within(scale.folding?.folds ?? [], scale)).filter(
      (stop) => widthOf(stop) > 0.01,
    );
    const ready = toUserTime(problem, problem.ready[machine]);
    const waiting = ready > 0 && bar({ from: 0, to: ready }, y + height * 0.42, height * 0.16, FILLS.waiting);
    return markup`<g font-family="${LABEL_FONT}">${nights.map((stop) => bar(stop, top, pitch, FILLS.stop))}\
${breakdowns.map((stop) => bar(stop, y, height, FILLS.down))}${waiting}${bars}</g>\n`;
  };
}

/** What the fills of this plan's chart mean. */
export function ganttKey(
  problem: Problem,
  { machines, makespan }: Plan,
): { name: string; fill: string; shape?: string }[] {
  const some = (has: (job: PlannedJob) => unknown) => machines.some(({ jobs }) => jobs.some(has));
  const { downtime } = problem;
  const colours = familyColours(problem);
  const used = new Set(problem.familyOf);
  const families = (problem.familyNames ?? []).flatMap((name, family) =>
    used.has(family) && used.size <= FAMILIES_IN_KEY ? { name, fill: colours[family] } : [],
  );
  return [
    { name: 'setup', fill: FILLS.setup },
    problem.ready.some((time) => time > 0) && { name: 'not yet ready', fill: FILLS.waiting },
    machines.some(
      (_, machine) => downtime && toUserTime(problem, downtime.from[downtime.first[machine]]) < makespan,
    ) && { name: 'closed', fill: FILLS.stop },
    breakdownsOf(problem).some(([first]) => first?.from < makespan) && { name: 'machine down', fill: FILLS.down },
    some(({ lateBy }) => lateBy) && { name: 'late (underlined)', fill: FILLS.late, shape: 'M0 8h12v4H0z' },
    some(({ frozen }) => frozen) && { name: 'frozen (overlined)', fill: FILLS.frozen, shape: 'M0 0h12v4H0z' },
    some(({ remaining }) => remaining !== undefined) && { name: 'running (arrow)', fill: INK, shape: 'M2 1l9 5l-9 5z' },
    some(({ pinned }) => pinned) && { name: 'pinned (dot)', fill: INK, shape: 'M2 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0' },
    ...families.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })),
  ].filter((entry) => entry !== false);
}
