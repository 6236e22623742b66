/** `replan`: takes an earlier plan over, solves what is not held, and undoes needless moves. */

import type { EarlierPlan } from '../formats/plans/saved-plan.js';
import { AIMS, type Aim, toUserFigure } from '../problem/aims.js';
import { checkScore, type Plan } from '../problem/checker.js';
import { InfeasibleError, InputError, listed, quote } from '../problem/errors.js';
import type { Problem, Schedule } from '../problem/problem.js';
import { checkRange } from '../problem/ranges.js';
import { tardinessBound } from '../proof/cheap/tardiness-and-setups.js';
import { aimsOf } from '../search/algorithm.js';
import type { HistoryPoint } from '../search/control/progress.js';
import { resolveOptions, type SolveOptions } from '../solver/options.js';
import type { Platform } from '../solver/platform.js';
import { runningNowhere } from '../solver/remainder.js';
import type { Changes, Result } from '../solver/result.js';
import { solveOn } from '../solver/solve.js';
import { optionsFor, wholeFigure, wholeResult } from '../solver/whole-result.js';
import { TimeReader } from '../table-reader/cells/times.js';
import { calmest } from './calm.js';
import { changesIn, withHolds } from './changes.js';
import { closest } from './closest.js';
import { presentOf } from './follow.js';
import { matchPlan } from './match.js';
import { passedOver } from './reports.js';
import { type HoldOptions, type TakenPlan, takeOver } from './take-over.js';

export interface ReplanOptions extends Omit<SolveOptions, 'start'>, HoldOptions {
  /** The earlier plan was followed until then, unless the problem says otherwise. It is written like `freeze`. */
  now?: number | string;
  /** What moving a job to another machine must gain: a figure of the aim, or a time such as `30min`. The default follows the jobs' times. */
  minGain?: number | string;
}

/** Keeping close to the earlier plan gets this share of a time limit, up to so many seconds. Checking takes a part. */
const RESTORING = { share: 0.1, seconds: 1, searching: 0.75 };
/** Weighing moves against their gains gets so many times that beside it. */
const CALMING = 3;

/** Once no order need be later, going on for a tie-breaker would only stir a plan that is mostly the earlier one. */
function enough({ remainder, match }: TakenPlan, asked: readonly Aim[]): number | undefined {
  const { problem, jobs } = remainder;
  const applies =
    asked.join() === 'tardiness' && problem.dues && 2 * jobs.filter((job) => match.homes[job]).length > jobs.length;
  return applies
    ? wholeFigure(remainder, 'tardiness', toUserFigure(problem, 'tardiness', tardinessBound(problem)))
    : undefined;
}

/** Every job starts as early as it can, so a machine that runs out of frozen work goes on before the freeze ends. */
function startsWithinFreeze({ machines }: Plan, until = 0): string[] {
  const early = machines.flatMap(({ jobs }) =>
    jobs.filter(({ frozen, remaining, setupStart }) => !frozen && remaining === undefined && setupStart < until),
  );
  const names = listed(early.map(({ name }) => quote(name)));
  return early.length > 0
    ? [`machines have room before the freeze ends, and start ${names} in it; a later ready time prevents that`]
    : [];
}

function gainOf(problem: Problem, minGain?: number | string): number | undefined {
  if (minGain === undefined) return undefined;
  const isNumber = typeof minGain === 'number' || /^-?[\d.]+$/.test(minGain.trim());
  if (!isNumber && !problem.unit)
    throw new InputError(`the least gain must be a number, not ${quote(minGain)}, since the problem has no unit`);
  const gain = isNumber ? Number(minGain) : new TimeReader([], problem.unit).option('the least gain', minGain);
  checkRange('the least gain', gain, { least: 0, most: 1e15 });
  return gain;
}

function refuseStrangePlan(problem: Problem, earlier: EarlierPlan): void {
  const { dropped, listed } = matchPlan(problem, earlier);
  const file = earlier.machines.flatMap(({ jobs }) => jobs)[0]?.place?.file;
  if (dropped.length > 0 && listed.length === 0)
    throw new InputError('none of the jobs of this plan is in the problem', { file });
}

