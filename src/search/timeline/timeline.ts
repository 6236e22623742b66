import { type Aim, NO_SCORE, type Score } from '../../problem/aims.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import type { Search } from '../algorithm.js';
import type { CpuBackend } from '../backend.js';
import { evolve } from '../memetic/evolve.js';
import { greedyStart } from '../memetic/greedy.js';
import { memeticSearch } from '../memetic/memetic.js';
import { modelOf } from '../memetic/model.js';
import { toSchedule, toTour } from '../memetic/tour.js';
import { timelineChainOf } from './chain.js';
import { limitsAt, TimelineCourse } from './course.js';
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

/** Each aim outweighs the next by this. */
const RANK_STEP = 2 ** 12;
const LOOK_UPS_PER_STEP = 100;

/** A plain descent on all aims and then the setups, in about `work` table look-ups. */
export function tidyTimeline(
  problem: Problem,
  schedule: Schedule,
  score: Score,
  given: readonly Aim[],
  work: number,
): Schedule {
  const chain = timelineChainOf(modelOf(problem));
  const aims = [...new Set([...given, 'setups' as const])];
  const priceOf = (aim: Aim) => (aims.includes(aim) ? RANK_STEP ** (aims.length - 1 - aims.indexOf(aim)) : 0);
  chain.follow({
    prices: {
      setups: priceOf('setups'),
      processing: 0,
      tardiness: priceOf('tardiness'),
      overload: priceOf('makespan'),
    },
    weights: problem.dues?.weights ?? new Float64Array(problem.jobCount),
    limits: limitsAt(problem, score.makespan),
  });
  chain.lines.open(toTour(problem, schedule));
  const steps = Math.min(400 * problem.jobCount, work / (LOOK_UPS_PER_STEP + problem.jobCount / problem.machineCount));
  chain.run(0, { steps: Math.ceil(steps), temperature: 0, aims }, { ...NO_SCORE });
  return toSchedule(problem, chain.record);
}
