/** What is left to plan, as a problem of its own. Searches and bounds therefore need to know of no pin, freeze or running job. */

import type { Score } from '../problem/aims.js';
import { downtimeOf, stopsOf } from '../problem/calendar.js';
import { listed, quote } from '../problem/errors.js';
import type { Problem, Schedule } from '../problem/problem.js';
import {
  BARRED,
  FORBIDDEN,
  familyRow,
  initialRow,
  LIMITS,
  processingTime,
  releaseOf,
  sharedInts,
} from '../problem/problem.js';
import { scoreOf, timeSequence } from '../problem/timing.js';

export interface Remainder {
  problem: Problem;
  /** Its jobs, as those of the whole problem. */
  jobs: readonly number[];
  /** The figures of what it leaves out. */
  settled: Score;
  /** A schedule of it, as one of the whole problem. */
  expand(schedule: Schedule): Schedule;
  /** The other way. */
  reduce(schedule: Schedule): Schedule;
}

/** Each machine goes on from its last frozen job: ready when that ends, and set up for it. */
function machinesAfter(whole: Problem, frozen: Schedule, families: readonly number[]) {
  const setups = sharedInts((whole.tableCount * families.length + whole.machineCount) * (families.length + 1));
  let cell = 0;
  const addRow = (row: number, delay = 0) => {
    for (const family of families) {
      const setup = whole.setups[row + family];
      setups[cell++] = setup === FORBIDDEN ? setup : setup + delay;
    }
    cell++;
  };
  const width = whole.familyCount + 1;
  for (let table = 0; table < whole.tableCount; table++)
    for (const family of families) addRow((table * whole.familyCount + family) * width);

  const busy = frozen.map(() => 0);
  const ready = whole.ready.map((time, machine) => {
    const last = frozen[machine].at(-1);
    if (last === undefined) {
      addRow(initialRow(whole, machine));
      return time;
    }
    const row = familyRow(whole, machine, whole.familyOf[last]);
    const end = timeSequence(whole, machine, frozen[machine]).makespan;
    const fits = whole.setups
      .subarray(row, row + width)
      .every((setup) => setup === FORBIDDEN || end + setup <= LIMITS.time);
    // A ready time has the limit of one job's time. A stop has none.
    if (!fits) busy[machine] = end;
    addRow(row, fits ? end : 0);
    return fits ? end : 0;
  });
  const downtime = busy.some((end) => end > 0)
    ? downtimeOf(busy.map((to, machine) => [{ from: 0, to }, ...stopsOf(whole.downtime, machine)]))
    : whole.downtime;
  return { setups, ready, downtime, busy };
}

function problemAfter(
  whole: Problem,
  frozen: Schedule,
  jobs: readonly number[],
  pins: ReadonlyMap<number, number>,
): Problem {
  const families = [...new Set(jobs.map((job) => whole.familyOf[job]))];
  const renumbered = new Map(families.map((family, index) => [family, index]));
  const perMachine = (cellOf: (machine: number, job: number) => number, ofBarred: number) => {
    const kept = sharedInts(whole.machineCount * jobs.length);
    for (const [index, job] of jobs.entries()) {
      const pin = pins.get(job);
      for (let machine = 0; machine < whole.machineCount; machine++)
        kept[machine * jobs.length + index] = (pin ?? machine) === machine ? cellOf(machine, job) : ofBarred;
    }
    return kept;
  };
  const perJob = (values: Float64Array) => Float64Array.from(jobs, (job) => values[job]);
  const { dues, familyNames } = whole;
  const { busy, ...machines } = machinesAfter(whole, frozen, families);
  // A job of no time would pass through the stop that stands for frozen work, but it waits for its release.
  const releases =
    whole.releases || busy.some(Boolean)
      ? perMachine((machine, job) => Math.max(busy[machine], releaseOf(whole, machine, job)), 0)
      : undefined;
  return {
    ...whole,
    ...machines,
    jobCount: jobs.length,
    jobNames: jobs.map((job) => whole.jobNames[job]),
    details: undefined,
    progress: undefined,
    calendar: undefined,
    familyCount: families.length,
    familyNames: familyNames && families.map((family) => familyNames[family]),
    familyOf: Int32Array.from(jobs, (job) => renumbered.get(whole.familyOf[job]) ?? 0),
    processing: perMachine((machine, job) => processingTime(whole, machine, job), BARRED),
    releases,
    dues: dues && { ...dues, times: perJob(dues.times), weights: perJob(dues.weights) },
  };
}

const withoutProgress = (problem: Problem) => (problem.progress ? { ...problem, progress: undefined } : problem);

/** @param frozen The jobs with which each machine must begin. They keep the rules. */
export function remainderOf(whole: Problem, frozen: Schedule, pins: ReadonlyMap<number, number>): Remainder {
  const held = new Set(frozen.flat());
  if (held.size === whole.jobCount) {
    // A problem needs a job. The last of one machine, pinned there, has nowhere else to go.
    const machine = frozen.findIndex((sequence) => sequence.length > 0);
    const last = frozen[machine][frozen[machine].length - 1];
    return remainderOf(whole, frozen.with(machine, frozen[machine].slice(0, -1)), new Map([[last, machine]]));
  }
  const jobs = [...whole.jobNames.keys()].filter((job) => !held.has(job));
  const indexOf = new Map(jobs.map((job, index) => [job, index]));
  return {
    reduce: (schedule) => schedule.map((sequence) => sequence.flatMap((job) => indexOf.get(job) ?? [])),
    problem: held.size + pins.size === 0 ? withoutProgress(whole) : problemAfter(whole, frozen, jobs, pins),
    jobs,
    settled: scoreOf(whole, frozen) as Score,
    expand: (schedule) =>
      schedule.map((sequence, machine) => [...frozen[machine], ...sequence.map((job) => jobs[job])]),
  };
}

/** A warning of the running jobs whose machine is not known. */
export function runningNowhere(problem: Problem): string[] {
  const { progress = [], jobNames } = problem;
  const names = progress.flatMap(({ status, machine }, job) =>
    status === 'running' && machine === undefined ? quote(jobNames[job]) : [],
  );
  const advice = 'add a column "Running on", or start from a plan that has each first on its machine';
  return names.length > 0
    ? [`these are running, and are planned like any other job, as nothing says where: ${listed(names)}; ${advice}`]
    : [];
}
