/** Shows tables as a mapping reads them, and lays the user's edits over it. */

import { looseKey } from '../../plant/names.js';
import { columnLetters, describePlace, orUndefined } from '../../problem/errors.js';
import { describeColumn } from '../../report/reading.js';
import { type BoundColumn, BoundTable } from '../../table-reader/apply/bind.js';
import { statusReaderOf, tellsRows, translatorOf } from '../../table-reader/apply/words.js';
import type { Field, Frame } from '../../table-reader/cells/frame.js';
import { firstRows, type Table, textOf } from '../../table-reader/cells/table.js';
import { splitUnit } from '../../table-reader/cells/units.js';
import { plainFrame } from '../../table-reader/infer/header.js';
import { inferFromTables } from '../../table-reader/infer/infer.js';
import { besideMapping, type Corrections, GIVEN } from '../../table-reader/mapping/corrections.js';
import { Findings } from '../../table-reader/mapping/findings.js';
import type { ColumnMapping, Mapping, Meaning, TableMapping } from '../../table-reader/mapping/mapping.js';
import { baseName } from '../../text/decoding.js';
import { type ColumnEdit, type ColumnPreview, MATRIX, type TablePreview } from './source.js';

const SHOWN = { rows: 5, columns: 60, ofMatrix: 8, words: 24, rowsForWords: 2000 };
const WORDED: readonly Meaning[] = ['keep', 'status', 'kind', 'priority', 'weight', 'current', 'days', 'from'];
const TIMED: readonly Meaning[] = ['time', 'rate', 'setup', 'family-setup', 'ready', 'release', 'due'];
/** A column with one of these is for the machine in its heading. */
const OF_A_MACHINE = ['machine-time', 'can-run'];

export const headerOf = (table: Table) =>
  JSON.stringify(plainFrame(table)?.fields.flatMap(({ heading }) => looseKey(heading) || []) ?? []);

const bind = (tables: readonly Table[], own: TableMapping, { tables: all }: Mapping) =>
  orUndefined(() => new BoundTable(tables, own, all, new Findings([])));

const tableKey = ({ mapping, frame }: BoundTable) =>
  JSON.stringify([mapping.role, mapping.machine, mapping.by, headerOf(frame.table)]);

function columnKey({ heading, index }: Field, { fields }: Frame): string {
  const isUnique = heading && fields.filter((other) => looseKey(other.heading) === looseKey(heading)).length === 1;
  return isUnique ? heading : `column ${columnLetters(index + 1)}`;
}

function wordsIn(frame: Frame, column?: BoundColumn): ColumnPreview['words'] {
  if (!column) return [];
  const rows = orUndefined(() => firstRows(frame, SHOWN.rowsForWords, 1e5)) ?? [];
  const texts = [...new Set(rows.map(({ cells }) => textOf(cells[column.index])))];
  const valueFor = column.is === 'status' ? statusReaderOf(column) : translatorOf(column);
  const isChoice = tellsRows(column) || column.is === 'kind';
  return texts.length > SHOWN.words
    ? []
    : texts.map((text) => [text, String(valueFor(text) ?? (isChoice ? '' : text))]);
}

function columnsOf(frame: Frame, bound?: BoundTable): ColumnPreview[] {
  const rows: string[][] = [];
  orUndefined(() =>
    frame.scan(({ cells }) => rows.push(Array.from(cells.slice(0, SHOWN.columns), textOf)) < SHOWN.rows),
  );
  const { role = 'jobs', matrix } = bound?.mapping ?? {};
  return frame.fields.slice(0, matrix ? SHOWN.ofMatrix : SHOWN.columns).flatMap((field): ColumnPreview | [] => {
    const own = bound?.columns.filter(({ index }) => index === field.index) ?? [];
    const shown = { heading: field.heading, cells: rows.map((row) => row[field.index] ?? ''), words: [] };
    if (!field.heading && own.length === 0) return [];
    if (matrix && own.length === 0) return { ...shown, key: MATRIX, unit: matrix.unit, takesUnit: true, reading: '' };
    const [first] = own;
    return {
      ...shown,
      key: columnKey(field, frame),
      is: first?.is === 'time' && first.machine !== undefined ? 'machine-time' : first?.is,
      unit: first?.unit,
      takesUnit: TIMED.includes(first?.is),
      words: wordsIn(
        frame,
        own.find(({ is }) => WORDED.includes(is) && (is !== 'from' || role === 'setups')),
      ),
      reading: own.map((column) => describeColumn(column, role) + (column.why ? ` (${column.why})` : '')).join('; '),
    };
  });
}

