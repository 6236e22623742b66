import type { Search } from '../algorithm.js';
import { aimFor } from './aim.js';
import { THRESHOLDS, thresholdTable } from './chain.js';
import { shareTable } from './courting.js';
import { LOAD_COST, type SearchModel, VIOLATION_COST } from './model.js';
import type { Population } from './population.js';
import { MachinePressure } from './pressure.js';
import { Restarts } from './restarts.js';
import { NO_TARGET } from './rings.js';
import type { GenerationPlan } from './runner.js';

const GENERATIONS_PER_SHAKE = 8;

/** Until a feasible schedule is known, times do not matter, and now and then a step may add a forbidden changeover. */
function feasibilityThresholds(generation: number): Int32Array {
  const thresholds = new Int32Array(THRESHOLDS).fill(VIOLATION_COST / 2);
  if ((generation + 1) % GENERATIONS_PER_SHAKE === 0) thresholds[0] += VIOLATION_COST;
  return thresholds;
}

/** The conditions under which a generation searches: how hot it is, what it aims at, and what missing that costs. */
export class Climate {
  private readonly pressure: MachinePressure;
  private readonly restarts: Restarts;
  private readonly shares: Int32Array;
  private meanLoad = Infinity;

  /** @param scale The unit of temperature, in ticks. */
  constructor(
    private readonly search: Search,
    private readonly model: SearchModel,
    private readonly scale: number,
  ) {
    this.pressure = new MachinePressure(search.problem.machineCount);
    this.restarts = new Restarts(search.monitor, search.random);
    this.shares = shareTable(search.parameters);
  }

  plan(steps: number): GenerationPlan {
    const { monitor, parameters, random } = this.search;
    const { restarts, shares } = this;
    const cooled = monitor.anneal(parameters.temperature, parameters.finalTemperature) * this.scale;
    const temperature = restarts.due(steps) ? monitor.makespan : cooled * restarts.stiffness;
    const weight = restarts.stiffness * monitor.anneal(parameters.weight, parameters.finalWeight);
    const common = { key: random.bits(), steps, shares, weights: this.pressure.weights(weight) };
    if (monitor.makespan === Infinity) {
      return { ...common, target: NO_TARGET, aim: NO_TARGET, thresholds: feasibilityThresholds(monitor.iterations) };
    }
    return {
      ...common,
      target: monitor.makespan - 1,
      aim: restarts.aim ?? aimFor(monitor, this.meanLoad),
      thresholds: thresholdTable((LOAD_COST * temperature) / 2 ** this.model.shift),
    };
  }

  observe(population: Population, { aim }: GenerationPlan): void {
    const { meanLoad, lateShares } = population.census(aim);
    this.meanLoad = meanLoad;
    this.pressure.observe(lateShares);
  }
}
