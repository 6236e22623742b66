/** The model: unrelated parallel machines with sequence-dependent setups (R | s_ijk), in whole ticks. */
import type { Calendar } from './periods.js';

/** In `processing`: the job may not run on the machine. */
export const BARRED = -1;

/**
 * In `setups`: the changeover is not allowed. It lies so far above any time that a sum or difference of a few setups
 * still splits exactly into its forbidden changeovers and its real time.
 */
export const FORBIDDEN = 1 << 28;
export const FORBIDDEN_BIT = 28;

export const LIMITS = {
  jobs: 10_000,
  machines: 1_000,
  /** Cells over all setup tables. */
  setupCells: 64_000_000,
  /** One time, in ticks. Three of them must stay below FORBIDDEN / 2. */
  time: 40_000_000,
  /** All jobs at their slowest, with all waiting, in ticks. It must fit a signed 32-bit integer with room. */
  total: 2_000_000_000,
  /** Over all machines. */
  stops: 2_000_000,
} as const;

export const TIME_UNITS = ['seconds', 'minutes', 'hours', 'days'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];
export const SECONDS_IN: Record<TimeUnit, number> = { seconds: 1, minutes: 60, hours: 3600, days: 86_400 };

/** Inside, times are whole ticks. One tick is `numerator / denominator` of the user's unit. */
export interface Tick {
  readonly numerator: number;
  readonly denominator: number;
}

/** Columns that scheduling does not use, and that go along into the plan. */
export interface JobDetails {
  readonly headings: readonly string[];
  /** One for each job. */
  readonly rows: readonly (readonly (string | number)[])[];
  /** The heading of the quantity, and those that report how far a job has come. */
  readonly quantity?: string;
  readonly reports?: readonly string[];
}

/** How far a job has come. Its times are for what is left of it. */
export interface JobProgress {
  /** Absent where nothing says so. */
  readonly status?: 'open' | 'running';
  /** Where it is running. It comes first there, with no setup and no release, and is barred elsewhere. */
  readonly machine?: number;
  /** What was ordered. */
  readonly quantity?: number;
  /** The share of it that is left. Absent where nothing says so. */
  readonly left?: number;
}

/** A job that the input still lists, and that is taken as done. */
export interface DoneJob {
  readonly name: string;
  readonly machine?: string;
}

/** Every machine's stops in ticks, in order and apart. Each machine's list ends with one at infinity. */
export interface Downtime {
  /** Where each machine's list begins, and where the last one ends. */
  readonly first: Int32Array;
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** The working time up to each stop. */
  readonly worked: Float64Array;
}

export interface Dues {
  /** In ticks. Negative for a job that is overdue at zero, and infinite for one without a due date. */
  readonly times: Float64Array;
  /** Whole multiples of `weightUnit`. */
  readonly weights: Float64Array;
  readonly weightUnit: Tick;
  /** Each weight may be off by half of that. */
  readonly isRounded?: true;
}

/** A scheduling problem. It is plain data, so it can be posted to a worker. Treat it as read-only. */
export interface Problem {
  readonly name: string;
  readonly jobCount: number;
  readonly machineCount: number;
  readonly jobNames: readonly string[];
  readonly machineNames: readonly string[];
  /** The unit of all times, when the input names one. */
  readonly unit?: TimeUnit;
  /** The date and time of zero, as ISO text with its time zone. */
  readonly start?: string;
  /** What the reader did not honour, or had to round. */
  readonly warnings: readonly string[];
  /** How tables were understood, where they left something unsaid. */
  readonly notes?: readonly string[];

  /** @internal */
  readonly details?: JobDetails;
  /** @internal One for each job. */
  readonly progress?: readonly JobProgress[];
  /** @internal In the order in which they ended on their machines. */
  readonly done?: readonly DoneJob[];
  /** @internal All that the setups name, with or without a job today. */
  readonly knownFamilies?: readonly string[];
  /** @internal What the input has each machine set up for. */
  readonly currentFamilies?: readonly (string | undefined)[];

