import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyMapping, formatProblem, formatResult, inferMapping, parseProblem, parseSchedule } from '../../src/api.js';
import { writeWorkbook } from '../../src/formats/sheets/write-workbook.js';
import { solve } from '../../src/node/index.js';
import { toSpec } from '../../src/plant/to-spec.js';
import { anyDatedProblem, filesOf, readTables } from '../support/problems.js';

const BERLIN = { timeZone: 'Europe/Berlin', startDate: '2026-03-02 06:00' };
const MACHINES = 'Machine\nA\nB';
const specOf = (tables, options = BERLIN) => toSpec(readTables(tables, options));
const dueOf = (text, options = {}) =>
  specOf({ jobs: `Job;A (h);Due\nx;1;${text}` }, { ...BERLIN, ...options }).jobs[0].due;
const stopsOf = (tables, options = BERLIN) =>
  specOf({ jobs: 'Job,Time (h)\nx,40', machines: MACHINES, ...tables }, options).machines.map(({ downtime = [] }) =>
    downtime
      .slice(0, 4)
      .map(({ from, to }) => `${from}-${to}`)
      .join(' '),
  );

test.each([
  ...['2026-03-14 14:30', '2026-03-14T14:30:00', '2026-03-14T13:30:00Z', '2026-03-14T08:30-05:00', '14.03.2026 14:30'],
  ...[
    '14.3.26 14:30 Uhr',
    '3/14/2026 2:30 PM',
    '14/03/2026 14h30',
    'Sat 14 Mar 2026, 14:30',
    'March 14th, 2026 at 2:30pm',
  ],
  ...[
    '14. März 2026 14:30',
    '14 de marzo de 2026 14:30',
    '14-Mar-26 14:30',
    '2026年3月14日 14:30',
    '２０２６/3/14 14:30',
  ],
])('%s is a date', (text) => expect(dueOf(text)).toBe(12 * 24 + 8.5));

test('a due date without a time is the end of that day, and a release its start', () => {
  const [job] = specOf({ jobs: 'Job,A (h),Release,Due\nx,1,2026-03-03,2026-03-03' }).jobs;
  expect(job).toMatchObject({ release: 18, due: 42 });
  expect([dueOf('2026-03-01'), dueOf('-2'), dueOf('90 min'), dueOf('-')]).toEqual([-6, -2, 1.5, undefined]);
});

test('a due date in 9999 is none', () => expect(dueOf('9999-12-31')).toBeUndefined());

test('where day and month could be swapped it asks, unless another date tells', () => {
  expect(() => dueOf('03/04/2026')).toThrow(/row 2, column 3.*--date-order day-first.*--date-order month-first/);
  expect(dueOf('03/04/2026', { dateOrder: 'month-first' })).toBe(66);
  expect(dueOf('03/04/2026\ny;1;03/13/2026')).toBe(66);
  expect(() => dueOf('13/03/2026\ny;1;03/13/2026')).toThrow(/row 3.*no date "03\/13\/2026", read with the day first/);
  expect(() => dueOf('2026-02-30\ny;1;2026-03-03\nz;1;soon')).toThrow(/row 2.*no date.*\n.*row 4.*"soon"/);
});

test("a workbook's dates are read, and its midnight is told from its whole day", () => {
  const rows = [
    ['Job', 'A (h)', 'Due'],
    ...['2026-03-03', '2026-03-03T00:00', '2026-03-03T07:15'].map((date, job) => [`j${job}`, 1, { date }]),
  ];
  const problem = parseProblem({ name: 'plant.xlsx', content: writeWorkbook([{ name: 'jobs', rows }]) }, BERLIN);
  expect(toSpec(problem).jobs.map(({ due }) => due)).toEqual([42, 18, 25.25]);
});

test('a priority weighs lateness only once its direction is given', () => {
  const jobs = 'Job,A,Due,Priority\nx,1,5,1\ny,1,5,3';
  expect(readTables({ jobs }).warnings).toEqual([expect.stringMatching(/"Priority".*--priority highest/)]);
  const weights = (priority) => specOf({ jobs }, { priority }).jobs.map(({ weight = 1 }) => weight);
  expect([weights(undefined), weights('lowest'), weights('highest')]).toEqual([
    [1, 1],
    [3, 1],
    [1, 3],
  ]);
});

test.each([
  [{ shifts: 'Machine,Days,From,To\nA,Mon-Fri,06:00,14:00' }, ['8-24 32-48 56-72 80-96', '']],
  [{ Schichten: 'Maschine;Tage;Von;Bis\nalle;So-Mo;22:00;07:00' }, Array(2).fill('1-16 25-160 169-184 193-328')],
  [
    { week: 'Line,Mon,Tue,Sun\nA,"6-10, 11-14",06:00-08:00,off\nB,,6-22,' },
    ['4-5 8-24 26-168 172-173', '0-24 40-192 208-360'],
  ],
  [{ holidays: 'Date,Name\n2026-03-03,Fair' }, ['18-42', '18-42']],
  [{ maintenance: 'Machine,Date,Start,End\nB,2026-03-02,23:00,01:00' }, ['', '17-19']],
  [{ downtime: 'Machine,From,Duration (min)\nA,2026-03-02 08:00,90' }, ['2-3.5', '']],
  [{ downtime: 'Machine,From,To\nA,46083.375,46083.5' }, ['3-6', '']],
  [{ Sheet3: 'Machine,From,To,Reason\nA,2026-03-01,2026-03-02,fire' }, ['0-18', '']],
])('the calendar %j', (tables, stops) => expect(stopsOf(tables)).toEqual(stops));

