/**
 * Of the schedules that are as good by the aims asked for as the one found, one that is close to the earlier plan. It
 * is sought from both ends: by repairing the earlier plan, and by taking jobs back to their places.
 */

import { AIMS, type Aim, compareScores, withTieBreakers } from '../problem/aims.js';
import { checkScore } from '../problem/checker.js';
import type { Problem, Schedule } from '../problem/problem.js';
import { repair } from '../search/by-times/repair.js';
import { allowance, type RestoringTime } from './allowance.js';
import { upsetOn } from './moves.js';
import { restore } from './restore.js';
import type { TakenPlan } from './take-over.js';

/** A try of the repair costs as much as timing one job, and one more for so many on a machine. */
const JOBS_PER_TRY = 50;

export function closest(
  whole: Problem,
  taken: TakenPlan,
  found: Schedule,
  asked: readonly Aim[],
  effort: RestoringTime,
): Schedule {
  const { remainder, start, match } = taken;
  const { problem } = remainder;
  const homes = remainder.jobs.map((job) => match.homes[job]);
  const scoreOf = (schedule: Schedule) => {
    const score = checkScore(problem, schedule);
    return { ...score, makespan: Math.max(score.makespan, remainder.settled.makespan) };
  };
  // By the other figures a schedule may get as poor as the earlier plan is.
  const limits = scoreOf(found);
  const earlier = scoreOf(start ?? found);
  for (const aim of AIMS) if (!asked.includes(aim)) limits[aim] = Math.max(limits[aim], earlier[aim]);

  const [mayRepair, workPerTry] = [allowance(effort, 0.5), 1 + problem.jobCount / problem.machineCount / JOBS_PER_TRY];
  const repaired = start && repair(problem, start, limits, asked, (tries) => mayRepair(tries * workPerTry));
  // Fewer moves are not worth more lateness than either plan has.
  const ends = repaired && scoreOf(repaired).tardiness <= limits.tardiness ? [repaired, found] : [found];
  const restored = ends.map((schedule) => {
    const own = scoreOf(schedule);
    for (const aim of AIMS) if (!asked.includes(aim)) own[aim] = Math.max(own[aim], limits[aim]);
    return restore(problem, schedule, homes, own, allowance(effort, 0.5 / ends.length));
  });

  const rest: Aim[] = [...withTieBreakers(whole, asked), 'setups'];
  const candidates = [start ?? found, ...restored].map((schedule) => ({
    schedule,
    score: checkScore(whole, remainder.expand(schedule)),
    upset: schedule.reduce((sum, sequence, machine) => sum + upsetOn(homes, machine, sequence), 0),
  }));
  candidates.sort(
    (a, b) => compareScores(asked, a.score, b.score) || a.upset - b.upset || compareScores(rest, a.score, b.score),
  );
  return candidates[0].schedule;
}
