import { InputError } from '../../problem/errors.js';
import type { Problem } from '../../problem/problem.js';
import { FemaleArchive } from '../courtship/archive.js';
import { LOAD_COST, type SearchModel } from './model.js';
import { type Batch, FOLLOWS, type GenerationPlan, type Outcome } from './runner.js';
import { nodeCount, type Tour } from './tour.js';

export const NO_GUIDE = -1;
/** Words in one copy of the population: 512 MiB. */
const MOST_WORDS = 2 ** 27;
/** More than any schedule's loads can cost. */
const FITNESS_PER_VIOLATION = 2 ** 40;

export const mostFireflies = (problem: Problem) => Math.floor(MOST_WORDS / (nodeCount(problem) + problem.machineCount));

/** The tours, loads and violations of some fireflies. */
class Flock {
  readonly tours: Int32Array;
  readonly loads: Int32Array;
  readonly violations: Int32Array;

  constructor(
    private readonly problem: Problem,
    size: number,
  ) {
    this.tours = new Int32Array(size * nodeCount(problem));
    this.loads = new Int32Array(size * problem.machineCount);
    this.violations = new Int32Array(size);
  }

  tour(firefly: number): Tour {
    const nodes = nodeCount(this.problem);
    return this.tours.subarray(firefly * nodes, (firefly + 1) * nodes);
  }

  copy(from: Flock, source: number, slot: number): void {
    const { machineCount } = this.problem;
    this.tours.set(from.tour(source), slot * nodeCount(this.problem));
    this.loads.set(from.loads.subarray(source * machineCount, (source + 1) * machineCount), slot * machineCount);
    this.violations[slot] = from.violations[source];
  }

  /** The local search's cost of each firefly. Lower is brighter. */
  fitness(shift: number, { aim, weights }: GenerationPlan): Float64Array {
    const { machineCount, ready } = this.problem;
    const fitness = new Float64Array(this.violations.length);
    for (let firefly = 0, at = 0; firefly < fitness.length; firefly++) {
      let cost = 0;
      for (let machine = 0; machine < machineCount; machine++, at++) {
        const load = this.loads[at];
        cost += LOAD_COST * Math.max(load, ready[machine]) + weights[machine] * Math.max(0, load - aim);
      }
      fitness[firefly] = cost / 2 ** shift + FITNESS_PER_VIOLATION * this.violations[firefly];
    }
    return fitness;
  }
}

/** The males and the female archive. They live on the host, so that any device can move any of them. */
export class Population {
  /** Of the males. Until the first generation has ended, all are equal. */
  fitness: Float64Array;
  archive: FemaleArchive;
  private males: Flock;
  private females?: Flock;

  /** Fills the males with copies of `tours`, in turn. */
  constructor(
    private readonly model: SearchModel,
    tours: readonly Tour[],
    size: number,
  ) {
    const most = mostFireflies(model.problem);
    if (size > most) throw new InputError(`a population of ${size} is too large for this problem; ${most} would fit`);
    this.males = new Flock(model.problem, size);
    for (let slot = 0; slot < size; slot++) this.males.tour(slot).set(tours[slot % tours.length]);
    this.fitness = new Float64Array(size);
    this.archive = new FemaleArchive(this.fitness);
  }

  get size(): number {
    return this.fitness.length;
  }

  /** Keeps the brightest males, each with the female of his slot, or adds copies of them. */
  resize(size: number): void {
    if (size === this.size) return;
    const { fitness, archive } = this;
    const ranked = [...fitness.keys()].sort((a, b) => fitness[a] - fitness[b]);
    const sources = Array.from({ length: size }, (_, slot) => ranked[slot % ranked.length]);
    const resized = (flock: Flock) => {
      const next = new Flock(this.model.problem, size);
      for (const [slot, source] of sources.entries()) next.copy(flock, source, slot);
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
    const nodes = nodeCount(this.model.problem);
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
  settle(outcomes: readonly Outcome[], plan: GenerationPlan): void {
    const { problem, shift } = this.model;
    const { males } = this;
    for (const { first, tours, loads, violations } of outcomes) {
      males.tours.set(tours, first * nodeCount(problem));
      males.loads.set(loads, first * problem.machineCount);
      males.violations.set(violations, first);
    }
    this.fitness = males.fitness(shift, plan);
    // The cost moves with the aim and the weights, so the females are scored anew too.
    if (this.females) this.archive.fitness.set(this.females.fitness(shift, plan));
    else this.archive.fitness.fill(Infinity);
    this.females ??= new Flock(problem, this.size);
    const admitted = new Uint32Array(this.size);
    this.archive.admit(this.fitness, admitted);
    for (let slot = 0; slot < this.size; slot++) if (admitted[slot]) this.females.copy(males, slot, slot);
  }

  /** The males' mean load, and for each machine the share of males in which its load is beyond `aim`. */
  census(aim: number): { meanLoad: number; lateShares: Float64Array } {
    const { machineCount, ready } = this.model.problem;
    const { loads } = this.males;
    const lateCounts = new Float64Array(machineCount);
    let total = 0;
    for (let at = 0; at < loads.length; ) {
      for (let machine = 0; machine < machineCount; machine++, at++) {
        total += Math.max(loads[at], ready[machine]);
        if (loads[at] > aim) lateCounts[machine]++;
      }
    }
    return { meanLoad: total / loads.length, lateShares: lateCounts.map((count) => count / this.size) };
  }
}
