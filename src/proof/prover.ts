/**
 * Raises a bound in time slices, by the relaxation over sequences. For the makespan, the cheap relaxation comes before that,
 * and enumeration after it.
 */

import { clamp, mean } from '../problem/arithmetic.js';
import type { Problem, Schedule } from '../problem/problem.js';
import { lagrangianAscent } from './cheap/assignment-relaxation.js';
import type { CheapBound } from './cheap/lower-bound.js';
import { DestructiveImprovement } from './exact/destructive-improvement.js';
import { FullPricing } from './relaxation/full-pricing.js';
import { MakespanDual } from './relaxation/makespan-dual.js';
import type { ProofState } from './relaxation/relaxation.js';
import { passLookUps, relaxationOf, resolutionOf, roundingLoss } from './relaxation/relaxation.js';
import { SubgradientMethod } from './relaxation/subgradient.js';
import { marginalCosts, scaleFor, TardinessDual, tardinessHorizon } from './relaxation/tardiness-dual.js';
import { TardinessPricing } from './relaxation/tardiness-pricing.js';
import { type Resumable, type TimeSlice, workFor } from './resumable.js';

/** The first epoch of the subgradient method. Each further one has twice the rounds, up to the most. */
const EPOCH = { rounds: 100, mostRounds: 1600, stepHalvings: 3 };
const ROUNDS_PER_PASS = { least: 12, most: 40 };
const LAGRANGIAN_LOOK_UPS = { least: 3e6, most: 1.5e8, perPass: 0.5, ofBudget: 0.2, leastRounds: 10 };
/** Fewer passes than this would not beat the cheaper bounds. */
const LEAST_PASSES = 12;
/** For each makespan that is to be settled exactly, in the first epoch. It is less where passes are dear. */
const EXACT_LOOK_UPS = { most: 3e7, growth: 4, cheapPass: 3e6 };
const FRUITLESS_EPOCHS = 3;
/** Where the number of jobs that fit decides, multipliers start nearly equal: each gets this many mean costs more. */
const FLATTENING = 4;

/** An epoch must raise the bound on tardiness by these shares, for there to be another. */
const TARDINESS = { leastPasses: 25, ofRecord: 1e-3, ofGap: 0.05 };

/** After its first epoch, it goes on without a gain for as long as it took to the last one, and this long at least. */
const LEAST_PATIENCE = 8e8;

interface Opening {
  problem: Problem;
  /** For the makespan, its first bound. For the tardiness, a good schedule. */
  from: { cheap: CheapBound } | { schedule: Schedule };
  /** About how many look-ups it may get in all. */
  budget: number;
  /** Whether to settle small gaps exactly, and whether to go on however long a gain takes. */
  closes: boolean;
  persists: boolean;
}

export interface ProofTask extends Pick<FullPricing, 'hasDevice' | 'answer'> {
  /** Starts a proof. */
  opening?: Opening;
  bound: number;
  record: number;
  allowance: TimeSlice;
}

export interface ProofReport extends ProofState, Pick<FullPricing, 'request'> {
  spent: TimeSlice;
  isDone: boolean;
}

export class Prover {
  private readonly known: ProofState = { bound: 0, record: Infinity, sequences: [] };
  private readonly work: Resumable;
  private readonly passes = new FullPricing();
  private lookUps = 0;
  private epoch = 0;

  constructor(private readonly opening: Opening) {
    this.work = this.whileItGains();
  }

  advance({ bound, record, allowance, hasDevice, answer }: ProofTask): ProofReport {
    const { known } = this;
    Object.assign(this.passes, { hasDevice, answer });
    Object.assign(known, { schedule: undefined, sequences: [] });
    known.bound = Math.max(known.bound, bound);
    known.record = Math.min(known.record, record);
    return { ...workFor(this.work, allowance), ...known, request: this.passes.request };
  }

  private *whileItGains(): Resumable {
    const { known } = this;
    const { persists, from } = this.opening;
    let [bound, lastGain] = [known.bound, 0];
    for (const lookUps of 'cheap' in from ? this.boundMakespan(from.cheap) : this.boundTardiness(from.schedule)) {
      this.lookUps += lookUps;
      yield lookUps;
      if (known.bound > bound) [bound, lastGain] = [known.bound, this.lookUps];
      const isStale = this.epoch > 0 && this.lookUps - lastGain > Math.max(lastGain, LEAST_PATIENCE);
      if (known.bound >= known.record || (isStale && !persists)) return;
    }
  }

