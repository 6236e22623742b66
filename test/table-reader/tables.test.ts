import { describe, expect, test } from 'vitest';
import { checkSchedule, defineProblem } from '../../src/api.js';
import { firstDifference } from '../../src/formats/write-problem.js';
import { toSpec } from '../../src/plant/to-spec.js';
import { readTables } from '../support/problems.js';

const PLANT = {
  jobs: 'Job,Family,Press A,Größe 2\nW1,crème,90,45.5\nW2,red,,30\nW3,crème,15,60\n',
  machines: 'Machine,Ready at,Current family\nPress A,0,red\nGröße 2,7.5,crème\n',
  setups: 'From,To,Time\nred,crème,12\ncrème,red,4.5\n',
};
const expected = defineProblem({
  machines: [
    { name: 'Press A', currentFamily: 'red' },
    { name: 'Größe 2', readyAt: 7.5, currentFamily: 'crème' },
  ],
  jobs: [
    { name: 'W1', family: 'crème', time: [90, 45.5] },
    { name: 'W2', family: 'red', time: [null, 30] },
    { name: 'W3', family: 'crème', time: [15, 60] },
  ],
  setups: [
    {
      names: ['red', 'crème'],
      matrix: [
        [0, 12],
        [4.5, 0],
      ],
    },
  ],
});
const each = (change) => Object.fromEntries(Object.entries(PLANT).map(([name, text]) => [name, change(text)]));
const european = (text) => text.replaceAll(',', ';').replaceAll('.', ',');
const clock = (text) =>
  text.replace(/(?<=,)[\d.]+(?=[,\n])/g, (minutes) => new Date(minutes * 60_000).toISOString().slice(12, 19));

test('the plant means what its tables say', () => {
  expect(checkSchedule(readTables(PLANT), [[2], [0, 1]]).machines.map(({ end }) => end)).toEqual([27, 87.5]);
  expect(readTables(PLANT).warnings).toEqual([]);
});

describe('ordinary variation changes nothing', () => {
  test.each(
    Object.entries({
      'a byte-order mark': each((text) => Buffer.from(`\ufeff${text}`)),
      'UTF-16 with tabs': each((text) => Buffer.from(`\ufeff${text.replaceAll(',', '\t')}`, 'utf16le')),
      'Windows-1252': each((text) => Buffer.from(text, 'latin1')),
      CRLF: each((text) => text.replaceAll('\n', '\r\n')),
      'semicolons and decimal commas': each(european),
      'quoted decimal commas': each((text) => text.replace(/(\d+)\.(\d)/g, '"$1,$2"')),
      'a sep= line': each((text) => `sep=;\n${european(text)}`),
      'title rows': each((text) => `Week 51\nPrinted,Monday\n\n${text}`),
      'a title with a comma above semicolons': each((text) => `Plan, week 51\n${european(text)}`),
      'empty rows and columns': each((text) => `,,\n${text.replace(/^(.*?),(.*)$/gm, ',$1,,$2,\n,,,')}`),
      'letter case': { ...PLANT, jobs: PLANT.jobs.toUpperCase(), setups: PLANT.setups.toLowerCase() },
      'stray spaces': each((text) => text.replaceAll(',', ' ,\u00a0 ')),
      'spaces before quotes': each((text) => text.replace(/,([^,\n]+)/g, ', "$1"')),
      'decomposed accents': { ...PLANT, setups: PLANT.setups.normalize('NFD') },
      'other scripts': each((text) => text.replaceAll('red', '赤').replaceAll('Press A', 'Пресс')),
      durations: each(clock),
      'a duration among minutes': { ...PLANT, jobs: PLANT.jobs.replace('90', '1:30') },
      'units in headings': {
        ...PLANT,
        jobs: PLANT.jobs.replace('Press A', 'Press A (min)'),
        setups: 'From,To,Time (s)\nred,crème,720\ncrème,red,270',
      },
      'jobs across': { ...PLANT, jobs: 'Job,W1,W2,W3\nFamily,crème,red,crème\nPress A,90,x,15\nGröße 2,45.5,30,60' },
      'jobs across, with notes': {
        ...PLANT,
        jobs: 'Job,W1,W2,Notes,W3\nFamily,crème,red,,crème\nPress A,90,,old,15\nGröße 2,45.5,30,,60',
      },
      'a row per job and machine': {
        ...PLANT,
        jobs: 'Job,Family,Machine,Time\nW1,crème,Press A,90\nW1,crème,Größe 2,45.5\nW2,red,Größe 2,30\nW3,crème,Press A,15\nW3,crème,Größe 2,60',
      },
      'a matrix': { ...PLANT, setups: ',red,crème,blue\nred,,12,1\ncrème,4.5,-,1\nblue,1,1,0' },
      'a matrix with notes': { ...PLANT, setups: 'From \\ To （min）,red,crème,Notes\nred,0,12,wash\ncrème,4.5,0,' },
      'a matrix the other way round': { ...PLANT, setups: 'To \\ From,red,crème\nred,0,4.5\ncrème,12,0' },
      'a list per machine': {
        ...PLANT,
        setups: 'Machine,To,From,Time\nPress A,crème,red,12\nGröße 2,crème,red,12\nGröße 2,red,crème,4.5',
      },
      'a column per machine': { ...PLANT, setups: 'From,To,Größe 2,Press A\nred,crème,12,12\ncrème,red,4.5,' },
      'a table per machine over a common one': {
        ...PLANT,
        setups: PLANT.setups.replace('4.5', '99'),
        'setups größe 2': 'From,To,Time\ncrème,red,4.5',
      },
      'a total': { ...PLANT, jobs: `${PLANT.jobs}Total,,105,135.5\n` },
    }),
  )('%s', (_, tables) => {
    expect(firstDifference(readTables(tables), expected)).toBeUndefined();
  });
});

