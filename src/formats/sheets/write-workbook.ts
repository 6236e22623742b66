/** Writes sheets as an .xlsx file (ECMA-376). */
import { strToU8, zipSync } from 'fflate';
import { looseKey } from '../../plant/names.js';
import { columnLetters, InputError } from '../../problem/errors.js';
import type { Sheet, SheetCell } from '../../table-reader/cells/table.js';
import { DAYS_FROM_1900_TO_1970, FALSE_LEAP_DAY } from '../../table-reader/workbook/read-sheet.js';
import { encodeEscapes } from '../../table-reader/workbook/xml.js';
import { SIZE_LIMITS } from '../../text/decoding.js';
import { escapeMarkup, type Markup, markup } from '../../text/markup.js';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const BYTES_PER_CELL = 34;

/** Prints the sheet's name, which for a run list is the machine's. */
const NAME_ON_TOP = '<headerFooter><oddHeader>&amp;C&amp;A</oddHeader></headerFooter>';
const LONGEST_NAME = 31;
const LONGEST_TEXT = 32_767;
const CUT_OFF = '… (cut off)';
const DATE_WIDTH = 16;
const STYLE = { bold: 1, dateAndTime: 2, date: 3, rounded: 4 };
const STYLES = markup`<styleSheet xmlns="${MAIN}">\
<numFmts count="3"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd"/><numFmt numFmtId="166" formatCode="0.00##"/></numFmts>\
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>\
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>\
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>\
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>\
<cellXfs count="5"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>\
<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>\
${[164, 165, 166].map((id) => markup`<xf numFmtId="${id}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`)}</cellXfs></styleSheet>`;

/** Text is always an inline string, so that nothing a user wrote becomes a formula. */
function cellXml(value: SheetCell, row: number, column: number): string {
  if (value === undefined || value === '') return '';
  const reference = `<c r="${columnLetters(column + 1)}${row + 1}"`;
  if (typeof value === 'object') {
    const hasTime = value.date.includes('T');
    const days = Date.parse(hasTime ? `${value.date.slice(0, 19)}Z` : value.date) / 86_400_000 + DAYS_FROM_1900_TO_1970;
    // Spreadsheets disagree on the dates before this one, or cannot show them.
    if (!(days >= FALSE_LEAP_DAY + 1)) return cellXml(value.date.slice(0, 19).replace('T', ' '), row, column);
    return `${reference} s="${hasTime ? STYLE.dateAndTime : STYLE.date}"><v>${days}</v></c>`;
  }
  const start = row === 0 ? `${reference} s="${STYLE.bold}"` : reference;
  if (typeof value === 'number')
    return `${row > 0 && Number(value.toFixed(4)) !== value ? `${reference} s="${STYLE.rounded}"` : start}><v>${value}</v></c>`;
  const text = value.length > LONGEST_TEXT ? value.slice(0, LONGEST_TEXT - CUT_OFF.length) + CUT_OFF : value;
  return `${start} t="inlineStr"><is><t xml:space="preserve">${escapeMarkup(encodeEscapes(text))}</t></is></c>`;
}

const lastCell = ({ rows }: Sheet, mark = '') => `${mark}${columnLetters(rows[0].length)}${mark}${rows.length}`;

/** Excel refuses a workbook whose sheets' names are long, alike, or hold certain signs. */
function sheetNames(sheets: readonly Sheet[]): string[] {
  const taken = new Set(['history']);
  return sheets.map((sheet) => {
    const cut = (length: number) =>
      sheet.name
        .slice(0, length)
        .replace(/[\\/?*:[\]＼／？＊：［］￥\p{Cc}\p{Cs}\ufffe\uffff]|^'|'$|_(?=x[\da-f]{4}_)/giu, '-');
    let name = cut(LONGEST_NAME);
    for (let count = 2; taken.has(looseKey(name)); count++)
      name = `${cut(LONGEST_NAME - ` (${count})`.length)} (${count})`;
    taken.add(looseKey(name));
    return name;
  });
}

