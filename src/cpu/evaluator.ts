import { FORBIDDEN, familyRow, initialRow, type Problem } from '../problem/problem.js';
import { hasWaits } from '../problem/timing.js';
import { decodePosition, fitnessOfLoads, GRID, INFEASIBLE, sequenceLoad } from '../search/firefly/encoding.js';

/** Decodes positions and evaluates their makespans (eq. 22). The reference for `evaluate.wgsl`. */
export class Evaluator {
  private readonly levels: Int32Array;
  private order: Int32Array;
  private spare: Int32Array;
  private readonly counts = new Int32Array(257);

  constructor(private readonly problem: Problem) {
    this.levels = new Int32Array(problem.jobCount);
    this.order = new Int32Array(problem.jobCount);
    this.spare = new Int32Array(problem.jobCount);
  }

  fitness(positions: Float32Array, offset: number): number {
    const { problem, levels } = this;
    const { jobCount, familyOf, processing, setups } = problem;
    if (hasWaits(problem)) {
      const schedule = decodePosition(positions.subarray(offset, offset + jobCount), problem.machineCount);
      return fitnessOfLoads(schedule.map((sequence, machine) => sequenceLoad(problem, machine, sequence)));
    }
    this.sortJobs(positions, offset);
    let makespan = 0;
    let violations = 0;
    for (let place = 0, machine = -1, row = 0, load = 0; place < jobCount; place++) {
      const job = this.order[place];
      if (((levels[job] / GRID) | 0) !== machine) {
        machine = (levels[job] / GRID) | 0;
        row = initialRow(problem, machine);
        load = 0;
      }
      const setup = setups[row + familyOf[job]];
      if (setup === FORBIDDEN) violations++;
      else load += setup + processing[machine * jobCount + job];
      makespan = Math.max(makespan, load);
      row = familyRow(problem, machine, familyOf[job]);
    }
    return violations > 0 ? INFEASIBLE + violations : makespan;
  }

  /** A radix sort on the 24 bits of a coordinate. It is stable, so ties go by job index. */
  private sortJobs(positions: Float32Array, offset: number): void {
    const { levels, counts } = this;
    for (let job = 0; job < levels.length; job++) {
      levels[job] = positions[offset + job] * GRID;
      this.order[job] = job;
    }
    for (let shift = 0; shift < 24; shift += 8) {
      const { order, spare } = this;
      counts.fill(0);
      for (let job = 0; job < levels.length; job++) counts[((levels[job] >> shift) & 255) + 1]++;
      for (let digit = 0; digit < 256; digit++) counts[digit + 1] += counts[digit];
      for (let place = 0; place < levels.length; place++)
        spare[counts[(levels[order[place]] >> shift) & 255]++] = order[place];
      this.order = spare;
      this.spare = order;
    }
  }
}
