import type { Search } from '../algorithm.js';
import type { CpuBackend } from '../backend.js';
import { evolve } from '../memetic/evolve.js';
import { greedyStart } from '../memetic/greedy.js';
import { memeticSearch } from '../memetic/memetic.js';
import { modelOf } from '../memetic/model.js';
import { toSchedule, toTour } from '../memetic/tour.js';
import { TimelineCourse } from './course.js';
import { dispatchedSchedules } from './start.js';

/** The default search for what loads do not tell: releases, lateness and setups. It pursues the monitor's present aim. */
export async function timelineSearch(search: Search & { backend: CpuBackend }): Promise<void> {
  const { problem, monitor, backend } = search;
  const model = modelOf(problem);
  const greedy = greedyStart(model);
  if (monitor.held.length === 0)
    for (const schedule of [toSchedule(problem, greedy.tour), ...dispatchedSchedules(model)])
      monitor.consider(schedule);
  // No move here makes a forbidden changeover, so none mends one either.
  if (monitor.bestSchedules.length === 0) await memeticSearch(search, () => monitor.bestSchedules.length > 0);
  const [best] = monitor.bestSchedules;
  if (!best) return;
  const course = new TimelineCourse(search, greedy.scale);
  await evolve(search, course, [toTour(problem, best)], () => backend.timelineRunner(model));
}
