/** The least makespan of a small problem, by dynamic programming over subsets (Held and Karp). */
import type { Problem, Schedule } from '../../problem/problem.js';
import { BARRED, FORBIDDEN, NO_JOB, processingTime, setupBefore } from '../../problem/problem.js';
import { endOfLoad, inWorkingTime } from '../../problem/timing.js';

const UNREACHABLE = 0x7fffffff;
/** At the clock. */
const SETS_BETWEEN_LOOKS = 256;
const lowestJob = (set: number) => 31 - Math.clz32(set & -set);

/** Held and Karp's recursion: the shortest order of every subset of `jobs` on one machine. */
export class SubsetOrders {
  /** By subset, as a bit mask over `jobs`. */
  readonly loads: Int32Array;
  /** Indexed `subset * jobs + last job`. */
  private readonly ends: Int32Array;
  /** Setup plus processing, indexed `job * (jobs + 1) + previous + 1`. */
  private readonly steps: Int32Array;

  constructor(
    problem: Problem,
    machine: number,
    private readonly jobs: readonly number[],
    isLate = () => false,
  ) {
    const size = jobs.length;
    const steps = Int32Array.from(
      jobs.flatMap((job) =>
        [NO_JOB, ...jobs].map((previous) => {
          const duration = processingTime(problem, machine, job);
          const setup = setupBefore(problem, machine, previous, job);
          return duration === BARRED || setup === FORBIDDEN ? UNREACHABLE : setup + duration;
        }),
      ),
    );
    const ends = new Int32Array(size << size);
    const loads = new Int32Array(1 << size);
    for (let set = 1; set < 1 << size; set++) {
      if (set % SETS_BETWEEN_LOOKS === 0 && isLate()) break;
      let shortest = UNREACHABLE;
      for (let lasts = set; lasts !== 0; lasts &= lasts - 1) {
        const last = lowestJob(lasts);
        const before = set ^ (1 << last);
        let end = before === 0 ? steps[last * (size + 1)] : UNREACHABLE;
        for (let rest = before; rest !== 0; rest &= rest - 1) {
          const previous = lowestJob(rest);
          end = Math.min(end, ends[before * size + previous] + steps[last * (size + 1) + previous + 1]);
        }
        ends[set * size + last] = end;
        shortest = Math.min(shortest, end);
      }
      loads[set] = shortest;
    }
    this.steps = steps;
    this.ends = ends;
    this.loads = loads;
  }

  /** The jobs of a subset that can be ordered at all, in their shortest order. */
  order(subset: number): number[] {
    const size = this.jobs.length;
    const order: number[] = [];
    let end = this.loads[subset];
    for (let set = subset, follower = -1; set !== 0; set ^= 1 << follower) {
      const stepToFollower = (last: number) => (follower < 0 ? 0 : this.steps[follower * (size + 1) + last + 1]);
      follower = this.jobs.findIndex(
        (_, last) => set & (1 << last) && this.ends[set * size + last] + stepToFollower(last) === end,
      );
      end = this.ends[set * size + follower];
      order.unshift(this.jobs[follower]);
    }
    return order;
  }
}

/** About how many elementary steps `solveExactly` takes; infinite where its tables would be too large. */
export function exactWork({ jobCount, machineCount }: Problem): number {
  if (jobCount > 18) return Infinity;
  return machineCount * 2 ** jobCount * jobCount ** 2 + Math.max(0, machineCount - 2) * 3 ** jobCount;
}

/** When a machine ends with each subset of the jobs, in its best order. */
function endsOf(problem: Problem, machine: number, jobs: readonly number[], isLate: () => boolean): Int32Array {
  const { loads } = new SubsetOrders(inWorkingTime(problem), machine, jobs, isLate);
  if (!problem.downtime) return loads;
  return loads.map((load, set) => (set === 0 || load === UNREACHABLE ? load : endOfLoad(problem, machine, load)));
}

/**
 * The least makespan of a problem without releases, by dynamic programming over subsets. Undefined when there is none, and
 * once it `isLate`, which must then stay so.
 */
export function solveExactly(
  problem: Problem,
  isLate = () => false,
): { schedule: Schedule; makespan: number } | undefined {
  const jobs = [...problem.jobNames.keys()];
  const everything = (1 << jobs.length) - 1;
  // makespans[set]: the best for those jobs on the machines so far. shares[machine][set]: that machine's part of it.
  let makespans = endsOf(problem, 0, jobs, isLate);
  const shares = [Int32Array.from(makespans.keys())];
  for (let machine = 1; machine < problem.machineCount; machine++) {
    const loads = endsOf(problem, machine, jobs, isLate);
    const improved = makespans.slice();
    const share = new Int32Array(everything + 1);
    for (let set = machine === problem.machineCount - 1 ? everything : 1; set <= everything; set++) {
      if (set % SETS_BETWEEN_LOOKS === 1 && isLate()) return undefined;
      let best = improved[set];
      for (let part = set; part !== 0; part = (part - 1) & set) {
        if (loads[part] < best && makespans[set ^ part] < best) {
          best = Math.max(loads[part], makespans[set ^ part]);
          share[set] = part;
        }
      }
      improved[set] = best;
    }
    makespans = improved;
    shares.push(share);
  }
  if (isLate() || makespans[everything] === UNREACHABLE) return undefined;

  const schedule: number[][] = [];
  for (let machine = problem.machineCount - 1, left = everything; machine >= 0; machine--) {
    const part = shares[machine][left];
    const own = jobs.filter((job) => part & (1 << job));
    schedule[machine] = new SubsetOrders(problem, machine, own).order((1 << own.length) - 1);
    left ^= part;
  }
  return { schedule, makespan: makespans[everything] };
}
