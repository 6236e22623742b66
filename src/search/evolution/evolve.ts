/** The loop of the memetic search: IFACL whose fireflies are schedules, and whose random step is a local search. */
import type { Schedule } from '../../problem/problem.js';
import type { Search } from '../algorithm.js';
import type { Backend } from '../backend.js';
import { proceed } from '../control/stop-rules.js';
import { type Tour, toSchedule } from '../local-search/tour.js';
import type { BackgroundTasks } from './background-tasks.js';
import { type BatchResult, bestRecord, type ChainRunner, type GenerationPlan } from './chain-runner.js';
import { LoadBalancer } from './load-balancer.js';
import { Population } from './population.js';
import { PopulationSizer, type SizingProfile } from './population-sizing.js';
import { chooseGuides, selectionFor } from './selection.js';

/** What a search adds to the firefly frame: the conditions of each generation, and what makes a firefly bright. */
export interface Strategy<Own extends GenerationPlan> {
  /** The numbers that a runner gives for each firefly. */
  readonly figureCount: number;
  readonly profile: SizingProfile;
  /** How many steps of the search by loads one of its own takes, for sharing work out under a count. */
  readonly stepWork?: number;
  /** In place of the firefly algorithm's own selection. */
  chooseGuides?(population: Population): Int32Array;
  plan(steps: number): Own;
  settle(population: Population, results: readonly BatchResult[], plan: Own): void;
  /** The figure with which each machine ends by `time`. */
  limitsAt(time: number): Float64Array;
}

export interface Evolution<Own extends GenerationPlan> {
  strategy: Strategy<Own>;
  seeds: readonly Tour[];
  openRunner(backend: Backend): Promise<ChainRunner<Own>>;
}

export interface EvolutionOptions {
  /** Opens the work that runs beside the generations. */
  background?(strategy: Strategy<GenerationPlan>): BackgroundTasks;
  isDone?(): boolean;
  /** Turns a schedule of the search's problem into one of the incumbent's. */
  expand?(schedule: Schedule): Schedule;
}

export async function evolve<Own extends GenerationPlan>(
  search: Search,
  { strategy, seeds, openRunner }: Evolution<Own>,
  { background: openBackground, isDone, expand = (schedule) => schedule }: EvolutionOptions,
): Promise<void> {
  const { problem, parameters, chosen, incumbent, budget, random } = search;
  const offer = (tour?: Tour) => tour && incumbent.consider(expand(toSchedule(problem, tour)));
  const balancer = await LoadBalancer.open(search, openRunner, { plan: strategy.plan(0), tour: seeds[0] });
  try {
    const sizer = new PopulationSizer(search, balancer, strategy.profile);
    const population = new Population(problem, strategy.figureCount, seeds, sizer.population);
    const background = openBackground?.(strategy);
    const tasks = background?.tasks ?? [];
    for (let progress = 0; !isDone?.() && (await proceed(search, sizer.population * sizer.steps)); sizer.adjust()) {
      const fractionBefore = budget.fraction;
      population.resize(sizer.population);
      Object.assign(parameters, { population: population.size }, selectionFor(population.size), chosen);
      const plan = strategy.plan(sizer.steps);
      const guides = strategy.chooseGuides?.(population) ?? chooseGuides(population, parameters, progress, random);
      const batch = population.batch(guides);
      const [, results] = await Promise.all([
        background?.run(plan.steps * population.size * (strategy.stepWork ?? 1), sizer.seconds),
        balancer.run(plan, batch),
      ]);
      const children = tasks.flatMap((task) => task.takeChild?.() ?? []);
      children.forEach(offer);
      if (!results) break;
      offer(bestRecord(results)?.tour);
      strategy.settle(population, results, plan);
      for (const task of tasks) task.feed?.(results);
      for (const child of children) population.replaceDimmest(child);
      budget.countIteration();
      progress = budget.fraction - fractionBefore;
    }
  } finally {
    balancer.close();
  }
}
