import { ALONE, type Network, NODE_BITS, NODE_MASK } from './network.js';
import { LOOK_UPS_BETWEEN_PAUSES, type Work } from './work.js';

/** A walk has at most one job per row, so its prizes add up to less than half of NO_WALK. */
export const MOST_ROWS = 2 ** 13 - 1;
export const MOST_PRIZE = 2 ** 16;
export const NO_WALK = -(2 ** 30);
/** In place of a node: the walk begins here, or what came before does not matter. */
const NOBODY = -1;
/**
 * A cell holds the most prizes, the node before the last on that walk, and the most with any other there. The last two
 * are for a job that is alone. A family's first node has the most prizes at its gate instead.
 */
const [BEST, BEFORE, OTHERWISE, GATE] = [0, 1, 2, 2];
export const CELL = 3;

export interface WalkTable {
  /** Row by row, and node by node. */
  cells: Int32Array;
  /** By row: the most of any walk, the empty one included. */
  collected: Int32Array;
}

/**
 * The most prizes that a walk through a network can collect, by its last node and the row within which it ends. A walk
 * may repeat jobs, so none is poorer than a true sequence. But it never goes from a job that is alone in its family to
 * another such and straight back. `shaders/proof/walks.wgsl` is its twin.
 */
export class Walks implements WalkTable {
  cells: Int32Array = new Int32Array(0);
  collected: Int32Array = new Int32Array(0);
  private prizes = new Int32Array(0);
  private network!: Network;

  /** @param prizes By job, none beyond MOST_PRIZE either way. */
  *fill(network: Network, prizes: Int32Array, lastRow: number): Work {
    const size = CELL * network.jobs.length * (lastRow + 1);
    const cells = this.cells.length < size ? new Int32Array(size + (size >> 3)) : this.cells;
    this.adopt(network, prizes, { cells, collected: new Int32Array(lastRow + 1) });
    for (let row = 0; row <= lastRow; ) {
      let lookUps = 1;
      while (row <= lastRow && lookUps < LOOK_UPS_BETWEEN_PAUSES) lookUps += this.fillRow(row++);
      yield lookUps;
    }
  }

  /** Takes over a table that was filled elsewhere. */
  adopt(network: Network, prizes: Int32Array, { cells, collected }: WalkTable): void {
    this.network = network;
    this.prizes = network.jobs.map((job) => prizes[job]);
    this.cells = cells;
    this.collected = collected;
  }

  /** Of walks that end in this node or an earlier one of its family. */
  mostBy(row: number, node: number): number {
    return this.cells[CELL * (row * this.prizes.length + node) + BEST];
  }

  /** The jobs of a richest walk, in running order. */
  richest(row: number): number[] {
    const value = this.collected[row];
    return value > 0
      ? this.walkTo(
          row,
          this.prizes.findIndex((_, node) => this.mostBy(row, node) === value),
        )
      : [];
  }

  /** The same for the walks that `mostBy` is of. There must be one. */
  walkTo(lastRow: number, lastNode: number): number[] {
    const { cells } = this;
    const { jobs, firstKin, opening, afterKin, afterGate, arcs, arcStart } = this.network;
    const walk: number[] = [];
    let [row, node, value] = [lastRow, lastNode, this.mostBy(lastRow, lastNode)];
    for (let follower = NOBODY; ; ) {
      while (node > firstKin[node] && this.mostBy(row, node - 1) === value) node--;
      walk.push(jobs[node]);
      value -= this.prizes[node];
      if (value === 0 && opening[node] <= row) return walk.reverse();
      if (afterKin[node] <= row && this.mostBy(row - afterKin[node], node - 1) === value) {
        row -= afterKin[node--];
        continue;
      }
      const isAlone = afterGate[node] === ALONE;
      if (!isAlone) row -= afterGate[node];
      for (let at = arcStart[firstKin[node]]; ; at++) {
        const [from, start] = [arcs[at] & NODE_MASK, row - (arcs[at] >> NODE_BITS)];
        if (!(start >= 0)) throw new Error('a walk cannot be traced');
        const cell = CELL * (start * jobs.length + from);
        const isBack = isAlone && cells[cell + BEFORE] === node;
        if ((isAlone && from === follower) || cells[cell + (isBack ? OTHERWISE : BEST)] !== value) continue;
        [row, node, follower] = [start, from, isAlone ? node : NOBODY];
        break;
      }
    }
  }

  private fillRow(row: number): number {
    const { lastKin, afterGate } = this.network;
    let lookUps = 0;
    for (let node = 0; node < lastKin.length; node = lastKin[node] + 1)
      lookUps += afterGate[node] === ALONE ? this.fillAlone(row, node) : this.fillFamily(row, node);
    return lookUps;
  }

  private fillAlone(row: number, node: number): number {
    const { cells, prizes, collected } = this;
    const { opening, earliest, arcs, arcStart } = this.network;
    let best = opening[node] <= row ? 0 : NO_WALK;
    let before = NOBODY;
    let otherwise = NO_WALK;
    let at = arcStart[node];
    for (const end = earliest[node] <= row ? arcStart[node + 1] : 0; at < end; at++) {
      const start = row - (arcs[at] >> NODE_BITS);
      // The arcs that follow start no later, where there is no more to be had.
      if (start < 0 || collected[start] <= otherwise) break;
      const from = arcs[at] & NODE_MASK;
      const cell = CELL * (start * prizes.length + from);
      const value = cells[cell + BEFORE] === node ? cells[cell + OTHERWISE] : cells[cell + BEST];
      if (value > best) {
        otherwise = best;
        best = value;
        before = from;
      } else if (value > otherwise) otherwise = value;
    }
    const own = CELL * (row * prizes.length + node);
    cells[own + BEST] = plus(best, prizes[node]);
    cells[own + BEFORE] = before;
    cells[own + OTHERWISE] = plus(otherwise, prizes[node]);
    if (cells[own + BEST] > collected[row]) collected[row] = cells[own + BEST];
    return 8 + 4 * (at - arcStart[node]);
  }

  private fillFamily(row: number, first: number): number {
    const { cells, prizes, collected } = this;
    const { lastKin, opening, earliest, afterKin, afterGate, arcs, arcStart } = this.network;
    const rowLength = CELL * prizes.length;
    let entering = NO_WALK;
    let at = arcStart[first];
    for (const end = arcStart[first + 1]; at < end; at++) {
      const start = row - (arcs[at] >> NODE_BITS);
      if (start < 0 || collected[start] <= entering) break;
      entering = Math.max(entering, cells[start * rowLength + CELL * (arcs[at] & NODE_MASK) + BEST]);
    }
    const gate = row * rowLength + CELL * first + GATE;
    cells[gate] = entering;
    let most = NO_WALK;
    for (let node = first, own = gate - GATE, last = lastKin[first]; node <= last; node++, own += CELL) {
      let best = opening[node] <= row ? 0 : NO_WALK;
      if (earliest[node] <= row) {
        if (afterKin[node] <= row) best = Math.max(best, cells[own - afterKin[node] * rowLength - CELL + BEST]);
        if (afterGate[node] <= row) best = Math.max(best, cells[gate - afterGate[node] * rowLength]);
      }
      most = Math.max(most, plus(best, prizes[node]));
      cells[own + BEST] = most;
      cells[own + BEFORE] = NOBODY;
    }
    if (most > collected[row]) collected[row] = most;
    return 8 + 3 * (at - arcStart[first]) + 6 * (lastKin[first] - first);
  }
}

const plus = (value: number, prize: number) => (value === NO_WALK ? NO_WALK : value + prize);
