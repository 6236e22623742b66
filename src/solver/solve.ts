import { checkSchedule, type Plan } from '../problem/checker.js';
import { exactWork, solveExactly } from '../problem/exact.js';
import { lowerBound } from '../problem/lower-bound.js';
import { type Problem, type Schedule, toTicks, toUserTime } from '../problem/problem.js';
import { Random } from '../problem/random.js';
import { type Limits, Monitor } from '../search/monitor.js';
import { Devices } from './devices.js';
import { infeasible } from './infeasible.js';
import { resolveOptions, type Settings, type SolveOptions } from './options.js';
import type { Platform } from './platform.js';
import type { Result } from './result.js';
import { runSearch } from './run-search.js';

/** Work beside the search, in elementary steps per second of budget. Each takes a few hundredths of the run. */
const WORK_PER_SECOND = { exact: 3e8, bound: 1e7, polish: 1e6 };
/** Under a time limit, the clock also cuts the bound short. */
const BOUND_SHARE = 0.05;

/** What is left for the search, once time is set aside for stopping threads, polishing and checking. */
function searchSeconds(timeLimit: number): number {
  return Math.max(0.8 * timeLimit, timeLimit - 0.03 - 0.015 * Math.min(timeLimit, 15));
}

/** A run under a count must not depend on the clock, so it gets a fixed budget for the work beside the search. */
function budgetSeconds({ timeLimit = 10, iterations, evaluations }: Limits): number {
  return (iterations ?? evaluations) === undefined ? Math.min(timeLimit, 15) : 2;
}

const ticksOf = (problem: Problem, plan: Plan) => Math.round(toTicks(problem, plan.makespan));

function prepare(problem: Problem, { limits }: Settings, { start, onProgress }: SolveOptions): Monitor {
  const timeLimit = limits.timeLimit && searchSeconds(limits.timeLimit);
  const monitor = new Monitor(problem, { ...limits, timeLimit }, onProgress);
  if (start) monitor.offer(start, ticksOf(problem, checkSchedule(problem, start)));
  return monitor;
}

function bound(monitor: Monitor, { algorithm, parameters, limits }: Settings): void {
  const { problem } = monitor;
  const seconds = budgetSeconds(limits);
  if (parameters.exact && exactWork(problem) <= WORK_PER_SECOND.exact * Math.max(0.3, Math.min(seconds, 3))) {
    const optimum = solveExactly(problem);
    if (!optimum) throw infeasible(problem, true);
    monitor.offer(optimum.schedule, optimum.makespan);
    monitor.lowerBound = optimum.makespan;
    return;
  }
  const work = WORK_PER_SECOND.bound * seconds * algorithm.boundEffort;
  monitor.lowerBound = lowerBound(problem, work, monitor.counted ? Infinity : BOUND_SHARE * seconds);
  if (monitor.lowerBound === Infinity) throw infeasible(problem, true);
}

function polish(monitor: Monitor, { algorithm, limits }: Settings): Schedule {
  const schedule = monitor.bestSchedules.at(0);
  if (!schedule) throw infeasible(monitor.problem, false);
  // A run that stopped early has time to spare, and has had less of it to cut setups on the way.
  const spare = monitor.stopReason === 'optimal' ? 4 : 1;
  const work = spare * WORK_PER_SECOND.polish * budgetSeconds(limits);
  return algorithm.polish?.(monitor.problem, schedule, monitor.makespan, work) ?? schedule;
}

function check(monitor: Monitor, schedule: Schedule): Plan {
  const plan = checkSchedule(monitor.problem, schedule);
  const makespan = ticksOf(monitor.problem, plan);
  if (makespan > monitor.makespan || makespan < monitor.lowerBound) {
    throw new Error(
      `the checker finds ${makespan} ticks, outside the search's ${monitor.lowerBound} to ${monitor.makespan}`,
    );
  }
  monitor.offer(schedule, makespan);
  return plan;
}

export async function solveOn(platform: Platform, problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const settings = resolveOptions(options);
  const { name, parameters, chosen } = settings;
  const { seed = 1 } = options;

  const monitor = prepare(problem, settings, options);
  bound(monitor, settings);
  const task = { problem, parameters, chosen, monitor, random: new Random(seed) };
  const { warnings, ...where } = await runSearch(settings, task, new Devices(platform, options));
  const schedule = polish(monitor, settings);
  const plan = check(monitor, schedule);

  return {
    makespan: plan.makespan,
    lowerBound: toUserTime(problem, monitor.lowerBound),
    status: monitor.settled ? 'optimal' : 'feasible',
    stopReason: monitor.stopReason,
    algorithm: name,
    ...where,
    seed,
    parameters,
    seconds: monitor.seconds,
    iterations: monitor.iterations,
    evaluations: monitor.evaluations,
    machines: plan.machines,
    schedule,
    history: monitor.history,
    warnings,
  };
}
