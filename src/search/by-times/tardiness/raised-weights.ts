/** Guided local search: jobs that stay late get more and more weight, until putting others out is worth it. */

import type { Schedule } from '../../../problem/problem.js';
import { lateJobs } from '../../../problem/timing.js';
import type { Incumbent } from '../../control/incumbent.js';
import { weightsOf } from '../strategy.js';

/** Over a whole annealing: the multiples of their own weights that the late jobs share, and how often those would fade by e. */
const RATES = { raise: 60_000, fade: 15 };
/** The search must have time to answer, so no generation counts for more of the annealing than this. */
const MOST_ADVANCE = 0.002;
/** Weights are raised between these phases, and beyond that for as long as the last record is this recent. */
const PHASES = { from: 0.3, to: 0.95, recent: 0.08 };
/** With more jobs late than this share, their order matters, and raised weights would spoil it. */
const MOST_LATE = 0.15;

export class RaisedWeights {
  private readonly raises: Float64Array;
  private phase = 0;
  private record = { tardiness: Infinity, phase: 0 };
  private isOver = false;

  constructor(private readonly incumbent: Incumbent) {
    this.raises = new Float64Array(incumbent.problem.jobCount);
  }

  get values(): Float64Array {
    return weightsOf(this.incumbent.problem).map((weight, job) => weight * (1 + this.raises[job]));
  }

  observe(schedule: Schedule, phase: number): void {
    const { raises, incumbent } = this;
    const advance = Math.min(MOST_ADVANCE, phase - this.phase);
    this.phase = phase;
    if (incumbent.score.tardiness < this.record.tardiness)
      this.record = { tardiness: incumbent.score.tardiness, phase };
    this.isOver ||= phase > PHASES.to && phase - this.record.phase > PHASES.recent;
    if (this.isOver) raises.fill(0);
    if (this.isOver || phase < PHASES.from) return;
    const late = lateJobs(incumbent.problem, schedule);
    for (const job of raises.keys()) raises[job] *= 1 - RATES.fade * advance;
    if (late.length <= Math.max(8, MOST_LATE * raises.length))
      for (const job of late) raises[job] += (RATES.raise * advance) / late.length;
  }
}
