/** A plan as a file has it, and the ways from there to a schedule or to an earlier plan. */

import { keyOf, Names } from '../../plant/names.js';
import type { PlannedJob } from '../../problem/checker.js';
import { InputError, locate, type Place, quote } from '../../problem/errors.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import { type DoneJob, emptySchedule } from '../../problem/problem.js';
import { splitUnit } from '../../table-reader/cells/units.js';

/** A plan by names, perhaps for other orders than today's. A `Plan` and a `Result` are such. */
export interface EarlierPlan {
  machines: readonly EarlierMachine[];
  /** The jobs that were taken as done when it was made. */
  done?: readonly DoneJob[];
}

export interface EarlierMachine {
  name: string;
  jobs: readonly EarlierJob[];
  /** @internal What the input had it set up for when the plan was made. */
  currentFamily?: string;
}

/** Its times tell a freeze what was promised, and `now` what is done. The rest tells what has changed. */
export interface EarlierJob
  extends Partial<
    Pick<PlannedJob, 'setupStart' | 'start' | 'end' | 'remaining' | 'due' | 'family' | 'details' | 'pinned'>
  > {
  name: string;
  dates?: { setupStart: string; start?: string; end?: string; due?: string };
  /** @internal Where a file has it. */
  place?: Place;
}

/** A schedule from a file, with the makespan that the file claims for it. */
export interface StoredSchedule {
  schedule: Schedule;
  /** The jobs that the file pins, if any. */
  pinned?: number[];
  claimedMakespan?: number;
  /** True for a format that planners edit, which leaves its stated times out of date. */
  editable?: boolean;
  warnings: string[];
}

/** What a file says, before it is held against the problem. A job has a name or an index. */
export interface SavedPlan extends Omit<StoredSchedule, 'schedule' | 'pinned'>, Pick<EarlierPlan, 'done'> {
  machines: { name: string; place: Place; jobs: (Partial<EarlierJob> & { index?: number; place: Place })[] }[];
}

/** A plan may have been saved when the unit in a machine's heading still counted as part of its name. */
export function machineNameToday(machines: Names, name: string): string {
  const { label } = splitUnit(name);
  return !machines.has(name) && machines.has(label) ? label : name;
}

/** @throws InputError for a name that the problem does not have. */
export function scheduleOf(problem: Problem, { machines: saved, done: _, ...stored }: SavedPlan): StoredSchedule {
  const [machines, jobs] = [Names.of('machine', problem.machineNames), Names.of('job', problem.jobNames)];
  const schedule = emptySchedule(problem);
  const done = new Set(problem.done?.map(({ name }) => keyOf(name)));
  const pins: number[] = [];
  let renumbered: string | undefined;
  for (const machine of saved) {
    const sequence = schedule[machines.require(machineNameToday(machines, machine.name), machine.place)];
    for (const { name, index, place, pinned } of machine.jobs) {
      if (name !== undefined && done.has(keyOf(name)) && !jobs.has(name)) continue;
      const found = name === undefined ? (index as number) : jobs.require(name, place);
      if (name !== undefined && index !== undefined && index !== found)
        renumbered ??= locate(
          `${quote(name)} has index ${found} in this problem, not ${index}; jobs are taken by name`,
          place,
        );
      sequence.push(found);
      if (pinned) pins.push(found);
    }
  }
  return {
    ...stored,
    schedule,
    ...(pins.length > 0 && { pinned: pins }),
    warnings: [...stored.warnings, ...(renumbered ? [renumbered] : [])],
  };
}

/** Names the jobs that have only an index. */
export function earlierPlanOf({ jobNames }: Problem, { machines, done }: SavedPlan): EarlierPlan {
  const nameAt = (index = -1, place: Place) => {
    if (index in jobNames) return jobNames[index];
    throw new InputError(`there is no job ${index}: jobs count from 0 to ${jobNames.length - 1}`, place);
  };
  return {
    ...(done && { done }),
    machines: machines.map(({ name, jobs }) => ({
      name,
      jobs: jobs.map(({ index, ...job }) => ({ ...job, name: job.name ?? nameAt(index, job.place) })),
    })),
  };
}
