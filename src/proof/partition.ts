import type { Schedule } from '../problem/problem.js';
import type { Column } from './listing.js';
import type { Plant } from './plant.js';
import type { Work } from './work.js';

const ROUNDS = { root: 100, branch: 15 };
const MOMENTUM = 0.6;
/**
 * Prizes are whole numbers, so that all sums are exact. These make room for small steps, and keep the sums below 2^53.
 */
const FINER = 256;
const LARGEST = 2 ** 28;
/** The steps aim at a part of the least surplus so far, less a part of a mean prize. */
const AIM = { ofLeast: 0.8, ofPrize: 0.02 };

/** A part of the search: the columns that may still be taken, and the prizes that suit them. */
interface Branch {
  live: Int32Array;
  prizes: Float64Array;
}

/** Branch and bound over listed columns, for one to a machine and each job in exactly one. */
class Partition {
  private readonly start: Int32Array;
  private readonly jobs: Uint16Array;
  private readonly kindOf: Uint16Array;
  /** Per kind, its machines without a column. */
  private readonly free: Int32Array;
  private readonly isTaken: Uint8Array;
  /** Per column, at the prizes last tried. */
  private readonly values: Float64Array;
  private readonly overshoot: number;

  constructor({ problem, kinds }: Plant, columns: readonly Column[], prizes: Float64Array) {
    this.start = new Int32Array(columns.length + 1);
    for (const [at, { jobs }] of columns.entries()) this.start[at + 1] = this.start[at] + jobs.length;
    this.jobs = new Uint16Array(this.start[columns.length]);
    for (const [at, { jobs }] of columns.entries()) this.jobs.set(jobs, this.start[at]);
    this.kindOf = Uint16Array.from(columns, ({ kind }) => kind);
    this.free = Int32Array.from(kinds, ({ machines }) => machines.length);
    this.isTaken = new Uint8Array(problem.jobCount);
    this.values = new Float64Array(columns.length);
    this.overshoot = (AIM.ofPrize * prizes.reduce((sum, prize) => sum + Math.abs(prize), 0)) / prizes.length;
  }

  /** The columns that complete the schedule, or undefined if none do. */
  *search(given: Branch, rounds: number): Work<number[] | undefined> {
    if (!this.isTaken.includes(0)) return [];
    const branch = yield* this.narrowed(given, rounds);
    if (!branch) return undefined;
    for (const column of this.holdersOfRarestJob(branch)) {
      this.take(column, 1);
      const live = this.compatible(branch.live);
      yield 200 + 4 * branch.live.length;
      const rest = yield* this.search({ live, prizes: branch.prizes }, ROUNDS.branch);
      this.take(column, 0);
      if (rest) return [column, ...rest];
    }
    return undefined;
  }

  /** Drops the columns that fall short of their kind's best by more than the surplus. Undefined if that is negative. */
  private *narrowed(branch: Branch, rounds: number): Work<Branch | undefined> {
    const { start, jobs, kindOf, values, free, isTaken } = this;
    let { live } = branch;
    const prizes = branch.prizes.slice();
    const direction = new Float64Array(prizes.length);
    const counts = new Int32Array(prizes.length);
    const richest = { values: new Float64Array(free.length), columns: new Int32Array(free.length) };
    const best = { surplus: Infinity, prizes: prizes.slice() };
    for (let round = 0; round < rounds; round++) {
      yield this.appraise(live, prizes, richest) + 8 * prizes.length;
      let surplus = 0;
      counts.fill(0);
      for (let kind = 0; kind < free.length; kind++) {
        if (richest.values[kind] === 0) continue;
        surplus += free[kind] * richest.values[kind];
        const column = richest.columns[kind];
        for (let entry = start[column]; entry < start[column + 1]; entry++) counts[jobs[entry]] += free[kind];
      }
      let norm = 0;
      for (let job = 0; job < prizes.length; job++) {
        if (isTaken[job]) continue;
        surplus -= prizes[job];
        direction[job] = MOMENTUM * direction[job] + 1 - counts[job];
        norm += direction[job] * direction[job];
      }
      if (surplus < 0) return undefined;
      let kept = 0;
      for (let at = 0; at < live.length; at++)
        if (richest.values[kindOf[live[at]]] - values[live[at]] <= surplus) live[kept++] = live[at];
      live = live.subarray(0, kept);
      if (surplus < best.surplus) {
        best.surplus = surplus;
        best.prizes.set(prizes);
      }
      const step = (surplus - AIM.ofLeast * best.surplus + this.overshoot) / Math.max(1, norm);
      for (let job = 0; job < prizes.length; job++)
        prizes[job] = Math.max(-LARGEST, Math.min(LARGEST, prizes[job] + Math.round(step * direction[job])));
    }
    return { live, prizes: best.prizes };
  }

