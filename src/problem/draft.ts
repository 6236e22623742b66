/** Turns what a reader has assembled into a problem: checks the limits, and chooses the tick. */

import { maxOf } from './arithmetic.js';
import { compileDates, type Dates, type DraftDates, latestEnd, timesIn } from './draft-dates.js';
import { InputError, locate, type Place, quote } from './errors.js';
import {
  BARRED,
  FORBIDDEN,
  type JobProgress,
  LIMITS,
  type Problem,
  sharedInts,
  type Tick,
  type TimeUnit,
} from './problem.js';
import { unroll } from './routines.js';
import { exactTick, roundingTick } from './ticks.js';

/** In a draft: a barred machine or a forbidden changeover. */
export const NOT_ALLOWED = -1;

/** A problem as readers assemble it: in the user's units, not yet checked against the limits. */
export interface Draft {
  name: string;
  jobNames: readonly string[];
  machineNames: readonly string[];
  familyNames?: readonly string[];
  familyCount: number;
  familyOf: ArrayLike<number>;
  /** Indexed `machine * jobs + job`. */
  processing: ArrayLike<number>;
  /** Each indexed `from * familyCount + to`. */
  tables: readonly ArrayLike<number>[];
  tableOf: ArrayLike<number>;
  /** Indexed `machine * familyCount + family`, without the ready time. Zero when absent. */
  initial?: ArrayLike<number>;
  ready?: ArrayLike<number>;
  dates?: DraftDates;
  progress?: readonly JobProgress[];
  unit?: TimeUnit;
  warnings?: readonly string[];
  place?: Place;
  placeOfJob?: (job: number) => Place;
}

const count = (value: number) => value.toLocaleString('en');

/** Readers call this before they allocate anything of the stated size. */
export function checkSize(jobs: number, machines: number, setupCells: number, place: Place = {}): void {
  const refuse = (reason: string) => new InputError(reason, place);
  if (jobs < 1) throw refuse('there are no jobs');
  if (machines < 1) throw refuse('there are no machines');
  if (jobs > LIMITS.jobs) throw refuse(`${count(jobs)} jobs are beyond the limit of ${count(LIMITS.jobs)}`);
  if (machines > LIMITS.machines)
    throw refuse(`${count(machines)} machines are beyond the limit of ${count(LIMITS.machines)}`);
  if (setupCells > LIMITS.setupCells) {
    throw refuse(
      `${count(setupCells)} setup times are beyond the limit of ${count(LIMITS.setupCells)}; ` +
        'give setups by family, or share one table between machines',
    );
  }
}

export function numberedNames(prefix: string, length: number): string[] {
  return Array.from({ length }, (_, index) => `${prefix}${index}`);
}

/** The longest single time and the longest conceivable total, in the user's units, and the dates up to then. */
function measure(draft: Draft): { longest: number; total: number; dates: Dates } {
  const { familyCount, jobNames, machineNames, processing } = draft;
  const worstSetup = new Float64Array(familyCount);
  for (const table of [...draft.tables, draft.initial ?? []]) {
    for (let row = 0; row < table.length; row += familyCount) {
      for (let to = 0; to < familyCount; to++) if (table[row + to] > worstSetup[to]) worstSetup[to] = table[row + to];
    }
  }
  let longest = maxOf(worstSetup);
  let total = 0;
  for (let machine = 0; machine < machineNames.length; machine++) {
    const ready = draft.ready?.[machine] ?? 0;
    total += ready;
    for (let family = 0; family < familyCount; family++)
      longest = Math.max(longest, ready + Math.max(0, draft.initial?.[machine * familyCount + family] ?? 0));
  }
  const slowestOf = new Float64Array(jobNames.length).fill(NOT_ALLOWED);
  for (let row = 0; row < processing.length; row += slowestOf.length) {
    for (let job = 0; job < slowestOf.length; job++) slowestOf[job] = Math.max(slowestOf[job], processing[row + job]);
  }
  for (const [job, slowest] of slowestOf.entries()) {
    if (slowest === NOT_ALLOWED)
      throw new InputError(`no machine can run job ${quote(jobNames[job])}`, draft.placeOfJob?.(job) ?? draft.place);
    longest = Math.max(longest, slowest);
    total += slowest + worstSetup[draft.familyOf[job]];
  }
  const { calendar, releases = [] } = draft.dates ?? {};
  const latestStart = Math.max(0, maxOf(Float64Array.from(releases)), maxOf(Float64Array.from(draft.ready ?? [])));
  const dates = { ...draft.dates, downtime: calendar && unroll(calendar, draft.unit, latestStart, total) };
  return { longest, total: latestEnd(dates, total), dates };
}

