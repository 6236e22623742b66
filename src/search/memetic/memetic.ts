import type { Schedule } from '../../problem/problem.js';
import type { Search } from '../algorithm.js';
import { Climate, PLAIN, type Temper } from './climate.js';
import { type Ending, evolve } from './evolve.js';
import { greedyStart } from './greedy.js';
import { modelOf } from './model.js';
import { campaignsFirst } from './stages.js';
import { toSchedule, toTour } from './tour.js';

const TEMPERS: Record<string, Temper> = {
  /** Campaigns are too long to pack tightly, and a high price on that would hide the best order of them. */
  campaigns: { heat: 0.3, weight: 0.01, finalWeight: 0.3 },
  /** Single jobs then even the loads out, and must not melt the campaigns. */
  afterwards: { ...PLAIN, heat: 0.2 },
};

async function searchFrom(search: Search, known: readonly Schedule[], temper: Temper, ending: Ending): Promise<void> {
  const { problem, monitor } = search;
  const model = modelOf(problem);
  const greedy = greedyStart(model);
  const first = toSchedule(problem, greedy.tour);
  monitor.consider(ending.expand?.(first) ?? first);
  const seeds = known.length > 0 ? known.map((schedule) => toTour(problem, schedule)) : [greedy.tour];
  await evolve(
    search,
    new Climate(search, model, greedy.scale, temper),
    seeds,
    (backend) => backend.chainRunner(model),
    ending,
  );
}

/**
 * The default search for a short makespan, which goes by the machines' loads alone. Where families matter, it first
 * moves whole campaigns.
 */
export async function memeticSearch(search: Search, isDone?: () => boolean): Promise<void> {
  const hasCampaigns =
    !isDone &&
    (await campaignsFirst(search, (coarse, expand) => searchFrom(coarse, [], TEMPERS.campaigns, { expand })));
  await searchFrom(search, search.monitor.bestSchedules, hasCampaigns ? TEMPERS.afterwards : PLAIN, { isDone });
}
