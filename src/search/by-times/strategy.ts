/**
 * The prices and the temperature with which a generation pursues the present aim, while it holds the earlier ones. All work
 * has a price too, which guides the search. Tardiness as the first aim has strategies of its own.
 */

import type { Aim } from '../../problem/aims.js';
import { clamp, mean, sumOf } from '../../problem/arithmetic.js';
import { workBy } from '../../problem/calendar.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import type { Search } from '../algorithm.js';
import { shareTable } from '../evolution/attraction.js';
import type { BatchResult } from '../evolution/chain-runner.js';
import type { Strategy } from '../evolution/evolve.js';
import type { Population } from '../evolution/population.js';
import { slackBelow } from '../local-search/soft-limit.js';
import { AdaptiveCooling, meanChangeover } from './adaptive-cooling.js';
import { AnnealingCycle } from './annealing-cycle.js';
import { costAt, FIGURES, figureCount, MOVES_PER_STEP, type TimePlan } from './chain.js';
import type { Prices } from './move-evaluation.js';

/** In ticks of work, hot and cold: a tick late at the mean weight, and a tick beyond the limit. */
const PRICES = { tardiness: [0.15, 5], makespan: [2, 6] } as const;
/** How the price of the aims that are held follows whether most fireflies keep them. */
const STRICTNESS = { rise: 1.3, fall: 0.9, least: 0.01, most: 1e6 };

export const limitsAt = ({ ready, downtime }: Problem, time: number) =>
  Float64Array.from(ready, (_, machine) => workBy(downtime, machine, time));

export const weightsOf = ({ dues, jobCount }: Problem) => dues?.weights ?? new Float64Array(jobCount);
export const meanWeightOf = (problem: Problem) => mean(weightsOf(problem).filter((weight) => weight > 0)) || 1;

export class TimeStrategy implements Strategy<TimePlan> {
  readonly figureCount: number;
  readonly profile = { generations: 500, steps: 16, variety: 1 };
  private readonly shares: Int32Array;
  private readonly meanWeight: number;
  private readonly cycle: AnnealingCycle;
  private readonly cooling: AdaptiveCooling;
  private strictness = 1;
  /** Of the males: a machine's end in working time, and a job's work. */
  private means = { end: Infinity, job: 0 };

  /**
   * @param scale The first temperature, in ticks.
   * @param phase Where its first annealing begins, from 0 to 1.
   */
  constructor(
    private readonly search: Search,
    start: Schedule,
    scale: number,
    phase: number,
  ) {
    const { problem, parameters } = search;
    this.meanWeight = meanWeightOf(problem);
    this.figureCount = figureCount(problem);
    this.shares = shareTable(parameters);
    this.cycle = new AnnealingCycle(search, phase);
    this.cooling = new AdaptiveCooling(search, this.cycle, meanChangeover(problem, start), (1 - phase) * scale);
  }

  plan(steps: number): TimePlan {
    const { incumbent, random } = this.search;
    return {
      ...{ key: random.bits(), steps, shares: this.shares, aims: incumbent.aims, best: incumbent.score },
      method: 'blocks',
      changeover: this.cooling.changeover,
      conditions: [{ temperature: this.cooling.temperature, prices: this.prices() }],
      weights: weightsOf(this.search.problem),
      limits: this.limits(),
    };
  }

  limitsAt(time: number): Float64Array {
    return limitsAt(this.search.problem, time);
  }

  settle(
    population: Population,
    results: readonly BatchResult[],
    { conditions: [{ prices }], limits, steps }: TimePlan,
  ): void {
    const { incumbent, held, problem } = this.search;
    const { machineCount } = problem;
    const overloadAt = (figures: Float64Array, first: number) =>
      limits.reduce((sum, limit, machine) => sum + Math.max(0, figures[first + machine] - limit), 0);
    population.settle(
      results,
      (figures, first) => costAt(problem, prices, figures, first) + prices.overload * overloadAt(figures, first),
    );

    const { figures, size } = population;
    let [climbs, strays, ends, work] = [0, 0, 0, 0];
    for (let first = 0; first < figures.length; first += this.figureCount) {
      const totals = first + machineCount;
      const misses = (aim: Aim) =>
        aim === 'makespan'
          ? overloadAt(figures, first) > 0
          : figures[totals + FIGURES[aim === 'setups' ? aim : 'trueTardiness']] > incumbent.score[aim];
      climbs += figures[totals + FIGURES.climbs];
      strays += Number(held.some(misses));
      for (let at = first; at < totals; at++) ends += figures[at];
      work += figures[totals + FIGURES.setups] + figures[totals + FIGURES.processing];
    }
    this.means = { end: ends / size / machineCount, job: work / size / problem.jobCount };
    const strictness = this.strictness * (strays > size / 2 ? STRICTNESS.rise : STRICTNESS.fall);
    this.strictness = clamp(strictness, STRICTNESS.least, STRICTNESS.most);
    const delayOfMachine = (prices.tardiness * this.meanWeight * problem.jobCount) / machineCount;
    const priceOfJob = this.means.job * (prices.setups + prices.overload + delayOfMachine);
    this.cooling.observe(climbs, steps * size * MOVES_PER_STEP, priceOfJob);
    if (!this.cycle.advance(steps)) return;
    this.cooling.reheat();
    population.forgetFemales();
  }

  private prices(): Prices {
    const { cycle, strictness } = this;
    const { aim, held } = this.search;
    const priceOf = (of: keyof typeof PRICES) =>
      of === aim ? cycle.anneal(PRICES[of]) * cycle.penaltyScale : held.includes(of) ? strictness : 0;
    return {
      setups: held.includes('setups') ? 1 + strictness : 1,
      processing: aim === 'setups' || held.includes('setups') ? 0 : 1,
      tardiness: priceOf('tardiness') / this.meanWeight,
      overload: priceOf('makespan'),
    };
  }

  private limits(): Float64Array {
    const { incumbent, aim, problem } = this.search;
    if (aim !== 'makespan') return limitsAt(problem, incumbent.makespan);
    const limits = limitsAt(problem, incumbent.makespan - 1);
    const room = sumOf(limits) / limits.length - this.means.end;
    const { depth, phase } = this.cycle;
    const slack = Math.max(
      depth * (incumbent.makespan - 1 - incumbent.bounds.makespan),
      slackBelow(incumbent, room, this.means.job, phase),
    );
    return limits.map((limit) => limit - slack);
  }
}
