/**
 * Pricing by dynamic programming: the best sum of multipliers along a path, by its last node and the row within which it
 * ends. Paths may repeat jobs, so none is worse than a true sequence, but 2-cycles of jobs that are alone in their
 * families are eliminated. `shaders/proof/pricing.wgsl` is its twin.
 */
import { LOOK_UPS_BETWEEN_PAUSES, type Resumable } from '../resumable.js';
import { ALONE, type Network, NODE_BITS, NODE_MASK } from './network.js';

/** A path has at most one job per row, so its multipliers add up to less than half of NO_PATH. */
export const MOST_ROWS = 2 ** 13 - 1;
export const MOST_MULTIPLIER = 2 ** 16;
export const NO_PATH = -(2 ** 30);
/** In place of a node: the path begins here, or what came before does not matter. */
export const NOBODY = -1;
/**
 * A cell holds the best value, the node before the last on that path, and the most with any other there. The last two
 * are for a job that is alone. A family's first node has the best value at its gate instead.
 */
export const [BEST, BEFORE, OTHERWISE, GATE] = [0, 1, 2, 2];
export const CELL = 3;

export interface PricingTable {
  /** Row by row, and node by node. */
  cells: Int32Array;
  /** By row: the most of any path, the empty one included. */
  maxima: Int32Array;
}

export class Pricing implements PricingTable {
  cells: Int32Array = new Int32Array(0);
  maxima: Int32Array = new Int32Array(0);
  protected multipliers = new Int32Array(0);
  protected network!: Network;

  /** @param multipliers By job, none beyond MOST_MULTIPLIER either way. */
  *fill(network: Network, multipliers: Int32Array, lastRow: number): Resumable {
    const size = CELL * network.jobs.length * (lastRow + 1);
    const cells = this.cells.length < size ? new Int32Array(size + (size >> 3)) : this.cells;
    this.adopt(network, multipliers, { cells, maxima: new Int32Array(lastRow + 1) });
    for (let row = 0; row <= lastRow; ) {
      let lookUps = 1;
      while (row <= lastRow && lookUps < LOOK_UPS_BETWEEN_PAUSES) lookUps += this.fillRow(row++);
      yield lookUps;
    }
  }

  /** Takes over a table that was filled elsewhere. */
  adopt(network: Network, multipliers: Int32Array, { cells, maxima }: PricingTable): void {
    this.network = network;
    this.multipliers = network.jobs.map((job) => multipliers[job]);
    this.cells = cells;
    this.maxima = maxima;
  }

  /** Of paths that end in this node or an earlier one of its family. */
  valueBy(row: number, node: number): number {
    return this.cells[CELL * (row * this.multipliers.length + node) + BEST];
  }

  /** The jobs of a best path, in running order. */
  bestPath(row: number): number[] {
    const value = this.maxima[row];
    const last = this.multipliers.findIndex((_, node) => this.valueBy(row, node) === value);
    return value > 0 ? this.pathTo(row, last) : [];
  }

  /** The same for the paths that `valueBy` is of. There must be one. */
  pathTo(lastRow: number, lastNode: number): number[] {
    const { jobs, familyFirst, opening, afterFamily, afterGate } = this.network;
    const path: number[] = [];
    let [row, node, value] = [lastRow, lastNode, this.valueBy(lastRow, lastNode)];
    for (let follower = NOBODY; ; ) {
      while (node > familyFirst[node] && this.valueBy(row, node - 1) === value) node--;
      path.push(jobs[node]);
      value -= this.multipliers[node];
      if (value === 0 && opening[node] <= row) return path.reverse();
      if (afterFamily[node] <= row && this.valueBy(row - afterFamily[node], node - 1) === value) {
        row -= afterFamily[node--];
        continue;
      }
      const before = node;
      [row, node] = this.arcInto(row, node, value, follower);
      follower = afterGate[before] === ALONE ? before : NOBODY;
    }
  }

