import { describe, expect, test } from 'vitest';
import { applyMapping, inferMapping, parseProblem } from '../../src/api.js';
import { toSpec } from '../../src/plant/to-spec.js';
import { filesOf, readTables } from '../support/problems.js';
import { COLOURS, FAMILIES, setupsOf, TWO, timesOf } from '../support/tables.js';

test.each([
  [
    'rates',
    { jobs: 'Job,Qty,L1 (units/h),L2 (kg/h)\na,100,50,0\nb,30,60,15' },
    [
      [2, null],
      [0.5, 2],
    ],
  ],
  ['a time per hundred pieces', { jobs: 'Job,Qty,L1 (min/100 pcs)\na,250,4' }, [[10]]],
  [
    'products by machine',
    { orders: 'Order,SKU,Qty\n1,p,100\n2,q,200', master: 'SKU,Line,pcs per hour\np,L1,50\np,L2,25\nq,L2,100' },
    [
      [2, 4],
      [null, 2],
    ],
  ],
  [
    'products across',
    { orders: 'Order,Item\n1,p\n2,q', master: 'Line,p,q\nL1,5,\nL2,6,7' },
    [
      [5, 6],
      [null, 7],
    ],
  ],
  ["the machines' own rates", { jobs: 'Order,Qty\n1,100', machines: 'Machine,Units per hour\nA,50\nB,100' }, [[2, 1]]],
  ['speeds in percent', { jobs: 'Job,Time\na,60', machines: 'Machine,Speed\nA,100%\nB,75%' }, [[60, 80]]],
  [
    'machine groups',
    { jobs: 'Job,Time,Machine type\na,5,press\nb,6,mill', machines: 'Machine,Type\nA,press\nB,mill\nC,press' },
    [
      [5, null, 5],
      [null, 6, null],
    ],
  ],
  [
    'a fixed machine',
    { jobs: 'Job,A,B,Pinned to\na,5,6,B\nb,7,8,' },
    [
      [null, 6],
      [7, 8],
    ],
  ],
  [
    'yes and no',
    { jobs: 'Job,Time,Press A,Press B\na,5,yes,no\nb,7,ja,ja' },
    [
      [5, null],
      [7, 7],
    ],
  ],
  [
    'hours and minutes in words',
    { jobs: 'Job,A,B,C,D\na,1h 30m,1 h 15 min 30 s,2 Std,1小时5分钟' },
    [[90, 75.5, 120, 65]],
  ],
  ['mm:ss', { jobs: 'Job,A (mm:ss),B\na,12:30,12:30' }, [[12.5, 750]]],
  ['a row of units', { jobs: 'Job,L1,L2\n,(min),(h)\na,5,2' }, [[5, 120]]],
  ['a legend for 0', { jobs: '0 = cannot run\nJob,L1,L2\na,5,0' }, [[5, null]]],
  [
    'a header on each page, and a sum without a name',
    { jobs: 'Job,L1,L2\na,5,6\nJob,L1,L2\nb,7,8\n,12,14' },
    [
      [5, 6],
      [7, 8],
    ],
  ],
  [
    'a job that is only named like a total',
    { jobs: 'Job,L1,L2\nTotal Care,5,6\nb,7,8' },
    [
      [5, 6],
      [7, 8],
    ],
  ],
  ['Chinese Excel', { jobs: Buffer.from('b6a9b5a5bac52c31bac5cfdf28b7d6d6d3290a412c350a', 'hex') }, [[5]]],
])('reads %s', (_, tables, times) => {
  expect(timesOf(readTables(tables))).toEqual(times);
});

