import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parseProblem } from '../../src/api.js';
import { writeWorkbook } from '../../src/formats/sheets/write-workbook.js';
import { toSpec } from '../../src/plant/to-spec.js';
import { firstRows } from '../../src/table-reader/cells/table.js';
import { readWorkbook } from '../../src/table-reader/workbook/read-workbook.js';

const FORMATS =
  '<numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/><numFmt numFmtId="165" formatCode="0.0&quot; hrs&quot;;[Red]0"/></numFmts>';
const STYLES = `<styleSheet>${FORMATS}<cellXfs>${[0, 20, 164, 14, 165].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`;

/** A workbook with one job, whose time is the given cell. */
function workbookWith(cell, extraParts = {}) {
  const parts = unzipSync(
    writeWorkbook([
      {
        name: 'Jobs',
        rows: [
          ['Job', 'A'],
          ['a', 7],
        ],
      },
    ]),
  );
  const sheet = strFromU8(parts['xl/worksheets/sheet1.xml']).replace('<c r="B2"><v>7</v></c>', cell);
  return zipSync(
    { ...parts, 'xl/worksheets/sheet1.xml': strToU8(sheet), 'xl/styles.xml': strToU8(STYLES), ...extraParts },
    { level: 1 },
  );
}
const read = (content) => parseProblem({ name: 'plant.xlsx', content });

test.each([
  ['a time cell', '<c r="B2" s="1"><v>6.25E-2</v></c>', 90],
  ['a duration over a day', '<c r="B2" s="2"><v>1.0423611111111111</v></c>', 1501],
  ['a number whose format has words', '<c r="B2" s="4"><v>2.5</v></c>', 2.5],
  ['an ISO time', '<c r="B2" t="d" s="1"><v>1899-12-31T01:30:00.000Z</v></c>', 90],
  ['an ISO duration over a day', '<c r="B2" t="d" s="2"><v>1899-12-31T01:30:00</v></c>', 1530],
  ['a formula', '<c r="B2"><f>0.1+0.2</f><v>0.30000000000000004</v></c>', 0.3],
  ['a formula that gives text', '<c r="B2" t="str"><f>"1:30"</f><v>1:30</v></c>', 90],
  [
    'rich text without a reference',
    '<c t="inlineStr"><is><r><t>1</t></r><r><t>2,5</t></r><rPh><t>9</t></rPh></is></c>',
    12.5,
  ],
])('reads %s', (_, cell, time) => {
  expect(toSpec(read(workbookWith(cell))).jobs[0].time).toEqual([time]);
});

test.each([
  ['<c r="B2"><f>1+1</f></c>', /plant\.xlsx, sheet "Jobs", row 2, column 2 \(B\): the formula has no saved value/],
  ['<c r="B2" t="e"><v>#REF!</v></c>', /row 2, column 2 \(B\): the cell holds the error #REF!/],
  ['<c r="B2" s="3"><v>46000</v></c>', /row 1, column 1 \(A\): no column holds times/],
  ['<c r="B2"><v>7</c>', /sheet "Jobs": the workbook is damaged/],
  ['<c r="B2"><v>&big;</v></c>', /the workbook is damaged/],
])('refuses %s', (cell, message) => {
  expect(() => read(workbookWith(cell))).toThrow(message);
});

test('refuses a workbook that unpacks beyond the limit, whether or not it says so', () => {
  const bomb = Buffer.from(workbookWith('', { 'xl/styles.xml': new Uint8Array(129 * 2 ** 20) }));
  expect(() => read(bomb)).toThrow(/unpacked, the workbook is 130 MiB, beyond the limit/);
  bomb.writeUInt32LE(100, bomb.lastIndexOf('xl/styles.xml') - 22);
  expect(() => read(bomb)).toThrow(/damaged or cut off: the part xl\/styles\.xml/);
});

test('names an old or protected workbook for what it is', () => {
  expect(() => read(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0))).toThrow(/save it as \.xlsx without a password/);
});

test('writes what a spreadsheet can hold and show', () => {
  const row = ['x'.repeat(40_000), { date: '1900-02-28' }, { date: '1900-03-01' }, 114.729166666667, 2.5];
  const parts = unzipSync(writeWorkbook([{ name: 'a／b：c', rows: [[...'ABCDE'], row] }]));
  const [book, sheet] = ['xl/workbook.xml', 'xl/worksheets/sheet1.xml'].map((name) => strFromU8(parts[name]));
  expect(book).toContain('<bookViews><workbookView/></bookViews><sheets><sheet name="a-b-c"');
  expect(/>(xx[^<]*)</.exec(sheet)[1]).toMatch(/^x{32756}… \(cut off\)$/);
  expect(sheet).toMatch(/>1900-02-28<.*"C2" s="3"><v>61<.*"D2" s="4"><v>114.729166666667<.*"E2"><v>2.5</);
});

test('a cell that is merged to the edge of the sheet covers only the columns in use', () => {
  const [table] = readWorkbook(
    workbookWith('<c r="B2"><v>7</v></c></row><mergeCell ref="B1:XFD1"/><row>'),
    'plant.xlsx',
  );
  expect(firstRows(table, 1)[0].cells).toEqual(['Job', 'A']);
});
