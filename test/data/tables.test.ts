import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { dataPath, dataTable } from '../../bench/data.js';
import { start, wordsOf } from '../support/cli.js';

const firefly = (folder, ...args) =>
  start(process.execPath, [resolve('dist/cli/main.js'), ...args], { cwd: dataPath(folder) }).done;
const cases = dataTable('tables/cases.csv');

test.concurrent.each(cases)('$case ($arguments) must $must', async (row) => {
  const solve = (...more) => firefly(`tables/${row.case}`, 'solve', ...wordsOf(row.arguments), '--json', ...more);
  const figureOfFitness = ({ stdout }) => (stdout ? JSON.parse(stdout).makespan : undefined);
  const first = await solve();
  expect(first.stderr).not.toMatch(/^\s+at /m);
  if (row.must === 'read') return expect(figureOfFitness(first), first.stderr).toBe(Number(row.makespan));
  if (row.must === 'ask' && figureOfFitness(first) === Number(row.makespan)) return;
  expect(first).toMatchObject({ code: 2, stderr: expect.stringContaining(row.cause) });
  if (row.must === 'refuse' || !row.makespan) return;
  const answers = [...first.stderr.matchAll(/\((--[a-z-]+ (?:"[^"]*"|[^ )]+))\)/g)].map(([, flags]) => wordsOf(flags));
  const settled = await Promise.all(answers.map((flags) => solve(...flags)));
  expect(settled.map(figureOfFitness), first.stderr).toContain(Number(row.makespan));
  expect(settled.map(({ code }) => code)).toEqual(answers.map(() => 0));
});

test('all bad cells are reported in one run', async () => {
  expect((await firefly('tables/many-errors', 'solve', 'jobs.csv')).stderr).toMatch(
    /"tbd".*\n.*"\?".*\n.*-4 is negative/,
  );
});

test('names are as the workbook shows them', async () => {
  expect((await firefly('tables/leading-zeros', 'solve', 'plant.xlsx')).stdout).toContain('004711');
});

test('an infeasible plant names the jobs and the machine in conflict', async () => {
  expect(await firefly('situations', 'solve', 'infeasible')).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('Jobs "A" and "B" can only run on "Line 1"'),
  });
});

test('a plan keeps the columns that scheduling does not use', async () => {
  const { stdout } = await firefly('situations/gantt-250', 'solve', 'plant', '--iterations', 1, '--output', '-');
  expect(stdout).toMatch(/^Machine,Job,.*Customer.*\n.*Cust \d/);
  expect(stdout.split('\n')[0]).toMatch(/Due/);
});

test.each([
  ['replan-rush-order', { added: ['RUSH-1'], dropped: [] }],
  ['replan-done-order', { added: [], dropped: ['A-101'] }],
])('%s starts from the plan of the day before', async (name, changes) => {
  const solved = async (...more) =>
    JSON.parse((await firefly(`situations/${name}`, 'solve', 'plant', '--json', ...more)).stdout);
  expect(await solved('--start', 'plan.csv')).toMatchObject({
    changes,
    status: 'optimal',
    makespan: (await solved()).makespan,
  });
});

test('a running order goes on, and does not start again', async () => {
  const args = ['plant', '--start', 'plan.csv', '--now', '2027-03-01 09:00', '--time-zone', 'UTC', '--json'];
  const { machines } = JSON.parse((await firefly('situations/running-order-restarts', 'solve', ...args)).stdout);
  expect(machines[0].jobs).toMatchObject([
    { name: 'A1', remaining: expect.any(Number) },
    { name: 'A2', dates: { end: '2027-03-01T11:00:00+00:00' } },
  ]);
});

test('a long freeze leaves room for a job that takes no time', async () => {
  const args = ['problem.json', '--start', 'earlier.csv', '--freeze', 30_000_000, '--objective', 'tardiness', '--json'];
  expect(JSON.parse((await firefly('situations/long-freeze-zero-job', 'solve', ...args)).stdout).tardiness).toBe(5);
});