test('one time column with a list of machines means identical machines', () => {
  const times = (tables) => toSpec(readTables(tables)).jobs.map((job) => job.time);
  expect(times({ jobs: 'Order,Duration,Pallets\na,5,1\nb,7,2', machines: 'Machine\nX\nY' })).toEqual([
    [5, 5],
    [7, 7],
  ]);
  expect(times({ jobs: 'Order,Duration,Machines\na,5,X; Y\nb,7,Y;' })).toEqual([
    [5, 5],
    [null, 7],
  ]);
});

test('other columns are never machines, and are named in one note', () => {
  const problem = readTables({
    jobs: 'Customer,Job,Due date,M1,release_date,Qty,Colour,M2,Planner\n7,a,45000,1,3,10,5,2,Kim\n8,b,45001,3,4,20,6,4,Al',
  });
  expect(problem.machineNames).toEqual(['M1', 'M2']);
  expect(problem.jobNames).toEqual(['a', 'b']);
  expect(problem.notes).toEqual(['Not used in planning: "Customer", "Due date", "Qty", "Colour", "Planner".']);
  expect(problem.warnings.map((warning) => /"(.*?)"/.exec(warning)[1])).toEqual(['Due date', 'Due date']);
});

test.each([
  [{ jobs: PLANT.jobs.replace('90', '1:30') }, /row 2, column 4 \(D\): .*read as minutes/],
  [
    { jobs: PLANT.jobs.replaceAll('\n', ',\n').replace(',\n', ',Press Z\n') },
    /"Press Z" is read as a machine, but no job/,
  ],
  [{ notes: 'a,b' }, /notes\.csv: not read/],
  [{ jobs: european(PLANT.jobs).replace('90', '1.200') }, /1\.200 is read as 1200/],
  [{ jobs: PLANT.jobs.replace(',60\n', '\n') }, /row 4: the row has fewer cells/],
])('warns of %j', (tables, warning) => {
  expect(readTables({ ...PLANT, ...tables }).warnings).toContainEqual(expect.stringMatching(warning));
});