/** The ranges that Excel expects beside a filter, and the row that it repeats in print. */
function definedNames(sheets: readonly Sheet[], names: readonly string[]): Markup | false {
  const entries = sheets.flatMap((sheet, index) => {
    const prefix = `'${names[index].replaceAll("'", "''")}'!`;
    return sheet.filters
      ? markup`<definedName name="_xlnm._FilterDatabase" localSheetId="${index}" hidden="1">${prefix}$A$1:${lastCell(sheet, '$')}</definedName>\
<definedName name="_xlnm.Print_Titles" localSheetId="${index}">${prefix}$1:$1</definedName>`
      : [];
  });
  return entries.length > 0 && markup`<definedNames>${entries}</definedNames>`;
}

function sheetXml(sheet: Sheet): string {
  const { rows, filters } = sheet;
  const columns = rows[0].map((_, column) => {
    const longest = Math.max(
      ...rows
        .slice(0, 200)
        .map((row) => (typeof row[column] === 'object' ? DATE_WIDTH : String(row[column] ?? '').length)),
    );
    return `<col min="${column + 1}" max="${column + 1}" width="${Math.min(50, Math.max(8, longest + (filters ? 4 : 3)))}" customWidth="1"/>`;
  });
  const body = rows.map(
    (cells, row) => `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, row, column)).join('')}</row>`,
  );
  const frozenHeader =
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';
  const [before, after] = filters
    ? [
        '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>',
        `<autoFilter ref="A1:${lastCell(sheet)}"/><pageSetup orientation="landscape" fitToHeight="0"/>${NAME_ON_TOP}`,
      ]
    : ['', ''];
  return `<worksheet xmlns="${MAIN}">${before}${frozenHeader}<cols>${columns.join('')}</cols><sheetData>${body.join('')}</sheetData>${after}</worksheet>`;
}

function relationships(links: readonly [type: string, target: string][]): Markup {
  const entries = links.map(
    ([type, target], index) =>
      markup`<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return markup`<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries}</Relationships>`;
}

export function writeWorkbook(sheets: readonly Sheet[]): Uint8Array {
  const cells = sheets.reduce((sum, { rows }) => sum + rows.length * rows[rows.length - 1].length, 0);
  if (cells * BYTES_PER_CELL > SIZE_LIMITS.tables)
    throw new InputError(`${cells} cells are too many for a workbook; use a folder or JSON`);
  const names = sheetNames(sheets);
  const paths = sheets.map((_, index) => `worksheets/sheet${index + 1}.xml`);
  const parts: Record<string, string> = {
    '[Content_Types].xml': markup`<Types xmlns="${SCHEMAS}/package/2006/content-types">\
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>\
<Default Extension="xml" ContentType="application/xml"/>\
<Override PartName="/xl/workbook.xml" ContentType="${CONTENT}.sheet.main+xml"/>\
<Override PartName="/xl/styles.xml" ContentType="${CONTENT}.styles+xml"/>\
${paths.map((path) => markup`<Override PartName="/xl/${path}" ContentType="${CONTENT}.worksheet+xml"/>`)}</Types>`.text,
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]).text,
    'xl/workbook.xml':
      markup`<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>\
${names.map((name, index) => markup`<sheet name="${name}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`)}</sheets>${definedNames(sheets, names)}</workbook>`
        .text,
    'xl/_rels/workbook.xml.rels': relationships([
      ...paths.map((path): [string, string] => ['worksheet', path]),
      ['styles', 'styles.xml'],
    ]).text,
    'xl/styles.xml': STYLES.text,
    ...Object.fromEntries(sheets.map((sheet, index) => [`xl/${paths[index]}`, sheetXml(sheet)])),
  };
  const declared = Object.entries(parts).map(([name, xml]) => [
    name,
    strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`),
  ]);
  // A fixed date makes the same plan the same file.
  return zipSync(Object.fromEntries(declared), { mtime: new Date(2000, 0) });
}
