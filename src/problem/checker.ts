import { quote, ScheduleError } from './errors.js';
import {
  BARRED,
  FORBIDDEN,
  NO_JOB,
  type Problem,
  processingTime,
  type Schedule,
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
  start: number;
  end: number;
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
  /** Every machine, in input order. */
  machines: PlannedMachine[];
}

function checkEveryJobRunsOnce({ jobCount, jobNames, machineCount }: Problem, schedule: Schedule): void {
  if (schedule.length !== machineCount) {
    throw new ScheduleError(`the schedule has ${schedule.length} machines, and the problem has ${machineCount}`);
  }
  const seen = new Set<number>();
  for (const job of schedule.flat()) {
    if (!Number.isInteger(job) || job < 0 || job >= jobCount) {
      throw new ScheduleError(`there is no job ${job}: jobs count from 0 to ${jobCount - 1}`);
    }
    if (seen.has(job)) throw new ScheduleError(`job ${quote(jobNames[job])} is scheduled twice`);
    seen.add(job);
  }
  const missing = jobNames.filter((_, job) => !seen.has(job));
  if (missing.length > 0) {
    const others = missing.length > 1 ? `, nor are ${missing.length - 1} more` : '';
    throw new ScheduleError(`job ${quote(missing[0])} is not scheduled${others}`);
  }
}

function planMachine(problem: Problem, machine: number, sequence: readonly number[]): PlannedMachine {
  const name = problem.machineNames[machine];
  const { details } = problem;
  const jobs: PlannedJob[] = [];
  let previous = NO_JOB;
  let clock = 0;
  let working = 0;
  for (const job of sequence) {
    const jobName = problem.jobNames[job];
    const duration = processingTime(problem, machine, job);
    if (duration === BARRED) throw new ScheduleError(`job ${quote(jobName)} may not run on ${quote(name)}`);
    const setup = setupBefore(problem, machine, previous, job);
    if (setup === FORBIDDEN) {
      const when = previous === NO_JOB ? 'run first' : `follow ${quote(problem.jobNames[previous])}`;
      throw new ScheduleError(`job ${quote(jobName)} may not ${when} on ${quote(name)}: the changeover is forbidden`);
    }
    const family = problem.familyNames?.[problem.familyOf[job]];
    jobs.push({
      index: job,
      name: jobName,
      ...(family === undefined ? {} : { family }),
      ...(details && {
        details: Object.fromEntries(details.headings.map((heading, at) => [heading, details.rows[job][at]])),
      }),
      setupStart: toUserTime(problem, previous === NO_JOB ? problem.ready[machine] : clock),
      start: toUserTime(problem, clock + setup),
      end: toUserTime(problem, clock + setup + duration),
    });
    clock += setup + duration;
    working += duration;
    previous = job;
  }
  return {
    name,
    jobs,
    setupTime: toUserTime(problem, jobs.length > 0 ? clock - working - problem.ready[machine] : 0),
    processingTime: toUserTime(problem, working),
    end: toUserTime(problem, clock),
  };
}

/**
 * Times a schedule from scratch. It shares no code with the search, so it is the judge of every result.
 * @throws ScheduleError when the schedule breaks a rule.
 */
export function checkSchedule(problem: Problem, schedule: Schedule): Plan {
  checkEveryJobRunsOnce(problem, schedule);
  const machines = schedule.map((sequence, machine) => planMachine(problem, machine, sequence));
  return { makespan: Math.max(...machines.map((machine) => machine.end)), machines };
}
