/** Puts a price on each move, and looks for the plan that is best with its moves paid for, by simulated annealing. */

import { type Aim, NO_SCORE, type Score, toUserFigure } from '../problem/aims.js';
import { geometric, mean } from '../problem/arithmetic.js';
import { checkScore } from '../problem/checker.js';
import { mayRun, type Problem, processingTime, type Schedule } from '../problem/problem.js';
import { Random } from '../problem/random.js';
import { leastOverMachines, timeSequence } from '../problem/timing.js';
import { randomBusyMachine } from '../search/random-moves.js';
import { type RestoringTime, spending } from './allowance.js';
import { type Homes, MOVE_WEIGHT, moveBlock, tryMove, upsetOn } from './moves.js';
import type { TakenPlan } from './take-over.js';

/** By default a move to another machine must gain this share of a typical job's time. Lateness adds up over many jobs. */
const NOTICEABLE: Record<Aim, number> = { makespan: 0.1, setups: 0.1, tardiness: 1 };
/** In prices of a move. */
const TEMPERATURE = { first: 0.7, last: 0.08 };
/** A small problem is settled long before its time is up. */
const stepsFor = ({ jobCount }: Problem) => 200 + 30 * jobCount ** 2;
/** The share of steps that move jobs at random. Most others lead back to the earlier plan. */
const BLOCK_SHARE = 0.7;

/** In the whole numbers of a score. */
interface Prices {
  /** Of a move to another machine. One along the same machine costs half. */
  move: number;
  /** Of an order's being late at all, which is noticed however little it is. */
  late: number;
}

/** @param minGain In the aim's own units. */
function pricesOf(problem: Problem, aim: Aim, minGain?: number): Prices {
  if (minGain !== undefined) return { move: minGain / toUserFigure(problem, aim, 1), late: 0 };
  const time = mean(problem.jobNames.map((_, job) => leastOverMachines(problem, job, processingTime)));
  if (aim !== 'tardiness' || !problem.dues) return { move: NOTICEABLE[aim] * time, late: 0 };
  const move = NOTICEABLE[aim] * time * mean(problem.dues.weights);
  return { move, late: move };
}

interface Goal {
  aim: Aim;
  prices: Prices;
  /** No plan may pass these. */
  limits: Score;
  /** No makespan counts as less. */
  leastMakespan: number;
}

type Measured = ReturnType<typeof timeSequence> & { upset: number };

function costOf(machines: readonly Measured[], { aim, prices, limits, leastMakespan }: Goal) {
  const sum = { makespan: leastMakespan, tardiness: 0, setups: 0, late: 0, upset: 0, excess: 0 };
  for (const { makespan, tardiness, setups, late, upset } of machines) {
    sum.makespan = Math.max(sum.makespan, makespan);
    sum.excess += Math.max(0, makespan - leastMakespan);
    sum.tardiness += tardiness;
    sum.setups += setups;
    sum.late += late;
    sum.upset += upset;
  }
  const isAllowed = sum.makespan <= limits.makespan && sum.tardiness <= limits.tardiness && sum.setups <= limits.setups;
  // A gain that only equals its price is taken, and of equal plans the one with fewer changeovers.
  const paid = (0.999 * prices.move * sum.upset) / MOVE_WEIGHT + prices.late * sum.late + 1e-6 * sum.setups;
  const cost = isAllowed ? sum[aim] + paid : Infinity;
  // The makespan alone does not tell when one of two last machines ends sooner.
  return { cost, guide: aim === 'makespan' ? cost + (0.5 * sum.excess) / machines.length : cost };
}

