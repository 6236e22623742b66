/** Merges further tables of orders into the jobs table, by their headings. A row adds an order, or updates the one of its name. */

import { keyOf, looseKey, nearestHint } from '../plant/names.js';
import { InputError, listed, quote } from '../problem/errors.js';
import { BoundTable, patternOf } from './apply/bind.js';
import type { Field, Frame } from './cells/frame.js';
import { firstRows, isBlank, type Row, type Table, textOf } from './cells/table.js';
import { means } from './cells/vocabulary.js';
import { plainFrame } from './infer/header.js';
import { Findings } from './mapping/findings.js';
import type { Mapping, Meaning, TableMapping } from './mapping/mapping.js';

export interface FurtherOrders {
  table: Table;
  /** Its rows give way to those of the same name. */
  isForNewOnly?: boolean;
}

interface Merging {
  findings: Findings;
  keepRows?: readonly string[];
}

/** Without these an order is planned otherwise than its neighbours. */
const TELLING: Meaning[] = [
  'due',
  'release',
  'weight',
  'priority',
  'time',
  'rate',
  'machine',
  'can-run',
  'setup',
  'family-setup',
];

/** For each of the jobs' columns, the further table's, or -1. */
function columnsFor(jobs: BoundTable, own: Frame): number[] {
  const fields = own.fields.filter(({ heading }) => heading);
  const isSame = (a: Field, b: Field) =>
    looseKey(a.heading) === looseKey(b.heading) && (a.under ?? b.under) === (b.under ?? a.under);
  const headings = jobs.frame.fields.map(({ heading }) => heading);
  const stranger = fields.find((field) => !jobs.frame.fields.some((other) => isSame(field, other)));
  if (stranger)
    throw new InputError(
      `the other orders have no column ${quote(stranger.heading)}${nearestHint(stranger.heading, headings)}. Rename or remove it`,
      own.place(stranger.index),
    );
  const unmatched = new Set(fields);
  return jobs.frame.fields.map((field) => {
    const match = [...unmatched].find((other) => isSame(field, other));
    return match && unmatched.delete(match) ? match.index : -1;
  });
}

/** Its rows by their names, with the cells that they have where the jobs table has them. */
function rowsOf(
  jobs: BoundTable,
  table: Table,
  { findings, keepRows = [] }: Merging,
): { rows: Map<string, Row>; columns: number[] } {
  const [own, name] = [plainFrame(table), jobs.one('job')];
  if (!own) throw new InputError('this is no table of orders', table.place);
  const columns = columnsFor(jobs, own);
  if (!name || columns[name.index] < 0)
    throw new InputError(
      name
        ? `the column ${quote(name.heading ?? '')} is missing, which names the orders`
        : 'no column names the other orders',
      own.place(),
    );
  const rows = new Map<string, Row>();
  const isSkipped = patternOf(jobs.mapping.skip ?? []);
  own.scan((row) => {
    const stray = row.cells.findIndex((cell, index) => !isBlank(cell) && !own.fields[index]?.heading);
    if (stray >= 0)
      throw new InputError(`${quote(textOf(row.cells[stray]))} stands under no heading`, own.place(stray, row));
    const cells = columns.map((column) => row.cells[column]);
    const [text, place] = [textOf(cells[name.index]), own.place(columns[name.index], row)];
    if (rows.has(keyOf(text))) throw new InputError(`duplicate job ${quote(text)}`, place);
    if (!isSkipped(text))
      rows.set(keyOf(text), { ...row, cells, origin: { ...table.place, row: row.number, columns } });
    return true;
  });
  // Among the other orders it would add up to nothing, and pass for one of them.
  const [key, last] = [...rows].at(-1) ?? [''];
  const label = textOf(last?.cells[name.index]);
  if (rows.size > 1 && means(label, 'total') && !patternOf(keepRows)(label)) {
    rows.delete(key);
    findings.warn(
      `${quote(label)} is left out as a total; if it is an order, add --keep-rows ${quote(label)}`,
      own.place(columns[name.index], last),
    );
  }
  return { rows, columns };
}

export const jobsTableOf = (tables: readonly Table[], { tables: all }: Mapping) =>
  new BoundTable(tables, all.find(({ role }) => role === 'jobs') as TableMapping, all, new Findings([]));

/** The names in the jobs table, be their rows left out or not. */
export function listedOrders(jobs: BoundTable): string[] {
  const column = jobs.one('job');
  return column ? firstRows(jobs.frame, Infinity).map(({ cells }) => textOf(cells[column.index])) : [];
}

function merged(jobs: BoundTable, { table: further, isForNewOnly }: FurtherOrders, merging: Merging): Table {
  const { findings } = merging;
  const { table } = jobs.frame;
  const [first] = firstRows(jobs.frame, 1);
  if (!first || jobs.mapping.across) throw new InputError('orders cannot be added to this table', table.place);
  const { rows, columns } = rowsOf(jobs, further, merging);
  const keys = listedOrders(jobs).map(keyOf);
  const known = new Set(keys);
  const added = [...rows].flatMap(([key, row]) => (known.has(key) ? [] : { ...row, number: first.number }));
  const lacking = jobs.all(...TELLING).filter(({ index }) => columns[index] < 0);
  if (added.length > 0 && lacking.length > 0)
    findings.warn(
      `its new orders have nothing under ${listed(lacking.map(({ heading = '' }) => quote(heading)))}`,
      further.place,
    );
  const updated = isForNewOnly ? [] : [...rows.keys()].filter((key) => known.has(key));
  const twice = rows.get(updated.find((key) => keys.indexOf(key) !== keys.lastIndexOf(key)) ?? '\n');
  if (twice)
    throw new InputError(
      'this order has several rows among the others, so it cannot be updated',
      jobs.place(jobs.one('job'), twice),
    );
  if (updated.length > 0) findings.notes.push(`${quote(further.name)} updates ${updated.length} of the orders.`);

  const name = jobs.one('job')?.index ?? -1;
  const own = new Set(firstRows(jobs.frame, Infinity).map(({ number }) => number));
  const update = (row: Row): Row => {
    const newer = !isForNewOnly && own.has(row.number) && rows.get(keyOf(textOf(row.cells[name])));
    if (!newer) return row;
    const cells = Array.from(
      { length: Math.max(row.cells.length, columns.length) },
      (_, at) => (columns[at] >= 0 ? newer : row).cells[at],
    );
    return { ...row, cells, unmerged: undefined, origin: newer.origin };
  };
  // New rows go to the head, where no footer or other table is in the way.
  const scan: Table['scan'] = (visit) => {
    let waiting = added;
    table.scan((row) => {
      const before = row.number === first.number ? waiting : [];
      if (row.number === first.number) waiting = [];
      return before.every((other) => visit(other) !== false) && visit(update(row));
    });
  };
  return { ...table, scan };
}

export function withFurtherOrders(
  tables: readonly Table[],
  mapping: Mapping,
  further: readonly FurtherOrders[],
  merging: Merging,
): readonly Table[] {
  return further.reduce((all, orders) => {
    const jobs = jobsTableOf(all, mapping);
    return all.with(all.indexOf(jobs.frame.table), merged(jobs, orders, merging));
  }, tables);
}
