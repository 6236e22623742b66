/**
 * The first stage for tardiness, and all that a large problem gets: one annealing. Lateness is cheap at first, so that jobs
 * find their families and their fast machines, which makes the room that due dates need.
 */

import type { Search } from '../../algorithm.js';
import type { BatchResult } from '../../evolution/chain-runner.js';
import type { Strategy } from '../../evolution/evolve.js';
import type { Population } from '../../evolution/population.js';
import { toSchedule } from '../../local-search/tour.js';
import type { TimePlan } from '../chain.js';
import { costAt, figureCount } from '../chain.js';
import { limitsAt } from '../strategy.js';
import { RaisedWeights } from './raised-weights.js';
import type { TemperatureRange } from './scales.js';
import { TardinessScales } from './scales.js';

const RANGE: TemperatureRange = {
  perJob: [1, 0.01],
  perChangeover: [30, 0.4],
  perLateWeight: [0.3, 0.02],
  work: [0.5, 0.3],
};
/** It is over after this many steps per squared job, and this many generations, or with the budget. */
const LENGTH = { steps: 1, generations: 30 };

export class TardinessAnnealing implements Strategy<TimePlan> {
  readonly figureCount: number;
  readonly profile = { generations: 1000, steps: 1000, variety: 1 };
  /** From 0 to 1. */
  phase = 0;
  private readonly scales: TardinessScales;
  private readonly weights: RaisedWeights;
  private readonly made = { steps: 0, generations: 0 };

  constructor(private readonly search: Search) {
    this.figureCount = figureCount(search.problem);
    this.scales = new TardinessScales(search, RANGE);
    this.weights = new RaisedWeights(search.incumbent);
  }

  plan(steps: number): TimePlan {
    return this.scales.plan('scans', steps, [this.phase], this.weights.values);
  }

  limitsAt(time: number): Float64Array {
    return limitsAt(this.search.problem, time);
  }

  settle(population: Population, results: readonly BatchResult[], { conditions: [{ prices }], steps }: TimePlan): void {
    const { problem, budget } = this.search;
    const { made } = this;
    population.settle(results, (figures, first) => costAt(problem, prices, figures, first));
    made.steps += steps;
    made.generations++;
    const own = Math.min(made.steps / (LENGTH.steps * problem.jobCount ** 2), made.generations / LENGTH.generations);
    this.phase = Math.min(1, Math.max(own, budget.fraction));
    this.weights.observe(toSchedule(problem, population.brightestTour), this.phase);
  }
}