/** @param progressAfter Is told how many jobs were timed, and gives the share of the time that is spent. */
function anneal(problem: Problem, from: Schedule, homes: Homes, goal: Goal, progressAfter: (work: number) => number) {
  const random = new Random(1);
  let schedule = from.map((sequence) => [...sequence]);
  let machines = schedule.map((sequence, machine) => ({
    ...timeSequence(problem, machine, sequence),
    upset: upsetOn(homes, machine, sequence),
  }));
  let { cost, guide } = costOf(machines, goal);
  let best = { schedule: from, cost };
  const steps = cost < Infinity ? stepsFor(problem) : 0;
  for (let step = 0, work = 0; step < steps; step++) {
    const progress = Math.max(step / steps, progressAfter(work));
    if (progress >= 1) break;
    const trial = schedule.slice();
    const [source, draw] = [randomBusyMachine(trial, random), random.fraction()];
    if (draw < BLOCK_SHARE) moveBlock(problem, trial, source, random);
    else tryMove(problem, trial, homes, source, random);
    const changed = [...trial.keys()].filter((machine) => trial[machine] !== schedule[machine]);
    work = changed.reduce((sum, machine) => sum + trial[machine].length, 10 + problem.machineCount);
    if (changed.some((machine) => trial[machine].some((job) => !mayRun(problem, machine, job)))) continue;
    const after = machines.slice();
    for (const machine of changed)
      after[machine] = Object.assign(timeSequence(problem, machine, trial[machine]), { upset: 0 });
    const temperature = goal.prices.move * geometric(TEMPERATURE.first, TEMPERATURE.last, progress);
    const most = guide - temperature * Math.log(1 - random.fraction());
    // Most moves fail even before the dearer count of what they upset.
    if (changed.some((machine) => after[machine].violations > 0) || costOf(after, goal).guide > most) continue;
    for (const machine of changed) after[machine].upset = upsetOn(homes, machine, trial[machine]);
    const next = costOf(after, goal);
    if (next.guide > most) continue;
    [schedule, machines, { cost, guide }] = [trial, after, next];
    if (cost < best.cost) best = { schedule, cost };
  }
  return best;
}

/**
 * Goes through the aims in their order, from the earlier plan and from the best one found. The result is never worse
 * than the earlier plan, nor later than both.
 * @param target By the first aim. It is kept to where the best plan meets it.
 */
export function calmest(
  { remainder, start, match }: TakenPlan,
  found: Schedule,
  asked: readonly Aim[],
  { minGain, target = Infinity, effort }: { minGain?: number; target?: number; effort: RestoringTime },
): Schedule {
  const { problem, settled } = remainder;
  const homes = remainder.jobs.map((job) => match.homes[job]);
  if (!start || minGain === 0 || found.every((sequence, machine) => upsetOn(homes, machine, sequence) === 0))
    return found;
  const scoreOf = (schedule: Schedule): Score => {
    const score = checkScore(problem, schedule);
    return { ...score, makespan: Math.max(score.makespan, settled.makespan) };
  };
  const [earlier, best] = [start, found].map(scoreOf);
  const limits = { ...NO_SCORE, tardiness: Math.max(earlier.tardiness, best.tardiness) };
  const wanted = target / toUserFigure(problem, asked[0], 1);
  limits[asked[0]] = Math.min(earlier[asked[0]], Math.max(wanted, best[asked[0]]));
  let calm = start;
  for (const aim of asked) {
    // While the aims before it are no better than they were, this one may not be worse.
    if (asked.slice(0, asked.indexOf(aim)).every((before) => limits[before] >= earlier[before]))
      limits[aim] = Math.min(limits[aim], earlier[aim]);
    const leastMakespan = aim === 'makespan' ? Math.min(best.makespan, limits.makespan) : settled.makespan;
    const goal = { aim, prices: pricesOf(problem, aim, minGain), limits, leastMakespan };
    const [one, other] = [calm, found].map((from) =>
      anneal(problem, from, homes, goal, spending(effort, 0.5 / asked.length)),
    );
    calm = (one.cost <= other.cost ? one : other).schedule;
    limits[aim] = scoreOf(calm)[aim];
  }
  return calm;
}
