/** Cells, rows and tables, whatever file they come from. */
import { InputError, type Place } from '../../problem/errors.js';

/** Text, a workbook's number, a workbook's time, or a cell that holds no usable value and says why. */
export type Cell =
  string | number | { seconds: number; withoutSeconds?: boolean } | { fault: string; shown: string } | undefined;

export interface Row {
  /** Counts from 1, as a spreadsheet shows it. */
  number: number;
  /** A merged cell's value stands in every cell that it covers. */
  cells: readonly Cell[];
  /** The cells as they are stored, where merging changed any. */
  unmerged?: readonly Cell[];
  /** The cells before their words were translated, where any were. */
  written?: readonly Cell[];
  hidden?: boolean;
  /** Where it stands, if it was brought in from another table, with the index there of each cell, or -1. */
  origin?: Pick<Place, 'file' | 'sheet' | 'row'> & { columns: readonly number[] };
}

/** A CSV file or a sheet. Rows are streamed, since a setup table may hold tens of millions of cells. */
export interface Table {
  /** The file's stem or the sheet's name. */
  name: string;
  place: Place;
  /** Of a text file. */
  delimiter?: string;
  hidden?: boolean;
  hiddenColumns?(): ReadonlySet<number>;
  /** Says that all rows will be needed again, so that they are parsed only once. */
  keepRows?(): void;
  /** Visits every row that has a filled cell, until `visit` gives false. */
  scan(visit: (row: Row) => boolean | undefined): void;
}

/** A date is ISO text. A workbook gets it as a date by the clock on the wall. */
export type SheetCell = string | number | { date: string } | undefined;

/** A table to be written. */
export interface Sheet {
  name: string;
  rows: readonly (readonly SheetCell[])[];
  /** In a workbook, the headings get filter buttons, and print on every page. */
  filters?: boolean;
}

export function isBlank(cell: Cell): boolean {
  return cell === undefined || cell === '' || (typeof cell === 'string' && /^[\s\u200b\ufeff]+$/.test(cell));
}

export function textOf(cell: Cell): string {
  if (typeof cell !== 'object') return isBlank(cell) ? '' : String(cell).trim();
  if ('fault' in cell) return cell.shown;
  return `${Math.floor(cell.seconds / 3600)}:${String(Math.floor(cell.seconds / 60) % 60).padStart(2, '0')}`;
}

/** The text of a cell that names something. An error value such as #REF! names nothing. */
export function nameOf(cell: Cell, place: () => Place): string {
  if (typeof cell === 'object' && 'fault' in cell && /^(#|$)/.test(cell.shown))
    throw new InputError(cell.fault, place());
  return textOf(cell);
}

/** @param column Counts from 0. */
export function placeIn(table: Table, row: number, column?: number): Place {
  const { file, sheet } = table.place;
  return { file, sheet, row, column: column === undefined ? undefined : column + 1 };
}

export const firstFilled = (cells: readonly Cell[]) => cells.findIndex((cell) => !isBlank(cell));
export const hasOneCell = (cells: readonly Cell[]) =>
  firstFilled(cells) === cells.findLastIndex((cell) => !isBlank(cell));
export const countFilled = (cells: readonly Cell[]) =>
  cells.reduce<number>((count, cell) => count + Number(!isBlank(cell)), 0);

/** Up to `count` rows, or as many as it takes to pass `mostCells`. */
export function firstRows(table: Pick<Table, 'scan'>, count: number, mostCells = Infinity): Row[] {
  const rows: Row[] = [];
  let cells = 0;
  table.scan((row) => {
    cells += row.cells.length;
    return rows.push(row) < count && cells < mostCells;
  });
  return rows;
}
