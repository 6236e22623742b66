/** Scans another machine for a job: the places where it could go, and the blocks for which its own could be exchanged. */

import { mean } from '../../../problem/arithmetic.js';
import { BARRED } from '../../../problem/problem.js';
import type { Prices } from '../move-evaluation.js';
import type { TimedSequences } from '../timed-sequences.js';
import type { Estimates } from './estimates.js';
import { BEST, NOWHERE, PICK } from './estimates.js';

/** One more than the jobs of the longest block. */
const BLOCKS = 4;
/** Blocks of several jobs are tried only within so many mean jobs of the same time. */
const NEAR = 2;

export function createScanAcross(sequences: TimedSequences, prices: Prices, estimates: Estimates) {
  const { problem, stride, order, length, machineOf, placeOf, incoming, slack, row, delay } = sequences;
  const { duration, setupAfter, rowAfter, dueOn, releaseOn } = sequences;
  const { worked } = sequences.sums;
  const { setups, familyOf, jobCount } = problem;
  const { pick, state, shiftCost, leastShiftCost, endAfter, lateCost, noise, choose } = estimates;
  const near = NEAR * mean(problem.processing.subarray(0, jobCount).filter((time) => time !== BARRED)) || 0;

  /** Tries the places `first` to `last` for a job that is on no machine. */
  const insertions = (job: number, target: number, first: number, last: number) => {
    const base = Math.imul(target, stride);
    const size = length[target];
    const time = duration(job, target);
    const due = dueOn(job, target);
    const release = releaseOn(job, target);
    const leaving = rowAfter(job, target);
    pick[PICK.seen] += 1 + last - first;
    for (let place = first; place <= last; place++) {
      const before = order[base + place - 1];
      const next = order[base + place];
      const setup = setupAfter(before, job);
      const end = endAfter(worked[before], setup, release, time);
      const joining = place <= size ? setups[(leaving + familyOf[next]) | 0] - incoming[next] : 0;
      const shift = end + joining - worked[before];
      const sure =
        prices.setups * (setup + joining) + prices.processing * time + prices.tardiness * lateCost(job, end - due);
      const allowed = noise();
      const room = (state[BEST] + allowed - sure) / prices.tardiness;
      if (leastShiftCost(before, order[base + size], shift) < room)
        choose(
          sure + prices.tardiness * shiftCost(base + place, base + size + 1, shift, room),
          allowed,
          NOWHERE,
          0,
          0,
          target,
          place,
          place,
        );
    }
  };

  /** By side and by length, of a block on the other machine: its end, the row of setups after it, and its cost there less that at home. */
  const [blockEnd, blockRow] = [0, 1].map(() => new Int32Array(2 * BLOCKS));
  const blockCost = new Float64Array(2 * BLOCKS);

  /** Puts up to `most` jobs from `from` on behind a node. Gives how many can go. */
  const placeBlock = (side: number, from: number, most: number, machine: number, before: number) => {
    let at = side * BLOCKS;
    blockEnd[at] = worked[before];
    blockRow[at] = row[before];
    for (let count = 0; count < most; count++, at++) {
      const job = order[from + count];
      const time = duration(job, machine);
      if (time === BARRED) return count;
      const setup = setups[(blockRow[at] + familyOf[job]) | 0] - (count === 0 ? delay[before] : 0);
      const end = endAfter(blockEnd[at], setup, releaseOn(job, machine), time);
      blockEnd[at + 1] = end;
      blockRow[at + 1] = rowAfter(job, machine);
      blockCost[at + 1] =
        blockCost[at] +
        prices.setups * (setup - incoming[job]) +
        prices.processing * (time - duration(job, machineOf[job])) +
        prices.tardiness * (lateCost(job, end - dueOn(job, machine)) - lateCost(job, -slack[job]));
    }
    return most;
  };

  /** Exchanges the block that starts with a job for one at the places `first` to `last` of another machine, or for none. */
  const across = (job: number, target: number, first: number, last: number, longest: number) => {
    const { setups: setupPrice, tardiness: latePrice } = prices;
    const machine = machineOf[job];
    const a = placeOf[job];
    const home = Math.imul(machine, stride) + a;
    const homeStop = Math.imul(machine, stride) + length[machine] + 1;
    const base = Math.imul(target, stride);
    const stop = base + length[target] + 1;
    const [homeBefore, homeTail, tail] = [order[home - 1], order[homeStop - 1], order[stop - 1]];
    const [sooner, later] = [worked[homeBefore] - near, worked[homeBefore] + near];
    for (let at = base + first; at <= base + last; at++) {
      // The job's new changeover alone may not take more than a third of what the whole move may add.
      const freed = incoming[job] + (at < stop ? incoming[order[at]] : 0);
      pick[PICK.seen]++;
      if (3 * (setupAfter(order[at - 1], job) - freed) > pick[PICK.mostSetup]) continue;
      const most = worked[order[at - 1]] >= sooner && worked[order[at - 1]] <= later ? longest : 1;
      const leaving = placeBlock(0, home, Math.min(most, homeStop - home), target, order[at - 1]);
      const coming = placeBlock(1, at, Math.min(most, stop - at), machine, homeBefore);
      pick[PICK.seen] += leaving * (coming + 2) + coming;
      for (let out = 1; out <= leaving; out++) {
        const homeNext = order[home + out];
        const homeLast = order[home + out - 1];
        for (let back = 0; back <= coming; back++) {
          const next = order[at + back];
          const joining = at + back < stop ? setups[(blockRow[out] + familyOf[next]) | 0] - incoming[next] : 0;
          const homeJoining =
            home + out < homeStop
              ? setups[(blockRow[BLOCKS + back] + familyOf[homeNext]) | 0] -
                (back === 0 ? delay[homeBefore] : 0) -
                incoming[homeNext]
              : 0;
          const shift = blockEnd[out] + joining - worked[order[at + back - 1]];
          const homeShift = blockEnd[BLOCKS + back] + homeJoining - worked[homeLast];
          const sure = blockCost[out] + blockCost[BLOCKS + back] + setupPrice * (joining + homeJoining);
          const atHome = leastShiftCost(homeLast, homeTail, homeShift);
          const least = leastShiftCost(order[at + back - 1], tail, shift);
          const allowed = noise();
          if (sure + latePrice * (least + atHome) >= state[BEST] + allowed) continue;
          const room = (state[BEST] + allowed - sure) / latePrice;
          let late =
            shift > homeShift
              ? shiftCost(at + back, stop, shift, room - atHome)
              : shiftCost(home + out, homeStop, homeShift, room - least);
          if (late + (shift > homeShift ? atHome : least) >= room) continue;
          late +=
            shift > homeShift
              ? shiftCost(home + out, homeStop, homeShift, room - late)
              : shiftCost(at + back, stop, shift, room - late);
          choose(sure + latePrice * late, allowed, machine, a, a + out, target, at - base, at - base + back);
        }
      }
    }
  };

  return { insertions, across };
}
