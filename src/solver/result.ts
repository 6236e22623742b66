/** What `solve` gives. */

import type { Aim } from '../problem/aims.js';
import type { Plan } from '../problem/checker.js';
import type { Problem, Schedule } from '../problem/problem.js';
import type { AlgorithmName } from '../search/algorithms.js';
import type { AdapterInfo } from '../search/backend.js';
import type { StopReason } from '../search/control/budget.js';
import type { HistoryPoint } from '../search/control/progress.js';
import type { SwarmStatistics } from '../search/lab/types.js';
import type { ParameterValues } from '../search/parameters.js';

/** What one back end did in a run. */
export interface BackendWork {
  backend: 'cpu' | 'webgpu';
  adapter?: AdapterInfo;
  evaluations: number;
}

/** How a plan differs from an earlier one. All are names of jobs. */
export interface Changes {
  added: string[];
  dropped: string[];
  /** To another machine. */
  moved: { job: string; from: string; to: string }[];
  /** The fewest that must have moved along their machines to give the new order. */
  reordered: string[];
  /** Quantities and due dates that differ, where any do. */
  changed?: { job: string; what: string; from: string; to: string }[];
  /** A better plan that was found, and was not worth its moves: its figure by the first aim, and how many change machine. */
  forgone?: { figure: number; moved: number };
}

/** A swarm after one iteration of the run. */
export interface TracePoint extends Required<SwarmStatistics> {
  /** Counts the run's swarms from 0, in the order in which they were opened. */
  swarm: number;
}

/** Times are in the user's units, and come from the checker. */
export interface Result extends Plan {
  schedule: Schedule;
  /** No schedule has a lower makespan. After `replan`, bounds and `status` are for those that keep its pins and freeze. */
  lowerBound: number;
  /** The aims that were asked for, unless that was the makespan alone. */
  objective?: Aim[];
  /** With `objective`: no schedule is lower by the first aim. */
  objectiveBound?: number;
  /** By the first aim. */
  status: 'optimal' | 'feasible';
  stopReason: StopReason;
  algorithm: AlgorithmName;
  /** Where the run ended; of two that shared it, the one that did more. */
  backend: 'cpu' | 'webgpu';
  adapter?: AdapterInfo;
  /** Every back end that was started. Absent from results that earlier releases stored. */
  work?: BackendWork[];
  seed: number;
  parameters: Partial<ParameterValues>;
  seconds: number;
  iterations: number;
  evaluations: number;
  /** One point for each iteration that found a better schedule. */
  history: HistoryPoint[];
  /** With the option `trace`. */
  trace?: TracePoint[];
  warnings: string[];
  /** From `replan`, beside the earlier plan. */
  changes?: Changes;
  /** From `replan`, where the earlier plan tells what is done or running: the problem that `schedule` and all times are for. */
  problem?: Problem;
}

/** The result of an algorithm of one's own. */
export type LabResult<Parameters> = Omit<Result, 'algorithm' | 'parameters'> & {
  algorithm: string;
  parameters: Parameters;
};

/** A plan to write out: a run's result, or one that was only edited or checked. */
export type OutputPlan = Result | Plan;

export const runOf = (plan: OutputPlan) => ('lowerBound' in plan ? plan : undefined);

/** The most that a better schedule could save, as a share of the makespan. */
export function gapToBound({ makespan, lowerBound }: Pick<Result, 'makespan' | 'lowerBound'>): number {
  return makespan === 0 ? 0 : (makespan - lowerBound) / makespan;
}
