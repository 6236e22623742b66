/** Reads each job's time on each machine. */
import type { OwnSetups } from '../../plant/combine-setups.js';
import { keyOf, looseKey, type Names } from '../../plant/names.js';
import { checkSize, NOT_ALLOWED } from '../../problem/draft.js';
import { InputError, type Place, quote } from '../../problem/errors.js';
import { barsMachine, markOf } from '../cells/marks.js';
import { type Cell, type Row, textOf } from '../cells/table.js';
import type { TimeReader } from '../cells/times.js';
import { means } from '../cells/vocabulary.js';
import type { Findings } from '../mapping/findings.js';
import type { BoundColumn, BoundTable } from './bind.js';
import type { JobSource } from './jobs.js';
import { type MachineList, splitNames } from './machines.js';
import { timeCells } from './time-cells.js';

export interface WorkContext {
  jobs: Names;
  machines: MachineList;
  times: TimeReader;
  findings: Findings;
}

function mayRun(table: BoundTable, column: BoundColumn, record: Row): boolean {
  const { x = 'allowed', empty = 'barred' } = table.mapping;
  const cell = record.cells[column.index];
  const mark = markOf(cell);
  if (mark === 'yes' || mark === 'no') return mark === 'yes';
  if (mark === 'x' || (mark === 'empty' && empty !== 'missing')) return (mark === 'x' ? x : empty) === 'allowed';
  throw new InputError(
    `expected yes or no, 1 or 0, or x, but found ${quote(textOf(cell))}`,
    table.place(column, record),
  );
}

/** The machines that a record is about. Undefined means all. */
function machinesOf(table: BoundTable, { machines, findings }: WorkContext): (record: Row) => number[] | undefined {
  const [column, flags] = [table.one('machine'), table.all('can-run')];
  const [marks, ofRow] = [
    flags.filter(({ machine }) => machine !== undefined),
    flags.find(({ machine }) => machine === undefined),
  ];
  const read = (record: Row) => {
    const text = table.text(column, record);
    const named = text ? machines.named(text, () => table.place(column, record)) : undefined;
    if (ofRow && !mayRun(table, ofRow, record)) return [];
    if (marks.length === 0) return named;
    const marked = marks
      .filter((mark) => !machines.isLeftOut(mark.machine ?? '') && mayRun(table, mark, record))
      .map(({ machine = '' }) => machines.names.find(machine));
    return named ? marked.filter((machine) => named.includes(machine)) : marked;
  };
  // Many records name the same machines.
  const known = new Map<Row | Cell, number[] | undefined>();
  return (record) => {
    if (!column && marks.length === 0) return undefined;
    const key = column && flags.length === 0 ? record.cells[column.index] : record;
    if (!known.has(key))
      known.set(
        key,
        findings.attempt(() => read(record)),
      );
    return known.get(key);
  };
}

function quantities(
  { table, recordsOf }: JobSource,
  { jobs, times }: WorkContext,
): (job: number, neededBy: BoundTable, at?: BoundColumn) => number {
  const column = table.one('quantity');
  return (job, neededBy, at) => {
    if (!column) {
      throw new InputError(
        'a rate or a time per piece needs a quantity; say which column holds it, with --column HEADING=quantity',
        neededBy.place(at),
      );
    }
    const [record] = recordsOf[job];
    const place = () => table.place(column, record);
    if (markOf(record.cells[column.index]) === 'empty')
      throw new InputError(`job ${quote(jobs.list[job])} has no quantity`, place());
    return times.amount(record.cells[column.index], table.frame.table, place);
  };
}

type Located = JobSource & { machinesOf: ReturnType<typeof machinesOf> };

export const located = (source: JobSource, context: WorkContext): Located => ({
  ...source,
  machinesOf: machinesOf(source.table, context),
});

