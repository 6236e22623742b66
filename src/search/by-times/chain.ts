/** One firefly's local search, which times every move that it makes. */

import { type Aim, compareScores, type Score } from '../../problem/aims.js';
import { memoized } from '../../problem/collections.js';
import type { Problem } from '../../problem/problem.js';
import { FORBIDDEN } from '../../problem/problem.js';
import { randomBits } from '../../problem/random.js';
import { attracted } from '../evolution/attraction.js';
import { type Batch, type BatchResult, FOLLOWS, type GenerationPlan, sizeOf } from '../evolution/chain-runner.js';
import { THRESHOLDS } from '../local-search/integer-arithmetic.js';
import type { SearchModel } from '../local-search/look-up-tables.js';
import { nodeCount, type Tour, tourIn } from '../local-search/tour.js';
import { createMoves } from './block-moves.js';
import { createIteratedLocalSearch } from './iterated-local-search.js';
import { createListSearch, suitsListSearch } from './list-search.js';
import { createMoveEvaluation, type Prices } from './move-evaluation.js';
import { createCrossover } from './order-crossover.js';
import { createRuinRecreate } from './ruin-recreate.js';
import { PICK, THRESHOLD_FACTORS } from './scan/estimates.js';
import { createScans } from './scan/scans.js';
import { createTimedSequences } from './timed-sequences.js';

/** So that a step takes about as long as one of the search for makespan. */
export const MOVES_PER_STEP = 4;
/** Rebuilding looks at every place, so it comes once in this many moves per job. */
const MOVES_PER_JOB_REBUILT = 6;
/** With scans: their chance in sixteenths, and the moves to a rebuilding. */
const SCANS = { odds: 8, movesPerRebuild: 12 };
/** With descents: the moves looked at to a step, the most setup that one may add, in mean changeovers, and the chance of a crossover in sixteenths. */
const DESCENTS = { seenPerStep: 200, mostSetup: 3, crossovers: 10 };
/** Of the steps, where the problem suits a priority list. */
const LIST_SHARE = 0.4;

/** A firefly's figures are each machine's end in working time, and then these. */
export const FIGURES = { setups: 0, processing: 1, tardiness: 2, trueTardiness: 3, climbs: 4 } as const;
export const figureCount = ({ machineCount }: Problem) => machineCount + Object.keys(FIGURES).length;

export interface Conditions {
  temperature: number;
  prices: Prices;
}

export interface TimePlan extends GenerationPlan {
  /** Annealing by block moves; the same with scans; or iterated local search, in which a guide is a mate. The last two need a price on tardiness, and no limits. */
  method: 'blocks' | 'scans' | 'descents';
  /** Of each firefly, or one for all. */
  conditions: Conditions[];
  /** The mean of those that take time, in a good schedule. */
  changeover: number;
  /** Of each job's lateness. */
  weights: Float64Array;
  /** For each machine, in its working time. */
  limits: Float64Array;
  /** A record beats `best` by these. */
  aims: readonly Aim[];
  best: Score;
}

type Stretch = Pick<TimePlan & Conditions, 'steps' | 'temperature' | 'aims'> &
  Partial<Pick<TimePlan, 'method' | 'changeover'>> & { mate?: Tour };

export type TimeChain = ReturnType<typeof createChain>;

