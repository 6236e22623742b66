import type { Search } from '../algorithm.js';
import { Climate } from './climate.js';
import { chooseGuides, selectionFor } from './courting.js';
import { Crew } from './crew.js';
import { greedyStart } from './greedy.js';
import { modelOf } from './model.js';
import { Pace } from './pace.js';
import { Population } from './population.js';
import { bestRecord } from './runner.js';
import { toSchedule, toTour } from './tour.js';

/** IFACL whose fireflies are schedules, and whose random step is an annealed local search. */
export async function memeticSearch(search: Search): Promise<void> {
  const { problem, parameters, chosen, monitor, random } = search;
  const model = modelOf(problem);
  const greedy = greedyStart(model);
  monitor.offer(toSchedule(problem, greedy.tour), greedy.makespan);
  const known = monitor.bestSchedules.map((schedule) => toTour(problem, schedule));

  const climate = new Climate(search, model, greedy.scale);
  const crew = await Crew.gather(search, model, { plan: climate.plan(0), tour: greedy.tour });
  try {
    const pace = new Pace(search, crew);
    const population = new Population(model, known.length > 0 ? known : [greedy.tour], pace.population);
    for (let progress = 0; await monitor.proceed(pace.population * pace.steps); pace.adjust()) {
      const fractionBefore = monitor.fraction;
      population.resize(pace.population);
      Object.assign(parameters, { population: population.size }, selectionFor(population.size), chosen);
      const plan = climate.plan(pace.steps);
      const outcomes = await crew.run(plan, population.batch(chooseGuides(population, parameters, progress, random)));
      if (!outcomes) break;
      const record = bestRecord(outcomes);
      if (record) monitor.offer(toSchedule(problem, record.tour), record.makespan);
      population.settle(outcomes, plan);
      climate.observe(population, plan);
      monitor.countIteration();
      progress = monitor.fraction - fractionBefore;
    }
  } finally {
    crew.close();
  }
}
