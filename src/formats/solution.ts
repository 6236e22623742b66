import type { Plan } from '../problem/checker.js';
import type { Place } from '../problem/errors.js';
import type { Problem, Schedule } from '../problem/problem.js';
import type { Names } from './plant/names.js';
import { Scanner } from './scanner.js';
import { splitUnit } from './tables/units.js';

/** A schedule from a file, with the makespan that the file claims for it. */
export interface StoredSchedule {
  schedule: Schedule;
  claimedMakespan?: number;
  /** True for a format that planners edit, which leaves its stated times out of date. */
  editable?: boolean;
  warnings: string[];
}

/** The field's format: the machine count; per machine its job count and jobs from 0; `Total makespan: N`. */
export function parseSolution(problem: Problem, text: string, file: string): StoredSchedule {
  const scanner = new Scanner(text, file);
  const machines = scanner.wholeNumber('the number of machines');
  if (machines !== problem.machineCount) {
    throw scanner.error(`the solution has ${machines} machines, and the problem has ${problem.machineCount}`);
  }
  const schedule = problem.machineNames.map((_, machine) => {
    const count = scanner.wholeNumber(`the number of jobs on machine ${machine}`);
    const sequence: number[] = [];
    while (!scanner.atLineEnd()) {
      const job = scanner.wholeNumber('a job');
      if (job >= problem.jobCount) {
        throw scanner.error(`there is no job ${job}: they count from 0 to ${problem.jobCount - 1}`);
      }
      sequence.push(job);
    }
    if (sequence.length !== count) throw scanner.error(`the line promises ${count} jobs, and lists ${sequence.length}`);
    return sequence;
  });
  if (!scanner.hasWord()) return { schedule, warnings: [] };
  if (!/^total makespan:$/i.test(`${scanner.word('')} ${scanner.word('"makespan:"')}`)) {
    throw scanner.error(`expected "Total makespan:" after ${machines} machines`);
  }
  const claimedMakespan = scanner.number('the makespan');
  scanner.expectEnd('the makespan ends the file');
  return { schedule, claimedMakespan, warnings: [] };
}

export function formatSolution({ machines, makespan }: Plan): string {
  const lines = machines.map(({ jobs }) => [jobs.length, ...jobs.map((job) => job.index)].join(' '));
  return [machines.length, ...lines, '', `Total makespan: ${makespan}`, ''].join('\n');
}

/** A plan may have been saved when the unit in a machine's heading still counted as part of its name. */
export function requireSaved(names: Names, name: string, place: Place): number {
  const { label } = splitUnit(name);
  return names.require(names.kind === 'machine' && !names.has(name) && names.has(label) ? label : name, place);
}
