/** The males and the female archive. They live on the host, so that any device can move any of them. */
import { maxOf, minOf } from '../../problem/arithmetic.js';
import { InputError } from '../../problem/errors.js';
import type { Problem } from '../../problem/problem.js';
import { FemaleArchive } from '../courtship/archive.js';
import { nodeCount, type Tour } from '../local-search/tour.js';
import { type Batch, type BatchResult, FOLLOWS } from './chain-runner.js';

export const NO_GUIDE = -1;
/** Words in one copy of the population: 512 MiB. */
const MOST_WORDS = 2 ** 27;
/** More than any schedule's loads can cost. */
const FITNESS_PER_VIOLATION = 2 ** 40;

export const mostFireflies = (problem: Problem) =>
  Math.floor(MOST_WORDS / (nodeCount(problem) + 2 * problem.machineCount));

/** Lower is brighter. A firefly's figures begin at `first`. */
export type CostOf = (figures: Float64Array, first: number) => number;

/** The tours, figures and violations of some fireflies. */
class FireflyStore {
  readonly tours: Int32Array;
  readonly figures: Float64Array;
  readonly violations: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly figureCount: number,
    size: number,
  ) {
    this.tours = new Int32Array(size * nodeCount(problem));
    this.figures = new Float64Array(size * figureCount);
    this.violations = new Int32Array(size);
  }

  tour(firefly: number): Tour {
    const nodes = nodeCount(this.problem);
    return this.tours.subarray(firefly * nodes, (firefly + 1) * nodes);
  }

  copy(from: FireflyStore, source: number, slot: number): void {
    const { figureCount } = this;
    this.tours.set(from.tour(source), slot * nodeCount(this.problem));
    this.figures.set(from.figures.subarray(source * figureCount, (source + 1) * figureCount), slot * figureCount);
    this.violations[slot] = from.violations[source];
  }

  fitness(costOf: CostOf): Float64Array {
    const fitness = new Float64Array(this.violations.length);
    for (let firefly = 0; firefly < fitness.length; firefly++)
      fitness[firefly] =
        costOf(this.figures, firefly * this.figureCount) + FITNESS_PER_VIOLATION * this.violations[firefly];
    return fitness;
  }
}

export class Population {
  /** Of the males. Until the first generation has ended, all are equal. */
  fitness: Float64Array;
  archive: FemaleArchive;
  private males: FireflyStore;
  private females?: FireflyStore;

  /** Fills the males with copies of `tours`, in turn. */
  constructor(
    private readonly problem: Problem,
    private readonly figureCount: number,
    tours: readonly Tour[],
    size: number,
  ) {
    const most = mostFireflies(problem);
    if (size > most) throw new InputError(`a population of ${size} is too large for this problem; ${most} would fit`);
    this.males = new FireflyStore(problem, figureCount, size);
    for (let slot = 0; slot < size; slot++) this.males.tour(slot).set(tours[slot % tours.length]);
    this.fitness = new Float64Array(size);
    this.archive = new FemaleArchive(this.fitness);
  }

  get size(): number {
    return this.fitness.length;
  }

  /** Of the males, one after the other. */
  get figures(): Float64Array {
    return this.males.figures;
  }

  get brightest(): number {
    return this.fitness.indexOf(minOf(this.fitness));
  }

  get brightestTour(): Tour {
    return this.males.tour(this.brightest);
  }

  /** Puts a newcomer in the place of the dimmest male. Until he is scored, he counts as just behind the brightest. */
  replaceDimmest(tour: Tour): void {
    const { fitness } = this;
    const slot = fitness.indexOf(maxOf(fitness));
    this.males.tour(slot).set(tour);
    fitness[slot] = fitness[this.brightest] + 1;
  }

  changeMales(change: (tour: Tour) => Tour): void {
    for (let slot = 0; slot < this.size; slot++) this.males.tour(slot).set(change(this.males.tour(slot)));
  }

  /** Lets the males search afresh. */
  forgetFemales(): void {
    this.females = undefined;
    this.archive.fitness.fill(Infinity);
  }

  /** Keeps the brightest males, each with the female of his slot, or adds copies of them. */
  resize(size: number): void {
    if (size === this.size) return;
    const { fitness, archive } = this;
    const ranked = [...fitness.keys()].sort((a, b) => fitness[a] - fitness[b]);
    const sources = Array.from({ length: size }, (_, slot) => ranked[slot % ranked.length]);
    const resized = (store: FireflyStore) => {
      const next = new FireflyStore(this.problem, this.figureCount, size);
      for (const [slot, source] of sources.entries()) next.copy(store, source, slot);
      return next;
    };
    this.males = resized(this.males);
    this.females &&= resized(this.females);
    this.fitness = Float64Array.from(sources, (source) => fitness[source]);
    this.archive = new FemaleArchive(sources.map((source) => archive.fitness[source]));
  }

  /** @param guides For each male: another male, the size plus a female, or NO_GUIDE. */
  batch(guides: Int32Array): Batch {
    const { males, females = males, size } = this;
    const nodes = nodeCount(this.problem);
    const follows = new Int32Array(size);
    const guideTours = new Int32Array(males.tours.length);
    for (let firefly = 0; firefly < size; firefly++) {
      const guide = guides[firefly];
      if (guide === NO_GUIDE) continue;
      follows[firefly] = guide < size ? FOLLOWS.male : FOLLOWS.female;
      guideTours.set(guide < size ? males.tour(guide) : females.tour(guide - size), firefly * nodes);
    }
    return { first: 0, follows, tours: males.tours, guideTours };
  }

  /** Takes the moved males in, and lets each who outshines the female of his slot replace her. */
  settle(results: readonly BatchResult[], costOf: CostOf): void {
    const { problem, figureCount, males } = this;
    for (const { first, tours, figures, violations } of results) {
      males.tours.set(tours, first * nodeCount(problem));
      males.figures.set(figures, first * figureCount);
      males.violations.set(violations, first);
    }
    this.fitness = males.fitness(costOf);
    // The cost moves with each plan, so the females are scored anew too.
    if (this.females) this.archive.fitness.set(this.females.fitness(costOf));
    else this.archive.fitness.fill(Infinity);
    this.females ??= new FireflyStore(problem, figureCount, this.size);
    const admitted = new Uint32Array(this.size);
    this.archive.admit(this.fitness, admitted);
    for (let slot = 0; slot < this.size; slot++) if (admitted[slot]) this.females.copy(males, slot, slot);
  }
}
