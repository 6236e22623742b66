/** Scans a job's own machine: swaps, and or-opt moves of the block that starts with it. */

import { hasFamilies } from '../../../problem/problem.js';
import type { Prices } from '../move-evaluation.js';
import type { TimedSequences } from '../timed-sequences.js';
import type { Estimates } from './estimates.js';
import { BEST, LEFT, PICK } from './estimates.js';

/** Blocks of several jobs are moved only this many places, unless their setups speak for it. */
const NEAR = 4;

export function createScanAlong(sequences: TimedSequences, prices: Prices, estimates: Estimates) {
  const { problem, stride, order, length, machineOf, placeOf, incoming, row, delay, setupAfter } = sequences;
  const { worked, tardiness, lateWeight } = sequences.sums;
  const { setups, familyOf } = problem;
  const { pick, state, shiftCost, leastShiftCost, noise, choose } = estimates;
  const hasReleases = problem.releases !== undefined;
  const hasRuns = hasFamilies(problem);

  /** Exchanges the jobs from `a` to before `b` in `order` with those from `c` to before `d`, unless that adds too much setup. */
  const tryAlong = (machine: number, a: number, b: number, c: number, d: number, stop: number) => {
    const before = order[a - 1];
    const [aLast, bLast, cLast] = [order[b - 1], order[c - 1], order[d - 1]];
    const toThird = setupAfter(before, order[c]) - incoming[order[c]];
    const toSecond = b < c ? setupAfter(cLast, order[b]) - incoming[order[b]] : 0;
    const toFirst = setupAfter(b < c ? bLast : cLast, order[a]) - incoming[order[a]];
    const toRest = d < stop ? setupAfter(aLast, order[d]) - incoming[order[d]] : 0;
    const added = toThird + toSecond + toFirst + toRest;
    pick[PICK.seen]++;
    if (added > pick[PICK.mostSetup]) return;
    const allowed = noise();
    const room = (state[BEST] + allowed - prices.setups * added) / prices.tardiness;
    // The shift of each block, as if nothing waited.
    const third = worked[before] + toThird - worked[bLast];
    const second = worked[cLast] + third + toSecond - worked[aLast];
    const first = (b < c ? worked[bLast] + second : worked[cLast] + third) + toFirst - worked[before];
    const leastThird = Math.max(third * (lateWeight[cLast] - lateWeight[bLast]), tardiness[bLast] - tardiness[cLast]);
    const leastSecond = leastShiftCost(aLast, bLast, second);
    const leastRest = leastShiftCost(cLast, order[stop - 1], added);
    let least = leastThird + leastSecond + leastRest;
    if (least + leastShiftCost(before, aLast, first) >= room) return;
    pick[PICK.seen] += 4;
    if (!hasReleases) {
      // The block that is delayed goes first, since it rules out most moves.
      least += shiftCost(a, b, first, room - least);
      if (least >= room) return;
      least += shiftCost(b, c, second, room - least + leastSecond) - leastSecond;
      if (least >= room) return;
      least += shiftCost(c, d, third, Infinity) - leastThird;
      if (least >= room) return;
      least += shiftCost(d, stop, added, room - least + leastRest) - leastRest;
    } else {
      least = shiftCost(c, d, third, Infinity);
      let clock = worked[cLast] + state[LEFT];
      if (b < c) {
        least += shiftCost(b, c, clock + toSecond - worked[aLast], room - least - leastRest);
        clock = worked[bLast] + state[LEFT];
      }
      least += shiftCost(a, b, clock + toFirst - worked[before], room - least - leastRest);
      if (least + leastRest >= room) return;
      least += shiftCost(d, stop, worked[aLast] + state[LEFT] + toRest - worked[cLast], room - least);
    }
    const base = Math.imul(machine, stride);
    choose(
      prices.setups * added + prices.tardiness * least,
      allowed,
      machine,
      a - base,
      b - base,
      machine,
      c - base,
      d - base,
    );
  };

  /** Moves the block that starts with a job to the places `first` to `last` of its machine, or swaps the job with one there. */
  const along = (job: number, first: number, last: number, longest: number) => {
    const machine = machineOf[job];
    const base = Math.imul(machine, stride);
    const own = base + placeOf[job];
    const stop = base + length[machine] + 1;
    for (let at = base + first; at <= base + last; at++) {
      if (at < own - 1) tryAlong(machine, at, at + 1, own, own + 1, stop);
      else if (at > own + 1 && at < stop) tryAlong(machine, own, own + 1, at, at + 1, stop);
      for (let end = own + 1; end <= Math.min(stop, own + (Math.abs(at - own) <= NEAR ? longest : 1)); end++) {
        if (at < own) tryAlong(machine, at, own, own, end, stop);
        else if (at > end) tryAlong(machine, own, end, end, at, stop);
      }
    }
  };

  /** Or-opt with blocks of any length, where a job's predecessor gets a follower that is about as cheap. */
  const relink = (job: number, first: number, last: number) => {
    const machine = machineOf[job];
    const base = Math.imul(machine, stride);
    const own = base + placeOf[job];
    const stop = base + length[machine] + 1;
    for (let at = base + first; at < base + last; at++) {
      if (at === own || at === own - 1) continue;
      if (
        3 * (setupAfter(order[own - 1], order[at]) - incoming[job]) > pick[PICK.mostSetup] ||
        (incoming[order[at]] === 0 && hasRuns)
      )
        continue;
      const orphan = row[order[at - 1]];
      const loose = familyOf[job];
      const to = at > own ? base + last : own - 1;
      const most =
        pick[PICK.mostSetup] +
        incoming[job] +
        incoming[order[at]] -
        setupAfter(order[own - 1], order[at]) +
        delay[order[at - 1]];
      pick[PICK.seen] += (to - at) >> 3;
      for (let cut = at + 1; cut <= to; cut++) {
        const next = order[cut];
        if (
          cut < stop &&
          setups[(orphan + familyOf[next]) | 0] + setups[(row[order[cut - 1]] + loose) | 0] - incoming[next] > most
        )
          continue;
        if (at > own) tryAlong(machine, own, at, at, cut, stop);
        else tryAlong(machine, at, cut, cut, own, stop);
      }
    }
  };

  return { along, relink };
}
