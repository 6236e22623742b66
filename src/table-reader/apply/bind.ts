/** Finds a mapping's columns in a table. */
import { looseKey, nearestHint } from '../../plant/names.js';
import { groupBy } from '../../problem/collections.js';
import { InputError, type Place, quote } from '../../problem/errors.js';
import { baseName } from '../../text/decoding.js';
import { columnIndex, type Field, type Frame, fieldsOf, leadingText, openFrame, within } from '../cells/frame.js';
import { type Cell, firstFilled, firstRows, isBlank, nameOf, type Row, type Table, textOf } from '../cells/table.js';
import { type Findings, OpenQuestions } from '../mapping/findings.js';
import type { ColumnMapping, Meaning, TableMapping } from '../mapping/mapping.js';
import { WordReader } from './words.js';

export type BoundColumn = ColumnMapping & { index: number };

/** Columns of one shape keep the loops over their cells fast. */
const BLANK = { is: undefined, index: 0, machine: undefined, unit: undefined, per: undefined, clock: undefined };

/** How far down a header is looked for: past the longest jobs table. */
const ROWS_SEARCHED = 12_000;

const same = (a = '', b = '') => a === b || looseKey(a) === looseKey(b);

export function patternOf(patterns: readonly string[]): (text: string) => boolean {
  const pieces = patterns.map((pattern) => looseKey(pattern).split('*'));
  return (text) => {
    const key = looseKey(text);
    return pieces.some(([first, ...rest]) => {
      const last = rest.pop();
      if (last === undefined) return key === first;
      const end = rest.reduce(
        (at, piece) => (at < 0 || !key.includes(piece, at) ? -1 : key.indexOf(piece, at) + piece.length),
        first.length,
      );
      return key.startsWith(first) && key.endsWith(last) && end >= 0 && end <= key.length - last.length;
    });
  };
}

function fieldFinder(fields: readonly Field[]): (column: ColumnMapping) => Field | undefined {
  const byHeading = groupBy(fields, ({ heading }) => looseKey(heading));
  return ({ heading, under, column }) => {
    if (column !== undefined) {
      const field = fields[columnIndex(column)] ?? { index: columnIndex(column), heading: '' };
      return heading === undefined || same(heading, field.heading) ? field : undefined;
    }
    const named = byHeading.get(looseKey(heading ?? '')) ?? [];
    const exact = under === undefined ? named : named.filter((field) => same(field.under, under));
    return exact.length === 1 ? exact[0] : undefined;
  };
}

const needed = ({ columns }: TableMapping) => columns.filter(({ is }) => is !== 'note');

/** The stated row if it has the headings, or else the first that has: a longer table above may have moved it. */
function frameIn(table: Table, mapping: TableMapping): Frame | undefined {
  const { header, headerRows = 1, range, below, across } = mapping;
  const fits = (fields: readonly Field[]) => needed(mapping).every(fieldFinder(fields));
  const at = (row: number) => {
    const frame = openFrame(table, { ...mapping, header: row });
    return fits(frame.fields) ? frame : undefined;
  };
  const stated = header !== undefined && below === undefined && at(header);
  if (stated) return stated;
  let rows = firstRows(table, across ? 10 : ROWS_SEARCHED, 1e6).flatMap((row) => within(range)(row) ?? []);
  if (below !== undefined) {
    const start = rows.findIndex(
      (_, index) =>
        index > 0 &&
        (below === '' ? rows[index].number > rows[index - 1].number + 1 : same(leadingText(rows[index - 1]), below)),
    );
    rows = start < 0 ? [] : rows.slice(start);
  }
  const [first] = needed(mapping).flatMap(({ heading }) => (heading ? [looseKey(heading)] : []));
  for (let index = headerRows - 1; index < rows.length; index++) {
    const pair = [rows[index], ...(headerRows === 2 ? [rows[index - 1]] : [])];
    const likely =
      across || first === undefined || pair.some(({ cells }) => cells.some((cell) => looseKey(textOf(cell)) === first));
    const frame = likely && (across || fits(fieldsOf(table, pair[0], pair[1]))) && at(rows[index].number);
    if (frame) return frame;
  }
  return undefined;
}

