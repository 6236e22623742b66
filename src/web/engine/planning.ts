/** Fits a kept plan to a problem, with no search. */

import { InputError, type Problem } from '../../index.js';
import { withTieBreakers } from '../../problem/aims.js';
import { minOf } from '../../problem/arithmetic.js';
import { runningJobs, toUserTime } from '../../problem/problem.js';
import { changesIn } from '../../replan/changes.js';
import { presentOf } from '../../replan/follow.js';
import { passedOver } from '../../replan/reports.js';
import { takeOver } from '../../replan/take-over.js';
import { timeFromZero } from '../../replan/times.js';
import { describeChanges, NAMED_IN_PAGE } from '../../report/changes.js';
import { runningNowhere } from '../../solver/remainder.js';
import { withoutFlags } from './advice.js';
import type { KeptPlan } from './source.js';

function freezeOn(problem: Problem, freeze: string | undefined, notes: string[]): string | undefined {
  try {
    if (freeze !== undefined) timeFromZero(problem, freeze);
    return freeze;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notes.push(`The freeze is lifted: ${error.message}.`);
    return undefined;
  }
}

/**
 * Undefined where the two have no job in common. The plan may tell where the running jobs are, so it gives a problem too.
 * @param isFollowed The problem knows already what was done.
 */
export function carry(given: Problem, { plan, freeze: kept }: KeptPlan, isFollowed = false) {
  const problem = presentOf(given, plan);
  const notes: string[] = [];
  let freeze = freezeOn(problem, kept, notes);
  const taken = takeOver(problem, plan, { freeze }, withTieBreakers(problem, []));
  const { match, remainder, start, pins, promised, frozen, until = Infinity } = taken;
  if (match.listed.length === 0) return undefined;
  if (
    until <= toUserTime(problem, minOf(problem.ready)) &&
    frozen.flat().length === runningJobs(problem).flat().length
  ) {
    notes.push('The freeze has passed, and is lifted.');
    freeze = undefined;
  }
  const schedule = start && remainder.expand(start);
  const changes = schedule && changesIn(problem, match, schedule);
  if (!changes) notes.push('Not every order has a place in the earlier plan. Press Solve.');
  else if (Object.values(changes).some((list) => Array.isArray(list) && list.length > 0))
    notes.push(...describeChanges(changes, NAMED_IN_PAGE));
  const warnings = [...taken.warnings, ...(isFollowed ? [] : passedOver(problem, plan)), ...runningNowhere(problem)];
  return {
    problem,
    schedule,
    pins: [...pins.keys()],
    promised,
    freeze,
    notes: [...notes, ...warnings.map(withoutFlags)],
  };
}