  /** The row and the node from which a path of this value comes, from another family, to a node that ends in `row`. */
  protected arcInto(row: number, node: number, value: number, follower: number): [row: number, node: number] {
    const { cells } = this;
    const { jobs, familyFirst, afterGate, arcs, arcStart } = this.network;
    const isAlone = afterGate[node] === ALONE;
    for (let at = arcStart[familyFirst[node]]; ; at++) {
      const [from, start] = [arcs[at] & NODE_MASK, row - (isAlone ? 0 : afterGate[node]) - (arcs[at] >> NODE_BITS)];
      if (!(start >= 0)) throw new Error('a path cannot be traced');
      const cell = CELL * (start * jobs.length + from);
      const isBack = isAlone && cells[cell + BEFORE] === node;
      if (!(isAlone && from === follower) && cells[cell + (isBack ? OTHERWISE : BEST)] === value) return [start, from];
    }
  }

  protected fillRow(row: number): number {
    const { familyLast, afterGate } = this.network;
    let lookUps = 0;
    for (let node = 0; node < familyLast.length; node = familyLast[node] + 1)
      lookUps += afterGate[node] === ALONE ? this.fillAlone(row, node) : this.fillFamily(row, node);
    return lookUps;
  }

  protected fillAlone(row: number, node: number): number {
    const { cells, multipliers, maxima } = this;
    const { opening, earliest, arcs, arcStart } = this.network;
    let best = opening[node] <= row ? 0 : NO_PATH;
    let before = NOBODY;
    let otherwise = NO_PATH;
    let at = arcStart[node];
    for (const end = earliest[node] <= row ? arcStart[node + 1] : 0; at < end; at++) {
      const start = row - (arcs[at] >> NODE_BITS);
      // The arcs that follow start no later, where there is no more to be had.
      if (start < 0 || maxima[start] <= otherwise) break;
      const from = arcs[at] & NODE_MASK;
      const cell = CELL * (start * multipliers.length + from);
      const value = cells[cell + BEFORE] === node ? cells[cell + OTHERWISE] : cells[cell + BEST];
      if (value > best) {
        otherwise = best;
        best = value;
        before = from;
      } else if (value > otherwise) otherwise = value;
    }
    const own = CELL * (row * multipliers.length + node);
    cells[own + BEST] = plus(best, multipliers[node]);
    cells[own + BEFORE] = before;
    cells[own + OTHERWISE] = plus(otherwise, multipliers[node]);
    if (cells[own + BEST] > maxima[row]) maxima[row] = cells[own + BEST];
    return 8 + 4 * (at - arcStart[node]);
  }

  /** Gives its look-ups. */
  protected fillGate(row: number, first: number): number {
    const { cells, maxima } = this;
    const { arcs, arcStart } = this.network;
    const rowLength = CELL * this.multipliers.length;
    let entering = NO_PATH;
    let at = arcStart[first];
    for (const end = arcStart[first + 1]; at < end; at++) {
      const start = row - (arcs[at] >> NODE_BITS);
      if (start < 0 || maxima[start] <= entering) break;
      entering = Math.max(entering, cells[start * rowLength + CELL * (arcs[at] & NODE_MASK) + BEST]);
    }
    cells[row * rowLength + CELL * first + GATE] = entering;
    return 3 * (at - arcStart[first]);
  }

  protected fillFamily(row: number, first: number): number {
    const { cells, multipliers, maxima } = this;
    const { familyLast, opening, earliest, afterFamily, afterGate } = this.network;
    const rowLength = CELL * multipliers.length;
    const gate = row * rowLength + CELL * first + GATE;
    const lookUps = this.fillGate(row, first);
    let most = NO_PATH;
    for (let node = first, own = gate - GATE, last = familyLast[first]; node <= last; node++, own += CELL) {
      let best = opening[node] <= row ? 0 : NO_PATH;
      if (earliest[node] <= row) {
        if (afterFamily[node] <= row) best = Math.max(best, cells[own - afterFamily[node] * rowLength - CELL + BEST]);
        if (afterGate[node] <= row) best = Math.max(best, cells[gate - afterGate[node] * rowLength]);
      }
      most = Math.max(most, plus(best, multipliers[node]));
      cells[own + BEST] = most;
      cells[own + BEFORE] = NOBODY;
    }
    if (most > maxima[row]) maxima[row] = most;
    return 8 + lookUps + 6 * (familyLast[first] - first);
  }
}

export const plus = (value: number, multiplier: number) => (value === NO_PATH ? NO_PATH : value + multiplier);
