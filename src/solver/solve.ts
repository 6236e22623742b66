/** `solve` in its stages: the exact methods, the cheap bounds, the search, polishing and the checker. */

import { compareScores, requireDueDates } from '../problem/aims.js';
import { clamp } from '../problem/arithmetic.js';
import { checkPlan, checkScore, type Plan } from '../problem/checker.js';
import type { Problem, Schedule } from '../problem/problem.js';
import { runningJobs } from '../problem/problem.js';
import { Random } from '../problem/random.js';
import { isRounded, provenBound } from '../problem/rounding.js';
import { cheapBound } from '../proof/cheap/lower-bound.js';
import { setupsBound, tardinessBound } from '../proof/cheap/tardiness-and-setups.js';
import { findOptimum } from '../proof/exact/optimum.js';
import type { Search } from '../search/algorithm.js';
import { aimsOf } from '../search/algorithm.js';
import type { AlgorithmName } from '../search/algorithms.js';
import { BackgroundProof } from '../search/background-proof.js';
import type { Limits } from '../search/control/budget.js';
import type { Incumbent } from '../search/control/incumbent.js';
import type { RunControl } from '../search/control/stop-rules.js';
import { startRun } from '../search/control/stop-rules.js';
import type { Swarm } from '../search/lab/types.js';
import { Devices } from './devices.js';
import { infeasible } from './infeasible.js';
import type { AnySolveOptions } from './options.js';
import { resolveOptions, type Settings } from './options.js';
import type { Platform } from './platform.js';
import { remainderOf, runningNowhere } from './remainder.js';
import type { Result, TracePoint } from './result.js';
import { runSearch } from './run-search.js';
import { dispatchIfShortOfTime, hasTimeForThreads } from './short-of-time.js';
import { optionsFor, wholeResult } from './whole-result.js';

/** Work beside the search, in elementary steps per second of budget. Each takes a few hundredths of the run. */
const WORK_PER_SECOND = { exact: 3e8, bound: 1e7, polish: 1e6 };
/** Of a time limit. The search needs the rest if the exact methods do not get through. */
const EXACT_SHARE = 0.6;
const BOUND = {
  /** Under a time limit, the clock also cuts the first bound short. */
  share: 0.05,
  /** About what the threads take to start. */
  secondsBeforeProof: 0.02,
  /** The part of the work for the paper's algorithms, which studies run by the thousand. */
  withoutProof: 0.1,
};

const NO_SEARCH = {
  backend: 'cpu',
  warnings: ['the time limit is too short to search a problem of this size, so the plan comes from a dispatching rule'],
} as const;

/** What is left for the search, once time is set aside for stopping threads, polishing and checking. */
function searchSeconds(timeLimit: number): number {
  return Math.max(0.8 * timeLimit, timeLimit - 0.03 - 0.015 * Math.min(timeLimit, 15));
}

const checkSeconds = ({ jobCount }: Problem) => 0.01 + 1e-5 * jobCount;

/** A run under a count must not depend on the clock, so it gets a fixed budget for the work beside the search. */
function budgetSeconds({ timeLimit = 10, iterations, evaluations }: Limits): number {
  return (iterations ?? evaluations) === undefined ? Math.min(timeLimit, 15) : 2;
}

function prepare(problem: Problem, { algorithm, objective, limits }: Settings, options: AnySolveOptions): RunControl {
  if (objective.includes('tardiness')) requireDueDates(problem);
  const timeLimit = limits.timeLimit && searchSeconds(limits.timeLimit);
  const aims = aimsOf(algorithm, problem, objective);
  const run = startRun(problem, { ...limits, timeLimit }, aims, options.onProgress);
  if (options.start) run.incumbent.consider(options.start, checkScore(problem, options.start));
  return run;
}

function solveIfSmall(
  problem: Problem,
  { incumbent, budget }: RunControl,
  { algorithm, parameters, limits }: Settings,
): void {
  const work = WORK_PER_SECOND.exact * clamp(budgetSeconds(limits), 0.3, 3);
  const isLate = () => budget.seconds > EXACT_SHARE * (budget.limits.timeLimit ?? Infinity);
  const optimum = algorithm.proves && parameters.exact ? findOptimum(problem, incumbent.aims, work, isLate) : undefined;
  if (optimum === 'infeasible') throw infeasible(problem, true);
  if (!optimum) return;
  incumbent.consider(optimum.schedule);
  incumbent.solved = optimum.byAllAims;
  incumbent.bounds.makespan = optimum.leastMakespan;
}

function setCheapBounds(problem: Problem, { incumbent, budget }: RunControl, { algorithm, limits }: Settings) {
  const { aims, bounds } = incumbent;
  const seconds = budgetSeconds(limits);
  const work = WORK_PER_SECOND.bound * seconds * (algorithm.proves ? 1 : BOUND.withoutProof);
  const longest = Math.min(BOUND.share * seconds, algorithm.proves ? BOUND.secondsBeforeProof : Infinity);
  const cheap = bounds.makespan > 0 ? undefined : cheapBound(problem, work, budget.counted ? Infinity : longest);
  bounds.makespan = cheap?.bound ?? bounds.makespan;
  if (bounds.makespan === Infinity) throw infeasible(problem, true);
  if (aims.includes('tardiness')) bounds.tardiness = tardinessBound(problem);
  if (aims.includes('setups')) bounds.setups = setupsBound(problem);
  if (incumbent.solved) bounds[aims[0]] = incumbent.score[aims[0]];
  return cheap;
}