test.each([
  [
    { jobs: PLANT.jobs.replace('W3', ' w1') },
    /jobs\.csv, row 4, column 1 \(A\): duplicate job "w1": it is also at row 2/,
  ],
  [{ jobs: PLANT.jobs.replace('Größe 2', 'press a') }, /row 1, column 4 \(D\): duplicate machine/],
  [{ jobs: PLANT.jobs.replace('W2,red', 'W2,rde') }, /row 3, column 2 \(B\): unknown family "rde".*nearest is "red"/],
  [{ jobs: PLANT.jobs.replace('W2,red', 'W2,') }, /row 3, column 2 \(B\): job "W2" has no family/],
  [{ jobs: PLANT.jobs.replace(',30', ',') }, /row 3, column 1 \(A\): no machine can run job "W2"/],
  [{ jobs: PLANT.jobs.replace('15', '-15') }, /row 4, column 3 \(C\): the time -15 is negative/],
  [{ jobs: PLANT.jobs.replace('15', 'soon') }, /row 4, column 3 \(C\): .*"soon" is not a number/],
  [{ jobs: PLANT.jobs.replace('45.5', '45,5') }, /row 2, column 5 \(E\): "5" stands under no heading/],
  [{ jobs: PLANT.jobs.replace('W2', '"W2') }, /jobs\.csv, row 3: a quoted field is not closed/],
  [{ jobs: PLANT.jobs.replace('45.5', '"1,234"') }, /row 2, column 4 \(D\): 1,234 reads two ways, as 1.234 or 1234/],
  [{ jobs: 'W1,5,6\nW2,7,8' }, /row 1: expected a header/],
  [
    { machines: PLANT.machines.replace('Press A', 'Pres A') },
    /machines\.csv, row 2, column 1 \(A\): unknown machine "Pres A"; the nearest is "Press A"/,
  ],
  [{ machines: PLANT.machines.replace('red', 'rod') }, /row 2, column 3 \(C\): unknown family "rod".*nearest is "red"/],
  [{ setups: 'From,To,Time\nred,crème,12' }, /setups\.csv: the changeover from "crème" to "red" is missing/],
  [
    { setups: PLANT.setups.replace('crème,red', 'creme,red') },
    /row 3, column 1 \(A\): unknown family "creme"; the nearest is "crème"/,
  ],
  [{ setups: `${PLANT.setups}red,crème,13` }, /row 4, column 3 \(C\): duplicate changeover/],
  [{ 'setups Press C': PLANT.setups }, /setups Press C\.csv: unknown machine "Press C"; the nearest is "Press A"/],
])('refuses %j', (tables, message) => {
  expect(() => readTables({ ...PLANT, ...tables })).toThrow(message);
});

test('options settle what the tables leave open', () => {
  expect(
    firstDifference(readTables({ ...PLANT, setups: 'From,To,Time\nred,crème,12' }, { defaultSetup: 4.5 }), expected),
  ).toBeUndefined();
  const time = (cell, options) => toSpec(readTables({ jobs: `Job;A\na;${cell}` }, options)).jobs[0].time[0];
  expect([
    time('1,234', { decimal: 'comma' }),
    time('1,234', { decimal: 'point' }),
    time('1:30', { timeUnit: 'hours' }),
  ]).toEqual([1.234, 1234, 1.5]);
});

test('refuses tables beyond the limits', () => {
  const rows = Array.from({ length: 20_000 }, (_, job) => `j${job},1`);
  expect(() => readTables({ jobs: `Job,A\n${rows.join('\n')}` })).toThrow(/row 10002, .*beyond the limit of 10,000/);
  for (const endless of ['1,'.repeat(2e6), `"${'a,1\n'.repeat(1e6)}`]) {
    expect(() => readTables({ jobs: `Job,A\n${endless}` })).toThrow(/row 2: the row is beyond the limit/);
  }
  expect(() => readTables({ jobs: new Uint8Array(129 * 2 ** 20) })).toThrow(/129 MiB, beyond the limit of 128 MiB/);
});

test('a long run of tabs in a name is just a name', () => {
  expect(readTables({ jobs: `Job,A\na${'\t'.repeat(250_000)}b,1` }).jobCount).toBe(1);
});

test('a table longer than a parsing chunk keeps its rows and their numbers', () => {
  const names = Array.from({ length: 150 }, (_, job) => `"job, ${job}"`);
  const rows = names.flatMap((from, a) => names.map((to, b) => `${from},${to},${a === b ? 0 : a + 2 * b}`));
  const jobs = `Job,A\n${names.map((name) => `${name},1`).join('\n')}`;
  expect(toSpec(readTables({ jobs, setups: `From,To,Time\n${rows.join('\n')}` })).setups[0].matrix).toEqual(
    names.map((_, a) => names.map((_, b) => (a === b ? 0 : a + 2 * b))),
  );
  expect(() => readTables({ jobs, setups: `From,To,Time\n${rows.join('\n')}x` })).toThrow(/row 22501, column 3/);
});
