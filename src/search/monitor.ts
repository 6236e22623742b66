import { type Aim, compareScores, NO_SCORE, type Score, toUserFigure } from '../problem/aims.js';
import { type Problem, type Schedule, toUserTime } from '../problem/problem.js';
import { scoreOf } from '../problem/timing.js';

export interface Limits {
  /** Seconds. */
  timeLimit?: number;
  iterations?: number;
  /** Schedules evaluated; for `memetic`, local search steps. */
  evaluations?: number;
  /** Stop once the first aim, by default the makespan, is at this or below. */
  target?: number;
  /** Stop once the first aim is within this many percent of its lower bound. The bound then gets more of the time. */
  gap?: number;
  /** Stop after this many iterations without improvement. */
  stallLimit?: number;
  /** Aborting ends the run, which still returns the best schedule so far. */
  signal?: AbortSignal;
}

export type StopReason = 'optimal' | 'target' | 'gap' | 'time' | 'iterations' | 'evaluations' | 'stall' | 'aborted';

/** The moment at which a better schedule was found. */
export interface HistoryPoint {
  iteration: number;
  evaluations: number;
  seconds: number;
  makespan: number;
  /** These two, where they are aims. */
  tardiness?: number;
  setups?: number;
}

export interface Progress {
  iteration: number;
  seconds: number;
  /** Share of the budget used, from 0 to 1. */
  fraction: number;
  /** The best so far; undefined until a schedule avoids all forbidden changeovers. */
  makespan?: number;
  /** These two, where they are aims. */
  tardiness?: number;
  setups?: number;
  schedule?: Schedule;
  lowerBound: number;
}

const SCHEDULES_KEPT = 8;
const MILLISECONDS_BETWEEN_YIELDS = 25;

/** Keeps a run's best schedules, history and counters, and decides when it stops. Scores are in ticks. */
export class Monitor {
  /** The latest improvements, best first. */
  readonly bestSchedules: Schedule[] = [];
  readonly history: HistoryPoint[] = [];
  best: Score = NO_SCORE;
  /** No schedule is below these. */
  readonly bounds: Score = { makespan: 0, tardiness: 0, setups: 0 };
  /** No schedule is better than the best, by any aim. */
  solved = false;
  iterations = 0;
  evaluations = 0;
  stopReason: StopReason = 'time';

  private readonly started = performance.now();
  private lastYield = this.started;
  private lastImprovement = 0;
  private iterationUnderWay = false;
  /** The aim that is pursued now, and its part of the budget. */
  private stage: { index: number; from: number; to: number; isPart?: boolean } = { index: 0, from: 0, to: 1 };

  /** @param aims In order of importance. */
  constructor(
    readonly problem: Problem,
    readonly limits: Limits,
    private readonly onProgress?: (progress: Progress) => void,
    readonly aims: readonly Aim[] = ['makespan'],
  ) {}

  get makespan(): number {
    return this.best.makespan;
  }

  get lowerBound(): number {
    return this.bounds.makespan;
  }

  get aim(): Aim {
    return this.aims[this.stage.index];
  }

  /** The aims before the present one, which must not suffer. */
  get held(): readonly Aim[] {
    return this.aims.slice(0, this.stage.index);
  }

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

  isSettled(aim: Aim): boolean {
    return this.solved || this.best[aim] <= this.bounds[aim];
  }

  /** Goes on to an aim, which may take `share` of the budget that is left. */
  pursue(aim: Aim, share: number): void {
    const from = this.aims.indexOf(aim) === 0 ? 0 : this.spent;
    this.stage = { index: this.aims.indexOf(aim), from, to: share === 1 ? 1 : from + share * (1 - from) };
    this.lastImprovement = this.iterations;
  }

  /** Gives some work the first `share` of the present aim's budget, and keeps the rest for what follows. */
  async spend(share: number, work: () => Promise<void>): Promise<void> {
    const whole = this.stage;
    this.stage = { ...whole, to: whole.from + share * (whole.to - whole.from), isPart: true };
    try {
      await work();
    } finally {
      this.stage = { ...whole, from: Math.min(this.spent, whole.to) };
      this.lastImprovement = this.iterations;
    }
  }

