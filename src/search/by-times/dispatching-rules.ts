/** First schedules by list scheduling: earliest release first, and earliest due date first. */
import type { Problem } from '../../problem/problem.js';
import { BARRED, emptySchedule, FORBIDDEN, NO_JOB, processingTime, type Schedule } from '../../problem/problem.js';
import { changeover, endOf } from '../../problem/timing.js';

/** A tick of work counts this much beside a tick of the job's end, since later jobs wait for it too. */
const WORK_COST = 2;

/** Hands out the jobs in this order, each to the end of a machine. Undefined where one finds no place. */
function dispatch(problem: Problem, jobs: readonly number[]): Schedule | undefined {
  const schedule = emptySchedule(problem);
  const free = Array.from(problem.ready);
  for (const job of jobs) {
    let best: { cost: number; machine: number; end: number } | undefined;
    for (let machine = 0; machine < problem.machineCount; machine++) {
      const time = processingTime(problem, machine, job);
      if (time === BARRED || (best && free[machine] + (1 + WORK_COST) * time >= best.cost)) continue;
      const setup = changeover(problem, machine, schedule[machine].at(-1) ?? NO_JOB, job);
      if (setup === FORBIDDEN) continue;
      const end = endOf(problem, machine, job, free[machine], setup);
      const cost = end + WORK_COST * (setup + time);
      if (!best || cost < best.cost) best = { cost, machine, end };
    }
    if (!best) return undefined;
    schedule[best.machine].push(job);
    free[best.machine] = best.end;
  }
  return schedule;
}

/** @param lengths Of jobs that tie, the longest by these goes first. */
export function dispatchedSchedule(
  problem: Problem,
  rule: 'release' | 'due',
  lengths?: Float64Array,
): Schedule | undefined {
  const { jobCount, processing, releases, dues } = problem;
  const keys = new Float64Array(jobCount).fill(releases ? Infinity : 0);
  for (let cell = 0; releases && cell < releases.length; cell++)
    if (processing[cell] !== BARRED && releases[cell] < keys[cell % jobCount]) keys[cell % jobCount] = releases[cell];
  if (rule === 'due') for (const job of keys.keys()) keys[job] += Math.min(2 ** 40, dues?.times[job] ?? 0);
  return dispatch(
    problem,
    [...keys.keys()].sort((a, b) => keys[a] - keys[b] || (lengths ? lengths[b] - lengths[a] : 0) || a - b),
  );
}
