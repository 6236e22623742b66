/** A problem by names, as `defineProblem` and problem JSON take it. */

import * as v from 'valibot';
import { parseMoment } from '../problem/dates.js';
import { checkSize, NOT_ALLOWED } from '../problem/draft.js';
import type { DraftDates } from '../problem/draft-dates.js';
import { InputError, type Place } from '../problem/errors.js';
import { type JobDetails, type JobProgress, type Problem, TIME_UNITS, type TimeUnit } from '../problem/problem.js';
import { validate } from '../text/json.js';
import { Names } from './names.js';
import { compilePlant, type Plant } from './plant.js';
import { ALL_MACHINES, isByFamily, SetupBook } from './setup-book.js';

/** A time, or null for a machine that is barred or a changeover that is forbidden. */
type Time = number | null;

type PerMachine = number | readonly Time[] | Readonly<Record<string, Time>>;

const STATUSES = ['open', 'running', 'finished', 'cancelled'] as const;

export interface JobSpec {
  name: string;
  family?: string;
  /** One time for every machine, a list in the machines' order, or times by machine name, which bars the others. */
  time: PerMachine;
  /** It does not start earlier. One time, or one per machine like `time`. */
  release?: PerMachine;
  /** Negative for a job that is already overdue. */
  due?: number;
  /** What each unit of its lateness counts. Default 1. */
  weight?: number;
  /** Finished and cancelled jobs are left out. The `time` of a running one is what is left of it. */
  status?: (typeof STATUSES)[number];
  /** It is running on this machine, and so comes first there, with no setup. */
  runningOn?: string;
  /** These go along into the plan. */
  details?: Readonly<Record<string, string | number>>;
}

export interface MachineSpec {
  name: string;
  readyAt?: number;
  /** What it is set up for at the start. */
  currentFamily?: string;
  /** Setups and processing pause here, and go on afterwards. */
  downtime?: readonly { from: number; to: number }[];
}

/** Setups between families, or between jobs. Those for named machines go before those for all. */
export interface SetupSpec {
  machines?: readonly string[];
  /** Label the rows (from) and columns (to) of `matrix`, and the entries of `initial`. */
  names?: readonly string[];
  matrix?: readonly (readonly Time[])[];
  /** The setup of a machine's first job, where the machine has no current family. */
  initial?: readonly Time[];
  changeovers?: readonly { from: string; to: string; time: Time }[];
}

export interface ProblemSpec {
  name?: string;
  unit?: TimeUnit;
  /** The date and time of zero, as ISO text. It may end with an offset, or with a zone such as `[Europe/Berlin]`. */
  start?: string;
  /** A job's setup waits for its release too. */
  setupNeedsJob?: boolean;
  machines: readonly (string | MachineSpec)[];
  jobs: readonly JobSpec[];
  setups?: readonly SetupSpec[];
  /** For changeovers that `setups` leaves out. */
  defaultSetup?: number;
}

const amount = v.pipe(v.number(), v.minValue(0), v.maxValue(1e15));
const time = v.nullable(amount);
const name = v.string();
const perMachine = v.union([amount, v.array(time), v.record(name, time)]);
const moment = v.pipe(v.number(), v.minValue(-1e11), v.maxValue(1e11));

export const specEntries = {
  name: v.optional(name),
  unit: v.optional(v.picklist(TIME_UNITS)),
  start: v.optional(v.string()),
  setupNeedsJob: v.optional(v.boolean()),
  machines: v.array(
    v.union([
      name,
      v.strictObject({
        name,
        readyAt: v.optional(amount),
        currentFamily: v.optional(name),
        downtime: v.optional(v.array(v.strictObject({ from: moment, to: moment }))),
      }),
    ]),
  ),
  jobs: v.array(
    v.strictObject({
      name,
      family: v.optional(name),
      time: perMachine,
      release: v.optional(perMachine),
      due: v.optional(moment),
      weight: v.optional(amount),
      status: v.optional(v.picklist(STATUSES)),
      runningOn: v.optional(name),
      details: v.optional(v.record(name, v.union([v.string(), v.number()]))),
    }),
  ),
  setups: v.optional(
    v.array(
      v.strictObject({
        machines: v.optional(v.array(name)),
        names: v.optional(v.array(name)),
        matrix: v.optional(v.array(v.array(time))),
        initial: v.optional(v.array(time)),
        changeovers: v.optional(v.array(v.strictObject({ from: name, to: name, time }))),
      }),
    ),
  ),
  defaultSetup: v.optional(amount),
};

