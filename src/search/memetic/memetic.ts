/**
 * The default search for a short makespan, which goes by the machines' loads alone. Where families matter, it first
 * moves whole campaigns.
 */

import type { Aim, Score } from '../../problem/aims.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import { hasFamilies } from '../../problem/problem.js';
import { hasDates } from '../../problem/timing.js';
import type { Effort, SearchWithThreads } from '../algorithm.js';
import { polishByLoads } from '../by-loads/polish.js';
import { searchByLoads } from '../by-loads/search.js';
import { PLAIN, type StageFactors } from '../by-loads/strategy.js';
import { polishByTimes } from '../by-times/polish.js';
import { BackgroundTasks } from '../evolution/background-tasks.js';
import type { GenerationPlan } from '../evolution/chain-runner.js';
import type { Strategy } from '../evolution/evolve.js';
import { Recombination } from '../recombination/recombination.js';
import { campaignsFirst } from './campaigns-first.js';

const STAGES: Record<string, StageFactors> = {
  /** Campaigns are too long to pack tightly, and a high price on that would hide the best order of them. */
  campaigns: { heat: 0.3, weight: 0.01, finalWeight: 0.3 },
  /** Single jobs then even the loads out, and must not melt the campaigns. */
  afterwards: { ...PLAIN, heat: 0.2 },
};

/** The proof and the recombination take turns on one thread. */
export const backgroundOf = (search: SearchWithThreads) => (strategy: Strategy<GenerationPlan>) => {
  const recombination = new Recombination(search, (time) => strategy.limitsAt(time));
  return new BackgroundTasks(search.budget, search.cpu.threads, [search.proof ?? [], recombination].flat());
};

/** @param mend Sees each schedule before the incumbent does. */
export async function memeticSearch(search: SearchWithThreads, mend = (schedule: Schedule) => schedule): Promise<void> {
  const hasCampaigns = await campaignsFirst(search, (coarse, expand) =>
    searchByLoads(
      coarse,
      [],
      { expand: (schedule) => mend(expand(schedule)), background: backgroundOf(coarse) },
      STAGES.campaigns,
    ),
  );
  const factors = hasCampaigns ? STAGES.afterwards : PLAIN;
  await searchByLoads(search, search.incumbent.schedules, { expand: mend, background: backgroundOf(search) }, factors);
}

/** Cuts the setups that no aim depends on. Only the search that times its moves knows dates, and moves whole runs. */
export function polish(
  problem: Problem,
  schedule: Schedule,
  score: Score,
  aims: readonly Aim[],
  effort: Effort,
): Schedule {
  if (hasDates(problem) || aims.length > 1) return polishByTimes(problem, schedule, score, aims, effort);
  const polished = polishByLoads(problem, schedule, score.makespan, effort);
  return effort.isEarly && hasFamilies(problem) ? polishByTimes(problem, polished, score, aims, effort) : polished;
}
