/**
 * Changes to machines: each keeps its first jobs, and goes on with pieces of its own line or of another. The cost is
 * first bounded from below at a few steps a piece, which rules out most changes, and only then timed.
 */
import { BARRED, FORBIDDEN } from '../../problem/problem.js';
import { isNegative } from '../local-search/integer-arithmetic.js';
import type { TimedSequences } from './timed-sequences.js';

/** What each part of a schedule costs, per tick. */
export interface Prices {
  setups: number;
  processing: number;
  tardiness: number;
  /** Of working time beyond a machine's limit. */
  overload: number;
}

/** One more than a side ever has, since an empty piece is written and not counted. */
const MOST_PIECES = 5;
const ROUNDING = 1e-9;
const BEYOND_ANY_SETUP = FORBIDDEN / 2;

/** A move changes one machine, or two. */
export const SIDES = { own: 0, other: 1 } as const;

export type MoveEvaluation = ReturnType<typeof createMoveEvaluation>;

export function createMoveEvaluation(sequences: TimedSequences, prices: Prices, limits: Float64Array) {
  const { problem, rules, stride, order, length, machineOf, stopAt, due, weight, duration, setupAfter, rowAfter } =
    sequences;
  const { end, worked, setups: setupSum, processing: workSum, tardiness, lateWeight } = sequences.sums;
  const { setups, familyOf, jobCount } = problem;
  const { cursor, endOf, workedBy } = rules;
  const hasStops = problem.downtime !== undefined;
  /** By side: the machine, its last place that stays, and where the side's pieces end. */
  const [machines, kept, piecesEnd] = [0, 1, 2].map(() => new Int32Array(2));
  /** A piece is a range of `order`. */
  const [starts, stops] = [0, 1].map(() => new Int32Array(2 * MOST_PIECES));
  /** The least tardiness of each piece. */
  const floors = new Float64Array(2 * MOST_PIECES);
  /** By side: the cost without tardiness and new overload, the least change of tardiness, and the least cost. */
  const [fixed, leastLate, least] = [0, 1, 2].map(() => new Float64Array(2));
  const scratch = new Int16Array(2 * stride);

  const begin = (side: number, machine: number, place: number) => {
    machines[side] = machine;
    kept[side] = place;
    piecesEnd[side] = side * MOST_PIECES;
  };

  /** Goes on with the jobs at the places from `first` to before `stop` of a machine. */
  const append = (side: number, machine: number, first: number, stop: number) => {
    starts[piecesEnd[side]] = Math.imul(machine, stride) + first;
    stops[piecesEnd[side]] = Math.imul(machine, stride) + stop;
    piecesEnd[side] += isNegative(first - stop);
  };

  const setupBetween = (node: number, job: number, machine: number) =>
    machineOf[node] === machine ? setupAfter(node, job) : setups[(rowAfter(node, machine) + familyOf[job]) | 0];
  const overloadOf = (machine: number, node: number, work: number) =>
    node >= jobCount || work <= limits[machine] ? 0 : prices.overload * (work - limits[machine]);

  /** Sets `least`, and says whether the change keeps the rules. */
  const estimate = (side: number) => {
    const machine = machines[side];
    let node = order[Math.imul(machine, stride) + kept[side]];
    let work = worked[node];
    let setupTime = setupSum[node];
    let workTime = workSum[node];
    let late = tardiness[node];
    const lost = end[node] - work;
    for (let piece = side * MOST_PIECES; piece < piecesEnd[side]; piece++) {
      const start = starts[piece];
      const first = order[start];
      let floor = 0;
      if (machineOf[first] === machine) {
        const before = order[start - 1];
        const last = order[stops[piece] - 1];
        const setup = setupBetween(node, first, machine);
        if (setup > BEYOND_ANY_SETUP) return false;
        const extra = setup - (setupSum[first] - setupSum[before]);
        const ownSetups = setupSum[last] - setupSum[before];
        const ownWork = workSum[last] - workSum[before];
        const waits = worked[last] - worked[before] - ownSetups - ownWork;
        let shift = work - worked[before] + extra;
        if (waits > 0) shift = Math.max(shift - waits, Math.min(shift, extra, 0));
        // Tardiness is convex in the shift, but a job that gets ahead of a stop gains all of it.
        const linear = tardiness[last] - tardiness[before] + shift * (lateWeight[last] - lateWeight[before]);
        floor = hasStops && shift <= 0 ? 0 : (linear + Math.abs(linear)) / 2;
        work = worked[last] + shift;
        setupTime += ownSetups + extra;
        workTime += ownWork;
        node = last;
      } else {
        for (let at = start; at < stops[piece]; at++) {
          const job = order[at];
          const setup = setupBetween(node, job, machine);
          const time = duration(job, machine);
          if (setup > BEYOND_ANY_SETUP || time === BARRED) return false;
          work += setup + time;
          setupTime += setup;
          workTime += time;
          if (work + lost > due[job]) floor += weight[job] * (work + lost - due[job]);
          node = job;
        }
      }
      floors[piece] = floor;
      late += floor;
    }
    const last = sequences.lastOf(machine);
    fixed[side] =
      prices.setups * (setupTime - setupSum[last]) +
      prices.processing * (workTime - workSum[last]) -
      overloadOf(machine, last, worked[last]);
    leastLate[side] = late - tardiness[last];
    least[side] = fixed[side] + prices.tardiness * leastLate[side] + overloadOf(machine, node, work);
    return true;
  };

  /** After `estimate`: makes `least` the true cost, unless that is sure to be over `margin` more. Says which. */
  const time = (side: number, margin: number) => {
    const machine = machines[side];
    let late = leastLate[side];
    const room = late + (margin + ROUNDING) / prices.tardiness;
    let node = order[Math.imul(machine, stride) + kept[side]];
    let clock = end[node];
    cursor[0] = stopAt[node];
    for (let piece = side * MOST_PIECES; piece < piecesEnd[side]; piece++) {
      const stop = stops[piece];
      const last = order[stop - 1];
      const isOwn = machineOf[last] === machine;
      const mayEndEarly = piece === piecesEnd[side] - 1 && (prices.overload === 0 || worked[last] <= limits[machine]);
      late -= floors[piece];
      for (let at = starts[piece]; at < stop; at++) {
        const job = order[at];
        clock = endOf(machine, job, clock, setupBetween(node, job, machine), duration(job, machine));
        if (clock > due[job]) late += weight[job] * (clock - due[job]);
        node = job;
        if (!isOwn) continue;
        const rest = tardiness[last] - tardiness[job];
        if (clock > end[job]) {
          if (late + rest > room) return false;
        } else if (clock === end[job] || (mayEndEarly && rest === 0)) {
          // The rest of the piece runs as it did, or sooner to no effect.
          late += rest;
          clock = end[last];
          cursor[0] = stopAt[last];
          node = last;
          break;
        }
      }
      if (late > room) return false;
    }
    least[side] = fixed[side] + prices.tardiness * late + overloadOf(machine, node, workedBy(clock));
    return true;
  };

  /** The cost of the first `sides` changes if that is at most `limit`, and otherwise infinity. */
  const cost = (sides: number, limit: number) => {
    least[SIDES.other] = 0;
    for (let side = sides - 1; side >= 0; side--) if (!estimate(side)) return Infinity;
    for (let side = sides - 1; side >= 0; side--) {
      const margin = limit - least[SIDES.own] - least[SIDES.other];
      if (margin < 0 || !time(side, margin)) return Infinity;
    }
    const total = least[SIDES.own] + least[SIDES.other];
    return total <= limit ? total : Infinity;
  };

  /** Along a machine, exchanges the jobs from `a` to before `b` with those from `c` to before `d`. Gives the sides. */
  const rearrange = (machine: number, a: number, b: number, c: number, d: number) => {
    begin(SIDES.own, machine, a - 1);
    append(SIDES.own, machine, c, d);
    append(SIDES.own, machine, b, c);
    append(SIDES.own, machine, a, b);
    append(SIDES.own, machine, d, length[machine] + 1);
    return 1;
  };

  /** The same between two machines: a cross-exchange. */
  const exchange = (machine: number, a: number, b: number, target: number, c: number, d: number) => {
    begin(SIDES.own, machine, a - 1);
    append(SIDES.own, target, c, d);
    append(SIDES.own, machine, b, length[machine] + 1);
    begin(SIDES.other, target, c - 1);
    append(SIDES.other, machine, a, b);
    append(SIDES.other, target, d, length[target] + 1);
    return 2;
  };

  /** Shows `visit` the nodes on both sides of each link that the changes would make. */
  const visitLinks = (sides: number, visit: (node: number) => void) => {
    for (let side = 0; side < sides; side++) {
      visit(order[Math.imul(machines[side], stride) + kept[side]]);
      for (let piece = side * MOST_PIECES; piece < piecesEnd[side]; piece++) {
        visit(order[starts[piece]]);
        visit(order[stops[piece] - 1]);
      }
    }
  };

  /** During a trial: the machines that it has changed, as they were. */
  const backup = new Map<number, Int16Array>();
  let isOnTrial = false;

  /** Makes some changes, and undoes them unless their cost is at most `threshold`. Gives that cost, or infinity. */
  const attempt = (threshold: number, change: (threshold: number) => number) => {
    backup.clear();
    isOnTrial = true;
    const total = change(threshold);
    isOnTrial = false;
    if (total <= threshold) return total;
    for (const [machine, nodes] of backup) {
      let same = 0;
      while (same < length[machine] && order[machine * stride + same + 1] === nodes[same + 1]) same++;
      order.set(nodes, machine * stride);
      length[machine] = nodes.length - 1;
      sequences.retime(machine, same);
    }
    return Infinity;
  };

  const apply = (sides: number) => {
    for (let side = 0; side < sides && isOnTrial; side++) {
      const base = machines[side] * stride;
      if (!backup.has(machines[side])) backup.set(machines[side], order.slice(base, base + length[machines[side]] + 1));
    }
    for (let side = 0; side < sides; side++) {
      let size = 0;
      for (let piece = side * MOST_PIECES; piece < piecesEnd[side]; piece++)
        for (let at = starts[piece]; at < stops[piece]; at++) scratch[side * stride + size++] = order[at];
      length[machines[side]] = kept[side] + size;
    }
    for (let side = 0; side < sides; side++) {
      const machine = machines[side];
      for (let place = kept[side] + 1, at = side * stride; place <= length[machine]; place++)
        order[Math.imul(machine, stride) + place] = scratch[at++];
      sequences.retime(machine, kept[side]);
    }
  };

  /** Applies the changes if they cost at most `limit`. Gives that cost, or infinity. */
  const make = (sides: number, limit: number) => {
    const total = sides === 0 ? Infinity : cost(sides, limit);
    if (total < Infinity) apply(sides);
    return total;
  };

  return {
    begin,
    append,
    rearrange,
    exchange,
    cost,
    make,
    visitLinks,
    attempt,
    hasChanged: (machine: number) => backup.has(machine),
  };
}
