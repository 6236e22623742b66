import type { Problem } from '../problem/problem.js';
import { fitnessOfLoads, MAKESPAN_ALONE } from '../search/firefly/brightness.js';
import { coordinateAt, GRID, sequenceLoad } from '../search/firefly/encoding.js';
import { orderMachine } from '../search/firefly/second-stage.js';

/** Decodes positions and evaluates them (eq. 22). The reference for `sort`, `sequence` and `evaluate.wgsl`. */
export class Evaluator {
  private readonly levels: Int32Array;
  private order: Int32Array;
  private spare: Int32Array;
  private readonly counts = new Int32Array(257);
  private readonly loads: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly brightness = MAKESPAN_ALONE,
  ) {
    this.levels = new Int32Array(problem.jobCount);
    this.order = new Int32Array(problem.jobCount);
    this.spare = new Int32Array(problem.jobCount);
    this.loads = new Float64Array(problem.machineCount);
  }

  /** @param reorders Runs the second stage first, and writes its order into the position's fractions. */
  fitness(positions: Float32Array, offset: number, reorders = false): number {
    const { problem, levels, loads } = this;
    this.sortJobs(positions, offset);
    const { order } = this;
    loads.fill(0);
    for (let first = 0, end = 0; first < order.length; first = end) {
      const machine = (levels[order[first]] / GRID) | 0;
      while (end < order.length && levels[order[end]] < (machine + 1) * GRID) end++;
      if (reorders) {
        orderMachine(problem, machine, order, first, end);
        for (let place = first; place < end; place++)
          positions[offset + order[place]] = coordinateAt(machine, place - first, end - first);
      }
      loads[machine] = sequenceLoad(problem, machine, order, first, end);
    }
    return fitnessOfLoads(loads, this.brightness);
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
