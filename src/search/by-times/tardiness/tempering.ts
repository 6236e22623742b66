/**
 * The second stage for tardiness: parallel tempering. Each firefly makes an iterated local search on a rung of a ladder of
 * temperatures, and neighbours trade rungs. Finds thus sink to the cold end, while the hot one keeps looking elsewhere.
 * Fireflies cross with each other rather than copy whole machines, which would undo the ladder.
 */

import { minOf } from '../../../problem/arithmetic.js';
import { timeSequence } from '../../../problem/timing.js';
import type { Search } from '../../algorithm.js';
import type { BatchResult } from '../../evolution/chain-runner.js';
import type { Strategy } from '../../evolution/evolve.js';
import type { Population } from '../../evolution/population.js';
import { NO_GUIDE } from '../../evolution/population.js';
import { THRESHOLDS } from '../../local-search/integer-arithmetic.js';
import { toSchedule, toTour } from '../../local-search/tour.js';
import type { TimePlan } from '../chain.js';
import { costAt, FIGURES, figureCount } from '../chain.js';
import { THRESHOLD_FACTORS } from '../scan/estimates.js';
import { limitsAt, weightsOf } from '../strategy.js';
import type { TemperatureRange } from './scales.js';
import { TardinessScales } from './scales.js';

const RANGE: TemperatureRange = {
  perJob: [0.1, 0.01],
  perChangeover: [8, 0.6],
  perLateWeight: [0, 0],
  work: [30, 30],
};
/** The fireflies start afresh after so many steps per squared job without a better schedule. Large problems never get there. */
const PATIENCE = 25;

export class ParallelTempering implements Strategy<TimePlan> {
  readonly figureCount: number;
  readonly profile = { generations: 500, steps: 0.5, variety: 1 };
  readonly stepWork = 30;
  private readonly scales: TardinessScales;
  /** The firefly on each rung, from the coldest. */
  private ladder: number[] = [];
  /** Since the last restart: the least tardiness, and the steps of all fireflies since it was found. */
  private progress = { tardiness: Infinity, steps: 0 };

  constructor(private readonly search: Search) {
    this.figureCount = figureCount(search.problem);
    this.scales = new TardinessScales(search, RANGE);
  }

  plan(steps: number): TimePlan {
    const { parameters, problem } = this.search;
    const { population } = parameters;
    // A population that is resized has its brightest first.
    if (this.ladder.length !== population) this.ladder = [...Array(population).keys()];
    const places = new Array<number>(population);
    for (const [rung, firefly] of this.ladder.entries()) places[firefly] = 1 - (rung + 0.25) / (population - 0.5);
    return this.scales.plan('descents', steps, places, weightsOf(problem));
  }

  /** Any other firefly is a mate. */
  chooseGuides({ size }: Population): Int32Array {
    const { random, parameters } = this.search;
    const hasMates = size > 1 && parameters.attraction !== 'none';
    return Int32Array.from({ length: size }, (_, own) =>
      hasMates ? (own + 1 + random.below(size - 1)) % size : NO_GUIDE,
    );
  }

  limitsAt(time: number): Float64Array {
    return limitsAt(this.search.problem, time);
  }

  settle(population: Population, results: readonly BatchResult[], { conditions, steps }: TimePlan): void {
    const { problem, random, budget } = this.search;
    const { ladder } = this;
    population.settle(results, (figures, first) => costAt(problem, conditions[ladder[0]].prices, figures, first));
    const costOf = (firefly: number, inPlaceOf: number) =>
      costAt(problem, conditions[inPlaceOf].prices, population.figures, firefly * this.figureCount);
    for (let rung = budget.iterations % 2; rung + 1 < ladder.length; rung += 2) {
      const [colder, hotter] = [ladder[rung], ladder[rung + 1]];
      const change = costOf(colder, hotter) + costOf(hotter, colder) - costOf(colder, colder) - costOf(hotter, hotter);
      if (change <= THRESHOLD_FACTORS[random.below(THRESHOLDS)]) ladder.splice(rung, 2, hotter, colder);
    }
    this.restartIfStuck(population, steps);
  }

  private restartIfStuck(population: Population, steps: number): void {
    const { problem, random } = this.search;
    const place = problem.machineCount + FIGURES.trueTardiness;
    const tardiness = minOf(population.figures.filter((_, at) => at % this.figureCount === place));
    this.progress.steps += steps * population.size;
    if (tardiness < this.progress.tardiness) this.progress = { tardiness, steps: 0 };
    if (this.progress.steps < PATIENCE * problem.jobCount ** 2) return;
    this.progress = { tardiness: Infinity, steps: 0 };
    const shuffled = (jobs: readonly number[], machine: number) => {
      const order = random.permutation(jobs.length).map((place) => jobs[place]);
      return timeSequence(problem, machine, order).violations > 0 ? jobs : order;
    };
    population.changeMales((tour) => toTour(problem, toSchedule(problem, tour).map(shuffled)));
  }
}
