/** `replan`: takes an earlier plan over, solves what is not held, and undoes needless moves. */

import type { EarlierPlan } from '../formats/plans/saved-plan.js';
import { AIMS, type Aim, type Score, toUserFigure } from '../problem/aims.js';
import { checkPlan, type Plan } from '../problem/checker.js';
import { InfeasibleError, InputError, listed, quote } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { isRounded, provenBound } from '../problem/rounding.js';
import { tardinessBound } from '../proof/cheap/tardiness-and-setups.js';
import { aimsOf } from '../search/algorithm.js';
import { resolveOptions, type SolveOptions } from '../solver/options.js';
import type { Platform } from '../solver/platform.js';
import type { Result } from '../solver/result.js';
import { solveOn } from '../solver/solve.js';
import { changesIn, withHolds } from './changes.js';
import { closest } from './closest.js';
import type { Remainder } from './remainder.js';
import { type HoldOptions, type TakenPlan, takeOver } from './take-over.js';

export interface ReplanOptions extends Omit<SolveOptions, 'start'>, HoldOptions {}

/** Keeping close to the earlier plan gets this share of a time limit, up to so many seconds. Checking takes a part. */
const RESTORING = { share: 0.1, seconds: 1, searching: 0.75 };

/** A figure of the remainder as one of the whole problem. Both are in the user's units. */
function wholeFigure({ problem, settled }: Remainder, aim: Aim, figure: number): number {
  const own = Math.round(figure / toUserFigure(problem, aim, 1));
  return toUserFigure(problem, aim, aim === 'makespan' ? Math.max(own, settled.makespan) : own + settled[aim]);
}

/** The times of what is held may be rounded too. */
function wholeBound(whole: Problem, remainder: Remainder, aim: Aim, bound: number): number {
  return provenBound(whole, aim, Math.round(wholeFigure(remainder, aim, bound) / toUserFigure(whole, aim, 1)));
}

function withWholeFigures<Figures extends Partial<Score>>(remainder: Remainder, figures: Figures): Figures {
  const known = AIMS.flatMap((aim) =>
    figures[aim] === undefined ? [] : [[aim, wholeFigure(remainder, aim, figures[aim])]],
  );
  return { ...figures, ...Object.fromEntries(known) };
}

function optionsFor(remainder: Remainder, first: Aim, { target, onProgress, ...options }: SolveOptions): SolveOptions {
  const settled = first === 'makespan' ? 0 : wholeFigure(remainder, first, 0);
  return {
    ...options,
    target: target === undefined || target < settled ? undefined : target - settled,
    onProgress:
      onProgress &&
      ((progress) =>
        onProgress({
          ...withWholeFigures(remainder, progress),
          schedule: progress.schedule && remainder.expand(progress.schedule),
          lowerBound: wholeFigure(remainder, 'makespan', progress.lowerBound),
          ...(progress.objectiveBound !== undefined && {
            objectiveBound: wholeFigure(remainder, first, progress.objectiveBound),
          }),
        })),
  };
}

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
  const early = machines.flatMap(({ jobs }) => jobs.filter(({ frozen, setupStart }) => !frozen && setupStart < until));
  const names = listed(early.map(({ name }) => quote(name)));
  return early.length > 0
    ? [`machines have room before the freeze ends, and start ${names} in it; a later ready time prevents that`]
    : [];
}

export async function replanOn(
  platform: Platform,
  problem: Problem,
  earlier: EarlierPlan,
  { freeze, pin, ...options }: ReplanOptions = {},
): Promise<Result> {
  const started = performance.now();
  const seconds = () => (performance.now() - started) / 1000;
  const { objective, limits, algorithm } = resolveOptions(options);
  const [first] = objective;
  const aims = aimsOf(algorithm, problem, objective);
  const taken = takeOver(problem, earlier, { freeze, pin }, aims);
  const { match, remainder, start, pins, frozen } = taken;
  if (match.dropped.length > 0 && match.listed.length === 0) {
    const file = earlier.machines.flatMap(({ jobs }) => jobs)[0].place?.file;
    throw new InputError('none of the jobs of this plan is in the problem', { file });
  }

  const { timeLimit = Infinity } = limits;
  const reserve = Math.min(RESTORING.seconds, RESTORING.share * timeLimit);
  const run = await solveOn(platform, remainder.problem, {
    ...optionsFor(remainder, first, { ...options, target: options.target ?? enough(taken, objective) }),
    timeLimit: limits.timeLimit && Math.max(timeLimit - reserve - seconds(), timeLimit / 2, 0.001),
    start,
  }).catch((error: unknown) => {
    if (error instanceof InfeasibleError && remainder.problem !== problem)
      error.message += ' Or hold less: this is with the jobs that are pinned and frozen.';
    throw error;
  });

  const byClock = (limits.iterations ?? limits.evaluations) === undefined;
  const effort = { byClock, seconds: byClock ? RESTORING.searching * reserve : reserve };
  const schedule = remainder.expand(closest(problem, taken, run.schedule, objective, effort));
  const bound = wholeBound(problem, remainder, first, run.objectiveBound ?? run.lowerBound);
  const checked = checkPlan(problem, schedule);
  const plan = withHolds(checked.plan, pins.keys(), frozen.flat());
  return {
    ...run,
    ...plan,
    schedule,
    lowerBound: wholeBound(problem, remainder, 'makespan', run.lowerBound),
    ...(run.objective && { objectiveBound: bound }),
    status:
      toUserFigure(problem, first, checked.score[first]) <= bound && !isRounded(problem, first)
        ? 'optimal'
        : 'feasible',
    stopReason: run.stopReason === 'target' && options.target === undefined ? 'optimal' : run.stopReason,
    seconds: seconds(),
    history: run.history.map((point) => withWholeFigures(remainder, point)),
    warnings: [...taken.warnings, ...startsWithinFreeze(plan, taken.until), ...run.warnings],
    ...(match.listed.length > 0 && { changes: changesIn(problem, match, schedule) }),
  };
}