async function search(
  problem: Problem,
  run: RunControl & Pick<Search, 'watch'>,
  settings: Settings,
  devices: Devices,
  seed: number,
) {
  const { algorithm, parameters, chosen } = settings;
  const { cpu } = devices;
  try {
    // The threads start while the host works out the first bounds and tables.
    if (algorithm.proves && devices.wanted !== 'webgpu' && !run.incumbent.isSettled('makespan')) cpu.warmUp();
    const cheap = setCheapBounds(problem, run, settings);
    // A software adapter would take the same cores for longer.
    const device = () => (devices.gpu?.adapter.software ? undefined : devices.gpu);
    const isProvable = run.aim === 'tardiness' || (run.aim === 'makespan' && cheap);
    const means = algorithm.proves &&
      isProvable && { cpu, cheap: run.aim === 'makespan' ? cheap : undefined, device, closes: parameters.exact };
    const proof = means ? new BackgroundProof(run.incumbent, run.budget, means) : undefined;
    return await runSearch(
      settings,
      { ...run, problem, parameters, chosen, cpu, proof, random: new Random(seed) },
      devices,
    );
  } finally {
    await devices.close();
  }
}

function polish(problem: Problem, { incumbent, budget }: RunControl, { algorithm, limits }: Settings): Schedule {
  const schedule = incumbent.schedules.at(0);
  if (!schedule) throw infeasible(problem, false);
  const isEarly = budget.stopReason === 'optimal';
  const work = (isEarly ? 4 : 1) * WORK_PER_SECOND.polish * budgetSeconds(limits);
  const deadline = budget.timed && limits.timeLimit ? limits.timeLimit - checkSeconds(problem) : Infinity;
  const effort = { work, isEarly, isOver: () => budget.seconds > deadline };
  return algorithm.polish?.(problem, schedule, incumbent.score, incumbent.aims, effort) ?? schedule;
}

function check(problem: Problem, incumbent: Incumbent, schedule: Schedule): Plan {
  const { aims, bounds, score: best } = incumbent;
  const { plan, score } = checkPlan(problem, schedule);
  if (compareScores(aims, score, best) > 0 || aims.some((aim) => score[aim] < bounds[aim])) {
    const [found, least, most] = [score, bounds, best].map((figures) => aims.map((aim) => figures[aim]).join('/'));
    throw new Error(`the checker finds ${found} ticks, outside the search's ${least} to ${most}`);
  }
  incumbent.consider(schedule, score);
  return plan;
}

type SwarmWatcher = (swarm: Swarm) => Promise<void>;

async function solveInStages(
  platform: Platform,
  problem: Problem,
  options: AnySolveOptions,
  onSwarm?: SwarmWatcher,
): Promise<Result> {
  const settings = resolveOptions(options);
  const { name, parameters, objective } = settings;
  const { seed = 1 } = options;
  const run = prepare(problem, settings, options);
  const { incumbent, budget } = run;
  solveIfSmall(problem, run, settings);
  const trace: TracePoint[] = [];
  const watch: Search['watch'] = async (swarms) => {
    for (const [swarm, number] of swarms) {
      const { diversity, quantiles } = swarm.statistics;
      if (quantiles && diversity !== undefined)
        trace.push({ iteration: budget.iterations, swarm: number, diversity, quantiles });
      await onSwarm?.(swarm);
    }
  };
  const watched = options.trace ? { ...run, watch } : run;
  const isDispatched = settings.algorithm.proves && dispatchIfShortOfTime(problem, run);
  const devices = new Devices(
    platform,
    hasTimeForThreads(budget) ? options : { ...options, threads: options.threads ?? 1 },
  );
  const { warnings, ...where } = isDispatched ? NO_SEARCH : await search(problem, watched, settings, devices, seed);
  const schedule = isDispatched ? incumbent.schedules[0] : polish(problem, run, settings);
  const { machines, ...figures } = check(problem, incumbent, schedule);
  const [first] = objective;
  const objectiveBound = provenBound(problem, first, incumbent.bounds[first]);
  return {
    ...figures,
    lowerBound: provenBound(problem, 'makespan', incumbent.bounds.makespan),
    ...(objective.join() !== 'makespan' && { objective, objectiveBound }),
    status: incumbent.isSettled(first) && !isRounded(problem, first) ? 'optimal' : 'feasible',
    ...{ stopReason: budget.stopReason, algorithm: name as AlgorithmName, ...where, seed, parameters },
    ...{ seconds: budget.seconds, iterations: budget.iterations, evaluations: budget.evaluations },
    ...{ machines, schedule, history: run.progress.history, ...(options.trace && { trace }), warnings: [...warnings] },
  };
}

/** @param onSwarm With `trace`: is shown each swarm before each iteration, and may read it. */
export async function solveOn(
  platform: Platform,
  problem: Problem,
  options: AnySolveOptions = {},
  onSwarm?: SwarmWatcher,
): Promise<Result> {
  if (!problem.progress?.some(({ status }) => status === 'running'))
    return solveInStages(platform, problem, options, onSwarm);
  const [first] = resolveOptions(options).objective;
  const remainder = remainderOf(problem, runningJobs(problem), new Map());
  if (options.start) checkScore(problem, options.start);
  const own = { ...optionsFor(remainder, first, options), start: options.start && remainder.reduce(options.start) };
  const run = await solveInStages(platform, remainder.problem, { ...options, ...own } as AnySolveOptions, onSwarm);
  return { ...wholeResult(problem, remainder, run), warnings: [...runningNowhere(problem), ...run.warnings] };
}
