/** Changes a problem by what has happened since it was read. It is compiled anew, so its tick and its stops fit again. */

import { earlierBy, userStopsOf } from './calendar.js';
import { definedIn } from './collections.js';
import { Clock } from './dates.js';
import { compileDraft, NOT_ALLOWED } from './draft.js';
import { InputError } from './errors.js';
import type { Calendar, Stop } from './periods.js';
import {
  type DoneJob,
  FORBIDDEN,
  familyRow,
  initialRow,
  type JobDetails,
  type JobProgress,
  mayRun,
  type Problem,
  processingTime,
  releaseOf,
  runningJobs,
  toUserTime,
  weightOf,
} from './problem.js';
import { difference } from './ticks.js';

export interface JobAmendment {
  /** It leaves the problem. */
  isDone?: boolean;
  /** Its times are multiplied by this. */
  factor?: number;
  due?: number;
  weight?: number;
  progress?: JobProgress;
  /** New values of its other columns, by heading. */
  details?: Readonly<Record<string, string | number>>;
}

export interface MachineAmendment {
  /** What it is set up for. */
  family?: number;
  /** That family's setup is made already. */
  isPrepared?: boolean;
  /** It is not ready before then. */
  busyUntil?: number;
  breaks?: readonly Stop[];
}

/** Times are in the user's units, from the zero of the problem as it was read. */
export interface Amendments {
  /** Nothing is planned before then. It becomes the new zero where the problem has a start. */
  now: number;
  jobs: JobAmendment[];
  machines: MachineAmendment[];
  done: DoneJob[];
}

export const noAmendments = ({ jobNames, machineNames }: Problem): Amendments => ({
  now: 0,
  jobs: jobNames.map(() => ({})),
  machines: machineNames.map(() => ({})),
  done: [],
});

function setupsOf(problem: Problem, { jobs: amended, machines }: Amendments, jobs: readonly number[]) {
  const { familyNames, familyOf, tableOf } = problem;
  const families = [...new Set(jobs.map((job) => familyOf[job]))].sort((a, b) => a - b);
  const numbers = new Map(families.map((family, index) => [family, index]));
  const row = (start: number, delay = 0) =>
    families.map((family) => {
      const setup = problem.setups[start + family];
      return setup === FORBIDDEN ? NOT_ALLOWED : toUserTime(problem, setup - delay);
    });
  const running = runningJobs(problem);
  const initial = machines.flatMap(({ family: stated, isPrepared }, machine) => {
    const [ended] = running[machine].filter((job) => amended[job].isDone);
    const family = stated ?? familyOf[ended];
    if (family === undefined) return row(initialRow(problem, machine), problem.ready[machine]);
    return row(familyRow(problem, machine, family)).map((setup, to) =>
      isPrepared && families[to] === family ? 0 : setup,
    );
  });
  const owners = [...new Set(tableOf)].map((table) => tableOf.indexOf(table));
  return {
    familyCount: families.length,
    familyNames: familyNames && families.map((family) => familyNames[family]),
    familyOf: jobs.map((job) => numbers.get(familyOf[job]) ?? 0),
    tables: owners.map((machine) =>
      Float64Array.from(families.flatMap((from) => row(familyRow(problem, machine, from)))),
    ),
    tableOf: Array.from(tableOf, (table) => owners.indexOf(tableOf.indexOf(table))),
    initial,
  };
}

function calendarAfter(problem: Problem, { machines }: Amendments, elapsed: number): Calendar {
  const { breaks, routines } = problem.calendar ?? {};
  return {
    breaks: machines.map(({ breaks: more = [] }, machine) =>
      earlierBy(elapsed, [...(breaks?.[machine] ?? userStopsOf(problem, machine)), ...more]),
    ),
    routines: routines && { ...routines, elapsed: routines.elapsed + elapsed },
  };
}

/** @throws InputError when no job is left, or when running jobs contradict each other. */
export function amend(problem: Problem, amendments: Amendments): Problem {
  const { now, jobs: amended, machines, done } = amendments;
  const { dues, details, machineNames } = problem;
  const jobs = [...amended.keys()].filter((job) => !amended[job].isDone);
  if (jobs.length === 0) throw new InputError('every order is done by then, so there is nothing to plan');
  const clock = Clock.of(problem);
  const elapsed = clock ? Math.max(0, now) : 0;
  const time = (ticks: number) => toUserTime(problem, ticks);
  const fromZero = (value: number) => difference(value, elapsed);
  const perMachine = (cellOf: (machine: number, job: number) => number) =>
    new Float64Array(machineNames.length * jobs.length).map((_, cell) =>
      cellOf(Math.floor(cell / jobs.length), jobs[cell % jobs.length]),
    );
  const compiled = compileDraft({
    ...{ name: problem.name, unit: problem.unit, machineNames },
    ...setupsOf(problem, amendments, jobs),
    jobNames: jobs.map((job) => problem.jobNames[job]),
    processing: perMachine((machine, job) =>
      mayRun(problem, machine, job)
        ? time(processingTime(problem, machine, job) * (amended[job].factor ?? 1))
        : NOT_ALLOWED,
    ),
    ready: machines.map(({ busyUntil = 0 }, machine) =>
      fromZero(Math.max(time(problem.ready[machine]), now, busyUntil)),
    ),
    progress: jobs.map((job) => ({ ...problem.progress?.[job], ...amended[job].progress })),
    dates: {
      start: clock?.at(elapsed).toString(),
      releases:
        problem.releases && perMachine((machine, job) => Math.max(0, fromZero(time(releaseOf(problem, machine, job))))),
      setupNeedsJob: problem.setupNeedsJob,
      due: jobs.map((job) => fromZero(amended[job].due ?? time(dues?.times[job] ?? Infinity))),
      weights: jobs.map((job) => amended[job].weight ?? weightOf(problem, job)),
      calendar: calendarAfter(problem, amendments, elapsed),
    },
  });
  const rowOf = ({ headings, rows }: JobDetails, job: number) => {
    const changed = new Map(Object.entries(amended[job].details ?? {}));
    return rows[job].map((cell, at) => changed.get(headings[at]) ?? cell);
  };
  const { notes, knownFamilies, currentFamilies, isRounded = compiled.isRounded } = problem;
  // Tardiness stays an aim when the last job with a due date is done.
  const duesLeft =
    compiled.dues ??
    (dues && {
      ...dues,
      times: Float64Array.from(jobs, () => Infinity),
      weights: Float64Array.from(jobs, (job) => dues.weights[job]),
    });
  const allDone = [...(problem.done ?? []), ...done];
  return definedIn({
    ...compiled,
    ...{ notes, knownFamilies, currentFamilies, isRounded },
    warnings: [...problem.warnings, ...(problem.isRounded ? [] : compiled.warnings)],
    dues: duesLeft && { ...duesLeft, ...(dues?.isRounded && { isRounded: dues.isRounded }) },
    details: details && { ...details, rows: jobs.map((job) => rowOf(details, job)) },
    done: allDone.length > 0 ? allDone : undefined,
  });
}
