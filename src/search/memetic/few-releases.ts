/** Where releases hold few jobs back, the search by loads can ignore them, and the jobs that would wait go later. */

import { sumOf } from '../../problem/arithmetic.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import { FORBIDDEN, NO_JOB, releaseOf } from '../../problem/problem.js';
import { changeover, endOf, leastOverMachines, timeSequence } from '../../problem/timing.js';

/** About how many jobs would wait, in a schedule of that length which took no notice of releases. */
export function jobsHeldBack(problem: Problem, makespan: number): number {
  return sumOf(problem.jobNames.map((_, job) => leastOverMachines(problem, job, releaseOf))) / Math.max(1, makespan);
}

/** The place of the first job from `first` on that waits for its release, or -1. */
function firstWaiting(problem: Problem, machine: number, jobs: readonly number[], first: number): number {
  let time = problem.ready[machine];
  return jobs.findIndex((job, place) => {
    const waits = place >= first && releaseOf(problem, machine, job) > time;
    const setup = changeover(problem, machine, jobs[place - 1] ?? NO_JOB, job);
    time = endOf(problem, machine, job, time, setup === FORBIDDEN ? 0 : setup);
    return waits;
  });
}

/** At most so many ends of a block are tried, spread over the machine. */
const MOST_CUTS = 24;

/** Moves each job that waits, with some that follow it, to where its machine ends soonest. */
export function postponeWaiting(problem: Problem, schedule: Schedule): Schedule {
  return schedule.map((sequence, machine) => {
    const endWith = (jobs: readonly number[]) => {
      const { makespan, violations } = timeSequence(problem, machine, jobs);
      return violations > 0 ? Infinity : makespan;
    };
    const stride = Math.ceil(sequence.length / MOST_CUTS);
    let best = { jobs: sequence, end: endWith(sequence) };
    for (
      let at = firstWaiting(problem, machine, sequence, 0);
      at >= 0;
      at = firstWaiting(problem, machine, best.jobs, at + 1)
    ) {
      const { jobs } = best;
      for (const from of new Set([at, 0])) {
        for (let stop = at + 1; stop < jobs.length; stop += stride) {
          for (let cut = jobs.length; cut > stop; cut -= stride) {
            const trial = [
              ...jobs.slice(0, from),
              ...jobs.slice(stop, cut),
              ...jobs.slice(from, stop),
              ...jobs.slice(cut),
            ];
            const end = endWith(trial);
            if (end < best.end) best = { jobs: trial, end };
          }
        }
      }
    }
    return best.jobs;
  });
}
