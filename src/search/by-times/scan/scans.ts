/** Chooses the machines and the places that a job is scanned on, and turns the pick into a move. */

import { FORBIDDEN } from '../../../problem/problem.js';
import { THRESHOLDS } from '../../local-search/integer-arithmetic.js';
import type { SearchModel } from '../../local-search/look-up-tables.js';
import { UNASSIGNED } from '../../local-search/tour.js';
import type { Moves } from '../block-moves.js';
import type { MoveEvaluation, Prices } from '../move-evaluation.js';
import type { TimedSequences } from '../timed-sequences.js';
import { createScanAcross } from './across.js';
import { createScanAlong } from './along.js';
import { BEST, createEstimates, NOISE, NOWHERE, PICK } from './estimates.js';

/** In sixteenths: of starting near a late job, of scanning the job's own machine, and of looking beyond its due date. */
const ODDS = { trouble: 10, along: 5, pastDue: 4 };
/** So few places are all scanned. */
const FEW_PLACES = 8;
/** For one move of the annealing, and for putting a job back: the most places on a machine, machines, and moves looked at. */
const MOVE = { places: 32, machines: 8, seen: 96 };
const INSERTION = { places: 40, machines: 32, temperature: 0.2 };

export type Scans = ReturnType<typeof createScans>;

export function createScans(
  model: SearchModel,
  sequences: TimedSequences,
  edits: MoveEvaluation,
  moves: Moves,
  prices: Prices,
) {
  const { problem, choices, choiceStart, choiceLeast } = model;
  const { length, machineOf, due, placeAt, releaseOn, duration } = sequences;
  const { end, worked } = sequences.sums;
  const { below, chance } = moves;
  const estimates = createEstimates(sequences);
  const { pick, state } = estimates;
  const { insertions, across } = createScanAcross(sequences, prices, estimates);
  const { along, relink } = createScanAlong(sequences, prices, estimates);
  const begin = (temperature: number, most: number) => estimates.begin(temperature, below(THRESHOLDS), most);

  /** The machine of that rank among a job's `most` fastest. Where there are more of equal speed, any. */
  const machineAt = (job: number, rank: number, most: number) => {
    const first = choiceStart[job];
    const options = choiceStart[job + 1] - first;
    if (rank >= options) return NOWHERE;
    return choices[
      first + (options > most && choiceLeast[first + most] === choiceLeast[first] ? below(options) : rank)
    ];
  };

  /** From the job's release to its due date, or at times beyond. Of more than `places` it takes a stretch. */
  const scanMachine = (job: number, target: number, places: number, longest: number) => {
    const isPlaced = machineOf[job] !== UNASSIGNED;
    let first = problem.releases ? Math.max(1, placeAt(target, worked, releaseOn(job, target))) : 1;
    let last = length[target] + 1;
    if (last - first > FEW_PLACES && !(isPlaced && end[job] > due[job]) && !chance(ODDS.pastDue))
      last = Math.min(last, Math.max(first, placeAt(target, end, due[job])) + 2);
    if (last - first > places) {
      const centre = chance(8)
        ? first + below(last - first)
        : placeAt(target, end, isPlaced && chance(8) ? end[job] : due[job]);
      first = Math.max(first, Math.min(last - places, centre - (places >> 1)));
      last = first + places;
    }
    if (!isPlaced) insertions(job, target, first, last);
    else if (target === machineOf[job]) along(job, first, last, longest);
    else across(job, target, first, last, longest);
  };

  /** Fills the edits with the pick, and gives how many sides it has. */
  const editPicked = () => {
    const [machine, target] = [pick[PICK.machine], pick[PICK.target]];
    if (target === NOWHERE) return 0;
    if (target === machine) return edits.rearrange(machine, pick[PICK.a], pick[PICK.b], pick[PICK.c], pick[PICK.d]);
    return edits.exchange(machine, pick[PICK.a], pick[PICK.b], target, pick[PICK.c], pick[PICK.d]);
  };

  /** One move of a job, or a swap. Gives its cost, or infinity if none is made. */
  const move = (temperature: number) => {
    const job = chance(ODDS.trouble) ? moves.jobInTrouble() : below(problem.jobCount);
    const options = choiceStart[job + 1] - choiceStart[job];
    begin(temperature, 0);
    pick[PICK.seen] = 0;
    pick[PICK.mostSetup] = FORBIDDEN / 2;
    if (options === 1 || chance(ODDS.along)) scanMachine(job, machineOf[job], MOVE.places, 1);
    else
      for (let tries = Math.min(options, MOVE.machines); tries > 0 && pick[PICK.seen] < MOVE.seen; tries--) {
        const target = moves.machineFor(job);
        if (target !== machineOf[job]) scanMachine(job, target, MOVE.places, 1);
      }
    return edits.make(editPicked(), state[NOISE]);
  };

  /** About the cheapest place for a job that is on no machine, if that costs less than `most`. */
  const placeFor = (job: number, most: number) => {
    begin(INSERTION.temperature, most);
    for (let rank = 0; rank < INSERTION.machines; rank++) {
      const target = machineAt(job, rank, INSERTION.machines);
      if (target === NOWHERE || prices.processing * duration(job, target) >= state[BEST] + INSERTION.temperature) break;
      scanMachine(job, target, INSERTION.places, 1);
    }
    return { machine: pick[PICK.target], kept: pick[PICK.c] - 1 };
  };

  return { pick, begin, machineAt, scanMachine, along, relink, editPicked, move, placeFor };
}
