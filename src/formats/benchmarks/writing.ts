/** What the writers of both benchmark formats share. */

import { checkSize } from '../../problem/draft.js';
import { InputError } from '../../problem/errors.js';
import {
  BARRED,
  FORBIDDEN,
  hasRunningJobs,
  NO_JOB,
  type Problem,
  setupBefore,
  toUserTime,
} from '../../problem/problem.js';
import { hasDates } from '../../problem/timing.js';

/** Benchmark formats hold only part of the model. Writing more than that would change the problem. */
export function refuseUnlessBenchmark(
  problem: Problem,
  format: string,
  holds: { barredMachines: boolean; initialSetups: boolean },
): void {
  const { jobCount, machineCount } = problem;
  const hasInitialSetups = problem.machineNames.some((_, machine) =>
    problem.jobNames.some((_, job) => setupBefore(problem, machine, NO_JOB, job) !== problem.ready[machine]),
  );
  const lost = [
    problem.setups.includes(FORBIDDEN) && 'forbidden changeovers',
    problem.ready.some((ready) => ready > 0) && 'ready times',
    hasDates(problem) && 'dates',
    hasRunningJobs(problem) && 'running jobs',
    !holds.barredMachines && problem.processing.includes(BARRED) && 'barred machines',
    !holds.initialSetups && hasInitialSetups && 'initial setups',
  ].filter(Boolean);
  if (lost.length > 0)
    throw new InputError(`the ${format} format cannot hold this problem's ${lost.join(', ')}; use JSON or tables`);
  checkSize(jobCount, machineCount, machineCount * jobCount * jobCount);
}

/** A machine's jobs x jobs setup matrix, with initial setups on the diagonal. */
export function setupLines(problem: Problem, machine: number, separator: string): string[] {
  const jobs = [...problem.jobNames.keys()];
  return jobs.map((from) =>
    jobs
      .map((to) => toUserTime(problem, setupBefore(problem, machine, from === to ? NO_JOB : from, to)))
      .join(separator),
  );
}
