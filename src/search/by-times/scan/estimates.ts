/**
 * What a scan over many moves needs: quick estimates of their tardiness, and the best move so far. Estimates are in working
 * time and know no limits, so the move that is picked must still be timed.
 */

import { THRESHOLDS } from '../../local-search/integer-arithmetic.js';
import type { TimedSequences } from '../timed-sequences.js';

/** A move is kept when it costs at most the temperature times one of these. Neighbouring entries are far apart. */
export const THRESHOLD_FACTORS = new Float64Array(THRESHOLDS).map(
  (_, index) => -Math.log((((77 * index) % THRESHOLDS) + 0.5) / THRESHOLDS),
);

/**
 * In `pick`: the move, as `exchange` takes it; where the next noise is; the work so far, in moves looked at; and the most
 * setup that a move along a machine may add.
 */
export const PICK = { machine: 0, a: 1, b: 2, target: 3, c: 4, d: 5, salt: 6, seen: 7, mostSetup: 8 } as const;
/** In `state`: the temperature, the pick's cost less its noise, that noise, and what is left of the last shift. */
export const [TEMPERATURE, BEST, NOISE, LEFT] = [0, 1, 2, 3];
export const NOWHERE = -1;

export type Estimates = ReturnType<typeof createEstimates>;

export function createEstimates(sequences: TimedSequences) {
  const { problem, order, weight, slack, idle, lead } = sequences;
  const { worked, lateWeight, setups: setupSum, processing: workSum } = sequences.sums;
  const { setupNeedsJob = false } = problem;
  const pick = new Int32Array(Object.keys(PICK).length);
  const state = new Float64Array(4);

  /** The change in tardiness when the jobs from `from` to before `to` in `order` may start `shift` later. It stops beyond `most`. */
  const shiftCost = (from: number, to: number, shift: number, most: number) => {
    let cost = 0;
    let left = shift;
    if (shift > 0) {
      for (let at = from; at < to && cost <= most; at++) {
        const job = order[at];
        left -= idle[job];
        if (left <= 0) {
          left = 0;
          break;
        }
        const over = left - slack[job];
        if (over > 0) cost += weight[job] * Math.min(over, left);
      }
    } else {
      for (let at = from; at < to && left < 0; at++) {
        const job = order[at];
        if (left < -lead[job]) left = -lead[job];
        if (slack[job] < 0) cost += weight[job] * Math.max(slack[job], left);
      }
    }
    state[LEFT] = left;
    return cost;
  };

  /** No more than that, for the jobs after `before` up to `last`. */
  const leastShiftCost = (before: number, last: number, shift: number) => {
    const late = lateWeight[last] - lateWeight[before];
    if (shift <= 0 || late === 0) return shift * late;
    const left =
      shift - (worked[last] - worked[before] - setupSum[last] + setupSum[before] - workSum[last] + workSum[before]);
    return left > 0 ? left * late : 0;
  };

  const endAfter = (time: number, setup: number, release: number, work: number) =>
    (setupNeedsJob ? Math.max(time, release) + setup : Math.max(time + setup, release)) + work;
  const lateCost = (job: number, over: number) => (over > 0 ? weight[job] * over : 0);
  const noise = () => state[TEMPERATURE] * THRESHOLD_FACTORS[pick[PICK.salt]++ & (THRESHOLDS - 1)];
  const choose = (
    cost: number,
    allowed: number,
    machine: number,
    a: number,
    b: number,
    target: number,
    c: number,
    d: number,
  ) => {
    if (cost - allowed >= state[BEST]) return;
    state[BEST] = cost - allowed;
    state[NOISE] = allowed;
    pick[PICK.machine] = machine;
    pick[PICK.a] = a;
    pick[PICK.b] = b;
    pick[PICK.target] = target;
    pick[PICK.c] = c;
    pick[PICK.d] = d;
  };

  /** Starts a scan. Each move gets a threshold of its own as noise, as in a heat bath, and must cost less than `most` and that. */
  const begin = (temperature: number, salt: number, most: number) => {
    state[TEMPERATURE] = temperature;
    state[BEST] = most;
    pick[PICK.target] = NOWHERE;
    pick[PICK.salt] = salt;
  };

  return { pick, state, shiftCost, leastShiftCost, endAfter, lateCost, noise, choose, begin };
}
