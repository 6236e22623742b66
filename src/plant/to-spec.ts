/** The same problem by names. A current family has become its machine's initial setups. */

import { userStopsOf } from '../problem/calendar.js';
import type { Stop } from '../problem/periods.js';
import {
  BARRED,
  FORBIDDEN,
  familyRow,
  hasSetups,
  initialRow,
  mayRun,
  type Problem,
  processingTime,
  releaseOf,
  toUserTime,
  weightOf,
} from '../problem/problem.js';
import type { JobSpec, ProblemSpec, SetupSpec } from './spec.js';

function setupSpecs(problem: Problem): SetupSpec[] {
  const { machineNames, familyCount, setups } = problem;
  const names = problem.familyNames ?? problem.jobNames;
  const row = (start: number, delay = 0) =>
    Array.from(setups.subarray(start, start + familyCount), (time) =>
      time === FORBIDDEN ? null : toUserTime(problem, time - delay),
    );
  const tables = [...new Set(problem.tableOf)].map((table) => ({
    ...(problem.tableCount > 1 && {
      machines: machineNames.filter((_, machine) => problem.tableOf[machine] === table),
    }),
    names,
    matrix: names.map((_, from) => row(familyRow(problem, problem.tableOf.indexOf(table), from))),
  }));
  const initials = machineNames
    .map((name, machine) => ({
      machines: [name],
      names,
      initial: row(initialRow(problem, machine), problem.ready[machine]),
    }))
    .filter(({ initial }) => initial.some((time) => time !== 0));
  return [...tables, ...initials];
}

/** One time where it is the same on every machine that can run the job. */
function releaseSpec(problem: Problem, job: number): number | number[] | undefined {
  const times = problem.machineNames.map((_, machine) => toUserTime(problem, releaseOf(problem, machine, job)));
  const [first, ...rest] = times.filter((_, machine) => mayRun(problem, machine, job));
  return rest.every((time) => time === first) ? first || undefined : times;
}

function dueSpec(problem: Problem, job: number): Pick<JobSpec, 'due' | 'weight'> {
  const { dues } = problem;
  if (!dues || dues.times[job] === Infinity) return {};
  const weight = weightOf(problem, job);
  return { due: toUserTime(problem, dues.times[job]), weight: weight === 1 ? undefined : weight };
}

function downtimeSpec(problem: Problem, machine: number): Stop[] | undefined {
  const stops = userStopsOf(problem, machine);
  return stops.length > 0 ? stops : undefined;
}

function progressSpec({ progress, machineNames }: Problem, job: number): Pick<JobSpec, 'status' | 'runningOn'> {
  const { status, machine = -1 } = progress?.[job] ?? {};
  return status === 'running' ? { status, runningOn: machineNames[machine] } : {};
}

export function toSpec(problem: Problem) {
  const { machineNames, familyNames, details } = problem;
  return {
    name: problem.name,
    unit: problem.unit,
    start: problem.start,
    setupNeedsJob: problem.setupNeedsJob,
    machines: machineNames.map((name, machine) => ({
      name,
      readyAt: toUserTime(problem, problem.ready[machine]),
      downtime: downtimeSpec(problem, machine),
    })),
    jobs: problem.jobNames.map((name, job) => ({
      name,
      family: familyNames?.[problem.familyOf[job]],
      time: machineNames.map((_, machine) => {
        const time = processingTime(problem, machine, job);
        return time === BARRED ? null : toUserTime(problem, time);
      }),
      release: problem.releases && releaseSpec(problem, job),
      ...dueSpec(problem, job),
      ...progressSpec(problem, job),
      details: details && Object.fromEntries(details.headings.map((heading, at) => [heading, details.rows[job][at]])),
    })),
    setups: hasSetups(problem) ? setupSpecs(problem) : [],
  } satisfies ProblemSpec;
}
