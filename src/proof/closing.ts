import type { Schedule, Sequence } from '../problem/problem.js';
import { scoreOf } from '../problem/timing.js';
import { type Column, listColumns } from './listing.js';
import { partition } from './partition.js';
import { type Plant, rowAt, surplusAt } from './plant.js';
import type { Walks } from './walks.js';
import { type Work, within } from './work.js';

/** More would crowd the fireflies' own sequences out of their pool. */
const MOST_SHARED = 10_000;

const STRIDE_GROWTH = 1.3;

/** What is known of the least makespan. It is shared, and changes as the run goes on. */
export interface Standing {
  /** No schedule has a lower makespan. */
  bound: number;
  record: number;
  /** A schedule that has beaten the record, and sequences that would, for the search to take. */
  schedule?: Schedule;
  sequences: Sequence[];
}

/**
 * Settles the least open makespans exactly: lists the sequences that could make one, and tries all ways to combine
 * them.
 */
export class Closing {
  /** The least makespan that cannot be settled this way, however long it may take. */
  private hopeless = Infinity;

  constructor(
    private readonly plant: Plant,
    private readonly standing: Standing,
    private readonly walks: Walks,
  ) {}

  get isHopeless(): boolean {
    return this.standing.bound >= this.hopeless;
  }

  /** Goes up from the bound in ever longer strides, for as long as each takes no more than `lookUps`. */
  *run(prizes: Int32Array, lookUps: number): Work {
    const { plant, standing } = this;
    // Better prizes make for shorter lists.
    this.hopeless = Infinity;
    for (let stride = 2 ** plant.kinds[0].network.shift, tooHard = Infinity; ; yield 1) {
      const time = Math.min(standing.bound + Math.floor(stride), standing.record, this.hopeless, tooHard) - 1;
      if (time < standing.bound) return;
      const verdict = yield* within(lookUps, this.settle(prizes, time));
      if (verdict === 'none') standing.bound = Math.max(standing.bound, time + 1);
      else if (verdict) this.adopt(verdict, time);
      else tooHard = time;
      stride = verdict === 'none' ? STRIDE_GROWTH * stride : Math.max(1, stride / 4);
    }
  }

  private adopt(schedule: Schedule, time: number): void {
    const { plant, standing } = this;
    // Releases are only partly in the lists, so a schedule from them may end later.
    const makespan = scoreOf(plant.problem, schedule)?.makespan ?? Infinity;
    if (makespan < standing.record) [standing.record, standing.schedule] = [makespan, schedule];
    if (makespan > time) this.hopeless = time;
  }

  private *settle(prizes: Int32Array, time: number): Work<Schedule | 'none' | undefined> {
    const { plant, walks } = this;
    const collected: Int32Array[] = [];
    for (const kind of plant.kinds) {
      yield* walks.fill(kind.network, prizes, rowAt(plant, kind, time));
      collected.push(walks.collected);
    }
    const surplus = surplusAt(plant, prizes, collected, time);
    if (surplus < 0) return 'none';
    const columns = yield* listColumns(plant, walks, prizes, time, surplus);
    if (columns) {
      this.share(columns);
      return yield* partition(plant, columns, prizes);
    }
    this.hopeless = time;
    return undefined;
  }

  private share(columns: readonly Column[]): void {
    const { plant, standing } = this;
    if (columns.length > MOST_SHARED) return;
    standing.sequences = columns.map(({ kind, jobs }, at) => {
      const { machines } = plant.kinds[kind];
      return { machine: machines[at % machines.length], jobs };
    });
  }
}