test.each([
  [
    'wildcards, of which the stricter counts',
    { jobs: FAMILIES, setups: 'From,To,Time\na,b,1\na,*,2\n*,c,3\nany,any,9' },
    {},
    ['0 0 0', '- 1 3', '9 - 3', '9 9 -'],
  ],
  [
    'a time into each family',
    { jobs: FAMILIES, setups: 'Family,Setup\na,1\nb,2\nc,3' },
    {},
    ['0 0 0', '- 2 3', '1 - 3', '1 2 -'],
  ],
  [
    'attributes that add up',
    { jobs: COLOURS, machines: TWO, setups: 'Attribute,Time\nColour,15\nSize,40' },
    {},
    ['0 0 0', '- 15 55', '15 - 40', '55 40 -'],
  ],
  [
    'the longest attribute',
    { jobs: COLOURS, machines: TWO, setups: 'Attribute,Time\nColour,15\nSize,40' },
    { combine: 'longest' },
    ['0 0 0', '- 15 40', '15 - 40', '40 40 -'],
  ],
  [
    'a matrix for each attribute',
    {
      jobs: COLOURS,
      machines: 'Machine,Current colour\nA,blue',
      one: ',red,blue\nred,0,3\nblue,9,0',
      other: ',S,L\nS,0,20\nL,30,0',
    },
    {},
    ['9 0 0', '- 3 23', '9 - 20', '39 30 -'],
  ],
  [
    'a setup per job',
    { jobs: 'Job,Family,Setup,A\nx,a,1,5\ny,a,2,5\nz,b,3,5' },
    {},
    ['1 2 3', '- 2 3', '1 - 3', '1 2 -'],
  ],
  [
    'a setup per job, after another family',
    { jobs: 'Job,Family,Setup,A\nx,a,1,5\ny,a,2,5\nz,b,3,5' },
    { columns: { Setup: 'family-setup' } },
    ['1 2 3', '- 0 3', '0 - 3', '1 2 -'],
  ],
  [
    'a setup and a run under each machine',
    { jobs: ',M1,,M2,\nJob,Setup,Run,Setup,Run\nx,1,5,2,6\ny,3,7,4,8' },
    {},
    ['1 3', '- 3', '1 -'],
  ],
  ['a default with its unit', { jobs: 'Job,A (h)\nx,1\ny,2' }, { defaultSetup: '30min' }, ['0 0', '- 0.5', '0.5 -']],
])('reads %s', (_, tables, options, setups) => {
  expect(setupsOf(readTables(tables, options))).toEqual(setups);
});

test('matrices one below the other go by their titles, and a matrix of costs is not one of times', () => {
  const matrix = (time) => `From \\ To,a,b,c\na,0,${time},1\nb,1,0,1\nc,1,1,0`;
  const problem = readTables({
    jobs: FAMILIES,
    setups: `M1\n${matrix(5)}\n\nM2\n${matrix(50)}`,
    'changeover costs': matrix(99),
  });
  expect([setupsOf(problem, 0)[1], setupsOf(problem, 1)[1]]).toEqual(['- 5 1', '- 50 1']);
  expect(problem.warnings).toEqual([expect.stringContaining('costs.csv: not read')]);
});

describe('two readings stop it, and each answer settles it', () => {
  test.each([
    [{ jobs: 'Job,L1,L2\na,5,0' }, /row 2, column 3 \(C\): a time of 0 .*--zero barred.*--zero time/],
    [{ jobs: 'Job,Mould,L1,L2\na,1,50,60' }, /"Mould" holds numbers far smaller.*--column Mould=note/],
    [{ jobs: 'Job,L1,L2,Shelf life (days)\na,50,60,70' }, /another unit/],
    [{ jobs: 'Job,Run time,Duration\na,5,6', machines: TWO }, /two columns read as the time/],
    [{ jobs: 'Job,Time\na,5' }, /no machines are given.*--machine-count 1/],
    [{ jobs: 'Job,L1,L2\na,5,6\nb,7,8\nc,1,2\nd,3,3\nRazem,16,19' }, /"Razem" holds the sums.*--skip-rows Razem/],
    [{ jobs: 'Job,Family,L1 (h)\nx,a,1\ny,b,2', setups: 'From,To,Time\na,b,30\nb,a,45' }, /--setup-unit minutes/],
    [{ jobs: 'Job,Family,L1\nx,a,1\ny,a,2\nz,b,1', setups: ',a,b\na,x,3\nb,4,x' }, /diagonal.*--diagonal zero/],
    [{ jobs: 'Job,A,B\na,5,6', machines: 'Machine,Available time\nA,480\nB,960' }, /capacity/],
    [{ orders: 'Order,SKU,Qty\n1,p,100', master: 'SKU,L1,L2\np,4,5' }, /--times-are per-piece.*--times-are rates/],
    [{ jobs: 'Job,Qty,Family,L1 (pcs/h)\nx,9,a,3\ny,8,b,2', setups: ',a,b\na,0,1\nb,2,0' }, /changeovers have no unit/],
    [{ 'jobs may': 'Job,A\na,1', 'jobs june': 'Job,A\na,2' }, /two tables read as the jobs/],
    [
      { jobs: `Line,x1,x2\n${Array.from({ length: 1000 }, (_, row) => `${row + 1},5,6`).join('\n')}` },
      /2 jobs on 1000 machines.*--jobs-run down/,
    ],
  ])('%#', (tables, message) => {
    expect(() => readTables(tables)).toThrow(message);
    const { answers } = inferMapping(filesOf(tables)).questions[0];
    const readings = answers.map(({ options }) => JSON.stringify(toSpec(readTables(tables, options))));
    expect(new Set(readings).size).toBe(answers.length);
  });
});

