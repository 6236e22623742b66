/** The rows that hold anything. A formula counts as the value that was saved with it. */
import { InputError, type Place } from '../../problem/errors.js';
import { type Cell, isBlank, type Row } from '../cells/table.js';
import { decodeEscapes, walkXml } from './xml.js';

/** What a number format makes of a number. */
export interface NumberKind {
  kind: 'number' | 'time' | 'date';
  /** A time shown as hours and minutes. */
  withoutSeconds?: boolean;
  /** A time whose hours may pass 24. */
  isElapsed?: boolean;
  /** A date shown with its time of day. */
  withTime?: boolean;
  /** A whole number is padded with zeros to this many. */
  digits?: number;
  /** A unit of time shown after it. */
  suffix?: string;
}

export interface SheetContext {
  strings: readonly string[];
  /** By cell style. */
  kinds: readonly NumberKind[];
  /** Days that the workbook's dates start after those of 1900. */
  epoch: number;
  /** Its writer has left the formulas to be worked out on opening, and such writers save them as 0. */
  isUncalculated?: boolean;
}

const MOST_COLUMNS = 16_384;
const MOST_MERGED_CELLS = 2 ** 22;
export const isSet = (attribute?: string) => attribute === '1' || attribute === 'true';

/** Collects the text of a rich string, without its phonetic guides. */
export function richText() {
  let text = '';
  let phonetic = false;
  return {
    open(tag: string): void {
      phonetic ||= tag === 'rPh';
    },
    close(tag: string, content: string): void {
      if (tag === 'rPh') phonetic = false;
      if (tag === 't' && !phonetic) text += content;
    },
    take(): string {
      const taken = decodeEscapes(text);
      text = '';
      return taken;
    },
  };
}

function columnOfReference(reference: string): number {
  let column = 0;
  for (let index = 0; reference.charCodeAt(index) >= 65; index++)
    column = column * 26 + (reference.charCodeAt(index) & 31);
  return column - 1;
}

export const DAYS_FROM_1900_TO_1970 = 25_569;

/** Workbooks count a 29 February 1900, which there never was. */
export const FALSE_LEAP_DAY = 60;

export function dateText(days: number, withTime = false): string {
  const date = new Date(Math.round((days + Number(days < FALSE_LEAP_DAY) - DAYS_FROM_1900_TO_1970) * 86_400) * 1000);
  return Number.isNaN(date.getTime())
    ? String(days)
    : date
        .toISOString()
        .replace(withTime ? /(:00)?\.000Z$/ : /(T00:00)?(:00)?\.000Z$/, '')
        .replace('T', ' ');
}

/** Gives each merged cell's value to all that it covers, in the rows that hold anything. */
function spreadMerged(rows: Row[], merges: readonly string[], place: Place): void {
  const indexOf = new Map(rows.map(({ number }, index) => [number, index]));
  let room = MOST_MERGED_CELLS;
  // A title may be merged over all 16,384 columns.
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  for (const merge of merges) {
    const [, left, top, right, bottom] = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/.exec(merge) ?? [];
    const first = indexOf.get(Number(top)) ?? rows.length;
    const value = rows[first]?.cells[columnOfReference(left)];
    for (let index = first; !isBlank(value) && rows[index]?.number <= Number(bottom); index++) {
      if (room < 0) throw new InputError(`merged cells cover more than the limit of ${MOST_MERGED_CELLS} cells`, place);
      const row = rows[index];
      const cells = row.unmerged ? (row.cells as Cell[]) : [...row.cells];
      for (
        let column = columnOfReference(left);
        column <= Math.min(width - 1, columnOfReference(right));
        column++, room--
      )
        cells[column] = value;
      rows[index] = { ...row, cells, unmerged: row.unmerged ?? row.cells };
    }
  }
}

const dateFault = (shown: string) => ({
  fault: 'the cell holds a date, not a time; format it as a number or as [h]:mm',
  shown,
});
/** Spreadsheets keep 15 digits, and formulas leave noise beyond them. */
const timeCell = (days: number, { withoutSeconds }: Partial<NumberKind>) => ({
  seconds: Math.round(days * 86_400_000) / 1000,
  withoutSeconds,
});

