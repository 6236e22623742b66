import { type Aim, compareScores, type Score } from '../../problem/aims.js';
import type { Problem } from '../../problem/problem.js';
import { randomBits } from '../../problem/random.js';
import { THRESHOLDS } from '../memetic/chain.js';
import type { SearchModel } from '../memetic/model.js';
import { attracted, tourIn } from '../memetic/move.js';
import { type Batch, FOLLOWS, type Outcome, type Plan, sizeOf } from '../memetic/runner.js';
import { nodeCount, type Tour } from '../memetic/tour.js';
import { createEdits, type Prices } from './edits.js';
import { createLines } from './lines.js';
import { createMoves } from './moves.js';
import { createRebuilding } from './rebuild.js';

/** So that a step takes about as long as one of the search for makespan. */
export const MOVES_PER_STEP = 4;
/** Rebuilding looks at every place, so it comes once in this many moves per job. */
const MOVES_PER_JOB_REBUILT = 6;
/** A move is kept when it costs at most the temperature times one of these. */
const LUCK = Float64Array.from({ length: THRESHOLDS }, (_, index) => -Math.log((index + 0.5) / THRESHOLDS));

/** A firefly's figures are each machine's end in working time, and then these. */
export const FIGURES = { setups: 0, processing: 1, tardiness: 2, trueTardiness: 3, climbs: 4 } as const;
export const figureCount = ({ machineCount }: Problem) => machineCount + Object.keys(FIGURES).length;

export interface TimelinePlan extends Plan {
  temperature: number;
  prices: Prices;
  /** Of each job's lateness. */
  weights: Float64Array;
  /** For each machine, in its working time. */
  limits: Float64Array;
  /** A record beats `best` by these. */
  aims: readonly Aim[];
  best: Score;
}

export type TimelineChain = ReturnType<typeof createChain>;

/** One firefly's annealed local search, which times every move. */
function createChain(model: SearchModel) {
  const { problem } = model;
  const movesPerRebuild = MOVES_PER_JOB_REBUILT * problem.jobCount;
  const lines = createLines(problem);
  // Fractions, so that V8 lays these fields out as doubles from the start.
  const prices: Prices = { setups: 0.5, processing: 0.5, tardiness: 0.5, overload: 0.5 };
  const limits = new Float64Array(problem.machineCount);
  const edits = createEdits(lines, prices, limits);
  const moves = createMoves(model, lines, edits);
  const { mend, rebuild } = createRebuilding(model, lines, edits, moves);
  const record: Tour = new Int32Array(nodeCount(problem));
  const score: Score = { makespan: 0.5, tardiness: 0.5, setups: 0.5 };

  const follow = (plan: Pick<TimelinePlan, 'prices' | 'weights' | 'limits'>) => {
    Object.assign(prices, plan.prices);
    lines.weight.set(plan.weights);
    limits.set(plan.limits);
  };

  /** Gives the move's cost when that is at most `threshold`. Otherwise it changes nothing, and gives infinity. */
  const move = (threshold: number) => {
    const sides = moves.propose();
    const cost = sides === 0 ? Infinity : edits.cost(sides, threshold);
    if (cost < Infinity) edits.apply(sides);
    return cost;
  };

  /** Each schedule that beats `best` becomes it, and the record. Gives the number of moves that were kept at a cost. */
  const run = (
    key: number,
    { steps, temperature, aims }: Pick<TimelinePlan, 'steps' | 'temperature' | 'aims'>,
    best: Score,
  ) => {
    const keepRecord = () => {
      if (compareScores(aims, lines.measure(score), best) >= 0) return;
      Object.assign(best, score);
      lines.saveChanges(record);
    };
    let climbs = 0;
    moves.stream[0] = key;
    keepRecord();
    for (let left = steps * MOVES_PER_STEP; left > 0; left--) {
      const threshold = temperature * LUCK[moves.below(THRESHOLDS)];
      const cost = left % movesPerRebuild === 0 ? rebuild(threshold) : move(threshold);
      if (cost === Infinity) continue;
      if (cost > 0) climbs++;
      keepRecord();
    }
    return climbs;
  };

  return { model, lines, moves, record, follow, move, rebuild, mend, run };
}

const chains = new WeakMap<SearchModel, TimelineChain>();

export function timelineChainOf(model: SearchModel): TimelineChain {
  const chain = chains.get(model) ?? createChain(model);
  chains.set(model, chain);
  return chain;
}

/** One generation of a batch, on this thread. */
export function moveTimelines(chain: TimelineChain, plan: TimelinePlan, batch: Batch): Outcome {
  const { lines, model } = chain;
  const { problem } = model;
  const { sums } = lines;
  const figures = new Float64Array(sizeOf(batch) * figureCount(problem));
  const tours = new Int32Array(batch.tours.length);
  const best = { ...plan.best };
  chain.follow(plan);
  for (const [slot, follows] of batch.follows.entries()) {
    const key = randomBits(plan.key, batch.first + slot);
    if (follows === FOLLOWS.nobody) lines.open(tourIn(problem, batch.tours, slot));
    else if (!chain.mend(attracted(problem, plan, batch, slot, key), key))
      lines.open(tourIn(problem, batch.guideTours, slot));
    const first = slot * figureCount(problem);
    const totals = first + problem.machineCount;
    figures[totals + FIGURES.climbs] = chain.run(key, plan, best);
    lines.save(tourIn(problem, tours, slot));
    for (let machine = 0; machine < problem.machineCount; machine++) {
      const last = lines.lastOf(machine);
      figures[first + machine] = lines.length[machine] > 0 ? sums.worked[last] : 0;
      for (const name of ['setups', 'processing', 'tardiness', 'trueTardiness'] as const)
        figures[totals + FIGURES[name]] += sums[name][last];
    }
  }
  const isRecord = compareScores(plan.aims, best, plan.best) < 0;
  const record = isRecord ? { rank: plan.aims.map((aim) => best[aim]), tour: chain.record.slice() } : undefined;
  return { first: batch.first, tours, figures, violations: new Int32Array(sizeOf(batch)), record };
}
