import { describe, expect, test } from 'vitest';
import { applyMapping, formatResult, inferMapping, parseProblem, parseSchedule } from '../../src/api.js';
import { readProblem, solve } from '../../src/node/index.js';
import { toSpec } from '../../src/plant/to-spec.js';
import { filesOf, readTables } from '../support/problems.js';
import { setupsOf, TWO, timesOf } from '../support/tables.js';

const STATES = 'Job,Status,M1\na,open,5\nb,closed,6\nc,open,7';
const START = { startDate: '2027-03-01 06:00', timeZone: 'UTC' };
const stopsOf = (tables, options?) =>
  toSpec(readTables({ jobs: 'Job,A (h)\nx,30', ...tables }, { ...START, ...options }))
    .machines[0].downtime.slice(0, 3)
    .map(({ from, to }) => `${from}-${to}`)
    .join(' ');

test('a clean export has no warning, and one note for what is carried along', () => {
  const problem = readTables({
    jobs: 'Order,Customer,Qty,Status,Rush,Line 1 (min)\na,Acme,5,open,yes,10\nb,Bolt,7,released,no,20',
  });
  expect([problem.warnings, problem.notes]).toEqual([[], ['Not used in planning: "Customer", "Qty", "Rush".']]);
});

test.each([
  [
    { jobs: 'Job,Qty,Open qty,L1 (pcs/h)\na,10,4,2' },
    /quantity to be made/,
    { columns: { 'Open qty': 'quantity' } },
    [2],
  ],
  [
    { jobs: 'Job,Time\na,9', machines: 'Machine,OEE\nA,90\nB,45' },
    /"OEE" may slow/,
    { columns: { 'machines.OEE': 'efficiency' } },
    [[10, 20]],
  ],
  [
    { jobs: 'Job,Hall,Time\na,N,9\nb,S,8', machines: 'Machine,Hall\nA,N\nB,S' },
    /"Hall" holds values/,
    { columns: { 'machines.Hall': 'can-make' } },
    [
      [9, null],
      [null, 8],
    ],
  ],
  [
    { jobs: 'Job,L1,L2\na,1,2', machines: 'Machine,Active\nL1,0\nL2,1' },
    /"Active" holds/,
    { only: { 'machines.Active': '1' } },
    [2],
  ],
  [
    { jobs: 'Job,L1,Predecessor\na,1,\nb,2,a' },
    /cannot wait for each other/,
    { columns: { Predecessor: 'note' } },
    [1, 2],
  ],
])('%j is asked about', (tables, message, options, times) => {
  expect(() => readTables(tables)).toThrow(message);
  expect(inferMapping(filesOf(tables)).questions[0].answers.map((answer) => answer.options)).toContainEqual(options);
  expect(timesOf(readTables(tables, options)).flat()).toEqual(times.flat());
});

test.each([
  { compatibility: 'Product,Machine\njam,A' },
  { capabilities: 'Product,A,B\njam,1,0' },
  { machines: 'Machine,jam,curd\nA,1,1\nB,0,1' },
])('%j says where a product can be made', (tables) =>
  expect(timesOf(readTables({ jobs: 'Job,Product,Time\nx,jam,5', machines: TWO, ...tables }))).toEqual([[5, null]]),
);

test('a second quantity that says nothing new is not asked about', () => {
  expect(timesOf(readTables({ jobs: 'Job,Qty,Open qty,Qty done,L1 (pcs/h)\na,10,10,0,2\nb,4,4,,2' }))).toEqual([
    [5],
    [2],
  ]);
});

test('money per day is no rate, and a list of what a machine cannot make bars that', () => {
  expect(() => readTables({ jobs: 'Job,Qty,penalty_per_day\na,10,500', machines: TWO })).toThrow(
    /no column holds times/,
  );
  const machines = 'Machine,Excluded products\nA,jam; curd\nB,';
  expect(timesOf(readTables({ jobs: 'Job,Product,Time\na,jam,4\nb,honey,5', machines }))).toEqual([
    [null, 4],
    [5, 5],
  ]);
});

test("a machine's own setup adds to the job's", () => {
  const tables = { jobs: 'Job,Setup,Time\na,1,5\nb,2,5', machines: 'Machine,Setup time\nA,10\nB,20' };
  const problem = readTables(tables, { columns: { 'machines.Setup time': 'setup' } });
  expect([setupsOf(problem, 0), setupsOf(problem, 1)[0]]).toEqual([['11 12', '- 12', '11 -'], '21 22']);
});