/** What has changed, and what more moves would have gained. */
function changesOf(problem: Problem, { match, remainder }: TakenPlan, result: Result, best: Schedule): Changes {
  const [aim = 'makespan'] = result.objective ?? [];
  const better = remainder.expand(best);
  const [figure, least] = [result.schedule, better].map((schedule) => checkScore(problem, schedule)[aim]);
  const forgone = least < figure && {
    figure: toUserFigure(problem, aim, least),
    moved: changesIn(problem, match, better).moved.length,
  };
  return { ...changesIn(problem, match, result.schedule), ...(forgone && { forgone }) };
}

/** It ends with the plan that is given, also where the search had a better one. */
function historyOf(problem: Problem, { history, schedule, objective: [aim] = ['makespan'] }: Result): HistoryPoint[] {
  const score = checkScore(problem, schedule);
  const beyond = history.findIndex(
    (point) => (point[aim] ?? Infinity) < toUserFigure(problem, aim, score[aim]) * (1 - 1e-12),
  );
  if (beyond < 0) return history;
  const figures = AIMS.flatMap((own) =>
    own in history[beyond] ? [[own, toUserFigure(problem, own, score[own])]] : [],
  );
  return [...history.slice(0, beyond), { ...history[beyond], ...Object.fromEntries(figures) }];
}

export async function replanOn(
  platform: Platform,
  given: Problem,
  earlier: EarlierPlan,
  { freeze, pin, now, minGain: gain, ...options }: ReplanOptions = {},
): Promise<Result> {
  const started = performance.now();
  const seconds = () => (performance.now() - started) / 1000;
  const { objective, limits, algorithm } = resolveOptions(options);
  const minGain = gainOf(given, gain);
  refuseStrangePlan(given, earlier);
  const problem = presentOf(given, earlier, now);
  const taken = takeOver(problem, earlier, { freeze, pin }, aimsOf(algorithm, problem, objective));
  const { match, remainder, start, pins, frozen, until } = taken;

  const { timeLimit = Infinity } = limits;
  const restoring = Math.min(RESTORING.seconds, RESTORING.share * timeLimit);
  const calming = start && minGain !== 0 ? CALMING * restoring : 0;
  const watching = optionsFor(remainder, objective[0], {
    ...options,
    target: options.target ?? enough(taken, objective),
  });
  const run = await solveOn(platform, remainder.problem, {
    ...options,
    ...watching,
    timeLimit: limits.timeLimit && Math.max(timeLimit - restoring - calming - seconds(), timeLimit / 2, 0.001),
    start,
  }).catch((error: unknown) => {
    if (error instanceof InfeasibleError && pins.size + frozen.flat().length > 0)
      error.message += ' Or hold less: this is with the jobs that are running, pinned and frozen.';
    throw error;
  });

  const byClock = (limits.iterations ?? limits.evaluations) === undefined;
  const effort = { byClock, seconds: byClock ? RESTORING.searching * restoring : restoring };
  const best = closest(problem, taken, run.schedule, objective, effort);
  // Whoever stops a run wants its plan at once.
  const calmFor = byClock && !limits.signal?.aborted ? calming : effort.seconds;
  const calm = calmest(taken, best, objective, {
    minGain,
    target: options.target === undefined ? undefined : watching.target,
    effort: { byClock, seconds: calmFor },
  });
  const result = withHolds(wholeResult(problem, remainder, run, calm), pins.keys(), frozen.flat());
  const unexplained = [...(now === undefined ? passedOver(problem, earlier) : []), ...runningNowhere(problem)];
  return {
    ...result,
    stopReason: run.stopReason === 'target' && options.target === undefined ? 'optimal' : run.stopReason,
    seconds: seconds(),
    history: historyOf(problem, result),
    warnings: [...taken.warnings, ...unexplained, ...startsWithinFreeze(result, until), ...run.warnings],
    ...(match.listed.length > 0 && { changes: changesOf(problem, taken, result, best) }),
    ...(problem !== given && { problem }),
  };
}
