import { firstTimeWhen } from './capacity.js';
import type { Standing } from './closing.js';
import type { Passes } from './passes.js';
import { type Plant, rowAt, surplusAt } from './plant.js';
import { Prizes } from './prizes.js';
import { Sketch } from './sketch.js';
import { NO_WALK } from './walks.js';
import type { Work } from './work.js';

/** A pass looks this far beyond the level, so that it can rise by more than a tick. */
const REACH = 1.02;
/** The parts of the time at which a full pass marks its best walks. */
const MARKED_AT = [1, 0.7];

/**
 * Seeks prizes for the jobs, so that by some time all machines together cannot collect them all. Then no schedule ends
 * by that time. This is the dual of the linear programme over sequences, solved by subgradients.
 */
export class Ascent {
  private readonly prizes: Prizes;
  private readonly sketches: Sketch[];
  private round = 0;
  /** The makespan that is to be ruled out next, as far as the sketches know. */
  private level = 0;
  /** The best round since the last full pass. */
  private best?: { prizes: Int32Array; open: number; surplus: number };

  constructor(
    private readonly plant: Plant,
    private readonly standing: Standing,
    firstPrizes: Float64Array,
    private readonly passes: Passes,
  ) {
    this.prizes = new Prizes(firstPrizes);
    this.sketches = plant.kinds.map(({ network }) => new Sketch(plant.problem, network));
  }

  /** A round on the sketches. */
  *step(size: number): Work {
    const { plant, sketches } = this;
    const { walks } = this.passes;
    const prizes = this.prizes.whole;
    const { level, reach } = this.times();
    const counts = new Int32Array(prizes.length);
    const collected: Int32Array[] = [];
    this.round++;
    for (const [index, kind] of plant.kinds.entries()) {
      yield* walks.fill(sketches[index].network, prizes, rowAt(plant, kind, reach));
      collected.push(walks.collected);
      const walk = walks.richest(rowAt(plant, kind, level));
      sketches[index].mark(walk, this.round);
      for (const job of walk) counts[job] += kind.machines.length;
    }
    const open = this.openBy(prizes, collected, reach);
    const total = prizes.reduce((sum, prize) => sum + Math.abs(prize), 0);
    const surplus = surplusAt(plant, prizes, collected, Math.min(open, reach)) / total;
    if (!this.best || (open - this.best.open || this.best.surplus - surplus) > 0) this.best = { prizes, open, surplus };
    this.level = Math.max(level, open);
    this.prizes.move(counts, size);
    yield 50 * prizes.length + 100 * plant.kinds.length;
  }

  /**
   * A pass over all arcs with the best prizes of late. It alone gives a bound, and it shows the sketches what they
   * lack. Gives the prizes.
   */
  *certify(): Work<Int32Array> {
    const { plant, sketches, round } = this;
    const prizes = this.best?.prizes ?? this.prizes.whole;
    const { level, reach } = this.times();
    const collected: Int32Array[] = [];
    const homes = Array.from(prizes, (): Home | undefined => undefined);
    const networks = plant.kinds.map(({ network }) => network);
    const lastRows = plant.kinds.map((kind) => rowAt(plant, kind, reach));
    yield* this.passes.make({ networks, prizes, lastRows }, (index) => {
      collected.push(this.passes.walks.collected);
      return this.markBestWalks(index, rowAt(plant, plant.kinds[index], level), homes);
    });
    for (const home of homes) home?.sketch.mark(home.walk, round);
    for (const sketch of sketches) {
      sketch.redraw(round);
      yield 1 + 10 * prizes.length * Math.min(sketch.network.jobs.length, plant.problem.familyCount);
    }
    const open = this.openBy(prizes, collected, reach);
    [this.level, this.best] = [open, undefined];
    this.standing.bound = Math.max(this.standing.bound, open);
    yield 1;
    return prizes;
  }

  private times(): { level: number; reach: number } {
    const ceiling = Math.min(this.plant.horizon, this.standing.record - 1);
    const level = Math.min(ceiling, Math.max(this.level, this.standing.bound));
    return { level, reach: Math.min(ceiling, Math.ceil(REACH * level)) };
  }

  private openBy(prizes: Int32Array, collected: readonly Int32Array[], reach: number): number {
    return firstTimeWhen((time) => time > reach || surplusAt(this.plant, prizes, collected, time) >= 0);
  }

  /**
   * Marks the walks to a kind's best last jobs, and notes the jobs that do better here than elsewhere. Gives its
   * look-ups.
   */
  private markBestWalks(index: number, lastRow: number, homes: (Home | undefined)[]): number {
    const { plant } = this;
    const { walks } = this.passes;
    const { network, machines } = plant.kinds[index];
    const sketch = this.sketches[index];
    const count = 2 + Math.ceil((homes.length * machines.length) / plant.problem.machineCount);
    for (const row of MARKED_AT.map((part) => Math.round(part * lastRow))) {
      const ends = [...network.jobs.keys()].filter((node) => walks.mostBy(row, node) !== NO_WALK);
      ends.sort((a, b) => walks.mostBy(row, b) - walks.mostBy(row, a));
      for (const node of ends.slice(0, count)) sketch.mark(walks.walkTo(row, node), this.round);
    }
    for (const [node, job] of network.jobs.entries()) {
      const loss = walks.collected[lastRow] - walks.mostBy(lastRow, node);
      if (walks.mostBy(lastRow, node) !== NO_WALK && loss < (homes[job]?.loss ?? Infinity))
        homes[job] = { loss, sketch, walk: [...walks.walkTo(lastRow, node), job] };
    }
    return 200 * network.jobs.length + 50 * count * count;
  }
}

/** Where a job loses least as the last of a walk. Every job must be in some sketch, or its prize would run away. */
interface Home {
  loss: number;
  sketch: Sketch;
  walk: number[];
}
