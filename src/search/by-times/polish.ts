/** A short search on all aims and then the setups. It gives the best schedule that it meets, so never a worse one. */

import { type Aim, NO_SCORE, type Score } from '../../problem/aims.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import { randomBits } from '../../problem/random.js';
import type { Effort } from '../algorithm.js';
import { modelOf } from '../local-search/look-up-tables.js';
import { toSchedule, toTour } from '../local-search/tour.js';
import { meanChangeover } from './adaptive-cooling.js';
import { type TimeChain, timeChainOf } from './chain.js';
import { limitsAt, weightsOf } from './strategy.js';

/** Each aim outweighs the next by this. */
const RANK_STEP = 2 ** 12;
const LOOK_UPS_PER_STEP = 100;
const MOST_STEPS_PER_JOB = 400;
const STEPS_AT_A_TIME = 128;
/** The first temperature after a run that ended early, in mean changeovers. */
const WARMTH = 0.3;

/** Prices the aims by their rank, and nothing else. The makespan counts only beyond this one. */
export function followRanking(chain: TimeChain, aims: readonly Aim[], makespan: number): void {
  const { problem } = chain.model;
  const priceOf = (aim: Aim) => (aims.includes(aim) ? RANK_STEP ** (aims.length - 1 - aims.indexOf(aim)) : 0);
  chain.follow({
    prices: {
      setups: priceOf('setups'),
      processing: 0,
      tardiness: priceOf('tardiness'),
      overload: priceOf('makespan'),
    },
    weights: weightsOf(problem),
    limits: limitsAt(problem, makespan),
  });
}

export function polishByTimes(
  problem: Problem,
  schedule: Schedule,
  score: Score,
  given: readonly Aim[],
  effort: Effort,
): Schedule {
  if (effort.isOver()) return schedule;
  const { jobCount, machineCount } = problem;
  const chain = timeChainOf(modelOf(problem));
  const aims = [...new Set([...given, 'setups' as const])];
  followRanking(chain, aims, score.makespan);
  chain.sequences.open(toTour(problem, schedule));
  const steps = Math.min(MOST_STEPS_PER_JOB * jobCount, effort.work / (LOOK_UPS_PER_STEP + jobCount / machineCount));
  const hottest = effort.isEarly ? WARMTH * meanChangeover(problem, schedule) : 0;
  const best = { ...NO_SCORE };
  for (let done = 0; done === 0 || (done < steps && !effort.isOver()); done += STEPS_AT_A_TIME) {
    const temperature = hottest * Math.max(0, 1 - (2 * done) / steps);
    chain.run(randomBits(0, done), { steps: STEPS_AT_A_TIME, temperature, aims }, best);
  }
  return toSchedule(problem, chain.record);
}
