/** What a run does whose time limit would be over before the search has its tables, or its threads. */

import { maxOf, sumOf } from '../problem/arithmetic.js';
import { leastPerJob } from '../problem/least-times.js';
import type { Problem } from '../problem/problem.js';
import { dispatchedSchedule } from '../search/by-times/dispatching-rules.js';
import type { Budget } from '../search/control/budget.js';
import type { RunControl } from '../search/control/stop-rules.js';

/** About what the first bounds, the tables and the greedy start take: compiling, and each cell of the times and the setups. */
const SECONDS = {
  perColdCell: 1.4e-6,
  compiling: 0.45,
  perCell: 6e-7,
  perSetup: 2e-8,
  forThreads: 0.12,
  unnoticed: 0.02,
};

function settingUpSeconds({ processing, setups }: Problem): number {
  const forTimes = Math.min(
    SECONDS.perColdCell * processing.length,
    SECONDS.compiling + SECONDS.perCell * processing.length,
  );
  return forTimes + SECONDS.perSetup * setups.length;
}

export const hasTimeForThreads = ({ timed, secondsLeft }: Budget) => !timed || secondsLeft > SECONDS.forThreads;

/** Where there is no time to set the search up, gives the incumbent a dispatching rule's schedule and a plain bound. Says whether it has. */
export function dispatchIfShortOfTime(problem: Problem, { incumbent, budget, aim }: RunControl): boolean {
  if (!budget.timed || settingUpSeconds(problem) < Math.max(budget.secondsLeft, SECONDS.unnoticed)) return false;
  const least = leastPerJob(problem, problem.processing);
  const schedule = dispatchedSchedule(problem, aim === 'tardiness' ? 'due' : 'release', least);
  if (schedule) incumbent.consider(schedule);
  if (incumbent.schedules.length === 0) return false;
  incumbent.bounds.makespan = Math.max(Math.ceil(sumOf(least) / problem.machineCount), maxOf(least));
  return true;
}
