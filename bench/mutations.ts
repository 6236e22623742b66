/** Seeded mutations of the project's own samples, for the parsers that it wrote. */
import { readdirSync, readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import Papa from 'papaparse';
import { formatProblem, generateProblem, type InputFile, type ReadOptions } from '../src/api.js';
import { writeWorkbook } from '../src/formats/sheets/write-workbook.js';
import { Random } from '../src/problem/random.js';

type Tables = Record<string, string>;

const folder = (path: string): Tables =>
  Object.fromEntries(
    readdirSync(path)
      .filter((name) => name.endsWith('.csv'))
      .map((name) => [name, readFileSync(`${path}/${name}`, 'utf8').split('\n').slice(0, 12).join('\n')]),
  );

const PLANTS: Tables[] = [
  folder('examples/plant'),
  folder('examples/export'),
  {
    'orders.csv':
      'Week 9\n\nOrder,Product,Qty,Status,Due,Priority\nA,jam,400,open,2027-03-02,High\nB,curd,600,open,3/14/27 2:30 PM,Low\nTotal,,1000,,,',
    'products.csv': 'Product,Machine,Capable,Rate (pcs/h)\njam,Pot 1,1,100\njam,Pot 2,0,400\ncurd,Pot 2,1,200',
    'machines.csv':
      'Machine,Ready at,Current family,Allowed products\nPot 1,2027-03-01 06:00,EMPTY,jam\nPot 2,,jam,jam|curd',
    'setups.csv': 'From \\ To (min),jam,curd\njam,0,1h 30m\ncurd,0:45,0',
    'shifts.csv': 'Machine,Days,From,To,Type\nall,Mon-Fri,06:00,14:00,Work\nPot 1,Mon,10:00,11:00,Break',
    'overtime.csv': 'Machine,Date,From,To\nPot 2,2027-03-06,8,12',
    'downtime.csv': 'Machine,From,Duration (h)\nPot 1,2027-03-01T08:00+01:00,2',
  },
  { 'jobs.csv': 'Job;Family;M1;M2;Release\nx;a;5,5;x;0\ny;b;7;8;3\n\nFrom;To;Time\na;b;4\n*;*;9' },
  { 'jobs.csv': 'Machine,J1,J2,J3\nLine 1,4,5,6\nLine 2,7,8,9', 'setups.csv': '0,4,9\n7,0,3\n8,6,0' },
  {
    'jobs.csv': 'Job,Time (h)\nx,5\ny,9',
    'machines.csv': 'Machine,Speed (%),Plan start\nA,100,2027-03-01\nB,50,',
    'shifts.csv': 'Machine,Date,Shift start,Shift end\nA,2027-03-01,22:00,06:00\nB,2027-03-03,06:00,14:00',
  },
];
const SMALL = generateProblem({ jobs: 4, machines: 2 });
const TEXTS: Tables = {
  'a.txt': '2 2 1 # sizes\n2\n0 10 1 30\n0 25 1 15\nSSD\nM0\n0 4\n5 0\nM1\n0 6\n7 0\n',
  'a.dat': '2\n3\n1 2\n3 4\n5 6\n1 2 3\n4 5 6\n7 8 9\n1 2 3\n4 5 6\n7 8 9\n',
  'spaced.dat': '# order time release due\n1 30 0 50\n2 20 40 90\n',
  'a.json': formatProblem(SMALL, 'json')[0].content as string,
};

const TOKENS = [
  ...[
    '',
    ' ',
    '0',
    '-1',
    '1e308',
    '1e-320',
    '9999999',
    '0.3333333333',
    '99999999999999999999',
    '1,234',
    '24:00',
    '13.5',
  ],
  ...[
    '999999:59',
    '100%',
    '0%',
    '5000 days',
    'x',
    '-',
    '*',
    '"',
    '#REF!',
    '__proto__',
    'constructor',
    '\u202e',
    '𝟙',
    '\ud800',
  ],
  ...[
    '0000-00-00',
    '9999-12-31',
    '0001-01-01',
    '2027-02-30',
    '1900-02-28',
    '2027-03-28 02:30',
    '2027-03-01T08:00+99:00',
  ],
  ...['2027-03-01T08:00[Mars/Base]', '46447', 'Mon-Sun', 'daily', '00:00-00:00', 'closed', 'Break', 'TRUE', 'a|b;c'],
  ...[
    'Job',
    'Machine',
    'From',
    'To',
    'Time',
    'Date',
    'Days',
    'Due',
    'Status',
    'Total',
    'Setup',
    'Qty',
    'Family',
    'Unit',
  ],
  ...['Attribute', 'Rate', 'Ready at', 'Weight', 'Efficiency', 'Duration (h)', 'Step', 'From \\ To'],
];
const XML = [
  ...[
    ' t="d"',
    ' t="s"',
    ' t="e"',
    ' t="b"',
    ' s="2"',
    ' s="3"',
    ' s="99"',
    ' r="XFD1"',
    ' r="A0"',
    ' r="ZZZZ9"',
    ' hidden="1"',
  ],
  ...[
    '<f>A1</f>',
    '<v></v>',
    '<c/>',
    '<row/>',
    '<mergeCell/>',
    '<mergeCell ref="A1:XFD1048576"/>',
    '<mergeCell ref="A2:B3"/>',
  ],
  ...[
    '<col min="1" max="1e9" hidden="1"/>',
    '<calcPr fullCalcOnLoad="1"/>',
    '<sheet/>',
    '<row r="1e99"><c><v>1</v></c></row>',
  ],
];
const OPTIONS: ReadOptions[] = [
  { timeUnit: 'minutes', startDate: '2027-03-01 06:00' },
  { zero: 'time', hidden: 'read', dateOrder: 'day-first', undated: 'daily', timesOfDay: 'decimal', defaultSetup: 5 },
  { machineCount: 2, decimal: 'point' },
  { columns: { Cavities: 'note' }, setupUnit: 'minutes' },
  { priority: 'highest', without: { Status: 'closed' } },
  { encoding: 'shift_jis', jobsRun: 'across' },
];

class Mutator {
  constructor(private readonly random: Random) {}

  pick<Item>(items: readonly Item[]): Item {
    return items[this.random.below(items.length)];
  }

  rows(rows: string[][]): string[][] {
    const [row, other] = [this.pick(rows), this.pick(rows)];
    const [at, column] = [rows.indexOf(row), this.random.below(row.length + 1)];
    const changes = [
      ...Array(5).fill(() => rows.with(at, row.toSpliced(column, 1, this.pick(TOKENS)))),
      () => rows.with(at, row.toSpliced(column, 1, this.pick(other) ?? '')),
      () => rows.toSpliced(at, 0, this.pick([other, [''], ['Title', '', '', this.pick(TOKENS)]])),
      () => (rows.length > 1 ? rows.toSpliced(at, 1) : rows),
      () => rows.slice(0, at + 1),
      () => rows.map((cells) => cells.toSpliced(column, 1)),
      () => rows.map((cells) => cells.toSpliced(column, 0, this.pick(['', this.pick(TOKENS)]))),
      () => rows.map((cells, index) => (index > 0 ? cells.toSpliced(column, 1, TOKENS[at]) : cells)),
      () => (rows[0].length > 0 ? rows[0].map((_, index) => rows.map((cells) => cells[index] ?? '')) : rows),
    ];
    return this.pick<() => string[][]>(changes)();
  }

  text(text: string, pieces: RegExp, tokens: readonly string[]): string {
    const { index = 0, 0: piece = '' } = this.pick([...text.matchAll(pieces)]) ?? {};
    const next = this.pick([this.pick(tokens), piece + this.pick(tokens), piece + piece, '']);
    return text.slice(0, index) + next + text.slice(index + piece.length);
  }

  bytes(bytes: Uint8Array): Uint8Array {
    // A zip's directory is at its end.
    const at = bytes.length - 1 - this.random.below(this.pick([bytes.length, Math.min(bytes.length, 400)]));
    return this.random.below(8) === 0
      ? bytes.slice(0, at)
      : bytes.with(at, this.pick([0, 255, this.random.below(256)]));
  }

  parts(workbook: Uint8Array): Uint8Array {
    const parts = unzipSync(workbook);
    for (let turns = 1 + this.random.below(3); turns > 0; turns--) {
      const name = this.pick(Object.keys(parts));
      const [pieces, tokens] = this.pick([
        [/ \w+="[^"]*"|(?<=<c r="\w+")/g, XML.filter((token) => token[0] === ' ')],
        [/<[^<>]*\/>|<c .*?<\/c>|<\/sheetData>/g, XML.filter((token) => token[0] === '<')],
        [/(?<=>)[^<>]+|(?<==")[^"]*/g, TOKENS],
      ] as const);
      parts[name] = strToU8(this.text(strFromU8(parts[name]), pieces, tokens));
    }
    return zipSync(parts, { level: 0 });
  }
}

function workbookOf(tables: readonly (readonly [string, string[][]])[]): Uint8Array {
  const cellOf = (text: string) =>
    /^\d+(\.\d+)?$/.test(text) ? Number(text) : /^\d{4}-\d\d-\d\d$/.test(text) ? { date: text } : text;
  return writeWorkbook(
    tables.map(([name, rows]) => ({ name: name.slice(0, -4), rows: rows.map((row) => row.map(cellOf)) })),
  );
}

/** The input of that seed: tables, a workbook or a text file, with a few things changed. */
export function mutatedInput(seed: number): { files: InputFile[]; options: ReadOptions } {
  const random = new Random(seed);
  const mutator = new Mutator(random);
  const options = { timeZone: 'Europe/Berlin', ...(random.below(2) === 0 && mutator.pick(OPTIONS)) };
  const kind = mutator.pick([
    'tables',
    'tables',
    'tables',
    'sheets',
    'sheets',
    'parts',
    'parts',
    'zip',
    'text',
    'bytes',
  ]);
  if (kind === 'text') {
    const [name, text] = mutator.pick(Object.entries(TEXTS));
    return { files: [{ name, content: mutator.text(text, /[\w.]+|\n/g, TOKENS) }], options };
  }
  const tables = Object.entries(mutator.pick(PLANTS)).map(([name, text]): [string, string[][]] => [
    name,
    Papa.parse<string[]>(text).data,
  ]);
  for (let turns = kind === 'tables' || kind === 'sheets' ? 1 + random.below(4) : 0; turns > 0; turns--) {
    const table = mutator.pick(tables);
    table[1] = mutator.rows(table[1]);
  }
  if (kind === 'tables' || kind === 'bytes') {
    const files = tables.map(([name, rows]) => ({ name, content: strToU8(Papa.unparse(rows)) as Uint8Array }));
    const file = mutator.pick(files);
    if (kind === 'bytes') file.content = mutator.bytes(file.content);
    return { files, options };
  }
  const workbook = workbookOf(tables);
  const content = kind === 'parts' ? mutator.parts(workbook) : kind === 'zip' ? mutator.bytes(workbook) : workbook;
  return { files: [{ name: 'plant.xlsx', content }], options };
}