test('the start job of a paper becomes the first setups, by the options that its warning names', () => {
  const tables = {
    jobs: 'Job,M1\n0,0\n1,40\n2,50',
    setups: 'From,To,Time\n0,1,12\n0,2,13\n1,0,25\n2,0,25\n1,2,5\n2,1,6',
  };
  expect(readTables(tables).warnings[0]).toContain('--skip-rows 0 --word "setups.From:0=(start)"');
  expect(setupsOf(readTables(tables, { skipRows: ['0'], words: { 'setups.From:0': '(start)' } }))).toEqual([
    '12 13',
    '- 5',
    '6 -',
  ]);
});

describe('calendars', () => {
  const shifts = 'Days,From,To\nMon-Fri,06:00,14:00';
  test.each([
    [{ shifts: 'Date,From,To\n2027-03-01,06:00,14:00\n2027-03-03,22:00,06:00' }, {}, '8-64 72-168 176-232'],
    [
      { shifts, overtime: 'Date,From,To\n2027-03-01,14:00,18:00', breaks: 'Days,From,To\ndaily,16:00,17:00' },
      {},
      '10-11 12-24 32-48',
    ],
    [{ shifts: 'Start,End,Mon,Tue,Wed\n06:00,14:00,1,0,1\n14:00,22:00,0,0,1' }, {}, '8-48 64-168'],
    [{ availability: 'Machine,Available from,Available to\nA,2027-03-01 06:00,2027-03-02 06:00' }, {}, '24-168'],
    [{ cleaning: 'Day,Start,Duration (min)\nMon,12:00,60' }, {}, '6-7'],
    [
      { shifts, calendar: 'Date,Working\n2027-03-01,1\n2027-03-02,0' },
      { words: { 'Working:1': 'none', 'Working:0': 'stop' } },
      '8-48 56-72 80-96',
    ],
    [{ downtime: 'Days\nTue' }, {}, '18-42'],
    [{ downtime: 'From,To\n10:00,11:00' }, { undated: 'daily' }, '4-5 28-29'],
    [{ downtime: 'From,To\n10:00,11:00' }, { undated: 'first-day' }, '4-5'],
    [{ shifts: 'Days,From,To\ndaily,6.00,13.30' }, { timesOfDay: 'h.mm' }, '7.5-24 31.5-48 55.5-72'],
    [{ shifts: 'Days,From,To\ndaily,0.25,0.5' }, { timesOfDay: 'day-share' }, '6-24 30-48 54-72'],
  ])('%j %j', (tables, options, stops) => expect(stopsOf(tables, options)).toBe(stops));

  test.each([
    [{ Sheet3: 'Machine,From,To\nA,2027-03-01,2027-03-02' }, /nothing says what these periods are/],
    [{ shifts: 'Days,From,To,Break (min)\nMon,06:00,14:00,30' }, /"Break \(min\)" cannot be planned with/],
    [{ shifts: 'Date,From,To\n2027-02-01,06:00,14:00' }, /no working hours after the plan starts/],
    [{ shifts: 'Weekday,From,To\n1,06:00,14:00' }, /found "1"; say what it stands for/],
    [{ downtime: 'From,To,Status\n1,2,Planned\n3,4,Cancelled' }, /"Status" holds "Cancelled"/],
    [{ machines: 'Machine,Hours per day\nA,8' }, /"Hours per day" cannot be planned with/],
    [{ shifts: 'Date,Shift\n2027-03-01,Early' }, /a table of shifts needs From and To/],
    [{ shifts, downtime: 'Days\ndaily' }, /limit of 100 years/],
  ])('%j stops the reading', (tables, message) => expect(() => stopsOf(tables)).toThrow(message));
});

