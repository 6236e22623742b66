/** Temperatures for tardiness, from the sizes of a good schedule's jobs and changeovers. */

import { geometric, sumOf } from '../../../problem/arithmetic.js';
import type { Schedule } from '../../../problem/problem.js';
import { processingTime } from '../../../problem/problem.js';
import { lateJobs } from '../../../problem/timing.js';
import type { Search } from '../../algorithm.js';
import { shareTable } from '../../evolution/attraction.js';
import { meanChangeover } from '../adaptive-cooling.js';
import type { Conditions, TimePlan } from '../chain.js';
import { limitsAt, meanWeightOf, weightsOf } from '../strategy.js';

/** Each from hot to cold. */
export interface TemperatureRange {
  /** For the tardiness, at the mean weight: so many mean jobs, plus so many mean changeovers. */
  perJob: readonly [number, number];
  perChangeover: readonly [number, number];
  /** And so many times what a mean changeover costs the late jobs of a machine. */
  perLateWeight: readonly [number, number];
  /** For setups and processing, which guide the search where nothing is late. In mean changeovers. */
  work: readonly [number, number];
}

/** Stands in for the mean changeover where that is smaller, in mean jobs. */
const LEAST_CHANGEOVER = 0.2;

export class TardinessScales {
  changeover = 0;
  private job = 1;
  private lateWeight = 0;
  private measured?: Schedule;
  private readonly weight: number;

  constructor(
    private readonly search: Search,
    private readonly range: TemperatureRange,
  ) {
    this.weight = meanWeightOf(search.problem);
  }

  /** @param places Of each firefly, from 0 for hot to 1 for cold. */
  plan(method: TimePlan['method'], steps: number, places: readonly number[], weights: Float64Array): TimePlan {
    const { incumbent, random, problem, parameters } = this.search;
    this.measure(incumbent.schedules[0]);
    return {
      ...{ key: random.bits(), steps, shares: shareTable(parameters), aims: incumbent.aims, best: incumbent.score },
      ...{ method, changeover: this.changeover, weights, limits: limitsAt(problem, incumbent.makespan) },
      conditions: places.map((place) => this.conditionsAt(place)),
    };
  }

  private conditionsAt(place: number): Conditions {
    const { job, changeover } = this;
    const { perJob, perChangeover, perLateWeight, work } = this.range;
    const [hot, cold] = [0, 1].map(
      (end) =>
        this.weight * (perJob[end] * job + perChangeover[end] * changeover) +
        perLateWeight[end] * changeover * this.lateWeight,
    );
    const price = 1 / (geometric(work[0], work[1], place) * Math.max(changeover, LEAST_CHANGEOVER * job));
    return {
      temperature: 1,
      prices: { setups: price, processing: price, tardiness: 1 / geometric(hot, cold, place), overload: 0 },
    };
  }

  private measure(schedule: Schedule): void {
    const { problem } = this.search;
    if (schedule === this.measured) return;
    const work = schedule.flatMap((jobs, machine) => jobs.map((job) => processingTime(problem, machine, job)));
    const weights = weightsOf(problem);
    this.lateWeight = sumOf(lateJobs(problem, schedule).map((job) => weights[job])) / problem.machineCount;
    this.measured = schedule;
    this.job = Math.max(1, sumOf(work) / work.length);
    this.changeover = meanChangeover(problem, schedule);
  }
}