function chooseTick(
  draft: Draft,
  { longest, total, dates }: ReturnType<typeof measure>,
): { tick: Tick; isRounded?: true } {
  const ticksPerUnit = Math.min(LIMITS.time / longest, LIMITS.total / total);
  if (longest <= Number.MAX_SAFE_INTEGER / 1e6) {
    const exact = exactTick([
      draft.processing,
      draft.ready ?? [],
      draft.initial ?? [],
      ...draft.tables,
      ...timesIn(dates),
    ]);
    if (exact && exact.denominator / exact.numerator <= ticksPerUnit) return { tick: exact };
  }
  // Rounding may add a tick to every time, hence the margin.
  const rounded = roundingTick(ticksPerUnit * 0.9999);
  if (!rounded) {
    const reason =
      longest > LIMITS.time
        ? `the time ${count(longest)} is beyond the limit of ${count(LIMITS.time)}`
        : `the times could add up to ${count(total)}, beyond the limit of ${count(LIMITS.total)}`;
    throw new InputError(
      `${reason}; use a larger unit, and bar machines rather than give them huge times`,
      draft.place,
    );
  }
  return { tick: rounded, isRounded: true };
}

/** A time stands for "barred" if it is this many times as long as all ordinary ones. Those within `alike` of it do too. */
const HUGE = { factor: 1000, alike: 20 };

/** The draft without the huge times that some tables give in place of "barred", if it has any, and each job still has a machine. */
function withoutHugeTimes(draft: Draft): Draft | undefined {
  const lists = [draft.processing, ...draft.tables];
  const longestUpTo = (most: number) => {
    let longest = -Infinity;
    for (const times of lists)
      for (let at = 0; at < times.length; at++) if (times[at] <= most && times[at] > longest) longest = times[at];
    return longest;
  };
  const huge = longestUpTo(Infinity);
  const mostOrdinary = huge / HUGE.alike;
  if (HUGE.factor * longestUpTo(mostOrdinary) > huge) return undefined;
  const [processing, ...tables] = lists.map((times) =>
    Float64Array.from(times, (time) => (time > mostOrdinary ? NOT_ALLOWED : time)),
  );
  const jobCount = draft.jobNames.length;
  const canRun = (job: number) => draft.machineNames.some((_, machine) => processing[machine * jobCount + job] >= 0);
  if (!draft.jobNames.every((_, job) => canRun(job))) return undefined;
  const reason = `times as huge as ${huge} are read as barred or forbidden, since they would make all others round`;
  return { ...draft, processing, tables, warnings: [...(draft.warnings ?? []), locate(reason, draft.place ?? {})] };
}

/** Binds each running job to its machine. One that is alone in having only one machine needs no word of it. */
function withRunningJobs(draft: Draft): Partial<Draft> {
  const { jobNames, machineNames, familyCount, dates } = draft;
  const progress = [...(draft.progress ?? [])];
  const running = [...progress.keys()].filter((job) => progress[job].status === 'running');
  if (running.length === 0) return {};
  const cellOf = (machine: number, job: number) => machine * jobNames.length + job;
  const machinesOf = running.map((job) =>
    [...machineNames.keys()].filter(
      (machine) => (progress[job].machine ?? machine) === machine && draft.processing[cellOf(machine, job)] >= 0,
    ),
  );
  const [processing, releases] = [draft.processing, dates?.releases ?? []].map((times) => Float64Array.from(times));
  const initial = draft.initial && Float64Array.from(draft.initial);
  const claims = machineNames.map((): number[] => []);
  for (const [at, [machine, second]] of machinesOf.entries())
    if (second === undefined) claims[machine]?.push(running[at]);
  for (const [at, job] of running.entries()) {
    const [stated, [only]] = [progress[job].machine, machinesOf[at]];
    if (stated !== undefined) {
      const rival = claims[stated].find((other) => other < job && progress[other].machine === stated);
      const fault =
        only === undefined ? 'it may not run there' : rival !== undefined && `so is ${quote(jobNames[rival])}`;
      const reason = `job ${quote(jobNames[job])} is running on ${quote(machineNames[stated])}, but ${fault}`;
      if (fault) throw new InputError(reason, draft.placeOfJob?.(job) ?? draft.place);
    } else if (String(claims[only]) !== String(job)) continue;
    progress[job] = { ...progress[job], machine: only };
    initial?.fill(0, only * familyCount, (only + 1) * familyCount);
    for (const machine of machineNames.keys()) {
      if (machine !== only) processing[cellOf(machine, job)] = NOT_ALLOWED;
      if (releases.length > 0) releases[cellOf(machine, job)] = 0;
    }
  }
  return { progress, processing, initial, dates: { ...dates, releases } };
}

