import { type Problem, type Schedule, toTicks, toUserTime } from '../problem/problem.js';

export interface Limits {
  /** Seconds. */
  timeLimit?: number;
  iterations?: number;
  /** Schedules evaluated; for `memetic`, local search steps. */
  evaluations?: number;
  /** Stop at this makespan or below. */
  target?: number;
  /** Stop after this many iterations without improvement. */
  stallLimit?: number;
  /** Aborting ends the run, which still returns the best schedule so far. */
  signal?: AbortSignal;
}

export type StopReason = 'optimal' | 'target' | 'time' | 'iterations' | 'evaluations' | 'stall' | 'aborted';

/** The moment at which a better schedule was found. */
export interface HistoryPoint {
  iteration: number;
  evaluations: number;
  seconds: number;
  makespan: number;
}

export interface Progress {
  iteration: number;
  seconds: number;
  /** Share of the budget used, from 0 to 1. */
  fraction: number;
  /** The best so far; undefined until a schedule avoids all forbidden changeovers. */
  makespan?: number;
  schedule?: Schedule;
  lowerBound: number;
}

const SCHEDULES_KEPT = 8;
const MILLISECONDS_BETWEEN_YIELDS = 25;

/** Keeps a run's best schedules, history and counters, and decides when it stops. Makespans are in ticks. */
export class Monitor {
  /** The latest improvements, best first. */
  readonly bestSchedules: Schedule[] = [];
  readonly history: HistoryPoint[] = [];
  makespan = Infinity;
  lowerBound = 0;
  iterations = 0;
  evaluations = 0;
  stopReason: StopReason = 'time';

  private readonly started = performance.now();
  private lastYield = this.started;
  private lastImprovement = 0;
  private iterationUnderWay = false;

  constructor(
    readonly problem: Problem,
    readonly limits: Limits,
    private readonly onProgress?: (progress: Progress) => void,
  ) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** True when a count limits the run, so that its course must not depend on the clock. */
  get counted(): boolean {
    return this.limits.iterations !== undefined || this.limits.evaluations !== undefined;
  }

  /** True when the clock alone limits the run, so that it may fit itself to the machine. */
  get timed(): boolean {
    return !this.counted && this.limits.timeLimit !== undefined;
  }

  /** True once the best schedule meets the bound. */
  get settled(): boolean {
    return this.makespan <= this.lowerBound;
  }

  /** Share of the budget used. Beside a count, the clock matters only once it runs well ahead. */
  get fraction(): number {
    const { timeLimit = Infinity, iterations = Infinity, evaluations = Infinity } = this.limits;
    const clock = this.seconds / timeLimit;
    if (!this.counted) return Math.min(1, clock);
    const count = Math.max(this.iterations / Math.max(1, iterations), this.evaluations / evaluations);
    return Math.min(1, Math.max(count, (clock - 0.25) / 0.75));
  }

  /** Goes geometrically from `first` to `last` over the budget. */
  anneal(first: number, last: number): number {
    if (first === 0 || last === 0) return first + (last - first) * this.fraction;
    return first * Math.exp(Math.log(last / first) * this.fraction);
  }

  offer(schedule: Schedule, makespan: number): void {
    if (makespan >= this.makespan) return;
    this.makespan = makespan;
    this.bestSchedules.unshift(schedule);
    this.bestSchedules.splice(SCHEDULES_KEPT);
    // Evaluations are counted before an iteration runs, and the iteration after it.
    const iteration = this.iterationUnderWay ? this.iterations + 1 : this.iterations;
    this.lastImprovement = iteration;
    if (this.history.at(-1)?.iteration === iteration) this.history.pop();
    const { evaluations, seconds } = this;
    this.history.push({ iteration, evaluations, seconds, makespan: toUserTime(this.problem, makespan) });
  }

  countIteration(): void {
    this.iterations++;
    this.iterationUnderWay = false;
  }

  /** Whether to drop even the iteration under way. */
  interrupted(): boolean {
    const { signal, timeLimit = Infinity } = this.limits;
    if (!signal?.aborted && this.seconds < timeLimit) return false;
    this.stopReason = signal?.aborted ? 'aborted' : 'time';
    return true;
  }

  /** Reports progress, and says whether to run another iteration of `evaluations` evaluations. */
  async proceed(evaluations: number): Promise<boolean> {
    this.iterationUnderWay = false;
    this.report();
    // Signals and messages arrive only when the event loop turns.
    if (performance.now() - this.lastYield > MILLISECONDS_BETWEEN_YIELDS) {
      await nextTask();
      this.lastYield = performance.now();
    }
    const reason = this.reasonToStop();
    if (reason) this.stopReason = reason;
    if (reason || this.interrupted()) return false;
    this.evaluations += evaluations;
    this.iterationUnderWay = true;
    return true;
  }

  private reasonToStop(): StopReason | undefined {
    const { target, iterations = Infinity, evaluations = Infinity, stallLimit = Infinity } = this.limits;
    if (this.settled) return 'optimal';
    if (target !== undefined && this.makespan <= toTicks(this.problem, target) + 1e-6) return 'target';
    if (this.iterations >= iterations) return 'iterations';
    if (this.evaluations >= evaluations) return 'evaluations';
    if (this.iterations - this.lastImprovement >= stallLimit) return 'stall';
    return undefined;
  }

  private report(): void {
    const schedule = this.bestSchedules.at(0);
    this.onProgress?.({
      iteration: this.iterations,
      seconds: this.seconds,
      fraction: this.fraction,
      makespan: schedule && toUserTime(this.problem, this.makespan),
      schedule,
      lowerBound: toUserTime(this.problem, this.lowerBound),
    });
  }
}

/** Unlike a timer, a message has no minimum delay and is not throttled in a hidden tab. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}
