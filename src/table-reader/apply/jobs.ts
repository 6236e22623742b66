/** Reads the jobs, their families and their other columns. */

import { looseKey, Names, NOT_FOUND, nearestHint } from '../../plant/names.js';
import { definedIn } from '../../problem/collections.js';
import { checkSize } from '../../problem/draft.js';
import { InputError, listed, quote } from '../../problem/errors.js';
import { type JobDetails, LIMITS } from '../../problem/problem.js';
import { type Row, textOf } from '../cells/table.js';
import type { Findings } from '../mapping/findings.js';
import { type Meaning, OF_PROGRESS } from '../mapping/mapping.js';
import type { BoundColumn, BoundTable } from './bind.js';

/** A table that says something of each job, and for each job the records that do. */
export interface JobSource {
  table: BoundTable;
  recordsOf: readonly (readonly Row[])[];
}

/** Alternatives and steps look alike, and only a step column tells them apart. */
function refuseSteps({ table, recordsOf }: JobSource, jobs: Names): void {
  const column = table.one('step');
  if (!column) return;
  for (const [job, records] of recordsOf.entries()) {
    const other = records.find((record) => table.text(column, record) !== table.text(column, records[0]));
    if (!other) continue;
    throw new InputError(
      `by ${quote(column.heading ?? '')}, the rows of ${quote(jobs.list[job])} are steps of one job. Each job runs once, ` +
        'on one machine, and steps that follow each other cannot be planned; keep the rows of one step',
      table.place(column, other),
    );
  }
}

/** With a machine column and one column of times, a job may take one record per machine. */
export function readJobs(table: BoundTable, findings: Findings, isMade: (record: Row) => boolean) {
  const jobs = new Names('job');
  const recordsOf: Row[][] = [];
  const nameColumn = table.one('job');
  const repeats =
    table.one('step') ??
    (table.all('time', 'rate').every(({ machine }) => machine === undefined) && table.one('machine'));
  const width = table.mapping.across ? 0 : table.frame.fields.findLastIndex(({ heading }) => heading) + 1;
  let short: Row | undefined;
  const [leftOut, made] = [[] as string[], new Set<string>()];
  table.scan(
    (record) => {
      const place = table.place(nameColumn, record);
      const name = nameColumn ? table.text(nameColumn, record) : `Row ${record.number}`;
      if (isMade(record)) return made.add(name).size > 0;
      const job = repeats ? jobs.findOrAdd(name, place) : jobs.add(name, place);
      recordsOf[job] ??= [];
      recordsOf[job].push(record);
      if (record.cells.length < width) short ??= record;
      return jobs.length <= LIMITS.jobs;
    },
    ({ cells }) => leftOut.push(textOf(cells[nameColumn?.index ?? -1])),
  );
  if (made.size > 0)
    findings.notes.push(`Nothing is left to make of ${listed([...made].map(quote))}, so they are left out.`);
  if (jobs.length > LIMITS.jobs) checkSize(jobs.length, 1, 0, jobs.places[LIMITS.jobs]);
  // A spreadsheet writes every cell of a row, so a short one was cut off or mistyped.
  if (short && table.frame.table.delimiter)
    findings.warn('the row has fewer cells than the header; the rest are read as empty', table.place(undefined, short));
  const source: JobSource = { table, recordsOf };
  refuseSteps(source, jobs);
  return { jobs, source, leftOut: [...leftOut, ...made] };
}

/** Finds each job's records in a table of products, or in another table of jobs. */
export function joinTo(table: BoundTable, own: JobSource, jobs: Names, findings: Findings): JobSource {
  const key = table.one('job', 'product') as BoundColumn;
  const ownKey = own.table.one(key.is);
  if (!ownKey)
    throw new InputError(`this table goes by ${key.is}, and the jobs have no ${key.is} column`, table.place(key));
  const keys = new Names(key.is === 'job' ? 'job' : 'product');
  const recordsOfKey: Row[][] = [];
  table.scan((record) => {
    const index = keys.findOrAdd(table.text(key, record), table.place(key, record));
    recordsOfKey[index] ??= [];
    recordsOfKey[index].push(record);
  });
  const recordsOf = own.recordsOf.map(([record]) => {
    const name = own.table.text(ownKey, record);
    const index = keys.lookUp(name);
    if (index !== NOT_FOUND) return recordsOfKey[index];
    const reason = `the ${keys.kind} ${quote(name)} is not in ${quote(table.frame.table.name)}${nearestHint(name, keys.list)}`;
    findings.fault(new InputError(reason, own.table.place(ownKey, record)));
    return [];
  });
  const source = { table, recordsOf };
  refuseSteps(source, jobs);
  return source;
}

/** Each job's family, or its value of the attribute with that heading. Undefined where no table has the column. */
export function readClasses(sources: readonly JobSource[], jobs: Names, findings: Findings, attribute?: string) {
  const isIt = ({ is, heading = '' }: BoundColumn) =>
    attribute === undefined ? is === 'family' : is === 'attribute' && looseKey(heading) === looseKey(attribute);
  const source = sources.find(({ table }) => table.columns.some(isIt));
  if (!source) return undefined;
  const { table, recordsOf } = source;
  const column = table.columns.find(isIt) as BoundColumn;
  const what = attribute ?? 'family';
  const families = new Names('family');
  const classOf = (job: number, record: Row) => {
    const place = table.place(column, record);
    const name = table.text(column, record);
    if (name) return families.findOrAdd(name, place);
    const hint = families.length > 0 ? `; if it is the one above, add --fill-down ${quote(column.heading ?? '')}` : '';
    throw new InputError(`job ${quote(jobs.list[job])} has no ${what}${hint}`, place);
  };
  const familyOf = recordsOf.map(
    (records, job) =>
      findings.attempt(() => {
        const [first, ...rest] = records.map((record) => classOf(job, record));
        const other = records[1 + rest.findIndex((index) => index !== first)];
        if (other === records[0]) return first;
        throw new InputError(`job ${quote(jobs.list[job])} has another ${what} above`, table.place(column, other));
      }) ?? 0,
  );
  return { families, familyOf };
}

/** The columns that go along into the plan. */
export function readDetails({ table, recordsOf }: JobSource): JobDetails | undefined {
  const shown = new Set(table.all('job', 'family').map(({ index }) => index));
  const columns = [
    ...table.all('note', 'product', 'quantity', 'attribute', 'priority', 'keep', ...OF_PROGRESS),
    ...table.others,
  ]
    .sort((a, b) => a.index - b.index)
    .filter(({ heading, index }) => heading && !shown.has(index) && shown.add(index));
  if (columns.length === 0) return undefined;
  const detailOf = (records: readonly Row[], index: number) => {
    const cell = (records[0].written ?? records[0].cells)[index];
    return typeof cell === 'number' ? cell : textOf(cell);
  };
  const seen = new Names('family');
  const headings = columns.map(({ heading = '', under, index }) => {
    const unique = [heading, `${under} ${heading}`].find((text, turn) => (turn === 0 || under) && !seen.has(text));
    return seen.list[seen.findOrAdd(unique ?? `${heading} ${index + 1}`, {})];
  });
  const headingsFor = (...meanings: Meaning[]) =>
    headings.filter((_, at) => table.all(...meanings).some(({ index }) => index === columns[at].index));
  const reports = headingsFor(...OF_PROGRESS);
  return definedIn({
    headings,
    rows: recordsOf.map((records) => columns.map(({ index }) => detailOf(records, index))),
    quantity: headingsFor('quantity').at(0),
    reports: reports.length > 0 ? reports : undefined,
  });
}
