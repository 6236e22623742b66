/** The Lagrangian relaxation over sequences: the rule that each job runs once gives way to a multiplier per job. */
import { clamp, sumOf } from '../../problem/arithmetic.js';
import type { Problem, Schedule, Sequence } from '../../problem/problem.js';
import { loadLimit } from '../../problem/timing.js';
import type { Resumable } from '../resumable.js';
import { machineKinds } from './machine-kinds.js';
import { type Network, networkOf, rowOf } from './network.js';
import { MOST_ROWS } from './pricing.js';

/** 4 bytes each, and 12. */
const MOST_ARCS = 24e6;
const MOST_CELLS = 4e6;
const CHEAP_CELLS = 4e5;
/** Rounding down to rows costs a job half of one. Finer rows than this would take more time than they are worth. */
const ROWS = { least: 512, most: 2500, mostIfCheap: 6000, mostPerJob: 200, leastPerJob: 24 };

/** Machines that are alike, and what each of them can run. */
export interface MachineKind {
  readonly machines: readonly number[];
  readonly network: Network;
}

/** A problem as networks, which hold every sequence that ends by `horizon`. */
export interface Relaxation {
  readonly problem: Problem;
  readonly horizon: number;
  readonly kinds: readonly MachineKind[];
}

/** The row within which a kind's pricing must end, for a makespan of `time`. */
export const rowAt = ({ problem }: Relaxation, { machines, network }: MachineKind, time: number) =>
  rowOf(network, loadLimit(problem, machines[0], time));

/** Which machines share a network, and into how many rows its time is cut at most. */
interface Resolution {
  groups: number[][];
  rows: number;
}

export function resolutionOf(problem: Problem): Resolution {
  const { jobCount, machineCount } = problem;
  const groups = machineKinds(problem);
  const wanted = clamp((ROWS.mostPerJob * jobCount) / machineCount, ROWS.least, ROWS.most);
  const cheap = Math.min(ROWS.mostIfCheap, CHEAP_CELLS / jobCount / groups.length);
  return { groups, rows: Math.min(Math.max(wanted, cheap), MOST_CELLS / jobCount) };
}

/** About what a pass over all arcs takes, up to a makespan of `time`. Infinite for a problem that is too large. */
export function passLookUps(problem: Problem, { groups, rows }: Resolution, time: number): number {
  const { jobCount, machineCount, familyCount } = problem;
  const kinds = groups.length;
  if (kinds * familyCount ** 2 > MOST_ARCS || rows < (ROWS.leastPerJob * jobCount) / machineCount) return Infinity;
  const arcsTried = Math.min(familyCount, 16 + familyCount / 4);
  return kinds * Math.min(time, rows) * (6 * jobCount + familyCount * arcsTried);
}

/** Undefined where too many jobs take less than a row. */
export function* relaxationOf(
  problem: Problem,
  { groups, rows }: Resolution,
  horizon: number,
  inAnyOrder = false,
): Resumable<Relaxation | undefined> {
  const { jobCount } = problem;
  const kinds: MachineKind[] = [];
  for (const machines of groups) {
    const limit = loadLimit(problem, machines[0], horizon);
    const network = yield* networkOf(problem, machines[0], horizon, 32 - Math.clz32(limit / rows), inAnyOrder);
    if (rowOf(network, limit) > Math.min(MOST_ROWS, (2 * MOST_CELLS) / jobCount)) return undefined;
    kinds.push({ machines, network });
  }
  return { problem, horizon, kinds };
}

/** About how many ticks a bound loses to the rounding of times. */
export function roundingLoss({ problem, kinds }: Relaxation): number {
  return (((2 ** kinds[0].network.shift - 1) / 2) * problem.jobCount) / problem.machineCount;
}

/**
 * How many more multipliers the machines could collect by `time` than there are. Below zero, no schedule ends by then.
 * @param maxima For each kind, by row.
 */
export function surplusAt(
  relaxation: Relaxation,
  multipliers: Int32Array,
  maxima: readonly Int32Array[],
  time: number,
): number {
  return relaxation.kinds.reduce(
    (sum, kind, index) => sum + kind.machines.length * maxima[index][rowAt(relaxation, kind, time)],
    -sumOf(multipliers),
  );
}

/** What is known of the optimum, by the aim that is being proven. It is shared, and changes as the run goes on. */
export interface ProofState {
  /** No schedule has less. */
  bound: number;
  record: number;
  /** A schedule that has beaten the record, and sequences that would, for the search to take. */
  schedule?: Schedule;
  sequences: Sequence[];
}

/** How often each job is on the machines' paths, given one for each kind. */
export function countsOf({ problem, kinds }: Relaxation, paths: Schedule): Int32Array {
  const counts = new Int32Array(problem.jobCount);
  for (const [kind, path] of paths.entries()) for (const job of path) counts[job] += kinds[kind].machines.length;
  return counts;
}