/** The mapping's tables in its order, and then those that it does not use. */
export function previewsOf(tables: readonly Table[], mapping?: Mapping): TablePreview[] {
  const preview = (table: Table, frame?: Frame, bound?: BoundTable): TablePreview => ({
    key: bound ? tableKey(bound) : '',
    name: table.name,
    place: describePlace(table.place),
    file: table.place.file,
    header: headerOf(table),
    role: bound?.mapping.role,
    columns: frame ? columnsOf(frame, bound) : [],
  });
  const bound = mapping?.tables.flatMap((own) => bind(tables, own, mapping) ?? []) ?? [];
  const unused = tables.filter((table) => !bound.some(({ frame }) => frame.table === table));
  return [
    ...bound.map((own) => preview(own.frame.table, own.frame, own)),
    ...unused.map((table) => preview(table, plainFrame(table))),
  ];
}

/** The table as inference reads it when it is told the meanings, so that units and the like come out as they would afresh. */
function afresh(
  tables: readonly Table[],
  { frame, mapping }: BoundTable,
  edits: readonly ColumnEdit[],
  corrections: Corrections,
) {
  const meanings = edits.flatMap(({ column, is }) =>
    is && frame.fields.some(({ heading }) => heading === column) ? [[`${mapping.role}.${column}`, is]] : [],
  );
  const options = {
    ...besideMapping(corrections),
    priority: corrections.priority,
    columns: Object.fromEntries(meanings),
    tables: { [frame.table.name]: mapping.role },
  };
  if (meanings.length === 0) return [];
  const inferred = orUndefined(() =>
    inferFromTables(
      tables.map((table) => ({ table })),
      options,
      new Findings([]),
    ),
  );
  const { file = '', sheet } = frame.table.place;
  return (
    inferred?.tables.find((own) => own.role === mapping.role && own.file === baseName(file) && own.sheet === sheet)
      ?.columns ?? []
  );
}

function editedColumns(
  bound: BoundTable,
  edits: readonly ColumnEdit[],
  inferred: readonly ColumnMapping[],
  corrections: Corrections,
): ColumnMapping[] {
  const { frame, mapping } = bound;
  return frame.fields.flatMap((field) => {
    const key = columnKey(field, frame);
    const letter = columnLetters(field.index + 1);
    const own = mapping.columns.filter(({ heading = '', under, column }) =>
      column
        ? column === letter
        : looseKey(heading) === looseKey(field.heading) && (under ?? field.under) === field.under,
    );
    const { is, unit }: Partial<ColumnEdit> = Object.assign({}, ...edits.filter(({ column }) => column === key));
    const named = { heading: field.heading || undefined, column: key === field.heading ? undefined : letter };
    const stated = splitUnit(field.heading);
    const isForOne = is && (OF_A_MACHINE.includes(is) || (is === 'rate' && own[0]?.machine !== undefined));
    const machine = isForOne ? (own[0]?.machine ?? stated.label) : undefined;
    const chosen: ColumnMapping[] = is
      ? [
          {
            ...named,
            is: is === 'machine-time' ? 'time' : is,
            machine,
            unit: stated.unit,
            per: is === 'time' || is === 'machine-time' ? stated.per : undefined,
            clock: stated.clock,
            first: is === 'priority' ? corrections.priority : undefined,
            ...inferred.find(({ heading, why }) => heading === key && why === GIVEN),
          },
        ]
      : own;
    return chosen.map((column) => ({
      ...column,
      ...(unit !== undefined && { unit: unit || undefined }),
      ...((is ?? unit) !== undefined && { why: GIVEN }),
    }));
  });
}

export function edited(
  tables: readonly Table[],
  mapping: Mapping,
  edits: readonly ColumnEdit[],
  corrections: Corrections = {},
): Mapping {
  const editTable = (own: TableMapping): TableMapping => {
    const bound = bind(tables, own, mapping);
    const key = bound && tableKey(bound);
    const its = edits.filter(({ table }) => table === key);
    if (!bound || its.length === 0) return own;
    const { unit = own.matrix?.unit } = its.findLast(({ column }) => column === MATRIX) ?? {};
    return {
      ...own,
      columns: editedColumns(bound, its, afresh(tables, bound, its, corrections), corrections),
      matrix: own.matrix && { ...own.matrix, unit: unit || undefined },
    };
  };
  return JSON.parse(JSON.stringify({ ...mapping, tables: mapping.tables.map(editTable) }));
}
