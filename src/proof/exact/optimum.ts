/** Chooses the exact method for a small problem. */
import type { Aim } from '../../problem/aims.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import { exactWork, solveExactly } from './held-karp.js';
import { solveTimed } from './labelling.js';

export interface Optimum {
  schedule: Schedule;
  leastMakespan: number;
  /** It is the best by all aims, and not only by its makespan. */
  byAllAims: boolean;
}

/** Solves a small problem exactly, in about `work` elementary steps. Undefined for one that is too large, or once it `isLate`. */
export function findOptimum(
  problem: Problem,
  aims: readonly Aim[],
  work: number,
  isLate = () => false,
): Optimum | 'infeasible' | undefined {
  const goesByLoads = !problem.releases && exactWork(problem) <= work;
  const timed = goesByLoads && aims.length === 1 ? undefined : solveTimed(problem, aims, work, isLate);
  if (timed) return timed === 'infeasible' ? timed : { ...timed, byAllAims: true };
  if (!goesByLoads || isLate()) return undefined;
  const found = solveExactly(problem, isLate);
  if (!found && isLate()) return undefined;
  return found
    ? { schedule: found.schedule, leastMakespan: found.makespan, byAllAims: aims.length === 1 }
    : 'infeasible';
}