  /** Share of the budget used. Beside a count, the clock matters only once it runs well ahead. */
  private get spent(): number {
    const { timeLimit = Infinity, iterations = Infinity, evaluations = Infinity } = this.limits;
    const clock = this.seconds / timeLimit;
    if (!this.counted) return Math.min(1, clock);
    const count = Math.max(this.iterations / Math.max(1, iterations), this.evaluations / evaluations);
    return Math.min(1, Math.max(count, (clock - 0.25) / 0.75));
  }

  /** Share used of the present aim's budget. */
  get fraction(): number {
    const { from, to } = this.stage;
    return to > from ? Math.min(1, (this.spent - from) / (to - from)) : 1;
  }

  get secondsLeft(): number {
    return (this.limits.timeLimit ?? Infinity) - this.seconds;
  }

  /** The length of the present aim's part of a time limit, and what is left of the whole. */
  get stageSeconds(): { length: number; left: number } {
    const { timeLimit = Infinity } = this.limits;
    return { length: timeLimit * (this.stage.to - this.stage.from), left: this.secondsLeft };
  }

  /** Goes geometrically from `first` to `last` over the budget. */
  anneal(first: number, last: number): number {
    if (first === 0 || last === 0) return first + (last - first) * this.fraction;
    return first * Math.exp(Math.log(last / first) * this.fraction);
  }

  /** Times a schedule, and keeps it if it is the best. */
  consider(schedule: Schedule): void {
    const score = scoreOf(this.problem, schedule);
    if (score) this.keep(schedule, score);
  }

  /** For an algorithm that knows only the makespan. */
  offer(schedule: Schedule, makespan: number): void {
    if (makespan < this.makespan) this.keep(schedule, { ...NO_SCORE, makespan });
  }

  private keep(schedule: Schedule, score: Score): void {
    if (compareScores(this.aims, score, this.best) >= 0) return;
    this.best = score;
    this.bestSchedules.unshift(schedule);
    this.bestSchedules.splice(SCHEDULES_KEPT);
    // Evaluations are counted before an iteration runs, and the iteration after it.
    const iteration = this.iterationUnderWay ? this.iterations + 1 : this.iterations;
    this.lastImprovement = iteration;
    if (this.history.at(-1)?.iteration === iteration) this.history.pop();
    const { evaluations, seconds } = this;
    this.history.push({ iteration, evaluations, seconds, ...this.figures() });
  }

  private figures(): Pick<HistoryPoint, Aim> {
    const entries = this.aims.map((aim) => [aim, toUserFigure(this.problem, aim, this.best[aim])]);
    return Object.fromEntries(entries);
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
    const { target, gap, iterations = Infinity, evaluations = Infinity, stallLimit = Infinity } = this.limits;
    const [first] = this.aims;
    if (this.isSettled(this.aim)) return 'optimal';
    if (target !== undefined && this.best[first] <= target / toUserFigure(this.problem, first, 1) + 1e-6)
      return 'target';
    if (gap !== undefined && this.bounds[first] * 100 >= this.best[first] * (100 - gap) && this.best[first] < Infinity)
      return 'gap';
    if (this.iterations >= iterations) return 'iterations';
    if (this.evaluations >= evaluations) return 'evaluations';
    if (this.iterations - this.lastImprovement >= stallLimit) return 'stall';
    const isAwaited =
      this.fraction === 1 &&
      (this.stage.isPart || this.aims.slice(this.stage.index + 1).some((aim) => !this.isSettled(aim)));
    if (!isAwaited) return undefined;
    return iterations < Infinity ? 'iterations' : this.counted ? 'evaluations' : 'time';
  }

  private report(): void {
    const schedule = this.bestSchedules.at(0);
    this.onProgress?.({
      iteration: this.iterations,
      seconds: this.seconds,
      fraction: this.spent,
      ...(schedule ? this.figures() : { makespan: undefined }),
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
