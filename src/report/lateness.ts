/** Late jobs, in words and as a table. */

import { sumOf } from '../problem/arithmetic.js';
import { finish } from '../problem/calendar.js';
import type { Plan, PlannedJob } from '../problem/checker.js';
import { asDueDate, Clock, showDate, withoutYear } from '../problem/dates.js';
import { listed } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { processingTime, releaseOf, toUserTime } from '../problem/problem.js';
import { lateEvenAlone } from '../proof/cheap/tardiness-and-setups.js';
import { breakdownsOf } from './closed-time.js';
import { counted, formatNumber, showDuration } from './style.js';
import type { ReportTable } from './table.js';

/** The latest first. */
export function lateJobs({ machines }: Plan): (PlannedJob & { machine: string; lateBy: number })[] {
  const all = machines.flatMap(({ name, jobs }) =>
    jobs.map((job) => ({ ...job, machine: name, lateBy: job.lateBy ?? 0 })),
  );
  return all.filter(({ lateBy }) => lateBy > 0).sort((a, b) => b.lateBy - a.lateBy);
}

export const showEnd = ({ dates, end }: PlannedJob) => (dates ? showDate(dates.end) : formatNumber(end));
export const showDue = ({ dates, due = 0 }: PlannedJob) =>
  dates?.due ? showDate(asDueDate(dates.due)) : formatNumber(due);

/** Undefined where no job has a due date. */
export function describeLateness(problem: Problem, plan: Plan): string | undefined {
  if (plan.tardiness === undefined) return undefined;
  const late = lateJobs(plan);
  if (late.length === 0) return 'No order is late.';
  const alone = lateEvenAlone(problem);
  const hopeless = late.filter(({ index }) => alone.has(index)).length;
  const count = `${late.length.toLocaleString('en')} of ${counted(problem.jobCount, 'order')} ${late.length === 1 ? 'is' : 'are'} late`;
  const cause = hopeless > 0 ? ` ${hopeless.toLocaleString('en')} of them could not be on time even alone.` : '';
  return `${count}, with a weighted tardiness of ${formatNumber(plan.tardiness)}.${cause}`;
}

const MOST_AHEAD = 6;

/** Gives the reasons for which a job of the plan is late, the weightiest first. */
export function latenessExplainer(problem: Problem, { machines }: Plan): (machine: number, place: number) => string[] {
  const [clock, alone] = [Clock.of(problem), lateEvenAlone(problem)];
  const show = (time: number) => (clock ? withoutYear(showDate(clock.iso(time))) : formatNumber(time));
  return (machine, place) => {
    const { name, jobs } = machines[machine];
    const { index, due = 0, end } = jobs[place];
    const [release, ready, length] = [
      releaseOf(problem, machine, index),
      problem.ready[machine],
      processingTime(problem, machine, index),
    ];
    const endFrom = (ticks: number) => toUserTime(problem, finish(problem.downtime, machine, ticks, length));
    const isReleasedLate = release > 0 && endFrom(release) > due && endFrom(0) <= due;
    const stops = breakdownsOf(problem)[machine].filter(({ from }) => from < end);
    const lost = sumOf(stops.map(({ from, to }) => Math.max(0, Math.min(to, due) - from)));
    const isTooLong = alone.has(index) && due > 0 && !isReleasedLate && endFrom(0) - lost > due;
    // Before a wait for a release, nothing holds it up.
    const first = jobs.findLastIndex(
      (job, at) => at <= place && job.start <= toUserTime(problem, releaseOf(problem, machine, job.index)),
    );
    const ahead = jobs.slice(Math.max(0, first), place).map((job) => job.name);
    const reasons = [
      due <= 0 && 'It was due before the plan starts.',
      isReleasedLate && `It is released too late, at ${show(toUserTime(problem, release))}.`,
      isTooLong && `It takes ${showDuration(toUserTime(problem, length), problem.unit)}, too long even alone.`,
      ready > 0 && first < 0 && `${name} is not ready until ${show(toUserTime(problem, ready))}.`,
      stops.length > 0 &&
        `${name} is down ${listed(
          stops.map(({ from, to }) => `${from > 0 ? `from ${show(from)} ` : ''}until ${show(to)}`),
          2,
        )}.`,
      ahead.length > 0 && `Ahead of it on ${name}: ${listed(ahead.reverse(), MOST_AHEAD)}.`,
    ].filter((reason) => reason !== false);
    return reasons.length > 0 ? reasons : [`With its changeover it takes too long on ${name}.`];
  };
}

export function lateTable(problem: Problem, plan: Plan): ReportTable {
  const explain = latenessExplainer(problem, plan);
  const spots = new Map(
    plan.machines.flatMap(({ jobs }, machine) => jobs.map(({ index }, place) => [index, [machine, place]] as const)),
  );
  return {
    head: ['Order', 'On', 'Due', 'Ends', 'Late by', 'Remark'],
    rows: lateJobs(plan).map((job) => [
      ...[job.name, job.machine, showDue(job), showEnd(job)],
      { value: job.lateBy, text: showDuration(job.lateBy, problem.unit) },
      explain(...(spots.get(job.index) ?? [0, 0])).join(' '),
    ]),
  };
}
