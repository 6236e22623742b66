import type { Problem } from '../../problem/problem.js';
import type { Search } from '../algorithm.js';
import { slackBelow } from './aim.js';
import { THRESHOLDS, thresholdTable } from './chain.js';
import { shareTable } from './courting.js';
import type { Course } from './evolve.js';
import { LOAD_COST, offsetsFor, type SearchModel, VIOLATION_COST } from './model.js';
import type { Appetite } from './pace.js';
import type { Population } from './population.js';
import { MachinePressure } from './pressure.js';
import { Restarts } from './restarts.js';
import { NO_TARGET } from './rings.js';
import type { GenerationPlan, Outcome } from './runner.js';

const GENERATIONS_PER_SHAKE = 8;
/** A wider population has seen all that it will in fewer steps each. */
const USUAL_POPULATION = 24;
/** Fireflies learn whole machines from each other, which is worth less where there are fewer than this. */
const MACHINES_TO_RECOMBINE = 12;

/**
 * Factors that fall from 1 to `least` with more than so many jobs to a machine. Loads are then easy to even out, so a
 * lower weight leaves the search freer to cut setups; and a hot start only undoes orders that take long to find.
 */
const EASING = { weight: { jobs: 8, least: 0.25 }, heat: { jobs: 12, least: 0.65 } };

const easing = ({ jobCount, machineCount }: Problem, { jobs, least }: typeof EASING.heat) =>
  Math.max(least, Math.min(1, (jobs * machineCount) / jobCount));

/** Factors on the parameters, for a part of a search. */
export interface Temper {
  heat: number;
  weight: number;
  finalWeight: number;
}

export const PLAIN: Temper = { heat: 1, weight: 1, finalWeight: 1 };

/** Until a feasible schedule is known, times do not matter, and now and then a step may add a forbidden changeover. */
function feasibilityThresholds(generation: number): Int32Array {
  const thresholds = new Int32Array(THRESHOLDS).fill(VIOLATION_COST / 2);
  if ((generation + 1) % GENERATIONS_PER_SHAKE === 0) thresholds[0] += VIOLATION_COST;
  return thresholds;
}

/** The conditions under which a generation searches: how hot it is, what it aims at, and what missing that costs. */
export class Climate implements Course<GenerationPlan> {
  readonly figureCount: number;
  readonly appetite: Appetite;
  private readonly pressure: MachinePressure;
  private readonly restarts: Restarts;
  private readonly shares: Int32Array;
  private size = 1;
  /** Of the males: a machine's load with its offset, and a job's work. */
  private means = { load: Infinity, job: 0 };

  /** @param scale The unit of temperature, in ticks. */
  constructor(
    private readonly search: Search,
    private readonly model: SearchModel,
    private readonly scale: number,
    private readonly temper = PLAIN,
  ) {
    const variety = Math.min(1, search.problem.machineCount / MACHINES_TO_RECOMBINE);
    this.appetite = { generations: 200, steps: 1, variety };
    this.figureCount = search.problem.machineCount;
    this.pressure = new MachinePressure(search.problem.machineCount);
    this.restarts = new Restarts(search.monitor, search.random, search.problem.jobCount);
    this.shares = shareTable(search.parameters);
  }

  plan(steps: number): GenerationPlan {
    const { monitor, parameters, problem, random } = this.search;
    const { restarts, shares, temper } = this;
    const first = easing(problem, EASING.heat) * parameters.temperature;
    const cooled = monitor.anneal(first, parameters.finalTemperature) * this.scale * temper.heat;
    const temperature = restarts.due(steps * Math.max(1, this.size / USUAL_POPULATION))
      ? monitor.makespan
      : cooled * restarts.stiffness;
    const ease = easing(problem, EASING.weight);
    const weight =
      restarts.stiffness *
      monitor.anneal(
        ease * temper.weight * parameters.weight,
        Math.sqrt(ease) * temper.finalWeight * parameters.finalWeight,
      );
    const common = { key: random.bits(), steps, shares, weights: this.pressure.weights(weight) };
    if (monitor.makespan === Infinity) {
      const thresholds = feasibilityThresholds(monitor.iterations);
      return { ...common, target: NO_TARGET, aim: NO_TARGET, offsets: new Int32Array(this.figureCount), thresholds };
    }
    const target = monitor.makespan - 1;
    return {
      ...common,
      target,
      offsets: offsetsFor(this.model.problem, target),
      aim:
        restarts.aim ??
        Math.round(target - slackBelow(monitor, target - this.means.load, this.means.job, monitor.fraction)),
      thresholds: thresholdTable((LOAD_COST * temperature) / 2 ** this.model.shift),
    };
  }

  limitsAt(time: number): Float64Array {
    return Float64Array.from(offsetsFor(this.model.problem, time), (offset) => time - offset);
  }

  settle(population: Population, outcomes: readonly Outcome[], { aim, weights, offsets }: GenerationPlan): void {
    const { jobCount, machineCount, ready } = this.model.loadProblem;
    // The offsets move with the target, so the females must not keep them.
    for (const { figures } of this.model.problem.downtime ? outcomes : [])
      for (let at = 0; at < figures.length; at++) figures[at] -= offsets[at % machineCount];
    population.settle(outcomes, (loads, first) => {
      let cost = 0;
      for (let machine = 0; machine < machineCount; machine++) {
        const load = loads[first + machine];
        cost +=
          LOAD_COST * Math.max(load, ready[machine]) + weights[machine] * Math.max(0, load + offsets[machine] - aim);
      }
      return cost / 2 ** this.model.shift;
    });

    this.size = population.size;
    const loads = population.figures;
    const lateCounts = new Float64Array(machineCount);
    let total = 0;
    for (let at = 0; at < loads.length; ) {
      for (let machine = 0; machine < machineCount; machine++, at++) {
        total += Math.max(loads[at], ready[machine]);
        if (loads[at] + offsets[machine] > aim) lateCounts[machine]++;
      }
    }
    const meanOffset = offsets.reduce((sum, offset) => sum + offset, 0) / machineCount;
    this.means = { load: total / loads.length + meanOffset, job: total / population.size / jobCount };
    this.pressure.observe(lateCounts.map((count) => count / population.size));
  }
}
