import { familyRow, initialRow, type Problem } from '../../problem/problem.js';
import type { ParameterValues } from '../parameters.js';

/** A longer machine is ordered in stretches of this many jobs, which bounds the work. As in `sequence.wgsl`. */
export const STRETCH = 128;

/** Adjusted times know nothing of releases, and an order by them would make machines wait. */
export const hasSecondStage = (problem: Problem, sequencing: ParameterValues['sequencing']) =>
  sequencing === 'insertion' && problem.releases === undefined;

const arrivals = new Int32Array(STRETCH);

/**
 * The paper's second stage, on `jobs[first..end)`: each job in turn goes where the adjusted times (eq. 21) add up to
 * the least. Of equal places it takes the first but its own, so that equal orders are explored.
 */
export function orderMachine(
  problem: Problem,
  machine: number,
  jobs: Int32Array | number[],
  first = 0,
  end = jobs.length,
): void {
  const { setups, familyOf, familyCount } = problem;
  const table = familyRow(problem, machine, 0);
  const width = familyCount + 1;
  for (let from = first; from < end; from += STRETCH) {
    // Where another stretch follows, the last job stays, so that the two do not depend on each other.
    const goesOn = end - from > STRETCH;
    const to = goesOn ? from + STRETCH - 1 : end;
    const opening = from === first ? initialRow(problem, machine) : table + familyOf[jobs[from - 1]] * width;
    const closing = goesOn ? familyOf[jobs[to]] : familyCount;
    for (let place = from; place < to; place++) arrivals[place - from] = jobs[place];
    for (let turn = 0; turn < to - from; turn++) {
      const job = arrivals[turn];
      const family = familyOf[job];
      const ownRow = table + family * width;
      let own = to;
      let best = to;
      let least = 2 ** 31 - 1;
      for (let place = from, row = opening; place <= to; place++) {
        if (place < to && jobs[place] === job) {
          own = place;
          continue;
        }
        const follower = place < to ? familyOf[jobs[place]] : closing;
        const added = setups[row + family] + setups[ownRow + follower] - setups[row + follower];
        const price = 2 * added + (place === own + 1 ? 1 : 0);
        if (price < least) {
          least = price;
          best = place > own ? place - 1 : place;
        }
        row = table + follower * width;
      }
      for (; own < best; own++) jobs[own] = jobs[own + 1];
      for (; own > best; own--) jobs[own] = jobs[own - 1];
      jobs[best] = job;
    }
  }
}
