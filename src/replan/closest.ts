import { AIMS, type Aim, compareScores, withTieBreakers } from '../problem/aims.js';
import { checkScore } from '../problem/checker.js';
import type { Problem, Schedule } from '../problem/problem.js';
import { repair } from '../search/timeline/repair.js';
import { restore, upsetOn } from './restore.js';
import type { Taken } from './take-over.js';

/** What each of the two ways gets done in a second, so that a run need not look at the clock. */
const PER_SECOND = { jobsTimed: 3e6, jobsTriedOver: 1e8 };
/** A try costs as much as this many jobs more on its machine. */
const JOBS_PER_TRY = 50;

/**
 * Of the schedules that are as good by the aims asked for as the one found, one that is close to the earlier plan. It
 * is sought from both ends: by repairing the earlier plan, and by taking jobs back to their places.
 */
export function closest(
  whole: Problem,
  taken: Taken,
  found: Schedule,
  asked: readonly Aim[],
  seconds: number,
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

  const tries = (PER_SECOND.jobsTriedOver * seconds) / 2 / (JOBS_PER_TRY + problem.jobCount / problem.machineCount);
  const repaired = start && repair(problem, start, limits, asked, tries);
  const ends = repaired ? [repaired, found] : [found];
  const restored = ends.map((schedule) => {
    const own = scoreOf(schedule);
    for (const aim of AIMS) if (!asked.includes(aim)) own[aim] = Math.max(own[aim], limits[aim]);
    return restore(problem, schedule, homes, own, (PER_SECOND.jobsTimed * seconds) / 2);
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
