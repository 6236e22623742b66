/** Fits an earlier plan to today's problem, with no search: vanished jobs go, and new ones go in after the frozen ones. */

import type { EarlierPlan } from '../formats/plans/saved-plan.js';
import type { Aim } from '../problem/aims.js';
import { planMachine } from '../problem/checker.js';
import { InputError, quote } from '../problem/errors.js';
import type { Problem, Schedule } from '../problem/problem.js';
import { runningJobs } from '../problem/problem.js';
import { remainderOf } from '../solver/remainder.js';
import { foldWarnings } from '../table-reader/mapping/findings.js';
import { frozenOf, type Pin, pinsOf, promisedStarts } from './holds.js';
import { insertJobs } from './insert.js';
import { keptOrder, type Match, matchPlan } from './match.js';
import { timeFromZero } from './times.js';

export interface HoldOptions {
  /** Jobs whose setup starts before then keep their place: a time from zero, or text such as `4h`, `14:00` or a date. */
  freeze?: number | string;
  /** Besides those that the earlier plan has pinned. */
  pin?: readonly Pin[];
}

function frozenBefore(problem: Problem, match: Match, promised: readonly number[], until: number): Schedule {
  return keptOrder(problem, match).map((sequence, machine) =>
    frozenOf(planMachine(problem, machine, sequence), promised, until),
  );
}

export function takeOver(
  problem: Problem,
  earlier: EarlierPlan,
  { freeze, pin = [] }: HoldOptions,
  aims: readonly Aim[],
) {
  const match = matchPlan(problem, earlier);
  const warnings: string[] = [];
  const pins = pinsOf(problem, match, pin, warnings);
  const until = freeze === undefined ? undefined : timeFromZero(problem, freeze);
  const promised = promisedStarts(problem, match);
  const frozen = until === undefined ? runningJobs(problem) : frozenBefore(problem, match, promised, until);
  const kept = keptOrder(problem, match, (job, { machine }) => (pins.get(job) ?? machine) === machine, warnings);
  for (const [machine, sequence] of frozen.entries()) {
    const torn = sequence.find((job, place) => kept[machine][place] !== job);
    if (torn === undefined) continue;
    const [job, home] = [problem.jobNames[torn], problem.machineNames[machine]].map(quote);
    throw new InputError(`job ${job} is frozen on ${home}, and so cannot be pinned to another machine`);
  }

  const remainder = remainderOf(problem, frozen, pins);
  const rest = remainder.reduce(kept);
  const placed = new Set(rest.flat());
  const loose = [...remainder.jobs.keys()].filter((job) => !placed.has(job));
  return {
    match,
    pins,
    /** With the running jobs. */
    frozen,
    promised,
    until,
    remainder,
    /** A schedule of the remainder, unless forbidden changeovers are in the way or nothing was kept. */
    start: match.listed.some(({ job, home }) => kept[home.machine]?.includes(job))
      ? insertJobs(remainder.problem, rest, loose, aims)
      : undefined,
    warnings: foldWarnings(warnings),
  };
}

export type TakenPlan = ReturnType<typeof takeOver>;
