import type { Search } from '../algorithm.js';
import { Climate } from './climate.js';
import { evolve } from './evolve.js';
import { greedyStart } from './greedy.js';
import { modelOf } from './model.js';
import { toSchedule, toTour } from './tour.js';

/** The default search for a short makespan, which goes by the machines' loads alone. */
export async function memeticSearch(search: Search, isDone?: () => boolean): Promise<void> {
  const { problem, monitor } = search;
  const model = modelOf(problem);
  const greedy = greedyStart(model);
  monitor.consider(toSchedule(problem, greedy.tour));
  const known = monitor.bestSchedules.map((schedule) => toTour(problem, schedule));
  const seeds = known.length > 0 ? known : [greedy.tour];
  await evolve(
    search,
    new Climate(search, model, greedy.scale),
    seeds,
    (backend) => backend.chainRunner(model),
    isDone,
  );
}