/** Visits each cell of some columns that holds for a job on a machine. A machine's own column goes before the common one. */
export function eachCell(
  { recordsOf, machinesOf }: Located,
  columns: readonly BoundColumn[],
  { machines, findings }: WorkContext,
  visit: (job: number, machine: number, column: BoundColumn, record: Row) => void,
): void {
  const columnOf = machines.names.list.map(() => columns.find(({ machine }) => machine === undefined));
  for (const column of columns) {
    if (column.machine !== undefined && machines.names.has(column.machine))
      columnOf[machines.names.find(column.machine)] = column;
  }
  const all = [...columnOf.keys()];
  for (const [job, records] of recordsOf.entries()) {
    for (const record of records) {
      const own = machinesOf(record) ?? all;
      for (let turn = 0; turn < own.length; turn++) {
        const machine = own[turn];
        const column = columnOf[machine];
        try {
          if (column) visit(job, machine, column, record);
        } catch (error) {
          findings.fault(error);
        }
      }
    }
  }
}

function readTimes(source: Located, quantityOf: ReturnType<typeof quantities>, context: WorkContext): Float64Array {
  const { jobs, machines, times, findings } = context;
  const { table } = source;
  const { zero, empty } = table.mapping;
  const processing = new Float64Array(jobs.length * machines.names.length).fill(NOT_ALLOWED);
  const cells = timeCells(table, times);
  const hasUnits = table.one('unit') !== undefined;
  const jobCount = jobs.length;
  const repeats = source.recordsOf.some((records) => records.length > 1);
  const zeros = new Map<number, Place>();
  eachCell(source, table.all('time', 'rate'), context, (job, machine, column, record) => {
    const at = machine * jobCount + job;
    if (repeats && processing[at] !== NOT_ALLOWED) {
      const reason = `duplicate job ${quote(jobs.list[job])} on ${quote(machines.names.list[machine])}`;
      throw new InputError(reason, table.place(table.one('job', 'product'), record));
    }
    const cell = record.cells[column.index];
    const plain = column.is === 'time' && !column.per && !hasUnits ? times.plain(cell, column.unit) : Number.NaN;
    if (plain > 0) {
      processing[at] = plain;
      return;
    }
    if (barsMachine(cell) && !(empty === 'missing' && markOf(cell) === 'empty')) return;
    const value = column.is === 'rate' ? cells.rate(record, column) : cells.time(record, column);
    if (value === 0 && (column.is === 'rate' || zero === 'barred')) return;
    if (value === 0 && zero === undefined && !zeros.has(job)) zeros.set(job, cells.place());
    if (column.is === 'rate') processing[at] = quantityOf(job, table, column) / value;
    else processing[at] = column.per ? (value * quantityOf(job, table, column)) / column.per : value;
  });
  const takesTime = (job: number) =>
    machines.names.list.some((_, machine) => processing[machine * jobs.length + job] > 0);
  const [, place] = [...zeros].find(([job]) => takesTime(job)) ?? [];
  if (place) {
    findings.ask(
      'a time of 0 reads two ways',
      place,
      ['the job cannot run there', { zero: 'barred' }],
      ['it takes no time there', { zero: 'time' }],
    );
  }
  return processing;
}

/** Those of the jobs and those of the machines add up. */
function readOwnSetups(sources: readonly Located[], context: WorkContext): OwnSetups | undefined {
  const { jobs, machines, times } = context;
  const source = sources.find(({ table }) => table.one('setup', 'family-setup'));
  const ofMachines = machines.table?.one('setup', 'family-setup');
  const columns = source?.table.all('setup', 'family-setup') ?? [];
  const first = columns.at(0) ?? ofMachines;
  if (!first) return undefined;
  if (ofMachines && ofMachines.is !== first.is)
    throw new InputError(
      "the machines' setups and the jobs' must both hold within a family, or neither",
      machines.table?.place(ofMachines),
    );
  const read = (cells: ReturnType<typeof timeCells>, column: BoundColumn, record: Row) =>
    barsMachine(record.cells[column.index]) ? 0 : cells.time(record, column);
  const byMachine = machines.each(ofMachines, (table, column, record) => read(timeCells(table, times), column, record));
  const setups = new Float64Array(jobs.length * machines.names.length).map(
    (_, at) => byMachine[Math.floor(at / jobs.length)] ?? Number.NaN,
  );
  if (source) {
    const cells = timeCells(source.table, times);
    eachCell(source, columns, context, (job, machine, column, record) => {
      setups[machine * jobs.length + job] = (byMachine[machine] ?? 0) + read(cells, column, record);
    });
  }
  return { times: setups, withinFamily: first.is === 'setup' };
}

