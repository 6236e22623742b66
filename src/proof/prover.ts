import type { Problem } from '../problem/problem.js';
import { Ascent } from './ascent.js';
import { countBound } from './classic.js';
import { Closing, type Standing } from './closing.js';
import { lagrangianAscent } from './lagrangian.js';
import { Passes } from './passes.js';
import { passLookUps, plantOf, roundingLoss } from './plant.js';
import { type Stint, type Work, workFor } from './work.js';

/** The first epoch of the ascent. Each further one has twice the rounds, up to the most. */
const EPOCH = { rounds: 100, mostRounds: 1600, stepHalvings: 3 };
/** An epoch's first step, in mean prizes, goes with the gap that is left. */
const STEP = { perGap: 0.2, least: 0.002, most: 0.04 };
const ROUNDS_PER_PASS = { least: 12, most: 40 };
const LAGRANGIAN_LOOK_UPS = { least: 3e6, most: 1.5e8, perPass: 0.5, ofBudget: 0.2, leastRounds: 10 };
/** Fewer passes than this would not beat the cheaper bounds. */
const LEAST_PASSES = 12;
/** For each makespan that is to be settled exactly, in the first epoch. It is less where passes are dear. */
const CLOSING_LOOK_UPS = { most: 3e7, growth: 4, cheapPass: 3e6 };
const FRUITLESS_EPOCHS = 3;
/**
 * Where the number of jobs that fit decides, their prizes start nearly equal: this many mean costs are added to each.
 */
const FLATTENING = 4;

/**
 * After its first epoch, it goes on without a gain for as long as it took to the last one, and for these look-ups at
 * least.
 */
const LEAST_PATIENCE = 8e8;

interface Opening {
  problem: Problem;
  /** About how many look-ups it may get in all. */
  budget: number;
  /** Whether to settle small gaps exactly, and whether to go on however long a gain takes. */
  closes: boolean;
  persists: boolean;
}

export interface ProofTask extends Pick<Passes, 'hasDevice' | 'answer'> {
  /** Starts a proof. */
  opening?: Opening;
  bound: number;
  record: number;
  allowance: Stint;
}

export interface Findings extends Standing, Pick<Passes, 'request'> {
  spent: Stint;
  isDone: boolean;
}

/** About 2^-x, with the same last bit in every engine. */
const halved = (x: number) => (1 - (x % 1) / 2) / (1 << x);

/** Raises the bound on the makespan, a stint at a time. */
export class Prover {
  private readonly standing: Standing = { bound: 0, record: Infinity, sequences: [] };
  private readonly work: Work;
  private readonly passes = new Passes();
  private lookUps = 0;
  private epoch = 0;

  constructor(private readonly opening: Opening) {
    this.work = this.whileItGains();
  }

  advance({ bound, record, allowance, hasDevice, answer }: ProofTask): Findings {
    const { standing } = this;
    Object.assign(this.passes, { hasDevice, answer });
    Object.assign(standing, { schedule: undefined, sequences: [] });
    standing.bound = Math.max(standing.bound, bound);
    standing.record = Math.min(standing.record, record);
    return { ...workFor(this.work, allowance), ...standing, request: this.passes.request };
  }

  private *whileItGains(): Work {
    const { standing } = this;
    const { persists } = this.opening;
    let [bound, lastGain] = [standing.bound, 0];
    for (const lookUps of this.stages()) {
      this.lookUps += lookUps;
      yield lookUps;
      if (standing.bound > bound) [bound, lastGain] = [standing.bound, this.lookUps];
      const isStale = this.epoch > 0 && this.lookUps - lastGain > Math.max(lastGain, LEAST_PATIENCE);
      if (standing.bound >= standing.record || (isStale && !persists)) return;
    }
  }

  private *stages(): Work {
    const { standing } = this;
    const { problem, budget, closes } = this.opening;
    const passCost = passLookUps(problem, standing.bound);
    const isAffordable = LEAST_PASSES * passCost <= budget;
    const prizes = yield* this.relax(
      isAffordable ? LAGRANGIAN_LOOK_UPS.perPass * passCost : LAGRANGIAN_LOOK_UPS.ofBudget * budget,
    );
    const plant = prizes && isAffordable && (yield* plantOf(problem, standing.record - 1));
    if (!plant || (!this.opening.persists && roundingLoss(plant) > standing.record - standing.bound)) return;
    const ascent = new Ascent(plant, standing, prizes, this.passes);
    const closing = closes ? new Closing(plant, standing, this.passes.walks) : undefined;
    let closingLookUps = CLOSING_LOOK_UPS.most / Math.max(1, passCost / CLOSING_LOOK_UPS.cheapPass);
    yield* ascent.certify();
    for (let fruitless = 0; fruitless < FRUITLESS_EPOCHS || closing?.isHopeless === false; this.epoch++) {
      const before = standing.bound;
      const last = yield* this.climb(ascent);
      if (closing && closingLookUps > 3 * passCost) yield* closing.run(last, closingLookUps);
      closingLookUps *= CLOSING_LOOK_UPS.growth;
      fruitless = standing.bound > before ? 0 : fruitless + 1;
    }
  }

  /** The Lagrangian bound, whose costs are the first prizes. Undefined where even that would take too long. */
  private *relax(wanted: number): Work<Float64Array | undefined> {
    const { standing } = this;
    const { problem, budget } = this.opening;
    const { least, most, leastRounds } = LAGRANGIAN_LOOK_UPS;
    const lookUps = Math.max(least, Math.min(most, wanted));
    if (Math.min(most, budget) < leastRounds * problem.jobCount * problem.familyCount) return undefined;
    const costs = yield* lagrangianAscent(problem, standing, (made) => made / lookUps);
    const mean = costs.reduce((sum, cost) => sum + cost) / costs.length;
    return countBound(problem) >= standing.bound ? costs.map((cost) => cost + FLATTENING * mean) : costs;
  }

  /** Rounds with ever smaller steps. Full passes get about as much work as they do. Gives the last pass's prizes. */
  private *climb(ascent: Ascent): Work<Int32Array> {
    const { standing, epoch } = this;
    const rounds = Math.min(EPOCH.mostRounds, EPOCH.rounds * 2 ** epoch);
    for (let round = 0, passCost = 0; ; ) {
      const started = this.lookUps;
      for (let since = 0; since < ROUNDS_PER_PASS.most && round < rounds; since++, round++) {
        if (since >= ROUNDS_PER_PASS.least && this.lookUps - started > passCost) break;
        const step = Math.max(STEP.least, Math.min(STEP.most, STEP.perGap * (1 - standing.bound / standing.record)));
        yield* ascent.step(step * halved((EPOCH.stepHalvings * round) / rounds + Math.min(epoch, 4) / 2));
      }
      const before = this.lookUps;
      const prizes = yield* ascent.certify();
      passCost = this.lookUps - before;
      if (round === rounds) return prizes;
    }
  }
}