  /** @internal Absent when setups are by job, or when there are neither families nor setups. */
  readonly familyNames?: readonly string[];
  /** @internal Rows of a setup table. With setups by job, each job is its own family. */
  readonly familyCount: number;
  /** @internal */
  readonly tableCount: number;
  /** @internal */
  readonly familyOf: Int32Array;
  /** @internal */
  readonly tableOf: Int32Array;
  /** @internal Indexed `machine * jobCount + job`. */
  readonly processing: Int32Array;
  /**
   * @internal Rows of `familyCount + 1` cells: every table's rows, then one row per machine for its first job, which
   * includes the ready time. The extra cell is zero, the cost of being a machine's last job.
   */
  readonly setups: Int32Array;
  /** @internal */
  readonly ready: Int32Array;
  /** @internal */
  readonly tick: Tick;
  /** @internal Each time may be off by half a tick. */
  readonly isRounded?: true;
  /** @internal Indexed like `processing`. Absent, like the following, where it would change nothing. */
  readonly releases?: Int32Array;
  /** @internal A setup waits for its job's release too. */
  readonly setupNeedsJob?: boolean;
  /** @internal */
  readonly dues?: Dues;
  /** @internal */
  readonly downtime?: Downtime;
  /** @internal What `downtime` was unrolled from, where that goes on for ever. */
  readonly calendar?: Calendar;
}

/** For each machine, the indices of its jobs in running order. */
export type Schedule = readonly (readonly number[])[];

/** The jobs of one machine, in running order. */
export interface Sequence {
  readonly machine: number;
  readonly jobs: readonly number[];
}

/** Stands for the predecessor of a machine's first job. */
export const NO_JOB = -1;

export function familyRow(problem: Problem, machine: number, family: number): number {
  return (problem.tableOf[machine] * problem.familyCount + family) * (problem.familyCount + 1);
}

export function initialRow(problem: Problem, machine: number): number {
  return (problem.tableCount * problem.familyCount + machine) * (problem.familyCount + 1);
}

/** Ticks between the end of `previous` (or time zero, for NO_JOB) and the start of `job`, or FORBIDDEN. */
export function setupBefore(problem: Problem, machine: number, previous: number, job: number): number {
  const row =
    previous === NO_JOB ? initialRow(problem, machine) : familyRow(problem, machine, problem.familyOf[previous]);
  return problem.setups[row + problem.familyOf[job]];
}

export function processingTime(problem: Problem, machine: number, job: number): number {
  return problem.processing[machine * problem.jobCount + job];
}

export const mayRun = (problem: Problem, machine: number, job: number) =>
  processingTime(problem, machine, job) !== BARRED;
export const jobsAllowedOn = (problem: Problem, machine: number) =>
  [...problem.jobNames.keys()].filter((job) => mayRun(problem, machine, job));
export const emptySchedule = ({ machineNames }: Problem) => machineNames.map((): number[] => []);

/** For each machine the job that is running on it, or none. */
export function runningJobs(problem: Problem): Schedule {
  const running = emptySchedule(problem);
  for (const [job, { machine }] of problem.progress?.entries() ?? [])
    if (machine !== undefined) running[machine].push(job);
  return running;
}

export const hasRunningJobs = (problem: Problem) =>
  (problem.progress ?? []).some(({ machine }) => machine !== undefined);

/** Whether there are several families, and some have several jobs. */
export const hasFamilies = (problem: Problem) => problem.familyCount > 1 && problem.familyCount < problem.jobCount;

export function releaseOf(problem: Problem, machine: number, job: number): number {
  return problem.releases ? problem.releases[machine * problem.jobCount + job] : 0;
}

/** One correctly rounded division, so that 1705 tenths print as 170.5. */
export function toUserTime(problem: Problem, ticks: number): number {
  return (ticks * problem.tick.numerator) / problem.tick.denominator;
}

/** A time that is a whole number of ticks comes out as one. */
export function toTicks(problem: Problem, time: number): number {
  const { tick } = problem;
  const ticks = (time * tick.denominator) / tick.numerator;
  return Math.abs(ticks - Math.round(ticks)) < 1e-6 ? Math.round(ticks) : ticks;
}

/** As the user gave it. */
export function weightOf(problem: Problem, job: number): number {
  const { dues } = problem;
  return dues ? (dues.weights[job] * dues.weightUnit.numerator) / dues.weightUnit.denominator : 1;
}

/** Memory that worker threads can read without a copy, where the platform allows it. */
export function shareableBuffer(bytes: number): ArrayBufferLike {
  return typeof SharedArrayBuffer === 'undefined' ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);
}

export const sharedInts = (length: number) => new Int32Array(shareableBuffer(4 * length));

/** Whether any changeover or first setup takes time, or is forbidden. */
export function hasSetups(problem: Problem): boolean {
  const { setups, ready, familyCount } = problem;
  const firstInitial = initialRow(problem, 0);
  return setups.some((time, cell) => {
    if (cell < firstInitial) return time !== 0;
    return (
      cell % (familyCount + 1) < familyCount && time !== ready[Math.floor((cell - firstInitial) / (familyCount + 1))]
    );
  });
}