test('what the summary must say is in the notes and warnings', () => {
  const borrowing = readTables({ jobs: 'Job,Family,L1 (min)\nx,a,10\ny,b,20', setups: 'From,To,Time\na,b,3\nb,a,4' });
  expect(borrowing.notes).toEqual(['"setups" has no unit, and takes minutes from "L1 (min)".']);
  expect(readTables({ jobs: 'Job,L1,L2\na,50,1\nb,60,2\nc,70,1' }).warnings).toEqual([
    expect.stringMatching(/"L2" .* far faster/),
  ]);
  expect(readTables({ jobs: 'Job,L1,L2\na,0,0' }).warnings).toEqual([expect.stringContaining('makespan may be 0')]);
});

test('many warnings of a kind become one that names them, and many unused columns one short note', () => {
  const notes = Array.from({ length: 989 }, (_, column) => `Note ${column}`);
  const files = filesOf({ jobs: `Job,L1,${notes}\na,5,${notes}` });
  const { mapping } = inferMapping(filesOf({ jobs: 'Job,L1\na,5' }));
  expect(applyMapping(files, mapping).warnings).toEqual([
    expect.stringMatching(/"Note 0" .* 988 more: "Note 1", "Note 2"/),
  ]);
  expect(parseProblem(files)).toMatchObject({ warnings: [], notes: [expect.stringMatching(/"Note 19" and 969 more/)] });
});

test('bad cells of all tables come in one error, up to a limit', () => {
  expect(() => readTables({ jobs: 'Job,A\nx,tbd\ny,-1\nz,1', setups: 'From,To,Time\nx,y,soon' })).toThrow(
    /"tbd".*\n.*negative\n.*"soon"/,
  );
  const rows = Array.from({ length: 90 }, (_, job) => `j${job},${job % 3 === 0 ? 'tbd' : 1}`);
  expect(() => readTables({ jobs: `Job,A\n${rows.join('\n')}` })).toThrow(
    /^(.*"tbd".*\n){20}There are more than these 20\.$/,
  );
});

test.each([
  [
    { jobs: 'Order,Step,Machine,Time\na,10,Saw,4\na,20,Mill,5' },
    {},
    /row 3, column 2 \(B\): by "Step", the rows of "a" are steps/,
  ],
  [{ jobs: 'Job,L1 (pcs/h)\na,5' }, {}, /column 2 \(B\): a rate or a time per piece needs a quantity/],
  [
    { orders: 'Order,SKU\n1,p\n2,pp', master: 'SKU,L1\np,4' },
    {},
    /row 3, column 2 \(B\): the product "pp" is not in "master"/,
  ],
  [{ jobs: 'Job,L1\na,5' }, { machineColumns: ['L2'] }, /no column is headed "L2"; the nearest is "L1"/],
  [{ jobs: 'Job,L1\na,5' }, { columns: { L1: 'ready' } }, /a jobs table has no ready column/],
  [{ jobs: 'Job,L1\na,5' }, { zero: 'maybe' }, /the zero must be one of time, barred/],
])('refuses %j with %j', (tables, options, message) => {
  expect(() => readTables(tables, options)).toThrow(message);
});

test('a row may take 2 MiB and no more, however its characters are encoded', () => {
  const rowOf = (bytes) => `Job,A\nfirst,1\n${'é'.repeat(400_000)}${'e'.repeat(bytes - 800_002)},1\nlast,1`;
  expect(readTables({ jobs: rowOf(2 ** 21) }).jobCount).toBe(3);
  expect(() => readTables({ jobs: rowOf(2 ** 21 + 1) })).toThrow(/row 3: the row is beyond the limit of 2 MiB/);
});

test('a row of units belongs to the headings above it, in every kind of table', () => {
  const problem = readTables({
    jobs: 'Job,Family,M1,M2\n,-,h,min\nx,a,1,90\ny,b,2,30',
    machines: 'Machine,Ready at\n,min\nM1,0\nM2,45',
    setups: 'From \\ To (min),a,b\n,-,-\na,0,15\nb,30,0',
  });
  expect(toSpec(problem)).toMatchObject({
    unit: 'hours',
    machines: [{ readyAt: 0 }, { readyAt: 0.75 }],
    jobs: [{ time: [1, 1.5] }, { time: [2, 0.5] }],
  });
  expect(setupsOf(problem)).toEqual(['0 0', '- 0.25', '0.5 -']);
});

test('a machine with jobs of its own is not measured against the others', () => {
  expect(readTables({ jobs: 'Job,Big,Left,Right\na,1000,,\nb,,6,7\nc,,7,16' }).machineNames).toEqual([
    'Big',
    'Left',
    'Right',
  ]);
});
