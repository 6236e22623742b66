/** The tables in a file or sheet: nearly always one, but others may stand beside or below it. */
import { keyOf } from '../../plant/names.js';
import { type Field, type Frame, type Layout, leadingText, openFrame, rangeOf, within } from '../cells/frame.js';
import { barsMachine, markOf } from '../cells/marks.js';
import type { Cell, Row, Table } from '../cells/table.js';
import { countFilled, firstFilled, firstRows, hasOneCell, isBlank, textOf } from '../cells/table.js';
import { looksLikeTime, roughValue } from '../cells/times.js';
import { means, rowsOfCorner, type Word } from '../cells/vocabulary.js';
import { findHeader, type Header, ROWS_SAMPLED } from './header.js';

/** Enough for all of a jobs table with a row per job. */
const SAMPLE = { rows: 12_000, cells: 100_000 };
const MOST_BLOCKS = 200;

/** One table among a sheet's cells, with its first records. */
export class Block {
  readonly frame: Frame;
  readonly records: Row[];
  /** Those with a heading, and the first even without. */
  readonly fields: Field[];
  private readonly keys = new Map<Field, Set<string>>();

  /** @param name Its sheet's or file's, or for a table below another its title. */
  constructor(
    readonly table: Table,
    readonly name: string,
    readonly header: Header,
    readonly layout: Layout & { below?: string },
    readonly isFirst: boolean,
  ) {
    this.frame = openFrame(table, layout);
    this.records = firstRows(this.frame, SAMPLE.rows, SAMPLE.cells);
    const headed = this.frame.fields.find(({ heading }) => heading)?.index ?? Infinity;
    const corner = Math.min(headed, ...this.records.slice(0, ROWS_SAMPLED).map(({ cells }) => firstFilled(cells)));
    this.fields = this.frame.fields.filter(({ heading, index }) => heading || index === corner);
  }

  turned(): Block {
    return new Block(this.table, this.name, this.header, { ...this.layout, across: true }, this.isFirst);
  }

  get titles(): string[] {
    return this.header.titles.flatMap((row) => (row.unmerged ?? row.cells).map(textOf).filter(Boolean));
  }

  cells(field: Field, records: readonly Row[] = this.records): Cell[] {
    return records.map(({ cells }) => cells[field.index]);
  }

  /** The different names in a column, without regard to case or leading zeros. */
  keysIn(field: Field): Set<string> {
    const keys = this.keys.get(field) ?? keysOf(this.cells(field).map(textOf));
    this.keys.set(field, keys);
    return keys;
  }

  /** The different texts in a column, as they are written. */
  texts(field: Field): string[] {
    return [...new Set(this.cells(field).map(textOf))].filter(Boolean);
  }

  /** The columns in which most filled cells pass a test. */
  holding(test: (cell: Cell) => boolean, fields: readonly Field[] = this.fields.slice(0, 20)): Field[] {
    return fields.filter((field) => {
      const cells = this.cells(field, this.records.slice(0, 200)).filter((cell) => !isBlank(cell));
      return 2 * cells.filter(test).length >= Math.max(1, cells.length);
    });
  }

  /** Yes and no, in any spelling, and not the same in all rows. */
  holdsFlags(field: Field): boolean {
    const marks = new Set(this.cells(field).map(markOf));
    return !marks.has(undefined) && marks.size > 1 && (marks.has('yes') || marks.has('x'));
  }

  holdsZeros(field: Field): boolean {
    return this.cells(field).every((cell) => roughValue(cell) === 0);
  }

  having(...words: Word[]): Field[] {
    return this.fields.filter(({ heading }) => heading && means(heading, ...words));
  }

