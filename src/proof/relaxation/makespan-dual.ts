/** Seeks multipliers whose sum the machines' best paths cannot reach by some time, which shows that no schedule ends by then. */

import { clamp, firstWhere, sumOf } from '../../problem/arithmetic.js';
import type { Schedule } from '../../problem/problem.js';
import { MOST_MULTIPLIER } from './pricing.js';
import type { ProofState, Relaxation } from './relaxation.js';
import { countsOf, rowAt, surplusAt } from './relaxation.js';
import type { Dual, DualPoint } from './subgradient.js';

/** A pass looks this far beyond the level, so that it can rise by more than a tick. */
const REACH = 1.02;
/** An epoch's first step, in mean multipliers, goes with the gap that is left. */
const STEP = { perGap: 0.2, least: 0.002, most: 0.04 };
/** Share of the previous direction kept in the next one. It damps the zigzag of plain subgradients. */
const MOMENTUM = 0.7;
/** Where too few jobs fit in all, short ones must gain on long ones. That direction is flat, and gets longer steps. */
const LACK_GAIN = 5;

/** What each job is worth to a machine. Only ratios matter, so the mean size stays 1. */
class Multipliers {
  private readonly values: Float64Array;
  private readonly direction: Float64Array;

  constructor(first: Float64Array) {
    this.values = first.slice();
    this.direction = new Float64Array(first.length);
    this.normalise();
  }

  /** In whole numbers, as large as a pass allows. */
  get whole(): Int32Array {
    const scale = MOST_MULTIPLIER / this.values.reduce((most, value) => Math.max(most, Math.abs(value)));
    return Int32Array.from(this.values, (value) => Math.round(scale * value));
  }

  /** Moves toward the jobs that nobody collects. `counts` has how often each was. */
  move(counts: Int32Array, step: number): void {
    const { values, direction } = this;
    const lack = 1 - sumOf(counts) / counts.length;
    for (let job = 0; job < values.length; job++) {
      direction[job] = MOMENTUM * direction[job] + (1 - MOMENTUM) * (1 - counts[job] + LACK_GAIN * lack);
      values[job] += (step * direction[job] * (1 + Math.abs(values[job]))) / 2;
    }
    this.normalise();
  }

  private normalise(): void {
    const { values } = this;
    const mean = values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length;
    for (let job = 0; job < values.length; job++) values[job] = mean > 0 ? values[job] / mean : 1;
  }
}

/** About 2^-x, with the same last bit in every engine. */
const halved = (x: number) => (1 - (x % 1) / 2) / (1 << x);

export class MakespanDual implements Dual {
  private readonly multipliers: Multipliers;
  /** The makespan that is to be ruled out next, as far as the reduced networks know. */
  private level = 0;
  /** Of the point that is being priced. */
  private times = { level: 0, reach: 0 };
  /** The best round since the last full pass. */
  private best?: { multipliers: Int32Array; open: number; surplus: number };

  constructor(
    private readonly relaxation: Relaxation,
    private readonly known: ProofState,
    firstMultipliers: Float64Array,
  ) {
    this.multipliers = new Multipliers(firstMultipliers);
  }

  point(isBest: boolean): DualPoint {
    const { relaxation, known } = this;
    const ceiling = Math.min(relaxation.horizon, known.record - 1);
    const level = Math.min(ceiling, Math.max(this.level, known.bound));
    this.times = { level, reach: Math.min(ceiling, Math.ceil(REACH * level)) };
    const rowsAt = (time: number) => relaxation.kinds.map((kind) => rowAt(relaxation, kind, time));
    const multipliers = (isBest && this.best?.multipliers) || this.multipliers.whole;
    return { multipliers, lastRows: rowsAt(this.times.reach), pathRows: rowsAt(level) };
  }

  move({ multipliers }: DualPoint, maxima: readonly Int32Array[], paths: Schedule, halvings: number): void {
    const { known, times } = this;
    const open = this.openBy(multipliers, maxima);
    const total = multipliers.reduce((sum, multiplier) => sum + Math.abs(multiplier), 0);
    const surplus = surplusAt(this.relaxation, multipliers, maxima, Math.min(open, times.reach)) / total;
    if (!this.best || (open - this.best.open || this.best.surplus - surplus) > 0)
      this.best = { multipliers, open, surplus };
    this.level = Math.max(times.level, open);
    this.multipliers.move(
      countsOf(this.relaxation, paths),
      clamp(STEP.perGap * (1 - known.bound / known.record), STEP.least, STEP.most) * halved(halvings),
    );
  }

  bound({ multipliers }: DualPoint, maxima: readonly Int32Array[]): number {
    [this.level, this.best] = [this.openBy(multipliers, maxima), undefined];
    return this.level;
  }

  private openBy(multipliers: Int32Array, maxima: readonly Int32Array[]): number {
    return firstWhere((time) => time > this.times.reach || surplusAt(this.relaxation, multipliers, maxima, time) >= 0);
  }
}
