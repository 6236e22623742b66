import type { Schedule } from '../../problem/problem.js';
import { classicBound } from '../../proof/lower-bound.js';
import type { Search } from '../algorithm.js';
import { campaignsOf } from './campaigns.js';
import { Climate, PLAIN, type Temper } from './climate.js';
import { type Ending, evolve } from './evolve.js';
import { greedyStart } from './greedy.js';
import { modelOf } from './model.js';
import { toSchedule, toTour } from './tour.js';

const CAMPAIGNS_SHARE = 0.5;
const TEMPERS: Record<string, Temper> = {
  /** Campaigns are too long to pack tightly, and a high price on that would hide the best order of them. */
  campaigns: { heat: 1, weight: 0.06, finalWeight: 0.5 },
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

/** The default search for a short makespan, which goes by the machines' loads alone. Where families matter, it first moves whole campaigns. */
export async function memeticSearch(search: Search, isDone?: () => boolean): Promise<void> {
  const { problem, monitor } = search;
  const campaigns = isDone || monitor.isSettled('makespan') ? undefined : campaignsOf(modelOf(problem));
  let temper = PLAIN;
  if (campaigns && classicBound(campaigns.problem) < Infinity) {
    const before = monitor.best;
    const { problem: coarse, expand } = campaigns;
    await monitor.spend(CAMPAIGNS_SHARE, () =>
      searchFrom({ ...search, problem: coarse }, [], TEMPERS.campaigns, { expand }),
    );
    if (monitor.best !== before) temper = TEMPERS.afterwards;
  }
  await searchFrom(search, monitor.bestSchedules, temper, { isDone });
}
