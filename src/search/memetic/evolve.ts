import type { Schedule } from '../../problem/problem.js';
import type { Search } from '../algorithm.js';
import type { Backend } from '../backend.js';
import { Sidelines } from '../sidelines.js';
import { Brood } from './brood.js';
import { chooseGuides, selectionFor } from './courting.js';
import { Crew } from './crew.js';
import { modelOf } from './model.js';
import { type Appetite, Pace } from './pace.js';
import { Population } from './population.js';
import { bestRecord, type ChainRunner, type Outcome, type Plan } from './runner.js';
import { type Tour, toSchedule } from './tour.js';

/** What a search adds to the firefly frame: the conditions of each generation, and what makes a firefly bright. */
export interface Course<Own extends Plan> {
  /** The numbers that a runner gives for each firefly. */
  readonly figureCount: number;
  readonly appetite: Appetite;
  plan(steps: number): Own;
  settle(population: Population, outcomes: readonly Outcome[], plan: Own): void;
  /** The figure with which each machine ends by `time`. */
  limitsAt(time: number): Float64Array;
}

export interface Ending {
  isDone?(): boolean;
  /** Turns a schedule of the search's problem into one of the monitor's. */
  expand?(schedule: Schedule): Schedule;
}

/** IFACL whose fireflies are schedules, and whose random step is an annealed local search. */
export async function evolve<Own extends Plan>(
  search: Search,
  course: Course<Own>,
  seeds: readonly Tour[],
  openRunner: (backend: Backend) => Promise<ChainRunner<Own>>,
  { isDone = () => false, expand = (schedule) => schedule }: Ending = {},
): Promise<void> {
  const { problem, parameters, chosen, monitor, random, cpu, proof } = search;
  const offer = (tour?: Tour) => tour && monitor.consider(expand(toSchedule(problem, tour)));
  const crew = await Crew.gather(search, openRunner, { plan: course.plan(0), tour: seeds[0] });
  try {
    const pace = new Pace(search, crew, course.appetite);
    const population = new Population(problem, course.figureCount, seeds, pace.population);
    const brood = new Brood(search, modelOf(problem), (time) => course.limitsAt(time));
    const sidelines = new Sidelines(monitor, cpu?.threads ?? 0, proof ? [proof, brood] : [brood]);
    for (let progress = 0; !isDone() && (await monitor.proceed(pace.population * pace.steps)); pace.adjust()) {
      const fractionBefore = monitor.fraction;
      population.resize(pace.population);
      Object.assign(parameters, { population: population.size }, selectionFor(population.size), chosen);
      const plan = course.plan(pace.steps);
      const batch = population.batch(chooseGuides(population, parameters, progress, random));
      const [, outcomes] = await Promise.all([
        sidelines.run(plan.steps * population.size, pace.seconds),
        crew.run(plan, batch),
      ]);
      const child = brood.takeChild();
      offer(child);
      if (!outcomes) break;
      offer(bestRecord(outcomes)?.tour);
      course.settle(population, outcomes, plan);
      brood.feed(outcomes);
      if (child) population.welcome(child);
      monitor.countIteration();
      progress = monitor.fraction - fractionBefore;
    }
  } finally {
    crew.close();
  }
}
