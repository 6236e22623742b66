import { readInputFile } from '../node/files.js';
import { checkSchedule, type Plan, type Problem, parseSchedule, ScheduleError } from '../node/index.js';
import { showEnd } from '../report/lateness.js';
import { warn } from './terminal.js';

/** Reads a saved plan and times it anew. */
export async function loadPlan(problem: Problem, path: string) {
  const stored = parseSchedule(problem, await readInputFile(path));
  warn(stored.warnings);
  try {
    return { ...stored, plan: checkSchedule(problem, stored.schedule) };
  } catch (error) {
    throw error instanceof ScheduleError ? new ScheduleError(`${path}: ${error.message}`) : error;
  }
}

export function machineLines({ machines }: Plan): string {
  const ends = machines.map(({ jobs }) => (jobs.length > 0 ? showEnd(jobs[jobs.length - 1]) : '0'));
  const nameWidth = Math.min(30, Math.max(...machines.map(({ name }) => name.length)));
  const endWidth = Math.max(...ends.map((end) => end.length));
  const line = ({ name, jobs }: Plan['machines'][number], index: number) =>
    `${name.padEnd(nameWidth)}  ${ends[index].padStart(endWidth)}  ${jobs.map((job) => job.name).join(', ') || '(no jobs)'}`;
  return machines.map(line).join('\n');
}