test('shifts keep to the clock on the wall when it changes', () => {
  const shifts = 'Days,From,To\ndaily,22:00,06:00';
  const from = (startDate) =>
    stopsOf({ shifts }, { ...BERLIN, startDate })[0]
      .split(' ')
      .slice(0, 2);
  expect(from('2026-03-28 22:00')).toEqual(['7-23', '31-47']);
  expect(from('2026-10-24 22:00')).toEqual(['9-25', '33-49']);
});

test('shifts last as long as the slowest plan, whatever the downtime takes', async () => {
  const tables = { shifts: 'Days,From,To\nMon,06:00,07:00', downtime: 'From,To\n2026-03-03,2026-03-30' };
  const problem = readTables({ jobs: 'Job,A (h)\nx,5\ny,5', ...tables }, BERLIN);
  expect((await solve(problem)).dates.end).toBe('2026-06-01T07:00:00+02:00');
});

test('what a calendar leaves open is asked, refused or warned of', () => {
  const shifts = 'Days,From,To\nMon,06:00,14:00';
  expect(() => stopsOf({ shifts }, {})).toThrow(/when the plan starts.*--start-date now/);
  expect(() => readTables({ jobs: 'Job,A\nx,1', shifts }, BERLIN)).toThrow(/--time-unit minutes/);
  expect(() => stopsOf({ shifts: `${shifts}\nMoon,06:00,25:00` })).toThrow(/row 3.*weekdays.*"Moon"/);
  expect(() => stopsOf({ downtime: 'Machine,From,To\nC,1,2\nA,5,4' })).toThrow(
    /unknown machine "C".*\n.*row 3.*ends before/,
  );
  expect(() => dueOf('1', { timeZone: 'Mars' })).toThrow(/"Mars" is not a time zone/);
  expect(readTables({ jobs: 'Job,A\nx,1', shifts: 'Crew,People\nearly,5' }).warnings[0]).toMatch(
    /shifts.csv.*ignores this/,
  );
  expect(readTables({ jobs: 'Job,A (h),Due\nx,1,2026-03-03' }).warnings[0]).toMatch(/from now.*--start-date/);
  expect(readTables({ jobs: 'Job,A,Due\nx,1,2026-03-03' }).warnings[0]).toMatch(/"Due" is not used.*--time-unit/);
});

test("a saved mapping takes its start from next week's export", () => {
  const week = (day) =>
    filesOf({
      jobs: 'Job,Time (h)\nx,1',
      machines: `Machine,Ready at\nA,${day}/03/2026 07:00\nB,${day}/03/2026 06:00`,
    });
  const { mapping } = inferMapping(week(30), { timeZone: 'Asia/Tokyo' });
  expect(toSpec(applyMapping(week('09'), mapping))).toMatchObject({
    start: '2026-03-09T06:00:00+09:00[Asia/Tokyo]',
    machines: [{ readyAt: 1 }, { readyAt: 0 }],
  });
});

test('a problem with dates comes back the same from JSON, and from tables unless they are refused', () => {
  let written = 0;
  fc.assert(
    fc.property(anyDatedProblem(3, 2), (problem) => {
      expect(toSpec(parseProblem(formatProblem(problem, 'json')))).toEqual(toSpec(problem));
      const needsJson = problem.setupNeedsJob || toSpec(problem).jobs.some(({ release }) => Array.isArray(release));
      if (needsJson) return void expect(() => formatProblem(problem, 'csv')).toThrow(/use JSON/);
      const { jobs, machines } = toSpec(parseProblem(formatProblem(problem, 'xlsx')));
      expect(toSpec(problem)).toMatchObject({ jobs, machines });
      written++;
    }),
  );
  expect(written).toBeGreaterThan(30);
});

test('outputs show dates, late orders and downtime, and read back', async () => {
  const jobs = 'Job,A (h),Due\n<x>,10,2026-03-02\ny,1,2026-03-02 07:00';
  const problem = readTables({ jobs, shifts: 'Days,From,To\nMon-Fri,06:00,14:00' }, BERLIN);
  const result = await solve(problem);
  expect(formatResult(problem, result, 'csv')).toContain(
    '2026-03-02T07:00:00+01:00,2026-03-03T09:00:00+01:00,2026-03-02,9',
  );
  expect(JSON.parse(formatResult(problem, result, 'json'))).toMatchObject({ version: 2, tardiness: 9 });
  const report = formatResult(problem, result, 'html');
  for (const text of ['1 of 2 orders is late', 'even alone', '>Tue 03-03<', '>closed<', '&lt;x&gt;'])
    expect(report).toContain(text);
  for (const format of ['csv', 'xlsx', 'json'] as const) {
    const file = { name: `plan.${format}`, content: formatResult(problem, result, format) };
    expect(parseSchedule(problem, file)).toMatchObject({ schedule: [[1, 0]], warnings: [] });
  }
});
