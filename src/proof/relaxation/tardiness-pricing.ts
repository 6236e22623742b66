/**
 * Pricing for weighted tardiness: a job earns its multiplier, less its cost at the row in which it ends. A run of one family
 * takes its jobs in any order, but none twice in a row. So the family's last cell holds the best value, the job that this
 * path ends in, and the most with any other.
 */
import type { Dues, Problem } from '../../problem/problem.js';
import { endOfLoad } from '../../problem/timing.js';
import { ALONE, type Network } from './network.js';
import {
  BEFORE,
  BEST,
  CELL,
  GATE,
  MOST_MULTIPLIER,
  NO_PATH,
  NOBODY,
  OTHERWISE,
  Pricing,
  type PricingTable,
  plus,
} from './pricing.js';

export class TardinessPricing extends Pricing {
  /** By node. `multipliers` holds what each earns in the present row. */
  private full = new Int32Array(0);
  private dues = new Float64Array(0);
  private weights = new Float64Array(0);
  /** Of the row that is being filled. */
  private time = 0;

  /** @param scale Multipliers are in units of tardiness times this power of two. Costs are rounded down to those. */
  constructor(
    private readonly problem: Problem,
    readonly scale: number,
  ) {
    super();
  }

  override adopt(network: Network, multipliers: Int32Array, table: PricingTable): void {
    const { times, weights } = this.problem.dues as Dues;
    super.adopt(network, multipliers, table);
    this.full = this.multipliers.slice();
    this.dues = Float64Array.from(network.jobs, (job) => times[job]);
    this.weights = Float64Array.from(network.jobs, (job) => this.scale * weights[job]);
  }

  override valueBy(row: number, node: number): number {
    return super.valueBy(row, this.network.familyLast[node]);
  }

  override pathTo(lastRow: number, lastNode: number): number[] {
    const { jobs, familyFirst, familyLast, opening, afterFamily, afterGate } = this.network;
    const path: number[] = [];
    for (let [row, node, follower] = [lastRow, familyLast[lastNode], NOBODY]; ; ) {
      const total = this.avoiding(row, node, follower);
      while (row > 0 && this.avoiding(row - 1, node, follower) === total) row--;
      const time = this.timeOf(row);
      const earns = (own: number) =>
        own !== follower && plus(this.valueBefore(row, own), this.gain(own, time)) === total;
      while (node > familyFirst[node] && !earns(node)) node--;
      path.push(jobs[node]);
      const value = total - this.gain(node, time);
      if (value === 0 && opening[node] <= row) return path.reverse();
      const inRun =
        afterFamily[node] <= row && this.avoiding(row - afterFamily[node], familyLast[node], node) === value;
      const [start, from] = inRun
        ? [row - afterFamily[node], familyLast[node]]
        : this.arcInto(row, node, value, follower);
      [row, node, follower] = [start, from, inRun || afterGate[node] === ALONE ? node : NOBODY];
    }
  }

  protected override fillRow(row: number): number {
    this.time = this.timeOf(row);
    return super.fillRow(row);
  }

  protected override fillAlone(row: number, node: number): number {
    const { cells } = this;
    this.multipliers[node] = this.gain(node, this.time);
    const lookUps = super.fillAlone(row, node);
    const own = CELL * (row * this.full.length + node);
    this.keep(row, node, cells[own + BEST], cells[own + BEFORE], cells[own + OTHERWISE]);
    return 4 + lookUps;
  }

  protected override fillFamily(row: number, first: number): number {
    const { cells, full, dues, weights, time } = this;
    const { familyLast, opening, earliest, afterFamily, afterGate } = this.network;
    const last = familyLast[first];
    const lookUps = this.fillGate(row, first);
    const rowLength = CELL * full.length;
    const gate = row * rowLength + CELL * first + GATE;
    const own = row * rowLength + CELL * last;
    const entering = cells[gate];
    let best = NO_PATH;
    let bestNode = NOBODY;
    let otherwise = row > 0 && first < last ? cells[own - rowLength + OTHERWISE] : NO_PATH;
    for (let node = first; node <= last; node++) {
      const lateBy = time - dues[node];
      const gain =
        lateBy > 0 ? Math.max(-MOST_MULTIPLIER, full[node] - Math.floor(weights[node] * lateBy)) | 0 : full[node];
      const start = row - afterFamily[node];
      let value = opening[node] <= row ? 0 : NO_PATH;
      if (earliest[node] <= row) {
        if (start >= 0) {
          const cell = start * rowLength + CELL * last;
          const inRun = cells[cell + BEFORE] === node ? cells[cell + OTHERWISE] : cells[cell + BEST];
          if (inRun > value) value = inRun;
        }
        if (entering > NO_PATH && afterGate[node] <= row)
          value = Math.max(value, cells[gate - afterGate[node] * rowLength]);
      }
      if (value === NO_PATH || value + gain <= otherwise) continue;
      value += gain;
      otherwise = Math.max(otherwise, Math.min(best, value));
      if (value <= best) continue;
      best = value;
      bestNode = node;
    }
    this.keep(row, last, best, bestNode, otherwise);
    // A reduced network may have one node of a family, which then needs no second best.
    cells[gate] = entering;
    return 12 + lookUps + 3 * (last - first);
  }

  /** No job whose path is in this row ends sooner. */
  private timeOf(row: number): number {
    const { machine, spareRows, shift } = this.network;
    return endOfLoad(this.problem, machine, Math.max(0, row - spareRows) * 2 ** shift);
  }

  /** A cost may be taken too low, and so it is where it would not fit. */
  private gain(node: number, time: number): number {
    const cost = time > this.dues[node] ? Math.floor(this.weights[node] * (time - this.dues[node])) : 0;
    return Math.max(-MOST_MULTIPLIER, this.full[node] - cost);
  }

  private avoiding(row: number, node: number, follower: number): number {
    const cell = CELL * (row * this.full.length + node);
    return this.cells[cell + (follower !== NOBODY && this.cells[cell + BEFORE] === follower ? OTHERWISE : BEST)];
  }

  /** Of the best path that a job of a family can follow, to end in this row. */
  private valueBefore(row: number, node: number): number {
    const { familyFirst, familyLast, opening, earliest, afterFamily, afterGate } = this.network;
    let value = opening[node] <= row ? 0 : NO_PATH;
    if (earliest[node] > row) return value;
    if (afterFamily[node] <= row)
      value = Math.max(value, this.avoiding(row - afterFamily[node], familyLast[node], node));
    if (afterGate[node] > row) return value;
    return Math.max(value, this.cells[CELL * ((row - afterGate[node]) * this.full.length + familyFirst[node]) + GATE]);
  }

  /** Fills a cell with the best two of this row's paths and of those that ended sooner, which cost less. */
  private keep(row: number, node: number, best: number, before: number, otherwise: number): void {
    const { cells, maxima } = this;
    const own = CELL * (row * this.full.length + node);
    const earlier = own - CELL * this.full.length;
    const earlierBest = row > 0 ? cells[earlier + BEST] : NO_PATH;
    const earlierBefore = row > 0 ? cells[earlier + BEFORE] : NOBODY;
    const second = Math.max(otherwise, row > 0 ? cells[earlier + OTHERWISE] : NO_PATH);
    cells[own + BEST] = Math.max(best, earlierBest);
    cells[own + BEFORE] = best > earlierBest ? before : earlierBefore;
    cells[own + OTHERWISE] = before === earlierBefore ? second : Math.max(second, Math.min(best, earlierBest));
    if (cells[own + BEST] > maxima[row]) maxima[row] = cells[own + BEST];
  }
}
