/** Finds the header under any title rows. It may take two rows. */

import { InputError, locate, orUndefined, quote } from '../../problem/errors.js';
import { type Field, type Frame, isDash, isUnitText, leadingText, openFrame } from '../cells/frame.js';
import { barsMachine } from '../cells/marks.js';
import {
  type Cell,
  countFilled,
  firstFilled,
  firstRows,
  isBlank,
  placeIn,
  type Row,
  type Table,
  textOf,
} from '../cells/table.js';
import { looksLikeTime } from '../cells/times.js';
import { isHeaderWord, means, type Word } from '../cells/vocabulary.js';

export const ROWS_SAMPLED = 40;

export interface Header {
  header: number;
  headerRows?: 2;
  /** The rows above it. */
  titles: Row[];
}

/** A title merged across the table must not look as full as a header. */
const own = (row: Row) => row.unmerged ?? row.cells;
const filled = (row: Row) => countFilled(own(row));
const isWords = (cell: Cell) => !isBlank(cell) && !looksLikeTime(cell) && !barsMachine(cell);

/** The fullest row with known headings, down to the first row that spans the table. Or else that row. */
function headerAmong(rows: readonly Row[]): Row {
  const widest = Math.max(...rows.map(filled));
  const full = rows.find((row) => filled(row) === widest) as Row;
  const candidates = rows.filter((row) => filled(row) >= Math.min(2, widest));
  const scores = candidates.map((row) => {
    if (widest > 1 && rows.indexOf(row) > rows.indexOf(full) + 2) return 0;
    const keywords = own(row)
      .slice(0, 50)
      .filter((cell) => isHeaderWord(textOf(cell))).length;
    // Below that row, one known word is more likely a name than a heading.
    return keywords >= (widest === 1 || row.number <= full.number ? 1 : 2) ? keywords + filled(row) : 0;
  });
  if (Math.max(...scores) > 0) return candidates[scores.indexOf(Math.max(...scores))];
  const lacksCorner = (row: Row) =>
    row.number < full.number && filled(row) === widest - 1 && firstFilled(own(row)) > firstFilled(own(full));
  return rows.find(lacksCorner) ?? candidates.find((row) => 2 * filled(row) > widest) ?? full;
}

/** `From` written down the side of a matrix stands in its first row of times, below the names. */
function isSideLabel(row: Row, above: Row): boolean {
  const first = firstFilled(row.cells);
  const isTimes = row.cells.slice(first + 2).every((cell) => !isWords(cell));
  return means(leadingText(row), 'from', 'to') && firstFilled(above.cells) === first + 2 && isTimes;
}

/** Whether a row goes on with the headings: under gaps in them, or with their units. */
function continues(upper: Row, lower: Row): boolean {
  const [above, below] = [own(upper), own(lower)];
  const columns = [...below.keys()].filter((column) => !isBlank(below[column]));
  if (lower.number !== upper.number + 1 || columns[0] <= firstFilled(above)) return false;
  if (columns.map((column) => textOf(below[column])).every((text) => isUnitText(text) || isDash(text))) return true;
  const mergedDown = lower.unmerged !== undefined && firstFilled(lower.cells) === firstFilled(above);
  return (
    (mergedDown || columns.every((column) => isWords(below[column]))) &&
    columns.some((column) => isBlank(above[column]))
  );
}

export function findHeader(sample: readonly Row[]): Header {
  const rows = sample.slice(0, ROWS_SAMPLED);
  let index = rows.indexOf(headerAmong(rows));
  if (index > 0 && isSideLabel(rows[index], rows[index - 1])) index--;
  const [above, row, below] = [rows[index - 1], rows[index], rows[index + 1]];
  if (below && continues(row, below)) return { header: below.number, headerRows: 2, titles: rows.slice(0, index) };
  const corner = Math.min(...rows.slice(index, index + 3).map(({ cells }) => firstFilled(cells)));
  const groups = above?.number === row.number - 1 && (firstFilled(above.cells) > corner || continues(above, row));
  return groups
    ? { header: row.number, headerRows: 2, titles: rows.slice(0, index - 1) }
    : { header: row.number, titles: rows.slice(0, index) };
}

export function warnOfTitles(table: Table, { titles }: Header, warnings: string[]): void {
  for (const row of titles.filter((title) => filled(title) >= 2)) {
    const reason = `the row that starts with ${quote(leadingText(row))} is above the header, and is not read`;
    warnings.push(locate(reason, placeIn(table, row.number)));
  }
}

/** The field with this meaning, or undefined. Two of them are an error. */
export function fieldOf(frame: Frame, word: Word, among: readonly Field[] = frame.fields): Field | undefined {
  const [field, second] = among.filter(({ heading }) => heading && means(heading, word));
  if (!second) return field;
  throw new InputError(
    `${quote(second.heading)} and ${quote(field.heading)} both read as the ${word} column`,
    frame.place(second.index),
  );
}

/** The table under its likeliest header. Undefined where it is empty or cannot be read. */
export function plainFrame(table: Table): Frame | undefined {
  const sample = orUndefined(() => firstRows(table, ROWS_SAMPLED)) ?? [];
  return sample.length > 0 ? orUndefined(() => openFrame(table, findHeader(sample))) : undefined;
}
