/**
 * The subgradient method: it raises the multipliers of jobs that no machine's best path takes, and lowers those of jobs
 * taken twice. At best it meets the bound of column generation.
 */
import type { Schedule } from '../../problem/problem.js';
import type { Resumable } from '../resumable.js';
import type { FullPricing } from './full-pricing.js';
import { NO_PATH } from './pricing.js';
import { ReducedNetwork } from './reduced-network.js';
import type { ProofState, Relaxation } from './relaxation.js';

/** The parts of the time at which a full pass marks its best paths. */
const MARKED_AT = [1, 0.7];

/** Whole multipliers, and for each kind of machine the last row to fill and the row of its path. */
export interface DualPoint {
  multipliers: Int32Array;
  lastRows: number[];
  pathRows: number[];
}

/** The Lagrangian dual of one aim: its multipliers, and the bound that pricing makes of them. */
export interface Dual {
  /** @param isBest The best since the last bound, and not the latest. */
  point(isBest: boolean): DualPoint;
  /**
   * @param paths The best of each kind of machine.
   * @param halvings Grows over an epoch and from one to the next, for a step size that goes by a schedule.
   */
  move(point: DualPoint, maxima: readonly Int32Array[], paths: Schedule, halvings: number): void;
  /** @param maxima Of a pass over all arcs. */
  bound(point: DualPoint, maxima: readonly Int32Array[], paths: Schedule): number;
}

export class SubgradientMethod {
  private readonly reducedNets: ReducedNetwork[];
  private round = 0;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly known: ProofState,
    private readonly dual: Dual,
    private readonly passes: FullPricing,
  ) {
    this.reducedNets = relaxation.kinds.map(({ network }) => new ReducedNetwork(relaxation.problem, network));
  }

  /** A round on the reduced networks. */
  *step(halvings: number): Resumable {
    const { relaxation, reducedNets } = this;
    const { pricing } = this.passes;
    const point = this.dual.point(false);
    const paths: number[][] = [];
    const maxima: Int32Array[] = [];
    this.round++;
    for (const index of relaxation.kinds.keys()) {
      yield* pricing.fill(reducedNets[index].network, point.multipliers, point.lastRows[index]);
      maxima.push(pricing.maxima);
      const path = pricing.bestPath(point.pathRows[index]);
      reducedNets[index].mark(path, this.round);
      paths.push(path);
    }
    this.dual.move(point, maxima, paths, halvings);
    yield 50 * point.multipliers.length + 100 * relaxation.kinds.length;
  }

  /**
   * A pass over all arcs with the best multipliers of late. It alone gives a bound, and it shows the reduced networks
   * what they lack. Gives the multipliers.
   */
  *certify(): Resumable<Int32Array> {
    const { relaxation, reducedNets, round } = this;
    const point = this.dual.point(true);
    const { multipliers, lastRows, pathRows } = point;
    const maxima: Int32Array[] = [];
    const paths: number[][] = [];
    const homes = Array.from(multipliers, (): Home | undefined => undefined);
    const networks = relaxation.kinds.map(({ network }) => network);
    yield* this.passes.make({ networks, multipliers, lastRows }, (index) => {
      maxima.push(this.passes.pricing.maxima);
      paths.push(this.passes.pricing.bestPath(pathRows[index]));
      return this.markBestPaths(index, pathRows[index], homes);
    });
    for (const home of homes) home?.reduced.mark(home.path, round);
    for (const reduced of reducedNets) {
      reduced.update(round);
      yield 1 + 10 * multipliers.length * Math.min(reduced.network.jobs.length, relaxation.problem.familyCount);
    }
    this.known.bound = Math.max(this.known.bound, this.dual.bound(point, maxima, paths));
    yield 1;
    return multipliers;
  }

  /** Marks the paths to a kind's best last jobs, and notes the jobs that do best here. Gives its look-ups. */
  private markBestPaths(index: number, lastRow: number, homes: (Home | undefined)[]): number {
    const { relaxation } = this;
    const { pricing } = this.passes;
    const { network, machines } = relaxation.kinds[index];
    const reduced = this.reducedNets[index];
    const count = 2 + Math.ceil((homes.length * machines.length) / relaxation.problem.machineCount);
    // All nodes of a family then have the same best path.
    const isEnd = (node: number) => !network.inAnyOrder || network.familyLast[node] === node;
    for (const row of MARKED_AT.map((part) => Math.round(part * lastRow))) {
      const ends = [...network.jobs.keys()].filter((node) => isEnd(node) && pricing.valueBy(row, node) !== NO_PATH);
      ends.sort((a, b) => pricing.valueBy(row, b) - pricing.valueBy(row, a));
      for (const node of ends.slice(0, count)) reduced.mark(pricing.pathTo(row, node), this.round);
    }
    for (const [node, job] of network.jobs.entries()) {
      const loss = pricing.maxima[lastRow] - pricing.valueBy(lastRow, node);
      if (pricing.valueBy(lastRow, node) !== NO_PATH && loss < (homes[job]?.loss ?? Infinity))
        homes[job] = { loss, reduced, path: [...(isEnd(node) ? pricing.pathTo(lastRow, node) : []), job] };
    }
    return 200 * network.jobs.length + 50 * count * count;
  }
}

/** Where a job loses least as the last of a path. Every job must be in some reduced network, or its multiplier would run away. */
interface Home {
  loss: number;
  reduced: ReducedNetwork;
  path: number[];
}