function createChain(model: SearchModel) {
  const { problem } = model;
  const movesPerRebuild = MOVES_PER_JOB_REBUILT * problem.jobCount;
  const sequences = createTimedSequences(problem);
  // Fractions, so that V8 lays these fields out as doubles from the start.
  const prices: Prices = { setups: 0.5, processing: 0.5, tardiness: 0.5, overload: 0.5 };
  const limits = new Float64Array(problem.machineCount);
  const edits = createMoveEvaluation(sequences, prices, limits);
  const moves = createMoves(model, sequences, edits);
  const scans = createScans(model, sequences, edits, moves, prices);
  const { mend, rebuild } = createRuinRecreate(model, sequences, edits, moves, scans, prices);
  const descents = createIteratedLocalSearch(sequences, edits, moves, scans);
  const crossWith = createCrossover(sequences, moves.below, descents);
  const searchList = suitsListSearch(problem) ? createListSearch(sequences, moves.below) : undefined;
  const record: Tour = new Int32Array(nodeCount(problem));
  const score: Score = { makespan: 0.5, tardiness: 0.5, setups: 0.5 };

  const follow = (plan: Pick<TimePlan & Conditions, 'prices' | 'weights' | 'limits'>) => {
    Object.assign(prices, plan.prices);
    sequences.weight.set(plan.weights);
    limits.set(plan.limits);
  };

  /** Gives the move's cost when that is at most `threshold`. Otherwise it changes nothing, and gives infinity. */
  const move = (threshold: number) => edits.make(moves.propose(), threshold);

  const anneal = ({ steps, temperature, method }: Stretch, keepRecord: () => void) => {
    const isScanned = method === 'scans';
    const period = isScanned ? SCANS.movesPerRebuild : movesPerRebuild;
    let climbs = 0;
    for (let left = steps * MOVES_PER_STEP; left > 0; left--) {
      const threshold = temperature * THRESHOLD_FACTORS[moves.below(THRESHOLDS)];
      let cost: number;
      if (left % period === 0) cost = rebuild(threshold, isScanned);
      else cost = isScanned && moves.chance(SCANS.odds) ? scans.move(temperature) : move(threshold);
      if (cost === Infinity) continue;
      if (cost > 0) climbs++;
      keepRecord();
    }
    return climbs;
  };

  const iterate = ({ steps, temperature, changeover = 0, mate }: Stretch, best: Score, keepRecord: () => void) => {
    const { pick } = scans;
    const listed = searchList ? Math.round(LIST_SHARE * steps) : 0;
    searchList?.(listed * MOVES_PER_STEP, temperature / prices.tardiness, best.tardiness, keepRecord);
    pick[PICK.mostSetup] = Math.min(FORBIDDEN / 2, DESCENTS.mostSetup * changeover);
    for (pick[PICK.seen] = 0; pick[PICK.seen] < DESCENTS.seenPerStep * (steps - listed); ) {
      const threshold = temperature * THRESHOLD_FACTORS[moves.below(THRESHOLDS)];
      if (mate && moves.chance(DESCENTS.crossovers) && crossWith(mate, threshold / prices.tardiness, keepRecord))
        continue;
      if (descents.kickAndDescend(threshold) < Infinity) keepRecord();
    }
    return 0;
  };

  /** Each schedule that beats `best` becomes it, and the record. Gives the number of annealing moves that were kept at a cost. */
  const run = (key: number, stretch: Stretch, best: Score) => {
    const keepRecord = () => {
      if (compareScores(stretch.aims, sequences.measure(score), best) >= 0) return;
      Object.assign(best, score);
      sequences.saveChanges(record);
    };
    moves.stream[0] = key;
    keepRecord();
    return stretch.method === 'descents' ? iterate(stretch, best, keepRecord) : anneal(stretch, keepRecord);
  };

  return { model, sequences, moves, record, follow, move, scans, descents, crossWith, rebuild, mend, run };
}

export const timeChainOf = memoized(createChain);

/** One generation of a batch, on this thread. */
export function moveByTimes(chain: TimeChain, plan: TimePlan, batch: Batch): BatchResult {
  const { sequences, model } = chain;
  const { problem } = model;
  const { sums } = sequences;
  const figures = new Float64Array(sizeOf(batch) * figureCount(problem));
  const tours = new Int32Array(batch.tours.length);
  const best = { ...plan.best };
  for (const [slot, follows] of batch.follows.entries()) {
    const key = randomBits(plan.key, batch.first + slot);
    const mate =
      plan.method === 'descents' && follows !== FOLLOWS.nobody ? tourIn(problem, batch.guideTours, slot) : undefined;
    const own = { mate, ...plan, ...plan.conditions[(batch.first + slot) % plan.conditions.length] };
    chain.follow(own);
    if (mate || follows === FOLLOWS.nobody) sequences.open(tourIn(problem, batch.tours, slot));
    else if (!chain.mend(attracted(problem, plan, batch, slot, key), key))
      sequences.open(tourIn(problem, batch.guideTours, slot));
    const first = slot * figureCount(problem);
    const totals = first + problem.machineCount;
    figures[totals + FIGURES.climbs] = chain.run(key, own, best);
    sequences.save(tourIn(problem, tours, slot));
    for (let machine = 0; machine < problem.machineCount; machine++) {
      const last = sequences.lastOf(machine);
      figures[first + machine] = sequences.length[machine] > 0 ? sums.worked[last] : 0;
      for (const name of ['setups', 'processing', 'tardiness', 'trueTardiness'] as const)
        figures[totals + FIGURES[name]] += sums[name][last];
    }
  }
  const isRecord = compareScores(plan.aims, best, plan.best) < 0;
  const record = isRecord ? { rank: plan.aims.map((aim) => best[aim]), tour: chain.record.slice() } : undefined;
  return { first: batch.first, tours, figures, violations: new Int32Array(sizeOf(batch)), record };
}

/** What a firefly's figures, which begin at `first`, cost at these prices. Limits are left out. */
export function costAt({ machineCount }: Problem, prices: Prices, figures: Float64Array, first: number): number {
  const total = (name: 'setups' | 'processing' | 'tardiness') =>
    prices[name] * figures[first + machineCount + FIGURES[name]];
  return total('setups') + total('processing') + total('tardiness');
}
