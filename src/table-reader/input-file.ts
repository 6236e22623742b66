/** An input file, and what its content shows it to be. */
import { InputError, locate } from '../problem/errors.js';
import { decodeText, fileExtension } from '../text/decoding.js';
import { csvTable } from './cells/csv.js';
import type { Table } from './cells/table.js';
import type { Role } from './mapping/mapping.js';
import { readWorkbook, SAVE_AS } from './workbook/read-workbook.js';
import { isZip } from './workbook/zip.js';

/** A file's name and contents. */
export interface InputFile {
  name: string;
  content: Uint8Array | string;
  /** Which table it holds, whatever its name. `orders` add to the jobs, or update those of their names. */
  role?: Role | 'orders';
  /** @internal It only lies in the same folder, so it is passed over if it is no table. */
  optional?: boolean;
}

export type OpenedFile = { file: InputFile } & (
  | { kind: 'tables'; tables: Table[] }
  | { kind: 'json' | 'numbers'; text: string }
);

export const TABLE_EXTENSIONS = ['.csv', '.tsv', '.tab', '.xlsx', '.xlsm'];

const wordsIn = (line: string) => line.trim().split(/ +/);
const withTabs = (text: string) =>
  text
    .replace(/^(\s*)#/, '$1')
    .split('\n')
    .map((line) => wordsIn(line).join('\t'))
    .join('\n');

/** Words as headings, perhaps after a #, over rows of as many values, with only spaces between. */
function isSpacedTable(start: string): boolean {
  const lines = start.replace(/^#/, '').split('\n', 20);
  const [headings = [], ...rows] = lines.filter((line) => line.trim()).map(wordsIn);
  const isHeader = headings.length > 1 && headings.every((heading) => /^\p{L}[^,;\t|]*$/u.test(heading));
  return isHeader && rows.length > 0 && rows.every((row) => row.length === headings.length);
}

/** Tells by content what a file holds: tables, JSON, or the bare numbers of a benchmark or a solution. */
export function openFile(file: InputFile, warnings: string[], encoding?: string): OpenedFile {
  const { name, content } = file;
  const extension = fileExtension(name);
  if (typeof content !== 'string' && isZip(content))
    return { file, kind: 'tables', tables: readWorkbook(content, name) };
  if (
    content.length > 0 &&
    (['.xlsx', '.xlsm'].includes(extension) || (content[0] === 0xd0 && content[1] === 0xcf && content[2] === 0x11))
  ) {
    const what =
      extension === '.xls' ? 'an old .xls workbook, which cannot be read' : 'an old, protected or damaged workbook';
    throw new InputError(`this is ${what}; ${SAVE_AS} without a password`, { file: name });
  }
  const text = decodeText(content, name, (reason) => warnings.push(locate(reason, { file: name })), encoding);
  const start = text.slice(0, 2 ** 16).trimStart();
  if (!start && !text.trim()) throw new InputError('the file is empty', { file: name });
  const isTable = file.role !== undefined || TABLE_EXTENSIONS.includes(extension);
  if (!isTable && (extension === '.json' || start.startsWith('{'))) return { file, kind: 'json', text };
  if (!isTable && isSpacedTable(start)) return { file, kind: 'tables', tables: [csvTable(withTabs(text), name)] };
  // A table opens with words, and has delimiters.
  const opensWithWords = /\p{L}/u.test(start.split('\n', 1)[0]) && !/^(#[^\n]*\n\s*)*\d+\s/.test(start);
  if (isTable || (opensWithWords && /[,;\t]/.test(start) && !/^[ \t]*SSD[ \t]*$/m.test(start)))
    return { file, kind: 'tables', tables: [csvTable(text, name)] };
  return { file, kind: 'numbers', text };
}