type At = (path: string) => Place;

function checkLength(list: readonly unknown[], wanted: number, what: string, place: Place): void {
  if (list.length !== wanted) throw new InputError(`there are ${list.length} entries for ${wanted} ${what}`, place);
}

/** Gives each machine's time to `take`. */
function spread(times: PerMachine, machines: Names, where: Place, take: (machine: number, time: Time) => void): void {
  const list = typeof times === 'number' ? machines.list.map(() => times) : Array.isArray(times) ? times : undefined;
  if (list) checkLength(list, machines.length, 'machines', where);
  const seen = new Names('machine');
  // The schema passes over keys such as __proto__, so their values are checked here.
  const entries =
    list?.entries() ??
    Object.entries(times).map(([machine, value]): [number, Time] => {
      seen.add(machine, where);
      return [machines.require(machine, where), validate(time, value, where)];
    });
  for (const [machine, value] of entries) take(machine, value);
}

function datesOf(spec: ProblemSpec, machineSpecs: readonly MachineSpec[], machines: Names, at: At): DraftDates {
  const { jobs, start, unit, setupNeedsJob } = spec;
  if (start !== undefined && !unit) throw new InputError('a start needs the unit of the times', at('start'));
  const releases = new Float64Array(jobs.some(({ release }) => release) ? jobs.length * machines.length : 0);
  for (const [job, { release }] of jobs.entries()) {
    if (!release) continue;
    spread(release, machines, at(`jobs[${job}].release`), (machine, value) => {
      releases[machine * jobs.length + job] = value ?? 0;
    });
  }
  const downtime = machineSpecs.map(({ downtime: stops = [] }, machine) => {
    const wrong = stops.findIndex(({ from, to }) => to < from);
    if (wrong >= 0) throw new InputError('it ends before it begins', at(`machines[${machine}].downtime[${wrong}]`));
    return stops;
  });
  return {
    start: start === undefined ? undefined : parseMoment(start, undefined, at('start')).toString(),
    ...{ releases, setupNeedsJob, calendar: { breaks: downtime } },
    due: jobs.map(({ due }) => due ?? Infinity),
    weights: jobs.map(({ weight }) => weight ?? 1),
  };
}

function detailsOf(jobs: readonly JobSpec[]): JobDetails | undefined {
  const entries = jobs.map(({ details = {} }) => new Map(Object.entries(details)));
  const headings = [...new Set(entries.flatMap((own) => [...own.keys()]))];
  if (headings.length === 0) return undefined;
  return { headings, rows: entries.map((own) => headings.map((heading) => own.get(heading) ?? '')) };
}

function progressOf(jobs: readonly JobSpec[], machines: Names, at: At): JobProgress[] | undefined {
  if (!jobs.some(({ status, runningOn }) => status ?? runningOn)) return undefined;
  return jobs.map(({ status, runningOn }, job) => {
    const place = at(`jobs[${job}].runningOn`);
    if (runningOn === undefined) return status === 'running' ? { status, left: 1 } : status ? { status: 'open' } : {};
    if (status === 'open') throw new InputError('a job that is running is not open', place);
    return { status: 'running', left: 1, machine: machines.require(runningOn, place) };
  });
}

