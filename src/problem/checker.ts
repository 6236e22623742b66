/** The judge of every schedule: it checks the rules and times each job, and shares no code with the search. */

import { type Score, toUserFigure } from './aims.js';
import { stopsOf } from './calendar.js';
import { Clock } from './dates.js';
import { quote, ScheduleError } from './errors.js';
import type { Stop } from './periods.js';
import type { Problem, Schedule } from './problem.js';
import {
  BARRED,
  type DoneJob,
  FORBIDDEN,
  NO_JOB,
  processingTime,
  releaseOf,
  setupBefore,
  toUserTime,
} from './problem.js';

export interface PlannedJob {
  /** Counts from 0 in input order. */
  index: number;
  name: string;
  family?: string;
  /** The job's other columns, by heading. */
  details?: Record<string, string | number>;
  setupStart: number;
  /** Where the job then waits, for its release or for the machine. */
  setupEnd?: number;
  start: number;
  end: number;
  due?: number;
  /** Zero for a job that has a due date and meets it. */
  lateBy?: number;
  /** The same as ISO text, where the problem has a start. */
  dates?: { setupStart: string; start: string; end: string; due?: string };
  /** In a plan that was made with the job held to this machine, or to this very place. */
  pinned?: boolean;
  frozen?: boolean;
  /** For a job that is running when the plan starts: the working time that it still takes. */
  remaining?: number;
}

export interface PlannedMachine {
  name: string;
  jobs: PlannedJob[];
  setupTime: number;
  processingTime: number;
  /** When its last job ends; zero when it has none. */
  end: number;
}

/** A schedule with its times, in the user's units. */
export interface Plan {
  makespan: number;
  /** The sum of each job's weight times its lateness, where there are due dates. */
  tardiness?: number;
  /** Zero and the makespan as ISO text, where the problem has a start. */
  dates?: { start: string; end: string };
  /** Every machine, in input order. */
  machines: PlannedMachine[];
  /** The jobs of the input that were taken as done. */
  done?: readonly DoneJob[];
}

function checkEveryJobRunsOnce({ jobCount, jobNames, machineCount }: Problem, schedule: Schedule): void {
  if (schedule.length !== machineCount)
    throw new ScheduleError(`the schedule has ${schedule.length} machines, and the problem has ${machineCount}`);
  const seen = new Set<number>();
  for (const job of schedule.flat()) {
    if (!Number.isInteger(job) || job < 0 || job >= jobCount)
      throw new ScheduleError(`there is no job ${job}: jobs count from 0 to ${jobCount - 1}`);
    if (seen.has(job)) throw new ScheduleError(`job ${quote(jobNames[job])} is scheduled twice`);
    seen.add(job);
  }
  const missing = jobNames.filter((_, job) => !seen.has(job));
  if (missing.length > 0) {
    const others = missing.length > 1 ? `, nor are ${missing.length - 1} more` : '';
    throw new ScheduleError(`job ${quote(missing[0])} is not scheduled${others}`);
  }
}

/** One machine's clock. It walks through the stops one by one. */
class Walker {
  private passed = 0;

  constructor(
    private readonly stops: readonly Stop[],
    public time: number,
  ) {}

  waitFor(time: number): void {
    this.time = Math.max(this.time, time);
  }

  /** Gives the time at which the work began. */
  work(ticks: number): number {
    let began: number | undefined;
    for (let left = ticks; left > 0; ) {
      const stop = this.stops.at(this.passed);
      if (stop && stop.from <= this.time) {
        this.waitFor(stop.to);
        this.passed++;
        continue;
      }
      began ??= this.time;
      const stretch = Math.min(left, (stop?.from ?? Infinity) - this.time);
      this.time += stretch;
      left -= stretch;
    }
    return began ?? this.time;
  }
}

/** In ticks. */
interface Timed {
  job: number;
  setupStart: number;
  setupEnd: number;
  start: number;
  end: number;
  setup: number;
  duration: number;
  /** After its due date; zero if on time. */
  lateBy: number;
}

