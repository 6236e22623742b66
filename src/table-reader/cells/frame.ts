/** Cuts a table out of a sheet's cells, and names its columns. */
import { looseKey } from '../../plant/names.js';
import { columnLetters, type Place } from '../../problem/errors.js';
import { type Cell, firstFilled, isBlank, nameOf, placeIn, type Row, type Table, textOf } from './table.js';
import { splitUnit } from './units.js';

/** Where a table lies among a file's or a sheet's cells. */
export interface Layout {
  /** The row of the headings, or the lower of two. 0 where there are none. */
  header: number;
  headerRows?: 1 | 2;
  /** The columns that it takes, such as `F:H`. Default: all. */
  range?: string;
  /** It ends above the first row that starts with this text. An empty text stands for an empty row. */
  before?: string;
  /** Its records run across, and its headings down the first column. */
  across?: boolean;
}

export interface Field {
  /** Into a record's cells. */
  index: number;
  /** Empty where there is none. */
  heading: string;
  /** The upper heading of two. */
  under?: string;
  hidden?: boolean;
}

/** A table cut out and turned, so that each record is a row. */
export interface Frame {
  table: Table;
  fields: Field[];
  /** Visits the records, until `visit` gives false. */
  scan(visit: (record: Row) => boolean | undefined): void;
  /** Without a record, the place of the heading. */
  place(field?: number, record?: Row): Place;
}

export const columnIndex = (letters: string) =>
  [...letters].reduce((index, letter) => 26 * index + (letter.charCodeAt(0) & 31), 0) - 1;

export const rangeOf = (first: number, last: number) => `${columnLetters(first + 1)}:${columnLetters(last + 1)}`;

/** Blanks the cells outside a range. Gives undefined for a row that has none in it. */
export function within(range: string | undefined): (row: Row) => Row | undefined {
  if (range === undefined) return (row) => row;
  const [first, last] = range.split(':').map(columnIndex);
  const cut = (cells: readonly Cell[]) =>
    Array.from(cells.slice(0, last + 1), (cell, column) => (column < first ? undefined : cell));
  return (row) => {
    const cells = cut(row.cells);
    return cells.every(isBlank) ? undefined : { ...row, cells, unmerged: row.unmerged && cut(row.unmerged) };
  };
}

export const leadingText = ({ cells }: Row) => textOf(cells[firstFilled(cells)]);

const bare = (unit: string) => unit.replace(/^[([](.*)[)\]]$/, '$1');
export const isDash = (text: string) => /^[-–—]$/.test(text);
export const isUnitText = (text: string) =>
  text !== '' && (splitUnit(text).label === '' || /^(h|[([].*[)\]])$/.test(text));

/** An upper heading holds for the lower ones to its right, as a merged cell would. A unit below a heading joins it. */
export function fieldsOf(table: Table, lower: Row | undefined, upper?: Row): Field[] {
  let group = '';
  const width = Math.max(lower?.cells.length ?? 0, upper?.cells.length ?? 0);
  const textAt = (row: Row | undefined, index: number) =>
    row ? nameOf(row.cells[index], () => placeIn(table, row.number, index)) : '';
  return Array.from({ length: width }, (_, index) => {
    const above = textAt(upper, index);
    const own = upper && isDash(textAt(lower, index)) ? '' : textAt(lower, index);
    const hidden = table.hiddenColumns?.().has(index);
    group = own && own !== above ? above || group : '';
    if (!above || !group || !isUnitText(own))
      return { index, heading: own || above, under: group || undefined, hidden };
    const isStated = splitUnit(above).unit !== undefined && splitUnit(above).unit === splitUnit(`(${bare(own)})`).unit;
    return { index, heading: isStated ? above : `${above} (${bare(own)})`, hidden };
  });
}

function turned(frame: Frame, header: number): Frame {
  const { table } = frame;
  const lines: Row[] = [{ number: header, cells: frame.fields.map(({ heading }) => heading) }];
  frame.scan((row) => lines.push(row) > 0);
  const corner = Math.min(...lines.slice(0, 50).map(({ cells }) => firstFilled(cells)));
  const place = (field = 0, record?: Row) => placeIn(table, lines[field].number, record ? record.number - 1 : corner);
  const width = lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return {
    table,
    place,
    fields: lines.map(({ cells, hidden }, index) => ({
      index,
      heading: nameOf(cells[corner], () => place(index)),
      hidden,
    })),
    scan(visit) {
      for (let column = corner + 1; column < width; column++) {
        const cells = lines.map((line) => line.cells[column]);
        if (cells.every(isBlank)) continue;
        if (visit({ number: column + 1, cells, hidden: frame.fields[column]?.hidden }) === false) return;
      }
    },
  };
}

export function openFrame(table: Table, { header, headerRows, range, before, across }: Layout): Frame {
  const cut = within(range);
  const top: (Row | undefined)[] = [];
  table.scan((row) => {
    if (row.number === header || (headerRows === 2 && row.number === header - 1)) top[header - row.number] = cut(row);
    return row.number < header;
  });
  const end = before && looseKey(before);
  const frame: Frame = {
    table,
    fields: fieldsOf(table, top[0], top[1]),
    place(field, record) {
      if (!record?.origin) return placeIn(table, record?.number ?? Math.max(1, header), field);
      const { file, sheet, row, columns } = record.origin;
      return { file, sheet, row, column: columns[field ?? -1] + 1 || undefined };
    },
    scan(visit) {
      let last: number | undefined;
      table.scan((whole) => {
        const row = whole.number > header ? cut(whole) : undefined;
        if (!row) return true;
        if (end === '' ? row.number > (last ?? row.number) + 1 : end && looseKey(leadingText(row)) === end)
          return false;
        last = row.number;
        return visit(row);
      });
    },
  };
  return across ? turned(frame, header) : frame;
}