/** Checks a draft against the limits, and turns its times into whole ticks. */
export function compileDraft(given: Draft): Problem {
  const draft = { ...given, ...withRunningJobs(given) };
  const { familyCount, tables, progress } = draft;
  const jobCount = draft.jobNames.length;
  const machineCount = draft.machineNames.length;
  checkSize(jobCount, machineCount, tables.length * familyCount ** 2, draft.place);
  const warnings = [...(draft.warnings ?? [])];
  const extent = measure(draft);
  const { tick, isRounded } = chooseTick(draft, extent);
  const ordinary = isRounded && withoutHugeTimes(draft);
  if (ordinary) return compileDraft(ordinary);
  if (isRounded) {
    const reason = `times have more decimals than fit, and were rounded to the nearest ${1 / tick.denominator}`;
    warnings.push(locate(reason, draft.place ?? {}));
  }
  const ticks = (time: number) => Math.round((time * tick.denominator) / tick.numerator);

  const ready = Int32Array.from({ length: machineCount }, (_, machine) => ticks(draft.ready?.[machine] ?? 0));
  const rowCount = tables.length * familyCount + machineCount;
  const setups = sharedInts(rowCount * (familyCount + 1));
  let cell = 0;
  const addRow = (times: ArrayLike<number>, row: number, delay: number) => {
    for (let to = 0; to < familyCount; to++) {
      const time = times[row * familyCount + to];
      setups[cell++] = time === NOT_ALLOWED ? FORBIDDEN : ticks(time) + delay;
    }
    cell++;
  };
  for (const table of tables) for (let from = 0; from < familyCount; from++) addRow(table, from, 0);
  const initial = draft.initial ?? new Uint8Array(machineCount * familyCount);
  for (let machine = 0; machine < machineCount; machine++) addRow(initial, machine, ready[machine]);

  const processing = sharedInts(jobCount * machineCount);
  for (let index = 0; index < processing.length; index++)
    processing[index] = draft.processing[index] === NOT_ALLOWED ? BARRED : ticks(draft.processing[index]);
  return {
    name: draft.name,
    jobCount,
    machineCount,
    jobNames: draft.jobNames,
    machineNames: draft.machineNames,
    unit: draft.unit,
    warnings,
    familyNames: draft.familyNames,
    familyCount,
    tableCount: tables.length,
    familyOf: Int32Array.from(draft.familyOf),
    tableOf: Int32Array.from(draft.tableOf),
    processing,
    setups,
    ready,
    tick,
    ...(isRounded && { isRounded }),
    ...(progress && { progress }),
    ...compileDates(extent.dates, { ticks, horizon: extent.total, place: draft.place, warnings }),
  };
}

/** The shape of a benchmark instance: each job is its own family and each machine has its own table, or none has any. */
export function benchmarkDraft(name: string, jobs: number, machines: number, hasSetups = true) {
  const [families, tables] = hasSetups ? [jobs, machines] : [1, 1];
  return {
    name,
    jobNames: numberedNames('J', jobs),
    machineNames: numberedNames('M', machines),
    familyCount: families,
    familyOf: Array.from({ length: jobs }, (_, job) => job % families),
    tableOf: Array.from({ length: machines }, (_, machine) => machine % tables),
    processing: new Float64Array(jobs * machines),
    tables: Array.from({ length: tables }, () => new Float64Array(families * families)),
    initial: new Float64Array(machines * families),
  } satisfies Draft;
}
