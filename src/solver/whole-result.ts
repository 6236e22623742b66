/** Turns the options for a problem into those for its remainder, and the remainder's result into the whole one. */

import { AIMS, type Aim, type Score, toUserFigure } from '../problem/aims.js';
import { checkPlan } from '../problem/checker.js';
import type { Problem } from '../problem/problem.js';
import { isRounded, provenBound } from '../problem/rounding.js';
import type { SolveOptions } from './options.js';
import type { Remainder } from './remainder.js';
import type { Result } from './result.js';

type Watching = Pick<SolveOptions, 'target' | 'onProgress'>;

/** A figure of the remainder as one of the whole problem. Both are in the user's units. */
export function wholeFigure({ problem, settled }: Remainder, aim: Aim, figure: number): number {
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

export function optionsFor(remainder: Remainder, first: Aim, { target, onProgress }: Watching): Watching {
  const settled = first === 'makespan' ? 0 : wholeFigure(remainder, first, 0);
  return {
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

/** @param found A schedule of the remainder. */
export function wholeResult(whole: Problem, remainder: Remainder, run: Result, found = run.schedule): Result {
  const [first = 'makespan'] = run.objective ?? [];
  const schedule = remainder.expand(found);
  const bound = wholeBound(whole, remainder, first, run.objectiveBound ?? run.lowerBound);
  const { plan, score } = checkPlan(whole, schedule);
  return {
    ...run,
    ...plan,
    schedule,
    lowerBound: wholeBound(whole, remainder, 'makespan', run.lowerBound),
    ...(run.objective && { objectiveBound: bound }),
    status: toUserFigure(whole, first, score[first]) <= bound && !isRounded(whole, first) ? 'optimal' : 'feasible',
    history: run.history.map((point) => withWholeFigures(remainder, point)),
  };
}