/** @throws ScheduleError when the sequence breaks a rule. */
export function timeMachine(problem: Problem, machine: number, sequence: readonly number[]): Timed[] {
  const name = quote(problem.machineNames[machine]);
  const walker = new Walker(stopsOf(problem.downtime, machine), problem.ready[machine]);
  return sequence.map((job, place) => {
    const previous = sequence[place - 1] ?? NO_JOB;
    const jobName = quote(problem.jobNames[job]);
    const duration = processingTime(problem, machine, job);
    const runningOn = problem.progress?.[job].machine;
    if (runningOn !== undefined && (runningOn !== machine || place > 0))
      throw new ScheduleError(
        `job ${jobName} is running, and stays first on ${quote(problem.machineNames[runningOn])}`,
      );
    if (duration === BARRED) throw new ScheduleError(`job ${jobName} may not run on ${name}`);
    const gap = setupBefore(problem, machine, previous, job);
    if (gap === FORBIDDEN) {
      const when = previous === NO_JOB ? 'run first' : `follow ${quote(problem.jobNames[previous])}`;
      throw new ScheduleError(`job ${jobName} may not ${when} on ${name}: the changeover is forbidden`);
    }
    const setup = previous === NO_JOB ? gap - problem.ready[machine] : gap;
    const release = releaseOf(problem, machine, job);
    if (problem.setupNeedsJob) walker.waitFor(release);
    const began = walker.work(setup);
    const prepared = walker.time;
    walker.waitFor(release);
    const start = walker.work(duration);
    const [setupStart, setupEnd] = setup > 0 ? [began, prepared] : [start, start];
    const lateBy = Math.max(0, walker.time - (problem.dues?.times[job] ?? Infinity));
    return { job, setupStart, setupEnd, start, end: walker.time, setup, duration, lateBy };
  });
}

const total = (jobs: readonly Timed[], part: (job: Timed) => number) => jobs.reduce((sum, job) => sum + part(job), 0);

function plannedJob(problem: Problem, clock: Clock | undefined, timed: Timed): PlannedJob {
  const { details, dues } = problem;
  const { job } = timed;
  const time = (ticks: number) => toUserTime(problem, ticks);
  const [setupStart, start, end] = [timed.setupStart, timed.start, timed.end].map(time);
  const family = problem.familyNames?.[problem.familyOf[job]];
  const due = dues && dues.times[job] < Infinity ? time(dues.times[job]) : undefined;
  return {
    index: job,
    name: problem.jobNames[job],
    ...(family !== undefined && { family }),
    ...(details && {
      details: Object.fromEntries(details.headings.map((heading, at) => [heading, details.rows[job][at]])),
    }),
    setupStart,
    ...(timed.setupEnd < timed.start && { setupEnd: time(timed.setupEnd) }),
    start,
    end,
    ...(due !== undefined && { due, lateBy: time(timed.lateBy) }),
    ...(problem.progress?.[job].machine !== undefined && { remaining: time(timed.duration) }),
    ...(clock && {
      dates: {
        setupStart: clock.iso(setupStart),
        start: clock.iso(start),
        end: clock.iso(end),
        ...(due !== undefined && { due: clock.iso(due) }),
      },
    }),
  };
}

/** One machine's jobs with their times in the user's units, but without dates. */
export const planMachine = (problem: Problem, machine: number, sequence: readonly number[]) =>
  timeMachine(problem, machine, sequence).map((timed) => plannedJob(problem, undefined, timed));

function timeSchedule(problem: Problem, schedule: Schedule): { machines: Timed[][]; score: Score } {
  checkEveryJobRunsOnce(problem, schedule);
  const machines = schedule.map((sequence, machine) => timeMachine(problem, machine, sequence));
  const all = machines.flat();
  const score = {
    makespan: Math.max(...machines.map((jobs) => jobs.at(-1)?.end ?? 0)),
    tardiness: total(all, ({ job, lateBy }) => lateBy * (problem.dues?.weights[job] ?? 0)),
    setups: total(all, ({ setup }) => setup),
  };
  return { machines, score };
}

/** @throws ScheduleError when the schedule breaks a rule. */
export const checkScore = (problem: Problem, schedule: Schedule): Score => timeSchedule(problem, schedule).score;

/**
 * Times a schedule from scratch. It shares no code with the search, so it is the judge of every result.
 * @throws ScheduleError when the schedule breaks a rule.
 */
export function checkSchedule(problem: Problem, schedule: Schedule): Plan {
  return checkPlan(problem, schedule).plan;
}

/**
 * The same, with the score in ticks.
 * @param unchanged By machine: what an earlier check gave for the same sequence, which then is not written out again.
 */
export function checkPlan(
  problem: Problem,
  schedule: Schedule,
  unchanged: readonly (PlannedMachine | undefined)[] = [],
): { plan: Plan; score: Score } {
  const { machines, score } = timeSchedule(problem, schedule);
  const clock = Clock.of(problem);
  const time = (ticks: number) => toUserTime(problem, ticks);
  const plan = {
    makespan: time(score.makespan),
    ...(problem.dues && { tardiness: toUserFigure(problem, 'tardiness', score.tardiness) }),
    ...(clock && { dates: { start: clock.iso(0), end: clock.iso(time(score.makespan)) } }),
    machines: machines.map(
      (jobs, machine) =>
        unchanged[machine] ?? {
          name: problem.machineNames[machine],
          jobs: jobs.map((timed) => plannedJob(problem, clock, timed)),
          setupTime: time(total(jobs, ({ setup }) => setup)),
          processingTime: time(total(jobs, ({ duration }) => duration)),
          end: time(jobs.at(-1)?.end ?? 0),
        },
    ),
    ...(problem.done && { done: problem.done }),
  };
  return { plan, score };
}