/** Bars the jobs that a machine's list of what it can make lacks, or that of what it cannot has. An empty list says nothing. */
function barByLists(processing: Float64Array, sources: readonly JobSource[], { jobs, machines }: WorkContext): void {
  for (const column of machines.table?.all('can-make', 'cannot-make') ?? []) {
    const { attribute } = column;
    const isKey = ({ is, heading = '' }: BoundColumn) =>
      attribute ? looseKey(heading) === looseKey(attribute) : is === 'product';
    const source = sources.find(({ table }) => table.columns.some(isKey));
    if (!source)
      throw new InputError(
        `this lists values of ${quote(attribute ?? 'product')}, and the jobs have no such column`,
        machines.table?.place(column),
      );
    const key = source.table.columns.find(isKey);
    const values = source.recordsOf.map(([record]) => record && keyOf(source.table.text(key, record)));
    const lists = machines.each(column, (table, _, record) => splitNames(table.text(column, record)));
    for (const [machine, list = []] of lists.entries()) {
      const [keys, hasAll] = [new Set(list.map(keyOf)), list.length === 1 && means(list[0], 'any')];
      for (const [job, value] of list.length > 0 ? values.entries() : [])
        if ((hasAll || keys.has(value)) !== (column.is === 'can-make'))
          processing[machine * jobs.length + job] = NOT_ALLOWED;
    }
  }
}

/** Each job's time on each machine, and the setups that jobs have of their own. The first source is the jobs table. */
export function readWork(
  sources: readonly JobSource[],
  context: WorkContext,
): { processing: Float64Array; ownSetups?: OwnSetups } {
  const { jobs, machines, times, findings } = context;
  const all = sources.map((source) => located(source, context));
  // Machines that only the jobs name must all be known before anything is sized.
  for (const { recordsOf, machinesOf } of all) for (const records of recordsOf) records.forEach(machinesOf);
  const { table } = sources[0];
  if (machines.names.length === 0 || jobs.length === 0) findings.stopIfUnsettled();
  const quantityOf = quantities(sources[0], context);
  const [timed, second] = all.filter((source) => source.table.one('time', 'rate'));
  if (second)
    throw new InputError(
      `this and ${quote(timed.table.frame.table.name)} both hold the jobs' times`,
      second.table.place(undefined),
    );
  const rates = timed ? undefined : machines.factors('rate', times);
  if (!timed && !rates)
    throw new InputError(
      'no column holds times on a machine, so no table gives the jobs theirs. If one does, name it with --machine-columns or --column HEADING=time, and its table with --table NAME=products',
      table.place(table.one('job')),
    );
  checkSize(jobs.length, machines.names.length, 0, table.frame.table.place);
  const sizes = rates && jobs.list.map((_, job) => findings.attempt(() => quantityOf(job, table)) ?? 0);
  const processing = sizes
    ? Float64Array.from(rates.flatMap((rate) => sizes.map((size) => size / rate)))
    : readTimes(timed, quantityOf, context);

  for (const source of all.filter((other) => other !== timed)) {
    for (const [job, records] of source.recordsOf.entries()) {
      const lists = records.map(source.machinesOf);
      if (lists.length === 0 || lists.includes(undefined)) continue;
      const allowed = new Set(lists.flat());
      for (const machine of machines.names.list.keys())
        if (!allowed.has(machine)) processing[machine * jobs.length + job] = NOT_ALLOWED;
    }
  }
  barByLists(processing, sources, context);
  for (const meaning of ['speed', 'efficiency'] as const) {
    for (const [machine, factor] of (machines.factors(meaning, times) ?? []).entries()) {
      for (let at = machine * jobs.length; at < (machine + 1) * jobs.length; at++)
        if (processing[at] > 0) processing[at] /= factor;
    }
  }
  return { processing, ownSetups: readOwnSetups(all, context) };
}