  /** Sums each column's prizes, and finds each kind's richest. A machine may also stay empty. Gives its look-ups. */
  private appraise(
    live: Int32Array,
    prizes: Float64Array,
    richest: { values: Float64Array; columns: Int32Array },
  ): number {
    const { start, jobs, kindOf, values } = this;
    let lookUps = 0;
    richest.values.fill(0);
    for (let at = 0; at < live.length; at++) {
      const column = live[at];
      let value = 0;
      for (let entry = start[column], end = start[column + 1]; entry < end; entry++) value += prizes[jobs[entry]];
      values[column] = value;
      lookUps += 3 + ((start[column + 1] - start[column]) >> 1);
      if (value <= richest.values[kindOf[column]]) continue;
      richest.values[kindOf[column]] = value;
      richest.columns[kindOf[column]] = column;
    }
    return lookUps;
  }

  /** Those that fall least short come first. */
  private holdersOfRarestJob({ live, prizes }: Branch): Int32Array {
    const { start, jobs, kindOf, values, free } = this;
    const counts = Int32Array.from(this.isTaken, (taken) => (taken ? live.length + 1 : 0));
    for (const column of live)
      for (let entry = start[column]; entry < start[column + 1]; entry++) counts[jobs[entry]]++;
    const rarest = counts.indexOf(counts.reduce((a, b) => Math.min(a, b)));
    const richest = { values: new Float64Array(free.length), columns: new Int32Array(free.length) };
    this.appraise(live, prizes, richest);
    const lossOf = (column: number) => richest.values[kindOf[column]] - values[column];
    const holds = (column: number) => {
      for (let entry = start[column]; entry < start[column + 1]; entry++) if (jobs[entry] === rarest) return true;
      return false;
    };
    return live.filter(holds).sort((a, b) => lossOf(a) - lossOf(b));
  }

  private take(column: number, taken: 0 | 1): void {
    const { start, jobs } = this;
    this.free[this.kindOf[column]] += taken ? -1 : 1;
    for (let entry = start[column]; entry < start[column + 1]; entry++) this.isTaken[jobs[entry]] = taken;
  }

  private compatible(live: Int32Array): Int32Array {
    const { start, jobs, kindOf, free, isTaken } = this;
    const kept = new Int32Array(live.length);
    let count = 0;
    for (let at = 0; at < live.length; at++) {
      const column = live[at];
      let entry = start[column];
      while (entry < start[column + 1] && !isTaken[jobs[entry]]) entry++;
      if (entry === start[column + 1] && free[kindOf[column]] > 0) kept[count++] = column;
    }
    return kept.subarray(0, count);
  }
}

/** A schedule of these columns, or `none` where there provably is none. */
export function* partition(plant: Plant, columns: readonly Column[], firstPrizes: Int32Array): Work<Schedule | 'none'> {
  const prizes = Float64Array.from(firstPrizes, (prize) => FINER * prize);
  const live = Int32Array.from(columns.keys());
  const taken = yield* new Partition(plant, columns, prizes).search({ live, prizes }, ROUNDS.root);
  if (!taken) return 'none';
  const schedule = plant.problem.machineNames.map((): number[] => []);
  const used = plant.kinds.map(() => 0);
  for (const { kind, jobs } of taken.map((column) => columns[column]))
    schedule[plant.kinds[kind].machines[used[kind]++]] = jobs;
  return schedule;
}