function missingColumn(table: Table, mapping: TableMapping): InputError {
  const header = mapping.header ?? firstRows(table, 1)[0].number;
  const { fields, place } = openFrame(table, { ...mapping, header });
  const find = fieldFinder(fields);
  const { heading = '', is } = needed(mapping).find((column) => !find(column)) ?? needed(mapping)[0] ?? {};
  const headings = fields.map((field) => field.heading).filter(Boolean);
  const twice = headings.filter((other) => same(other, heading)).length > 1;
  const what = `the mapping's ${is} column ${quote(heading)}`;
  const lost = mapping.below
    ? `${what} is not found below ${quote(mapping.below)}`
    : `${what} is not here${nearestHint(heading, headings)}`;
  return new InputError(twice ? `${what} is here twice` : lost, place());
}

/** Next week's export may have another name, so a table is also known by its headings. */
function locate(
  tables: readonly Table[],
  mapping: TableMapping,
  all: readonly TableMapping[],
  findings: Findings,
): Frame {
  const inFile = ({ file }: TableMapping, table: Table) =>
    file === undefined || same(baseName(file), baseName(table.place.file ?? ''));
  const inSheet = ({ sheet }: TableMapping, table: Table) => sheet === undefined || same(sheet, table.place.sheet);
  const isNamedBy = (other: TableMapping, table: Table) =>
    (other.file ?? other.sheet) !== undefined && inFile(other, table) && inSheet(other, table);
  const named = tables.filter((table) => isNamedBy(mapping, table));
  const free = tables.filter((table) => !all.some((other) => isNamedBy(other, table)));
  const bySheet = mapping.sheet === undefined ? [] : free.filter((table) => inSheet(mapping, table));
  const candidates = [named, bySheet, free.filter(({ hidden }) => !hidden)].find((some) => some.length > 0) ?? [];
  const [frame, second] = candidates.flatMap((table) => frameIn(table, mapping) ?? []);
  const what = `the mapping's ${mapping.role} table${mapping.file || mapping.sheet ? ` ${quote(mapping.sheet ?? mapping.file ?? '')}` : ''}`;
  if (second)
    throw new InputError(
      `this and ${quote(frame.table.name)} both fit ${what}; name its file or sheet there`,
      second.table.place,
    );
  if (!frame && candidates.length === 1) throw missingColumn(candidates[0], mapping);
  if (!frame) throw new InputError(`${what} is not among these tables`, { file: tables[0].place.file });
  if (candidates !== named && candidates !== bySheet && (mapping.file ?? mapping.sheet) !== undefined)
    findings.notes.push(`${quote(frame.table.name)} is read as ${what}, since it has its headings.`);
  return frame;
}

/** A table with its mapping's columns found. */
export class BoundTable {
  readonly frame: Frame;
  readonly columns: BoundColumn[];
  /** Headed columns that the mapping does not list. */
  readonly others: Field[];

  constructor(
    tables: readonly Table[],
    readonly mapping: TableMapping,
    all: readonly TableMapping[],
    private readonly findings: Findings,
  ) {
    this.frame = locate(tables, mapping, all, findings);
    const find = fieldFinder(this.frame.fields);
    const found = mapping.columns.flatMap((column) => {
      const field = find(column);
      return field ? [{ field, column: { ...BLANK, ...column, heading: field.heading, index: field.index } }] : [];
    });
    const listed = new Set(found.map(({ field }) => field.index));
    this.others = this.frame.fields.filter(({ heading, index }) => heading && !listed.has(index));
    const hidden = found.find(({ field, column }) => field.hidden && column.machine !== undefined);
    if (hidden) this.settleHidden(`${quote(hidden.field.heading)} is hidden`, this.frame.place(hidden.field.index));
    this.columns = found
      .filter(
        ({ field, column }) =>
          !(field.hidden && mapping.hidden === 'skip' && (column.machine !== undefined || column.is === 'note')),
      )
      .map(({ column }) => column);
  }

  all(...meanings: Meaning[]): BoundColumn[] {
    return this.columns.filter(({ is }) => meanings.includes(is));
  }

  one(...meanings: Meaning[]): BoundColumn | undefined {
    return this.columns.find(({ is }) => meanings.includes(is));
  }

  /** What rows are skipped by. */
  get nameColumn(): BoundColumn | undefined {
    return this.one('job', 'product') ?? this.one('machine');
  }

