/** The timing rules, for the search and the bounds. The checker has its own. */

import type { Score } from './aims.js';
import { downtimeOf, finish, timeAfter, workBy } from './calendar.js';
import { memoized } from './collections.js';
import {
  FORBIDDEN,
  initialRow,
  mayRun,
  NO_JOB,
  type Problem,
  processingTime,
  releaseOf,
  type Schedule,
  setupBefore,
  sharedInts,
} from './problem.js';

/** Whether a machine's end is more than the sum of its times. */
export const hasWaits = ({ releases, downtime }: Problem) => releases !== undefined || downtime !== undefined;
export const hasDates = (problem: Problem) => hasWaits(problem) || problem.dues !== undefined;

/** A setup without the ready time that a first one includes, or FORBIDDEN. */
export function changeover(problem: Problem, machine: number, previous: number, job: number): number {
  const setup = setupBefore(problem, machine, previous, job);
  return previous === NO_JOB && setup !== FORBIDDEN ? setup - problem.ready[machine] : setup;
}

/** The least of a job's times, such as its releases, over the machines that can run it. */
export function leastOverMachines(problem: Problem, job: number, timeOf: typeof releaseOf): number {
  let least = Infinity;
  for (let machine = 0; machine < problem.machineCount; machine++)
    if (mayRun(problem, machine, job)) least = Math.min(least, timeOf(problem, machine, job));
  return least;
}

/** When a job ends on a machine that is free from `time`. */
export function endOf(problem: Problem, machine: number, job: number, time: number, setup: number): number {
  const release = releaseOf(problem, machine, job);
  const prepared = finish(problem.downtime, machine, problem.setupNeedsJob ? Math.max(time, release) : time, setup);
  return finish(problem.downtime, machine, Math.max(prepared, release), processingTime(problem, machine, job));
}

export function tardinessOf({ dues }: Problem, job: number, end: number): number {
  return dues && end > dues.times[job] ? dues.weights[job] * (end - dues.times[job]) : 0;
}

/** A forbidden changeover takes no time here, and is counted. */
export function timeSequence(problem: Problem, machine: number, sequence: Iterable<number>) {
  const timed = { makespan: 0, tardiness: 0, setups: 0, violations: 0, late: 0 };
  let previous = NO_JOB;
  for (const job of sequence) {
    const time = changeover(problem, machine, previous, job);
    const setup = time === FORBIDDEN ? 0 : time;
    timed.makespan = endOf(problem, machine, job, previous === NO_JOB ? problem.ready[machine] : timed.makespan, setup);
    const tardiness = tardinessOf(problem, job, timed.makespan);
    timed.tardiness += tardiness;
    timed.late += Number(tardiness > 0);
    timed.setups += setup;
    timed.violations += Number(time === FORBIDDEN);
    previous = job;
  }
  return timed;
}

/** Undefined for a schedule with a forbidden changeover. */
export function scoreOf(problem: Problem, schedule: Schedule): Score | undefined {
  const score = { makespan: 0, tardiness: 0, setups: 0 };
  for (const [machine, sequence] of schedule.entries()) {
    const { makespan, tardiness, setups, violations } = timeSequence(problem, machine, sequence);
    if (violations > 0) return undefined;
    score.makespan = Math.max(score.makespan, makespan);
    score.tardiness += tardiness;
    score.setups += setups;
  }
  return score;
}

function withReadyTimes(problem: Problem, ready: Int32Array): Problem {
  const setups = sharedInts(problem.setups.length);
  setups.set(problem.setups);
  for (const machine of ready.keys()) {
    const row = initialRow(problem, machine);
    for (let cell = row; cell < row + problem.familyCount; cell++)
      if (setups[cell] !== FORBIDDEN) setups[cell] += ready[machine] - problem.ready[machine];
  }
  return { ...problem, setups, ready };
}

/**
 * The problem with each machine's time counted in its own working ticks, and without releases. A makespan is then a
 * limit on each machine's load, which `loadLimit` gives. Under a calendar, being used costs a machine one tick, so
 * that a job of no time is told from none.
 */
export const inWorkingTime = memoized((problem: Problem): Problem => {
  const { downtime } = problem;
  if (!hasWaits(problem)) return problem;
  const ready = problem.ready.map((time, machine) => workBy(downtime, machine, time) + 1);
  return { ...(downtime ? withReadyTimes(problem, ready) : problem), releases: undefined, downtime: undefined };
});

/** The machines' stops, also where there are none. */
export const calendarOf = ({ downtime, machineNames }: Problem) => downtime ?? downtimeOf(machineNames.map(() => []));

/** The greatest load, in working time, with which a machine ends by `time`. */
export function loadLimit({ downtime, ready }: Problem, machine: number, time: number): number {
  return downtime ? workBy(downtime, machine, time) + Number(time >= ready[machine]) : time;
}

/** When a machine that is used ends with that load. */
export function endOfLoad({ downtime, ready }: Problem, machine: number, load: number): number {
  return downtime ? Math.max(ready[machine], timeAfter(downtime, machine, load - 1)) : load;
}

/** The jobs whose lateness costs something. The schedule must keep the rules. */
export function lateJobs(problem: Problem, schedule: Schedule): number[] {
  return schedule.flatMap((sequence, machine) => {
    let time = problem.ready[machine];
    return sequence.filter((job, place) => {
      time = endOf(problem, machine, job, time, changeover(problem, machine, sequence[place - 1] ?? NO_JOB, job));
      return tardinessOf(problem, job, time) > 0;
    });
  });
}