function plantOf(spec: ProblemSpec, at: At, place: Place): Plant {
  checkSize(spec.jobs.length, spec.machines.length, 0, place);
  const [jobs, machines, families] = [new Names('job'), new Names('machine'), new Names('family')];
  const machineSpecs = spec.machines.map(
    (machine): MachineSpec => (typeof machine === 'string' ? { name: machine } : machine),
  );
  for (const [index, machine] of machineSpecs.entries()) machines.add(machine.name, at(`machines[${index}]`));
  const processing = new Float64Array(spec.jobs.length * machines.length).fill(NOT_ALLOWED);
  const hasFamilies = spec.jobs.some((job) => job.family !== undefined);
  const familyOf: number[] = [];
  spec.jobs.forEach(({ name, family, time: times }, job) => {
    jobs.add(name, at(`jobs[${job}]`));
    if (hasFamilies) familyOf.push(families.findOrAdd(family ?? '', at(`jobs[${job}].family`)));
    spread(times, machines, at(`jobs[${job}].time`), (machine, value) => {
      processing[machine * spec.jobs.length + job] = value ?? NOT_ALLOWED;
    });
  });
  const ready = machineSpecs.map((machine) => machine.readyAt ?? 0);
  const current = machineSpecs.map(({ currentFamily }, index) =>
    currentFamily === undefined ? undefined : { name: currentFamily, place: at(`machines[${index}].currentFamily`) },
  );
  return {
    name: spec.name ?? 'problem',
    place,
    jobs,
    machines,
    families,
    familyOf,
    processing,
    ready,
    current,
    dates: datesOf(spec, machineSpecs, machines, at),
    details: detailsOf(spec.jobs),
    progress: progressOf(spec.jobs, machines, at),
    warnings: [],
  };
}

function recordSetups(book: SetupBook, machine: number, setups: SetupSpec, at: At): void {
  const { names = [], matrix, initial, changeovers = [] } = setups;
  const keys = names.map((label, index) => book.keyOf(label, () => at(`names[${index}]`)));
  const recordRow = (from: number, row: readonly Time[], path: string) => {
    const place = () => at(path);
    checkLength(row, names.length, 'names', place());
    for (let to = 0; to < row.length; to++) book.record(machine, from, keys[to], row[to] ?? NOT_ALLOWED, place);
  };
  if (matrix) checkLength(matrix, names.length, 'names', at('matrix'));
  for (const [from, row] of (matrix ?? []).entries()) recordRow(keys[from], row, `matrix[${from}]`);
  if (initial) recordRow(book.start, initial, 'initial');
  changeovers.forEach(({ from, to, time: value }, index) => {
    const place = () => at(`changeovers[${index}]`);
    book.record(machine, book.keyOf(from, place), book.keyOf(to, place), value ?? NOT_ALLOWED, place);
  });
}

/** @param whole Has passed `specEntries`. */
export function compileSpec(whole: ProblemSpec, file?: string): Problem {
  const isOver = ({ status }: JobSpec) => status === 'finished' || status === 'cancelled';
  const kept = [...whole.jobs.keys()].filter((job) => !isOver(whole.jobs[job]));
  const spec = { ...whole, jobs: kept.map((job) => whole.jobs[job]) };
  // Places count the jobs that are left out too.
  const at: At = (path) => ({ file, path: path.replace(/^jobs\[(\d+)/, (_, job) => `jobs[${kept[job]}`) });
  const plant = { ...plantOf(spec, at, { file }), leftOut: whole.jobs.filter(isOver).map(({ name }) => name) };
  const { setups = [], defaultSetup } = spec;
  if (setups.length === 0 && defaultSetup === undefined) return compilePlant(plant, undefined, spec.unit);
  const sample = setups.flatMap(({ names = [], changeovers = [] }) => [
    ...names,
    ...changeovers.slice(0, 100).map(({ to }) => to),
  ]);
  const book = new SetupBook(plant, isByFamily(plant, sample), at('setups'), defaultSetup);
  setups.forEach((entry, index) => {
    const within: At = (path) => at(`setups[${index}].${path}`);
    const machines = entry.machines?.map((machine) => plant.machines.require(machine, within('machines')));
    for (const machine of machines ?? [ALL_MACHINES]) recordSetups(book, machine, entry, within);
  });
  return compilePlant(plant, book.finish(), spec.unit);
}

/**
 * Builds a problem from names.
 * @throws InputError with the path of what is wrong.
 */
export function defineProblem(spec: ProblemSpec): Problem {
  validate(v.strictObject(specEntries), spec, {});
  return compileSpec(spec);
}
