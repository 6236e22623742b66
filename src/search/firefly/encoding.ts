import { BARRED, FORBIDDEN, familyRow, initialRow, type Problem, type Schedule } from '../../problem/problem.js';
import { hasWaits, timeSequence } from '../../problem/timing.js';

/**
 * Coordinates are multiples of 1 / GRID. With at most 1,024 machines that is exact in a 32-bit float, so a position
 * means the same schedule on every device.
 */
export const GRID = 2 ** 14;

/** Fitness is the makespan in ticks, or this plus the number of forbidden changeovers. */
export const INFEASIBLE = 2 ** 31;

/** A position's floor is the machine (Seq1). Its fractions order the machine's jobs (Seq2); ties go by job index. */
export function decodePosition(position: ArrayLike<number>, machineCount: number): Schedule {
  const schedule = Array.from({ length: machineCount }, (): number[] => []);
  const jobs = Array.from(position, (_, job) => job).sort((a, b) => position[a] - position[b]);
  for (const job of jobs) schedule[Math.floor(position[job])].push(job);
  return schedule;
}

/** Spreads each machine's jobs evenly over its unit interval. */
export function encodeSchedule(schedule: Schedule, position: Float32Array, offset = 0): void {
  schedule.forEach((sequence, machine) => {
    for (let place = 0; place < sequence.length; place++) {
      position[offset + sequence[place]] = machine + Math.floor(((place + 0.5) * GRID) / sequence.length) / GRID;
    }
  });
}

/** Where a job goes when its coordinate names `machine`: there, or the next machine that can run it. */
export function allowedMachine({ processing, jobCount, machineCount }: Problem, job: number, machine: number): number {
  let allowed = machine;
  while (processing[allowed * jobCount + job] === BARRED) allowed = (allowed + 1) % machineCount;
  return allowed;
}

/** A machine's end in ticks. Each forbidden changeover adds INFEASIBLE. */
export function sequenceLoad(problem: Problem, machine: number, sequence: readonly number[]): number {
  if (hasWaits(problem)) {
    const { makespan, violations } = timeSequence(problem, machine, sequence);
    return makespan + violations * INFEASIBLE;
  }
  let load = 0;
  let row = initialRow(problem, machine);
  for (const job of sequence) {
    const setup = problem.setups[row + problem.familyOf[job]];
    load += (setup === FORBIDDEN ? INFEASIBLE : setup) + problem.processing[machine * problem.jobCount + job];
    row = familyRow(problem, machine, problem.familyOf[job]);
  }
  return load;
}

/** The fitness of a schedule, from the `sequenceLoad` of its machines. */
export function fitnessOfLoads(loads: readonly number[]): number {
  let makespan = 0;
  let violations = 0;
  for (const load of loads) {
    if (load >= INFEASIBLE) violations += Math.floor(load / INFEASIBLE);
    else if (load > makespan) makespan = load;
  }
  return violations > 0 ? INFEASIBLE + violations : makespan;
}