  place(column: Pick<BoundColumn, 'index'> | undefined, record?: Row): Place {
    return this.frame.place(column?.index, record);
  }

  /** Empty without the column. */
  text(column: BoundColumn | undefined, record: Row): string {
    return column ? nameOf(record.cells[column.index], () => this.place(column, record)) : '';
  }

  /**
   * Visits the records that count. A value under no heading is a fault: cells may have slipped. False ends the scan.
   * @param leaveOut Is shown the records that the mapping leaves out.
   */
  scan(visit: (record: Row) => unknown, leaveOut?: (record: Row) => void): void {
    const { frame, mapping, findings } = this;
    const listed = new Set(this.columns.map(({ index }) => index));
    const width = Math.max(frame.fields.length, ...[...listed].map((index) => index + 1));
    const nameless = [...Array(width).keys()].filter((index) => !frame.fields[index]?.heading && !listed.has(index));
    const refuseFilled = (record: Row, index: number) => {
      if (isBlank(record.cells[index]) || mapping.header === 0) return;
      const advice =
        frame.table.delimiter === ',' ? '; a decimal comma or a comma in a name needs quotes around it' : '';
      const reason = `${quote(textOf(record.cells[index]))} stands under no heading${advice}`;
      findings.fault(new InputError(reason, frame.place(index, record)));
    };
    const isSkipped = this.skipper();
    const filling = this.columns.filter(({ fillDown }) => fillDown);
    const words = new WordReader(mapping.role, this.columns, findings);
    let leftOut = 0;
    let above: readonly Cell[] = [];
    frame.scan((row) => {
      if (row.hidden && !this.settleHidden('this is hidden', frame.place(undefined, row))) return true;
      if (isSkipped?.(row)) {
        leaveOut?.(row);
        return true;
      }
      for (const index of nameless) refuseFilled(row, index);
      for (let index = width; index < row.cells.length; index++) refuseFilled(row, index);
      let record = row;
      if (filling.length > 0) {
        const cells = [...row.cells];
        for (const { index } of filling) if (isBlank(cells[index])) cells[index] = above[index];
        record = { ...row, cells };
        above = cells;
      }
      const translated = words.translate(record);
      try {
        if (translated) return visit(translated) !== false;
        leftOut++;
        leaveOut?.(record);
      } catch (error) {
        findings.fault(error);
      }
      return true;
    });
    // Faults in rows that may not count would only hide the question.
    if (words.ask((column) => this.place(column))) throw new OpenQuestions(findings.questions);
    const by = this.all('status', 'keep', 'kind').map(({ heading = '' }) => quote(heading));
    if (leftOut > 0)
      findings.notes.push(
        `By ${by.join(' and ')}, ${leftOut} of the rows of ${quote(frame.table.name)} ${leftOut > 1 ? 'are' : 'is'} left out.`,
      );
  }

  private skipper(): ((record: Row) => boolean) | undefined {
    if (!this.mapping.skip?.length) return undefined;
    const matches = patternOf(this.mapping.skip);
    const name = this.nameColumn;
    return (record) => {
      const label = rowLabel(record, name?.index);
      if (!matches(label)) return false;
      const place = this.frame.place(name?.index, record);
      this.findings.warn(
        `${label ? quote(label) : 'the row without a name'} is ${this.mapping.role === 'machines' ? 'left out' : 'taken for a sum or a remark, and is not read'}`,
        place,
      );
      return true;
    };
  }

  private asked = false;

  /** Whether to read what is hidden. Hiding part of a table of setups or products changes nothing that it says. */
  private settleHidden(what: string, place: Place): boolean {
    const { hidden, role } = this.mapping;
    if (hidden === undefined && (role === 'jobs' || role === 'machines') && !this.asked) {
      this.asked = true;
      this.findings.ask(
        what,
        place,
        ['what is hidden is left out', { hidden: 'skip' }],
        ['it counts too', { hidden: 'read' }],
      );
    }
    return hidden === 'read' || role === 'setups' || role === 'products';
  }
}

/** What `skip` goes by: a record's name, or else its first cell if that is text. */
export function rowLabel({ cells }: Row, nameIndex: number | undefined): string {
  const first = textOf(cells[firstFilled(cells)]);
  return (nameIndex !== undefined && textOf(cells[nameIndex])) || (/\p{L}/u.test(first) ? first : '');
}
