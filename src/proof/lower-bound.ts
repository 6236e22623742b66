import { workBy } from '../problem/calendar.js';
import { leastTimes } from '../problem/least-times.js';
import { BARRED, type Problem, processingTime, releaseOf } from '../problem/problem.js';
import { inWorkingTime, leastOverMachines } from '../problem/timing.js';
import { earliestEnds } from './aim-bounds.js';
import { firstTimeWhen, timeForMeanLoad } from './capacity.js';
import { lagrangianBound } from './lagrangian.js';

/** With each job at its least setup plus processing time: the mean load, and the longest job. */
function leastLoads(problem: Problem): { mean: number; longest: number } {
  const { anywhere } = leastTimes(problem);
  let sum = 0;
  let longest = 0;
  for (let job = 0; job < problem.jobCount; job++) {
    let least = Infinity;
    for (let cell = job; cell < anywhere.length; cell += problem.jobCount) {
      if (anywhere[cell] !== BARRED) least = Math.min(least, anywhere[cell]);
    }
    sum += least;
    longest = Math.max(longest, least);
  }
  return { mean: sum / problem.machineCount, longest };
}

/** The bound of the literature, in ticks, not rounded. Infinite when some job can follow nothing. */
export function classicBound(problem: Problem): number {
  const { mean, longest } = leastLoads(problem);
  return Math.max(mean, longest);
}

const RELEASES_TRIED = 48;

/** The jobs that are released from some time on must all be processed after it. */
function releaseBound(problem: Problem): number {
  const { downtime, ready } = problem;
  const jobs = problem.jobNames.map((_, job) => ({
    release: leastOverMachines(problem, job, releaseOf),
    work: leastOverMachines(problem, job, processingTime),
  }));
  jobs.sort((a, b) => b.release - a.release);
  let [bound, work] = [0, 0];
  for (const [index, { release, work: own }] of jobs.entries()) {
    work += own;
    if ((jobs.length - 1 - index) % Math.ceil(jobs.length / RELEASES_TRIED) !== 0) continue;
    const before = ready.map((time, machine) => workBy(downtime, machine, Math.max(time, release)));
    const roomBy = (time: number) =>
      before.reduce((sum, done, machine) => sum + Math.max(0, workBy(downtime, machine, time) - done), 0);
    if (roomBy(bound) < work) bound = firstTimeWhen((time) => roomBy(time) >= work);
  }
  return bound;
}

const lastBounds = new WeakMap<Problem, { work: number; bound: number }>();

/**
 * The best bound to be had for about `work` table look-ups or `seconds`, in whole ticks.
 * Infinite when some job can follow nothing.
 */
export function lowerBound(problem: Problem, work: number, seconds = Infinity): number {
  // A study solves one problem many times over.
  const last = lastBounds.get(problem);
  if (last?.work === work && seconds === Infinity) return last.bound;
  const { mean, longest } = leastLoads(inWorkingTime(problem));
  const classic = Math.max(mean, longest);
  if (classic === Infinity) return classic;
  const whole = Math.max(
    timeForMeanLoad(problem, mean),
    lagrangianBound(problem, classic, work, seconds),
    earliestEnds(problem).reduce((latest, { first, later }) => Math.max(latest, Math.min(first, later)), 0),
    problem.releases ? releaseBound(problem) : 0,
  );
  if (seconds === Infinity) lastBounds.set(problem, { work, bound: whole });
  return whole;
}
