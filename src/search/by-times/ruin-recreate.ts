/** Ruin and recreate: takes jobs off their machines, and puts each back where it costs least. */
import { sumOf } from '../../problem/arithmetic.js';
import { BARRED, FORBIDDEN } from '../../problem/problem.js';
import type { SearchModel } from '../local-search/look-up-tables.js';
import { type Tour, UNASSIGNED } from '../local-search/tour.js';
import type { Moves } from './block-moves.js';
import type { Prices } from './move-evaluation.js';
import { type MoveEvaluation, SIDES } from './move-evaluation.js';
import type { Scans } from './scan/scans.js';
import type { TimedSequences } from './timed-sequences.js';

const MOST_REMOVED = 4;
/** The most strings, and jobs in each; the tries to find a job of the same family at about the same time. */
const STRINGS = { most: 4, jobs: 4, tries: 16 };
/** In sixteenths: of taking out strings, of beginning near a late job, of going by its family, and of putting back by due date. */
const ODDS = { strings: 14, trouble: 10, family: 8, byDue: 6 };
const PREDECESSORS_TRIED = 24;
const ANY_COST = Number.MAX_VALUE;

export function createRuinRecreate(
  model: SearchModel,
  sequences: TimedSequences,
  edits: MoveEvaluation,
  { below, chance, jobInTrouble }: Moves,
  scans: Scans,
  prices: Prices,
) {
  const { problem, choices, choiceStart, familyJobs, familyStart } = model;
  const { jobCount, setups, familyOf } = problem;
  const { order, stride, length, machineOf, placeOf } = sequences;
  const { end } = sequences.sums;

  const edit = (machine: number, kept: number, resume: number, newcomer?: number) => {
    edits.begin(SIDES.own, machine, kept);
    if (newcomer !== undefined) {
      // It waits beyond the end of a line, where a piece can name it.
      order[length[0] + 1] = newcomer;
      edits.append(SIDES.own, 0, length[0] + 1, length[0] + 2);
    }
    edits.append(SIDES.own, machine, resume, length[machine] + 1);
  };

  /** These give the cost, or infinity for a change that would break a rule, and is not made. */
  const commit = () => edits.make(1, ANY_COST);

  const remove = (job: number) => {
    edit(machineOf[job], placeOf[job] - 1, placeOf[job] + 1);
    const cost = commit();
    if (cost < Infinity) machineOf[job] = UNASSIGNED;
    return cost;
  };

  /** Times every place. */
  const cheapestPlace = (job: number) => {
    const best = { cost: ANY_COST, machine: -1, kept: 0 };
    for (let choice = choiceStart[job]; choice < choiceStart[job + 1]; choice++) {
      const machine = choices[choice];
      for (let kept = length[machine]; kept >= 0; kept--) {
        edit(machine, kept, kept + 1, job);
        const cost = edits.cost(1, best.cost);
        if (cost < best.cost) Object.assign(best, { cost, machine, kept });
      }
    }
    return best;
  };

  const insert = (job: number, { machine, kept }: { machine: number; kept: number } = cheapestPlace(job)) => {
    if (machine < 0) return Infinity;
    edit(machine, kept, kept + 1, job);
    return commit();
  };

  /** Opens a tour that may have unassigned jobs and forbidden changeovers, and says whether it is now a schedule. */
  const mend = (tour: Tour, key: number) => {
    sequences.open(tour);
    for (let turn = 0; turn < jobCount; turn++) {
      const job = ((key >>> 1) + turn) % jobCount;
      if (machineOf[job] === UNASSIGNED ? insert(job) === Infinity : sequences.incoming[job] > FORBIDDEN / 2)
        return false;
    }
    return true;
  };

  const cheapPredecessor = (job: number, machine: number) => {
    let best = job;
    let lowest = FORBIDDEN;
    for (let tries = 1 + below(PREDECESSORS_TRIED); tries > 0; tries--) {
      const node = below(jobCount);
      const setup = setups[sequences.rowAfter(node, machine) + familyOf[job]];
      if (setup >= lowest || node === job || sequences.duration(node, machine) === BARRED) continue;
      lowest = setup;
      best = node;
    }
    return best;
  };

  const removeAll = (jobs: readonly number[]) =>
    jobs.reduce((cost, job) => (cost < Infinity ? cost + remove(job) : cost), 0);

  /** Takes out the few jobs before one, and fetches a job that precedes it cheaply, however badly that suits the machine. */
  const fetchPredecessor = (unassigned: number[]) => {
    const machine = machineOf[below(jobCount)];
    const place = below(2) === 0 ? length[machine] : 1 + below(length[machine]);
    const job = order[machine * stride + place];
    const fetched = cheapPredecessor(job, machine);
    if (fetched === job) return Infinity;
    const first = machine * stride + Math.max(1, place - below(MOST_REMOVED + 1));
    unassigned.push(...order.subarray(first, machine * stride + place).filter((other) => other !== fetched));
    const cost = removeAll([fetched, ...unassigned]);
    if (cost === Infinity) return cost;
    edit(machine, placeOf[job] - 1, placeOf[job], fetched);
    return cost + commit();
  };

  const removeString = (machine: number, around: number, unassigned: number[]) => {
    const count = Math.min(length[machine], 1 + below(STRINGS.jobs));
    const first = Math.max(1, Math.min(length[machine] + 1 - count, around - below(count)));
    const jobs = order.slice(machine * stride + first, machine * stride + first + count);
    edit(machine, first - 1, first + count);
    const cost = commit();
    if (cost === Infinity) return cost;
    for (const job of jobs) machineOf[job] = UNASSIGNED;
    unassigned.push(...jobs);
    return cost;
  };

  /** A job of the same family that ends near that time, on a machine that is still whole; or UNASSIGNED. */
  const relativeOf = (job: number, time: number) => {
    const first = familyStart[familyOf[job]];
    let nearest = UNASSIGNED;
    for (let tries = STRINGS.tries, least = Infinity; tries > 0; tries--) {
      const other = familyJobs[first + below(familyStart[familyOf[job] + 1] - first)];
      const distance = Math.abs(end[other] - time);
      if (distance >= least || machineOf[other] === UNASSIGNED || edits.hasChanged(machineOf[other])) continue;
      least = distance;
      nearest = other;
    }
    return nearest;
  };

  /** Takes out strings of jobs at about one time, after Christiaens and Vanden Berghe. */
  const removeStrings = (unassigned: number[]) => {
    const seed = chance(ODDS.trouble) ? jobInTrouble() : below(jobCount);
    const time = end[seed];
    let cost = removeString(machineOf[seed], placeOf[seed], unassigned);
    for (let strings = below(STRINGS.most); strings > 0 && cost < Infinity; strings--) {
      const job = chance(ODDS.family) ? relativeOf(seed, time) : UNASSIGNED;
      const machine =
        job === UNASSIGNED
          ? choices[choiceStart[seed] + below(1 + below(choiceStart[seed + 1] - choiceStart[seed]))]
          : machineOf[job];
      const place = job === UNASSIGNED ? 1 + sequences.placeAt(machine, end, time) : placeOf[job];
      if (length[machine] > 0) cost += removeString(machine, place, unassigned);
    }
    return cost;
  };

  const leastCost = (job: number) => prices.processing * sequences.duration(job, choices[choiceStart[job]]);

  const ruinAndRecreate = (threshold: number, isScanned: boolean) => {
    const unassigned: number[] = [];
    let cost =
      problem.dues && problem.machineCount > 1 && chance(ODDS.strings)
        ? removeStrings(unassigned)
        : fetchPredecessor(unassigned);
    const isByDue = isScanned && chance(ODDS.byDue);
    if (isByDue) unassigned.sort((a, b) => sequences.due[b] - sequences.due[a] || a - b);
    for (let rest = isScanned ? sumOf(unassigned.map(leastCost)) : 0; unassigned.length > 0; ) {
      if (cost + rest > threshold) return Infinity;
      const [job] = unassigned.splice(isByDue ? -1 : below(unassigned.length), 1);
      if (isScanned) rest -= leastCost(job);
      cost += insert(job, isScanned ? scans.placeFor(job, threshold - cost - rest) : undefined);
    }
    return cost;
  };

  /**
   * Gives the cost when that is at most `threshold`. Otherwise it changes nothing, and gives infinity.
   * @param isScanned Finds places by estimates, which is many times as fast.
   */
  const rebuild = (threshold: number, isScanned = false) =>
    edits.attempt(threshold, () => ruinAndRecreate(threshold, isScanned));

  return { mend, rebuild };
}
