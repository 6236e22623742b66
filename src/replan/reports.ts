/** What the input reports of the work since an earlier plan was made. */

import type { EarlierJob, EarlierPlan } from '../formats/plans/saved-plan.js';
import { NOT_FOUND } from '../plant/names.js';
import { Clock } from '../problem/dates.js';
import { listed, quote } from '../problem/errors.js';
import type { JobProgress, Problem } from '../problem/problem.js';
import { saysTheSame } from '../table-reader/cells/times.js';
import { type Match, matchPlan } from './match.js';
import { secondOf, statedTime } from './times.js';

export const hasBegun = ({ status, left = 1 }: JobProgress = {}) => status === 'running' || left < 1;

/** Whether the input says how far a job has come, be it not at all. */
export const isReported = ({ status, left }: JobProgress = {}) => status !== undefined || left !== undefined;

/** Whether the input has the job begun otherwise than when the plan was made. */
export function hasNews({ progress, details }: Problem, job: number, saved: EarlierJob): boolean {
  if (!hasBegun(progress?.[job])) return false;
  const pairs = (details?.reports ?? []).flatMap((heading) => {
    const was = saved.details?.[heading];
    return was === undefined ? [] : [[was, details?.rows[job][details.headings.indexOf(heading)]]];
  });
  return pairs.length > 0 ? pairs.some(([was, is]) => !saysTheSame(was, is)) : saved.remaining === undefined;
}

/**
 * Whether the input is newer than the plan: it reports work that the plan did not start from, or it has lost a job that
 * should have begun by `now`. Yesterday's export calls every order open, and that must not undo yesterday's work.
 */
export function isNewerThanPlan(
  problem: Problem,
  earlier: EarlierPlan,
  { listed, names }: Match,
  now: number,
): boolean {
  const clock = Clock.of(problem);
  const isLost = (saved: EarlierJob) =>
    names.jobs.lookUp(saved.name) === NOT_FOUND && (statedTime(clock, saved, 'setupStart') ?? -Infinity) < now;
  return (
    listed.some(({ job, home }) => hasNews(problem, job, home.saved)) ||
    earlier.machines.some(({ jobs }) => jobs.some(isLost))
  );
}

/** A warning where the start has moved past the beginning of jobs, and nothing says what became of them. */
export function passedOver(problem: Problem, earlier: EarlierPlan): string[] {
  const [clock, match] = [Clock.of(problem), matchPlan(problem, earlier)];
  const isNewer = isNewerThanPlan(problem, earlier, match, 0);
  const names = match.listed
    .filter(({ job, home }) => {
      const progress = problem.progress?.[job];
      const isKnown = progress?.status === 'running' || (isNewer && isReported(progress));
      return clock && !isKnown && (statedTime(clock, home.saved, 'start') ?? 0) < -secondOf(problem);
    })
    .map(({ home }) => quote(home.saved.name));
  const advice = 'to take that plan as followed until then, give --now';
  return names.length > 0
    ? [
        `by the earlier plan these had begun before this one starts, and are planned anew: ${listed(names, 30)}; ${advice}`,
      ]
    : [];
}
