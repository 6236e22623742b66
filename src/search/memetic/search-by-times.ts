/** The default search for what loads do not tell: releases, lateness and setups. It pursues the present aim. */

import type { Problem, Schedule } from '../../problem/problem.js';
import { scoreOf } from '../../problem/timing.js';
import type { SearchWithThreads } from '../algorithm.js';
import { greedyStart } from '../by-loads/greedy.js';
import { searchByLoads } from '../by-loads/search.js';
import type { TimePlan } from '../by-times/chain.js';
import { dispatchedSchedule } from '../by-times/dispatching-rules.js';
import { TimeStrategy } from '../by-times/strategy.js';
import { TardinessAnnealing } from '../by-times/tardiness/annealing.js';
import { ParallelTempering } from '../by-times/tardiness/tempering.js';
import type { EvolutionOptions, Strategy } from '../evolution/evolve.js';
import { evolve } from '../evolution/evolve.js';
import { modelOf } from '../local-search/look-up-tables.js';
import { toSchedule, toTour } from '../local-search/tour.js';
import { campaignsFirst } from './campaigns-first.js';
import { jobsHeldBack, postponeWaiting } from './few-releases.js';
import { backgroundOf, memeticSearch } from './memetic.js';

/** Where single jobs take up the annealing from campaigns, from 0 to 1. */
const PHASE_AFTER_CAMPAIGNS = 0.85;

/** Where releases hold back fewer jobs than this, the search by loads, which is far stronger, gets this share first. */
const FEW_RELEASES = { jobs: 6, share: 0.9 };

/** The greedy schedule, which may have forbidden changeovers, and those of the dispatching rules. */
const firstSchedules = (problem: Problem) => [
  toSchedule(problem, greedyStart(modelOf(problem)).tour),
  ...[dispatchedSchedule(problem, 'release'), problem.dues && dispatchedSchedule(problem, 'due')].filter(
    (schedule) => schedule !== undefined,
  ),
];

function evolveFrom(
  search: SearchWithThreads,
  strategy: Strategy<TimePlan>,
  start: Schedule,
  options?: EvolutionOptions,
) {
  const { problem, cpu } = search;
  const evolution = { strategy, seeds: [toTour(problem, start)], openRunner: () => cpu.timeRunner(modelOf(problem)) };
  return evolve(search, evolution, { background: backgroundOf(search), ...options });
}

function searchFrom(search: SearchWithThreads, start: Schedule, phase: number, expand?: EvolutionOptions['expand']) {
  const strategy = new TimeStrategy(search, start, greedyStart(modelOf(search.problem)).scale, phase);
  return evolveFrom(search, strategy, start, { expand });
}

async function searchForTardiness(search: SearchWithThreads): Promise<void> {
  const { incumbent, budget } = search;
  const annealing = new TardinessAnnealing(search);
  // The proof's first multipliers come from the best schedule, and are as good as that. So it waits, unless a gap is asked for.
  const background = budget.limits.gap === undefined ? undefined : backgroundOf(search);
  await evolveFrom(search, annealing, incumbent.schedules[0], { background, isDone: () => annealing.phase === 1 });
  if (annealing.phase === 1) await evolveFrom(search, new ParallelTempering(search), incumbent.schedules[0]);
}

export async function timedSearch(search: SearchWithThreads): Promise<void> {
  const { problem, incumbent, budget, aim, held } = search;
  if (held.length === 0) for (const schedule of firstSchedules(problem)) incumbent.consider(schedule);
  // No move here makes a forbidden changeover, so none mends one either.
  const isDone = () => incumbent.schedules.length > 0;
  if (!isDone()) await searchByLoads(search, [], { isDone, background: backgroundOf(search) });
  if (!isDone()) return;
  if (held.length === 0 && aim === 'tardiness') return searchForTardiness(search);
  if (held.length === 0 && aim === 'makespan' && jobsHeldBack(problem, incumbent.bounds.makespan) < FEW_RELEASES.jobs) {
    await budget.spend(FEW_RELEASES.share, () =>
      memeticSearch(search, (schedule) => postponeWaiting(problem, schedule)),
    );
    return searchFrom(search, incumbent.schedules[0], PHASE_AFTER_CAMPAIGNS);
  }
  const hasCampaigns = await campaignsFirst(search, async (coarse, expand) => {
    const makespanOf = (schedule: Schedule) => scoreOf(coarse.problem, schedule)?.makespan ?? Infinity;
    const [start] = firstSchedules(coarse.problem)
      .filter((schedule) => makespanOf(schedule) < Infinity)
      .sort((a, b) => makespanOf(a) - makespanOf(b));
    if (start) await searchFrom(coarse, start, 0, expand);
  });
  await searchFrom(search, incumbent.schedules[0], hasCampaigns ? PHASE_AFTER_CAMPAIGNS : 0);
}