  /** One stray word in a column of times is an error to report, not a reason to drop the machine. */
  holdsNumbers(field: Field): boolean {
    let balance = 0;
    for (const cell of this.cells(field, this.records.slice(0, 200))) {
      if (!barsMachine(cell)) balance += looksLikeTime(cell) || /^(#|$)/.test(textOf(cell)) ? 1 : -1;
    }
    return balance >= 0;
  }
}

export const labelOf = ({ name, table, layout }: Block) => name || `${table.name} ${layout.range ?? layout.header}`;

export const keysOf = (names: Iterable<string | undefined>) =>
  new Set([...new Set(names)].map((name = '') => keyOf(name)).filter(Boolean));

/** How much of `some` is among `all`. */
export function shareIn(some: ReadonlySet<string>, all: ReadonlySet<string>): number {
  let count = 0;
  for (const key of some) if (all.has(key)) count++;
  return count / Math.max(1, some.size);
}

/** Whether the first of these rows is the header of setups: it says from and to, or its names come again down the side. */
export function opensSetups([header, ...body]: readonly Row[]): boolean {
  const texts = header.cells.slice(0, 2000).map(textOf);
  const opening = texts.filter(Boolean).slice(0, 8);
  const says = (word: 'from' | 'to' | 'attribute') => opening.some((text) => means(text, word));
  if (says('from') && (says('to') || opening.some((text) => means(text, 'shortTo')))) return true;
  if (opening.slice(0, 2).some((text) => /[\\/→>]/.test(text) && means(rowsOfCorner(text), 'from', 'to'))) return true;
  if (body.length < 2) return false;
  const side = firstFilled(body[0].cells);
  const top = keysOf(texts.slice(side + 1));
  // Jobs and machines that are both numbered from 1 look the same.
  if (top.size < 2 || [...top].every((key) => /^\d+$/.test(key))) return false;
  const names = keysOf(body.slice(0, top.size).map(({ cells }) => textOf(cells[side])));
  return names.size >= 2 && shareIn(names, top) >= 0.8;
}

const opensList = ({ cells }: Row) =>
  means(textOf(cells[firstFilled(cells)]), 'machine', 'product', 'attribute') && !cells.some(looksLikeTime);

/** Ranges of columns that hold a table of their own. An empty column within one table is common, so most split nothing. */
function rangesOf(rows: readonly Row[]): (string | undefined)[] {
  const top = rows.slice(0, ROWS_SAMPLED).filter((row) => countFilled(row.unmerged ?? row.cells) > 1);
  const width = Math.max(0, ...top.map(({ cells }) => cells.length));
  const isUsed = (column: number) => top.some(({ cells }) => !isBlank(cells[column]));
  const starts: number[] = [];
  for (let column = 0; column < width && starts.length < 50; column++)
    if (isUsed(column) && !isUsed(column - 1)) starts.push(column);
  const rowsIn = (first: number, last: number) => rows.flatMap((row) => within(rangeOf(first, last))(row) ?? []);
  const own = starts.filter((start, index) => {
    if (index === 0) return true;
    const [left, right] = [rowsIn(0, start - 1), rowsIn(start, (starts[index + 1] ?? width) - 1)];
    const { header } = findHeader(right);
    const body = right.filter(({ number }) => number >= header);
    if (!left.some(({ cells }) => countFilled(cells) > 1)) return false;
    return (
      opensSetups(body) || (opensList(body[0]) && left.at(-1)?.number !== right.at(-1)?.number && !opensSetups(rows))
    );
  });
  // The last takes whatever columns next week brings.
  return own.length < 2
    ? [undefined]
    : own.map((start, index) => rangeOf(index === 0 ? 0 : start, (own[index + 1] ?? 16_384) - 1));
}

/** The rows at which further tables begin, each with the text by which a mapping finds that place again. */
function breaksIn(rows: readonly Row[]): { index: number; before: string; below?: string }[] {
  const breaks: ReturnType<typeof breaksIn> = [];
  const { header } = findHeader(rows);
  const headings = rows
    .find(({ number }) => number === header)
    ?.cells.map(textOf)
    .join();
  const isTitle = (row: Row) => hasOneCell(row.unmerged ?? row.cells);
  const followsGap = (index: number) => rows[index].number > rows[index - 1].number + 1;
  for (
    let index = rows.findIndex(({ number }) => number === header) + 2;
    index < rows.length - 1 && breaks.length < MOST_BLOCKS;
    index++
  ) {
    const titled =
      isTitle(rows[index - 1]) && (followsGap(index - 1) || !isTitle(rows[index - 2])) && !isTitle(rows[index]);
    if (!titled && !followsGap(index)) continue;
    const row = rows[index];
    if (row.cells.some(looksLikeTime) && !/[\\/]/.test(leadingText(row))) continue;
    // A header that is only repeated, as on each printed page, opens nothing.
    const isRepeat = row.cells.map(textOf).join() === headings;
    if (
      isRepeat
        ? !(titled && opensSetups(rows.slice(index, index + 200)))
        : !opensList(row) && !opensSetups(rows.slice(index, index + 200))
    )
      continue;
    const title = titled ? leadingText(rows[index - 1]) : undefined;
    const hasCorner = firstFilled(row.cells) <= firstFilled(rows[index + 1].cells);
    breaks.push({
      index: titled ? index - 1 : index,
      before: title ?? (hasCorner ? leadingText(row) : ''),
      below: title ?? (hasCorner ? undefined : ''),
    });
    index++;
  }
  return breaks;
}

export function blocksOf(table: Table): Block[] {
  const sample = firstRows(table, SAMPLE.rows, SAMPLE.cells);
  return rangesOf(sample).flatMap((range, side) => {
    const cut = within(range);
    const rows = sample.flatMap((row) => cut(row) ?? []);
    const breaks = [{ index: 0, before: '', below: undefined }, ...breaksIn(rows)];
    return breaks.map(({ index, below }, turn) => {
      const next = breaks.at(turn + 1);
      const header = findHeader(rows.slice(index, next?.index));
      const isFirst = side === 0 && turn === 0;
      const name = isFirst ? table.name : header.titles.map(leadingText).at(-1) || '';
      const layout = { header: header.header, headerRows: header.headerRows, range, below, before: next?.before };
      return new Block(table, name, header, layout, isFirst);
    });
  });
}
