/**
 * No schedule has less tardiness than the sum of the multipliers, less what the machines' best paths earn. The networks end
 * at a horizon, so no multiplier is above what its job would cost beyond it.
 */
import { clamp, maxOf, sumOf } from '../../problem/arithmetic.js';
import { finish } from '../../problem/calendar.js';
import { type Dues, LIMITS, NO_JOB, type Problem, processingTime, type Schedule } from '../../problem/problem.js';
import { changeover, endOf, tardinessOf, timeSequence } from '../../problem/timing.js';
import { ProximalBundle } from './bundle.js';
import { MOST_MULTIPLIER } from './pricing.js';
import type { Relaxation } from './relaxation.js';
import { countsOf, rowAt } from './relaxation.js';
import type { Dual, DualPoint } from './subgradient.js';

/** What a schedule would save without each job, to a first order: its own cost, and its time for each late job behind it. */
export function marginalCosts(problem: Problem, schedule: Schedule): Float64Array {
  const { weights, times } = problem.dues as Dues;
  const costs = new Float64Array(problem.jobCount);
  for (const [machine, sequence] of schedule.entries()) {
    const ends = [problem.ready[machine]];
    const setups = sequence.map((job, place) => changeover(problem, machine, sequence[place - 1] ?? NO_JOB, job));
    for (const [place, job] of sequence.entries()) ends.push(endOf(problem, machine, job, ends[place], setups[place]));
    for (let place = sequence.length - 1, lateBehind = 0; place >= 0; place--) {
      const job = sequence[place];
      costs[job] =
        tardinessOf(problem, job, ends[place + 1]) +
        lateBehind * (setups[place] + processingTime(problem, machine, job));
      if (ends[place + 1] > times[job]) lateBehind += weights[job];
    }
  }
  return costs;
}

/** The largest power of two by which the multipliers that are to be expected still fit a pass. */
export function scaleFor(first: Float64Array): number {
  let scale = 2 ** 8;
  while (2 * scale * maxOf(first) > MOST_MULTIPLIER) scale /= 2;
  return scale;
}

/** In mean multipliers: the first step, and how freely a multiplier of zero moves. Larger ones move more. */
const [FIRST_STEP, LEAST_SIZE] = [0.2, 0.3];

export class TardinessDual implements Dual {
  /** Its own best bound, which may still be below the cheap one. */
  best = 0;
  private readonly rows: number[];
  /** These two are in tardiness times the scale. */
  private readonly ceilings: Float64Array;
  private readonly bundle: ProximalBundle;

  constructor(
    private readonly relaxation: Relaxation,
    first: Float64Array,
    private readonly scale: number,
  ) {
    const { problem, horizon, kinds } = relaxation;
    this.rows = kinds.map((kind) => rowAt(relaxation, kind, horizon));
    this.ceilings = first.map((_, job) =>
      Math.min(MOST_MULTIPLIER, Math.floor(scale * tardinessOf(problem, job, horizon + 1))),
    );
    const usual = sumOf(first) / first.length || 1;
    const sizes = first.map((cost) => cost / usual + LEAST_SIZE);
    this.bundle = new ProximalBundle(this.within(first.map((cost) => scale * cost)), sizes, FIRST_STEP * usual * scale);
  }

  point(isBest: boolean): DualPoint {
    const multipliers = Int32Array.from(isBest ? this.bundle.centre : this.within(this.bundle.trial()), Math.round);
    return { multipliers, lastRows: this.rows, pathRows: this.rows };
  }

  move(point: DualPoint, maxima: readonly Int32Array[], paths: Schedule): void {
    const { multipliers } = point;
    const slopeOf = (count: number, job: number) =>
      count === 0 && multipliers[job] >= this.ceilings[job] ? 0 : 1 - count;
    const slope = Float64Array.from(countsOf(this.relaxation, paths), slopeOf);
    this.bundle.observe(Float64Array.from(multipliers), this.valueOf(point, maxima), slope);
  }

  bound(point: DualPoint, maxima: readonly Int32Array[], paths: Schedule): number {
    const value = this.valueOf(point, maxima);
    // The reduced networks may have flattered the centre.
    this.bundle.value = value;
    this.move(point, maxima, paths);
    this.best = Math.max(this.best, Math.ceil(value / this.scale));
    return this.best;
  }

  private within(multipliers: Float64Array): Float64Array {
    return multipliers.map((own, job) => clamp(own, -MOST_MULTIPLIER, this.ceilings[job]));
  }

  private valueOf({ multipliers, lastRows }: DualPoint, maxima: readonly Int32Array[]): number {
    return this.relaxation.kinds.reduce(
      (sum, { machines }, kind) => sum - machines.length * maxima[kind][lastRows[kind]],
      sumOf(multipliers),
    );
  }
}

/** Any horizon gives a bound. With room for one more job on each machine, the ceilings on the multipliers cost next to nothing. */
export function tardinessHorizon(problem: Problem, schedule: Schedule): number {
  const ends = schedule.map((sequence, machine) => {
    const { makespan, setups } = timeSequence(problem, machine, sequence);
    const longest = Math.max(0, maxOf(sequence.map((job) => processingTime(problem, machine, job))));
    return finish(problem.downtime, machine, makespan, longest + Math.ceil(setups / (sequence.length || 1)));
  });
  return Math.min(LIMITS.total, maxOf(ends));
}