/** A spreadsheet knows no zones, so it shows such text by the clock on the wall, in the cell's format. */
function isoCell(value: string, format: Partial<NumberKind>): Cell {
  const [, date, time = '00:00'] = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?/.exec(value) ?? [];
  const days = Date.parse(`${date ?? '1899-12-30'}T${time}Z`) / 86_400_000 + DAYS_FROM_1900_TO_1970;
  if (!/^T?\d\d(:|\d\d-)/.test(value) || Number.isNaN(days))
    return { fault: 'the workbook is damaged: the cell holds no date', shown: '' };
  if (date && format.kind !== 'time')
    return dateFault(dateText(days - Number(days <= FALSE_LEAP_DAY), format.withTime));
  return timeCell(days < FALSE_LEAP_DAY && !format.isElapsed ? days % 1 : days, format);
}

function cellOf(
  { t: type, s: style }: Record<string, string>,
  value: string,
  { strings, kinds, epoch }: SheetContext,
): Cell {
  const fault = (reason: string, shown = value) => ({ fault: reason, shown });
  if (type === 's')
    return strings[Number(value)] ?? fault('the workbook is damaged: the text of this cell is missing', '');
  if (type === 'str') return decodeEscapes(value);
  if (type === 'e') return fault(`the cell holds the error ${value}`, value.startsWith('#') ? value : '');
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  const format: Partial<NumberKind> = kinds[Number(style)] ?? {};
  if (type === 'd') return isoCell(value, format);
  const number = Number(value);
  if (!Number.isFinite(number)) return fault('the workbook is damaged: the cell holds no number', '');
  const { kind, withTime, digits = 0, suffix } = format;
  // A formula that points at an empty cell gives 0.
  if (kind === 'date' && number === 0) return undefined;
  // A time is stored as a share of a day.
  if (kind === 'time' || (kind === 'date' && number > 0 && number < 1)) return timeCell(number, format);
  if (kind === 'date') return dateFault(dateText(number + epoch, withTime));
  const rounded = value.length > 15 ? Number(number.toPrecision(15)) : number;
  // A fourth decimal keeps 1.234 from being read as a thousand.
  if (suffix) return `${String(rounded).replace(/\.\d{3}$/, '$&0')} ${suffix}`;
  return /^\d+$/.test(value) && value.length < digits ? value.padStart(digits, '0') : rounded;
}

export function readSheet(bytes: Uint8Array, context: SheetContext, place: Place) {
  const rows: Row[] = [];
  const merges: string[] = [];
  const hiddenColumns = new Set<number>();
  const inline = richText();
  let row = { number: 0, cells: [] as Cell[], hidden: false };
  let column = -1;
  let attributes: Record<string, string> = {};
  let value: string | undefined;
  let hasFormula = false;

  const closeCell = () => {
    if (column < 0 || column >= MOST_COLUMNS)
      throw new InputError('the workbook is damaged: a cell has no valid column', { ...place, row: row.number });
    let cell: Cell;
    const isSaved = !(hasFormula && context.isUncalculated && value === '0');
    if (attributes.t === 'inlineStr') cell = inline.take();
    else if (isSaved && (value || (value === '' && attributes.t === 'str'))) cell = cellOf(attributes, value, context);
    else if (hasFormula)
      cell = { fault: 'the formula has no saved value; open the workbook and save it again', shown: '' };
    if (!isBlank(cell)) row.cells[column] = cell;
  };
  walkXml(bytes, place, {
    open(tag, own) {
      if (tag === 'c') {
        attributes = own;
        column = own.r ? columnOfReference(own.r) : column + 1;
        value = undefined;
        hasFormula = false;
      } else if (tag === 'row') {
        row = { number: Math.max(row.number + 1, Number(own.r) || 0), cells: [], hidden: isSet(own.hidden) };
        column = -1;
      } else if (tag === 'mergeCell') {
        merges.push(own.ref);
      } else if (tag === 'col' && isSet(own.hidden)) {
        for (let at = Math.max(1, Number(own.min)); at <= Math.min(MOST_COLUMNS, Number(own.max)); at++)
          hiddenColumns.add(at - 1);
      } else {
        hasFormula ||= tag === 'f';
        inline.open(tag);
      }
    },
    close(tag, text) {
      if (tag === 'v') value = text;
      else if (tag === 'c') closeCell();
      else if (tag === 'row' && row.cells.length > 0) rows.push(row);
      else inline.close(tag, text);
    },
  });
  spreadMerged(rows, merges, place);
  return { rows, hiddenColumns };
}