  private *boundMakespan(cheap: CheapBound): Resumable {
    const { known } = this;
    const { problem, budget, closes } = this.opening;
    const resolution = resolutionOf(problem);
    const passCost = passLookUps(problem, resolution, known.bound);
    const isAffordable = LEAST_PASSES * passCost <= budget;
    const multipliers = yield* this.relax(
      cheap,
      isAffordable ? LAGRANGIAN_LOOK_UPS.perPass * passCost : LAGRANGIAN_LOOK_UPS.ofBudget * budget,
    );
    const relaxation = multipliers && isAffordable && (yield* relaxationOf(problem, resolution, known.record - 1));
    if (!relaxation || (!this.opening.persists && roundingLoss(relaxation) > known.record - known.bound)) return;
    const subgradient = new SubgradientMethod(
      relaxation,
      known,
      new MakespanDual(relaxation, known, multipliers),
      this.passes,
    );
    const exact = closes ? new DestructiveImprovement(relaxation, known, this.passes.pricing) : undefined;
    let exactLookUps = EXACT_LOOK_UPS.most / Math.max(1, passCost / EXACT_LOOK_UPS.cheapPass);
    yield* subgradient.certify();
    for (let fruitless = 0; fruitless < FRUITLESS_EPOCHS || exact?.isHopeless === false; this.epoch++) {
      const before = known.bound;
      const last = yield* this.climb(subgradient);
      if (exact && exactLookUps > 3 * passCost) yield* exact.run(last, exactLookUps);
      exactLookUps *= EXACT_LOOK_UPS.growth;
      fruitless = known.bound > before ? 0 : fruitless + 1;
    }
  }

  private *boundTardiness(schedule: Schedule): Resumable {
    const { known, passes } = this;
    const { problem, budget, persists } = this.opening;
    const horizon = tardinessHorizon(problem, schedule);
    const resolution = resolutionOf(problem);
    const fits = (rows: number) =>
      TARDINESS.leastPasses * passLookUps(problem, { ...resolution, rows }, horizon) <= budget;
    const rows = [1, 2, 4].map((part) => resolution.rows / part).find(fits);
    const relaxation = rows && (yield* relaxationOf(problem, { ...resolution, rows }, horizon, true));
    if (!relaxation) return;
    const first = marginalCosts(problem, schedule);
    const scale = scaleFor(first);
    passes.pricing = new TardinessPricing(problem, scale);
    const dual = new TardinessDual(relaxation, first, scale);
    const subgradient = new SubgradientMethod(relaxation, known, dual, passes);
    yield* subgradient.certify();
    for (let fruitless = 0; fruitless < (persists ? FRUITLESS_EPOCHS : 1); this.epoch++) {
      const before = dual.best;
      yield* this.climb(subgradient);
      const least = persists
        ? 0
        : Math.max(TARDINESS.ofRecord * known.record, TARDINESS.ofGap * (known.record - before));
      fruitless = dual.best - before > least ? 0 : fruitless + 1;
    }
  }

  /** The Lagrangian bound, whose costs are the first multipliers. Undefined where even that would take too long. */
  private *relax(cheap: CheapBound, wanted: number): Resumable<Float64Array | undefined> {
    const { known } = this;
    const { problem, budget } = this.opening;
    const { least, most, leastRounds } = LAGRANGIAN_LOOK_UPS;
    const lookUps = clamp(wanted, least, most);
    if (Math.min(most, budget) < leastRounds * problem.jobCount * problem.familyCount) return undefined;
    const { costs } = yield* lagrangianAscent(problem, known, (made) => made / lookUps, cheap.ascent);
    const flattening = FLATTENING * mean(costs);
    return cheap.byCount >= known.bound ? costs.map((cost) => cost + flattening) : costs;
  }

  /** Rounds with ever smaller steps. Full passes get about as much work as they do. Gives the last pass's multipliers. */
  private *climb(subgradient: SubgradientMethod): Resumable<Int32Array> {
    const { epoch } = this;
    const rounds = Math.min(EPOCH.mostRounds, EPOCH.rounds * 2 ** epoch);
    for (let round = 0, passCost = 0; ; ) {
      const started = this.lookUps;
      for (let since = 0; since < ROUNDS_PER_PASS.most && round < rounds; since++, round++) {
        if (since >= ROUNDS_PER_PASS.least && this.lookUps - started > passCost) break;
        yield* subgradient.step((EPOCH.stepHalvings * round) / rounds + Math.min(epoch, 4) / 2);
      }
      const before = this.lookUps;
      const multipliers = yield* subgradient.certify();
      passCost = this.lookUps - before;
      if (round === rounds) return multipliers;
    }
  }
}
