import type { Monitor } from '../monitor.js';

/** Room above the mean load, in mean jobs, since jobs never pack perfectly. */
const SLACK = 0.15;
/** The part of the budget over which the aim moves up to the target. */
const CLOSING = { start: 0.7, end: 0.9 };

/**
 * The load beyond which the local search pays more. Records are rare while the search is hot, so the best makespan lags
 * far behind what the loads allow. The aim follows the mean load instead, and closes in on the record toward the end.
 */
export function aimFor({ makespan, lowerBound, fraction, problem }: Monitor, meanLoad: number): number {
  const target = makespan - 1;
  const meanJob = (meanLoad * problem.machineCount) / problem.jobCount;
  const reachable = Math.max(lowerBound, meanLoad + SLACK * meanJob);
  if (reachable >= target) return target;
  const closing = Math.max(0, Math.min(1, (CLOSING.end - fraction) / (CLOSING.end - CLOSING.start)));
  return Math.round(target - closing * (target - reachable));
}