describe('options', () => {
  test.each([
    [{ skipRows: ['z'] }, /--skip-rows z matches no row/],
    [{ keepRows: ['z'] }, /--keep-rows z matches no row/],
    [{ without: { Status: 'closd' } }, /matches no row with "closd"; the nearest is "closed"/],
    [{ only: { State: 'open' } }, /names no column; the nearest is "Status"/],
    [{ priority: 'highest' }, /--priority highest would do nothing/],
    [{ setupUnit: 'hours' }, /would do nothing: it needs setups/],
    [{ setupsFor: { other: 'M1' } }, /there is no table of setups "other"/],
  ])('%j is an error where it has no effect', (options, message) =>
    expect(() => readTables({ jobs: STATES }, options)).toThrow(message),
  );

  test('so is one for tables beside a benchmark file, and a table of products that no job refers to', () => {
    expect(() => parseProblem({ name: 'a.txt', content: '1 1\n1\n0 5' }, { skipRows: ['J0'] })).toThrow(
      /--skip-rows J0 is for tables/,
    );
    const products = { name: 'p.csv', role: 'products', content: 'Product,Family\njam,red' };
    expect(() => parseProblem([...filesOf({ jobs: 'Job,M1\nx,3' }), products])).toThrow(
      /p.csv: this is given as products/,
    );
  });

  test('a table that is given beside a mapping is read, or refused', () => {
    const files = filesOf({ jobs: 'Job,A (h)\nx,3' });
    const { mapping } = inferMapping(files);
    const beside = (role, content) => parseProblem([...files, { name: 'today.csv', role, content }], { mapping });
    expect(toSpec(beside('downtime', 'Machine,From,To\nA,1,2')).machines[0].downtime).toEqual([{ from: 1, to: 2 }]);
    expect(() => beside('setups', 'From,To,Time\nx,x,1')).toThrow(/today.csv: this is given as setups/);
  });

  test('a saved mapping asks about a state that it has not seen', () => {
    const { mapping } = inferMapping(filesOf({ jobs: 'Job,Status,M1\na,open,5' }));
    expect(() => applyMapping(filesOf({ jobs: STATES }), mapping)).toThrow(
      /"Status" holds "closed".*--without Status=closed/,
    );
    expect(readTables({ jobs: STATES }, { mapping, without: { Status: 'closed' } }).jobNames).toEqual(['a', 'c']);
  });
});

test('a mapping of version 2 keeps opening', async () => {
  const problem = await readProblem('test/fixtures/mapping-v2');
  expect(toSpec(problem)).toMatchObject({
    jobs: [
      { name: 'A', time: [5, null], weight: 3 },
      { name: 'C', time: [null, 3] },
    ],
    machines: [{ downtime: expect.arrayContaining([{ from: 4, to: 5 }]) }, expect.anything()],
  });
});

describe('text', () => {
  const bytes = (...parts) =>
    Uint8Array.from(parts.flatMap((part) => (typeof part === 'string' ? [...Buffer.from(part)] : part)));
  const read = (name, options?) =>
    parseProblem({ name: 'jobs.csv', content: bytes('Job,M1\n', ...name, ',5') }, options);
  test.each([
    ['windows-1251', [0xc7, 0xe0, 0xea, 0xe0, 0xe7], 'Заказ'],
    ['cp932', [0x92, 0x8d, 0x95, 0xb6], '注文'],
    ['euc-kr', [0xc1, 0xd6, 0xb9, 0xae], '주문'],
  ])('in %s', (encoding, name, text) => {
    expect(read([name]).warnings[0]).toContain('--encoding');
    expect(read([name], { encoding })).toMatchObject({ jobNames: [text], warnings: [] });
  });

  test('one stray byte spoils only itself', () => {
    expect(read(['Größe', [0xff]])).toMatchObject({
      jobNames: ['Größe\ufffd'],
      warnings: [expect.stringContaining('line 2')],
    });
  });

  test.each([
    'Sipariş,Ürün Ailesi,Makine,İşlem Süresi (dk),Teslim Tarihi',
    'Ordem de produção,Família,Máquina,Tempo de processamento (min),Data de entrega',
    'Ordine,Famiglia,Macchina,Tempo di lavorazione (minuti),Data di consegna',
  ])('%s', (header) => {
    expect(toSpec(readTables({ Sheet1: `${header}\na,red,K1,30,45` }))).toMatchObject({
      ...{ unit: 'minutes', machines: [{ name: 'K1' }] },
      jobs: [{ name: 'a', family: 'red', time: [30], due: 45 }],
    });
  });

  test('a plan may have a total under it', async () => {
    const problem = readTables({ jobs: 'Job,M1\na,5\nb,6' });
    const result = await solve(problem);
    const content = `${formatResult(problem, result, 'csv')}Total,,,,11\n`;
    expect(parseSchedule(problem, { name: 'plan.csv', content }).schedule).toEqual(result.schedule);
  });
});
