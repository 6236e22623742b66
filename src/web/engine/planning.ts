/** Fits a kept plan to a problem, with no search. Undefined where the two have no job in common. */

import { InputError, type Problem } from '../../index.js';
import { withTieBreakers } from '../../problem/aims.js';
import { changesIn } from '../../replan/changes.js';
import { takeOver } from '../../replan/take-over.js';
import { timeFromZero } from '../../replan/times.js';
import { describeChanges } from '../../report/changes.js';
import type { KeptPlan } from './source.js';

export function carry(problem: Problem, { plan, freeze: kept }: KeptPlan) {
  const notes: string[] = [];
  let freeze = kept;
  try {
    if (freeze !== undefined) timeFromZero(problem, freeze);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notes.push(`The freeze is lifted: ${error.message}.`);
    freeze = undefined;
  }
  const { match, remainder, start, pins, warnings } = takeOver(problem, plan, { freeze }, withTieBreakers(problem, []));
  if (match.listed.length === 0) return undefined;
  const schedule = start && remainder.expand(start);
  const changes = schedule && changesIn(problem, match, schedule);
  if (!changes) notes.push('Not every order has a place in the earlier plan. Press Solve.');
  else if (Object.values(changes).some(({ length }) => length > 0)) notes.push(...describeChanges(changes));
  return { schedule, pins: [...pins.keys()], freeze, notes: [...notes, ...warnings] };
}
