/** Iterated local search: a random kick, and then a descent that looks only at jobs whose neighbours have changed. */

import { hasFamilies, hasSetups } from '../../problem/problem.js';
import { nextIn, type Tour } from '../local-search/tour.js';
import type { Moves } from './block-moves.js';
import type { MoveEvaluation } from './move-evaluation.js';
import { NOWHERE, PICK } from './scan/estimates.js';
import type { Scans } from './scan/scans.js';
import type { TimedSequences } from './timed-sequences.js';

/** A kick's chances in sixteenths: of staying on its machine, of starting near a late job, and of exchanging whole runs. */
const ODDS = { along: 5, trouble: 10, runs: 6 };
const KICK_TRIES = 20;
/**
 * For a kick: its longest blocks across and along machines, and the places among which it takes the cheapest changeover. For
 * the descent: the machines that it looks at, and its longest block along a machine, which setups leave to `relink`.
 */
const REACH = {
  plain: { across: 2, along: 2, places: 1, machines: 6, blockAlong: 3 },
  withSetups: { across: 4, along: 12, places: 20, machines: 10, blockAlong: 1 },
};
/** What the descent looks at on a machine: places to either side, and the jobs of a block that changes machines. */
const DESCENT = { places: 64, block: 3 };
/** In moves looked at. */
const WORK = { timing: 20, applying: 100, openingPerJob: 40 };
const GAIN = -1e-9;

export type IteratedLocalSearch = ReturnType<typeof createIteratedLocalSearch>;

export function createIteratedLocalSearch(
  sequences: TimedSequences,
  edits: MoveEvaluation,
  moves: Moves,
  scans: Scans,
) {
  const { problem, machineOf, placeOf, length } = sequences;
  const { jobCount } = problem;
  const { below } = moves;
  const { pick } = scans;
  const withSetups = hasSetups(problem);
  const reach = withSetups ? REACH.withSetups : REACH.plain;
  const hasRuns = hasFamilies(problem);
  const waiting: number[] = [];
  const isWaiting = new Uint8Array(jobCount);

  const wake = (node: number) => {
    if (node >= jobCount || isWaiting[node]) return;
    isWaiting[node] = 1;
    waiting.push(node);
  };

  const make = (sides: number, most: number) => {
    pick[PICK.seen] += WORK.timing;
    if (sides === 0 || edits.cost(sides, most) === Infinity) return Infinity;
    pick[PICK.seen] += WORK.applying;
    edits.visitLinks(sides, wake);
    return edits.make(sides, Number.MAX_VALUE);
  };

  const placeFor = (job: number, machine: number) => {
    const setupAt = (place: number) =>
      sequences.setupAfter(sequences.order[machine * sequences.stride + place - 1], job);
    let best = 1 + below(length[machine] + 1);
    for (let tries = below(reach.places); tries > 0; tries--) {
      const place = 1 + below(length[machine] + 1);
      if (setupAt(place) < setupAt(best)) best = place;
    }
    return best;
  };

  /** Exchanges two random blocks. */
  const kick = () => {
    const job = moves.chance(ODDS.trouble) ? moves.jobInTrouble() : below(jobCount);
    const [machine, a] = [machineOf[job], placeOf[job]];
    const size = length[machine];
    const target = moves.chance(ODDS.along) ? machine : moves.machineFor(job);
    if (target !== machine) {
      if (hasRuns && moves.chance(ODDS.runs)) return moves.exchangeRuns(job, target);
      const c = placeFor(job, target);
      return edits.exchange(
        machine,
        a,
        Math.min(size + 1, a + 1 + below(reach.across)),
        target,
        c,
        Math.min(length[target] + 1, c + below(reach.across + 1)),
      );
    }
    const longest = Math.min(reach.along, 2 + (size >> 2));
    const b = Math.min(size, a + 1 + below(longest));
    const c = b + below(size + 1 - b);
    return a < b ? edits.rearrange(machine, a, b, c, Math.min(size + 1, c + 1 + below(longest))) : 0;
  };

  /** Makes the first such exchange with another machine that gains. */
  const exchangeWithAny = (
    job: number,
    exchange: (job: number, target: number, later: number) => number,
    later = 0,
  ) => {
    const offset = below(reach.machines);
    let cost = Infinity;
    for (let turn = 0; turn < reach.machines && cost === Infinity; turn++) {
      const target = scans.machineAt(job, (turn + offset) % reach.machines, reach.machines);
      if (target !== NOWHERE && target !== machineOf[job]) cost = make(exchange(job, target, later), GAIN);
    }
    return cost;
  };

  const makeBestMove = (job: number) => {
    const machine = machineOf[job];
    const first = Math.max(1, placeOf[job] - DESCENT.places);
    const last = Math.min(length[machine] + 1, placeOf[job] + DESCENT.places);
    scans.begin(0, GAIN);
    scans.along(job, first, last, reach.blockAlong);
    if (withSetups) scans.relink(job, first, last);
    for (let rank = 0; rank < reach.machines; rank++) {
      const target = scans.machineAt(job, rank, reach.machines);
      if (target !== NOWHERE && target !== machine) scans.scanMachine(job, target, DESCENT.places, DESCENT.block);
    }
    return make(scans.editPicked(), GAIN);
  };

  /** Whole runs go first, since single moves would take a misplaced one apart. Gives the cost. */
  const improve = (job: number) => {
    let cost = hasRuns ? exchangeWithAny(job, moves.exchangeRuns) : Infinity;
    if (cost === Infinity) cost = makeBestMove(job);
    for (let later = 0; later < 2 && cost === Infinity; later++)
      cost = exchangeWithAny(job, moves.exchangeTails, later);
    return cost < Infinity ? cost : 0;
  };

  const descend = () => {
    let cost = 0;
    while (waiting.length > 0) {
      const at = below(waiting.length);
      const job = waiting[at];
      waiting[at] = waiting[waiting.length - 1];
      waiting.pop();
      isWaiting[job] = 0;
      cost += improve(job);
    }
    return cost;
  };

  const kickAndDescend = () => {
    let cost = Infinity;
    for (let tries = KICK_TRIES; tries > 0 && cost === Infinity; tries--) cost = make(kick(), Number.MAX_VALUE);
    return cost + descend();
  };

  return {
    /** Gives the cost when that is at most `threshold`. Otherwise it changes nothing, and gives infinity. */
    kickAndDescend: (threshold: number) => edits.attempt(threshold, kickAndDescend),
    /** Opens a tour, and descends from the jobs at its new links. */
    descendFrom(tour: Tour, isNewLink: (job: number) => boolean) {
      sequences.open(tour);
      pick[PICK.seen] += WORK.openingPerJob * jobCount;
      for (let job = 0; job < jobCount; job++) if (isNewLink(job)) [job, nextIn(tour[job])].forEach(wake);
      descend();
    },
  };
}
