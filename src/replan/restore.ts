/** A local search that takes jobs back to their earlier places. */

import type { Score } from '../problem/aims.js';
import { mayRun, type Problem, type Schedule } from '../problem/problem.js';
import { Random } from '../problem/random.js';
import { timeSequence } from '../problem/timing.js';
import { type Homes, tryMove, upsetOn } from './moves.js';

const MOST_STEPS_PER_JOB = 2000;

/**
 * Takes jobs back to where they were, as far as no figure passes its limit.
 * @param mayGoOn Is told how many jobs were timed since it was last asked.
 */
export function restore(
  problem: Problem,
  found: Schedule,
  homes: Homes,
  limits: Score,
  mayGoOn: (work: number) => boolean,
): Schedule {
  const measure = (sequence: readonly number[], machine: number) => ({
    ...timeSequence(problem, machine, sequence),
    upset: upsetOn(homes, machine, sequence),
  });
  const total = (all: typeof measures, figure: 'tardiness' | 'setups' | 'upset') =>
    all.reduce((sum, measured) => sum + measured[figure], 0);
  const random = new Random(1);
  let schedule = found.map((sequence) => [...sequence]);
  let measures = schedule.map(measure);
  let best = found;
  for (let step = 0, work = 0; mayGoOn(work) && step < MOST_STEPS_PER_JOB * problem.jobCount; step++) {
    const upset = total(measures, 'upset');
    if (upset === 0) break;
    work = 10 + problem.machineCount;
    const from = random.below(problem.machineCount);
    if (schedule[from].length === 0) continue;
    const trial = schedule.slice();
    tryMove(problem, trial, homes, from, random);
    const changed = [...trial.keys()].filter((machine) => trial[machine] !== schedule[machine]);
    for (const machine of changed) work += trial[machine].length;
    if (changed.some((machine) => trial[machine].some((job) => !mayRun(problem, machine, job)))) continue;
    const after = measures.slice();
    for (const machine of changed) after[machine] = measure(trial[machine], machine);
    if (changed.some((machine) => after[machine].violations > 0 || after[machine].makespan > limits.makespan)) continue;
    const gain = upset - total(after, 'upset');
    // Only a job that goes back may cost a changeover.
    const setups = gain > 0 ? limits.setups : total(measures, 'setups');
    if (gain < 0 || total(after, 'setups') > setups || total(after, 'tardiness') > limits.tardiness) continue;
    [schedule, measures] = [trial, after];
    if (gain > 0) best = trial;
  }
  return best;
}
