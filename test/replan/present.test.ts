import { describe, expect, test } from 'vitest';
import {
  checkSchedule,
  defineProblem,
  formatMip,
  formatProblem,
  formatResult,
  parsePlan,
  parseProblem,
  readProblem,
  replan,
  solve,
} from '../../src/node/index.js';
import { readTables } from '../support/problems.js';

const QUICK = { backend: 'cpu', threads: 1, iterations: 5 };
const timesOf = ({ machines }) =>
  machines.map(({ jobs }) => jobs.map(({ name, setupStart, start, end }) => `${name} ${setupStart} ${start} ${end}`));

describe('a plan that was followed', () => {
  const setups = 'From,To,Time (min)\nred,blue,30\nblue,red,30';
  const plantAt = (time, jobs = 'Job,Family,A (min),B (min)\nx,red,60,\ny,blue,60,\nz,blue,60,') =>
    readTables({ jobs, setups }, { startDate: `2026-03-02 ${time}`, timeZone: 'UTC' });
  const monday = plantAt('06:00');
  const plan = checkSchedule(monday, [[0, 1, 2], []]);

  test.each([
    ['06:20', [], ['x 0 0 40', 'y 40 70 130', 'z 130 130 190']],
    ['07:00', ['x'], ['y 0 30 90', 'z 90 90 150']],
    ['07:10', ['x'], ['y 20 20 80', 'z 80 80 140']],
    ['08:00', ['x'], ['y 0 0 30', 'z 30 30 90']],
  ])('until %s has %j done', async (now, done, times) => {
    const result = await replan(monday, plan, { ...QUICK, now });
    expect([(result.done ?? []).map(({ name }) => name), timesOf(result)[0]]).toEqual([done, times]);
    expect([result.dates.start, result.changes.dropped]).toEqual([`2026-03-02T${now}:00+00:00`, []]);
  });

  test('gives way to what the export reports', async () => {
    const jobs = 'Job,Family,A (min),B (min),Qty,Qty done\nx,red,60,,10,5\ny,blue,60,,10,0\nz,blue,60,,10,0';
    const result = await replan(plantAt('08:00', jobs), plan, { ...QUICK, now: '08:00' });
    expect(timesOf(result)[0]).toEqual(['x 0 0 30', 'y 30 60 120', 'z 120 120 180']);
  });

  test.each(['1500', '"1,500"', '1.500', '1 500', '1500.0'])(
    'has no news in 1500 that was saved as %s',
    async (saved) => {
      const problem = plantAt(
        '06:00',
        'Job,Family,A (min),B (min),Qty,Qty done,Status,Running on\nx,red,60,,1500,0,Open,\ny,blue,,80,2000,1500,Running,B',
      );
      const content = formatResult(problem, checkSchedule(problem, [[0], [1]]), 'csv').replaceAll(
        ',1500,',
        `,${saved},`,
      );
      const result = await replan(problem, parsePlan(problem, { name: 'plan.csv', content }), {
        ...QUICK,
        now: '06:15',
      });
      expect([timesOf(result), result.changes.changed]).toEqual([[['x 0 0 45'], ['y 0 0 5']], undefined]);
    },
  );

  test.each(['json', 'xlsx'])('keeps its done orders through a %s plan', async (format) => {
    const first = await replan(monday, plan, { ...QUICK, now: '08:00' });
    const saved = parsePlan(monday, { name: `plan.${format}`, content: formatResult(monday, first, format) });
    expect(timesOf(await replan(monday, saved, { ...QUICK, now: '08:10' }))[0]).toEqual(['y 0 0 20', 'z 20 20 80']);
  });

  test('is warned of where the start has only moved past it', async () => {
    const { warnings } = await replan(plantAt('08:00'), plan, QUICK);
    expect(warnings).toEqual([expect.stringMatching(/had begun .*: "x", "y"; .* --now/)]);
    expect((await replan(monday, plan, QUICK)).warnings).toEqual([]);
  });

  test('leaves nothing to plan once it is over, and says so', async () => {
    await expect(replan(monday, plan, { now: '12:00' })).rejects.toThrow(/done/);
  });
});

describe('a running job', () => {
  const spec = (first) => ({
    machines: ['slow', 'quick'],
    jobs: [
      { name: 'a', time: [50, 1], ...first },
      { name: 'b', time: 5 },
      { name: 'old', time: 5, status: 'finished' },
    ],
    defaultSetup: 3,
  });
  const running = defineProblem(spec({ runningOn: 'slow' }));

  test('stays first on its machine, and the checker holds it there', async () => {
    expect(timesOf(await solve(running))).toEqual([['a 0 0 50'], ['b 0 0 5']]);
    for (const schedule of [
      [[1], [0]],
      [[1, 0], []],
    ])
      expect(() => checkSchedule(running, schedule)).toThrow('job "a" is running, and stays first on "slow"');
  });

  test('is on its machine in the earlier plan, where nothing else says', async () => {
    const problem = defineProblem(spec({ status: 'running' }));
    const earlier = { machines: [{ name: 'slow', jobs: [{ name: 'b' }, { name: 'a' }] }] };
    expect(timesOf(await replan(problem, earlier, QUICK))[0]).toEqual(['a 0 0 50']);
    expect((await solve(problem)).warnings).toEqual([expect.stringContaining('"a"')]);
  });

  test('is refused by formats that cannot say it, and by a machine that has one', () => {
    expect(() => formatMip(running)).toThrow(/running/);
    expect(() => formatProblem(running, 'vallada')).toThrow(/running/);
    const jobs = ['a', 'b'].map((name) => ({ name, time: 1, runningOn: 'A' }));
    expect(() => defineProblem({ machines: ['A'], jobs })).toThrow(/"b" is running on "A", but so is "a"/);
  });

  test.each(['json', 'csv', 'xlsx'])('is still running after %s', async (format) => {
    expect(timesOf(await solve(parseProblem(formatProblem(running, format))))).toEqual([['a 0 0 50'], ['b 0 0 5']]);
  });

  test('opens from the frozen sample of version 3', async () => {
    const problem = await readProblem('test/fixtures/problem-v3.json');
    expect(timesOf(await solve(problem))).toEqual([['a 0 0 25', 'b 25 30 40'], ['c 0 0 45']]);
  });
});

describe('a move', () => {
  const problem = defineProblem({
    unit: 'minutes',
    machines: ['A', 'B'],
    jobs: [100, 100, 102, 102].map((time, job) => ({ name: `j${job}`, time })),
  });
  const earlier = checkSchedule(problem, [
    [0, 1],
    [2, 3],
  ]);

  test('is not made for a gain that nobody would notice, and the plan is then not called optimal', async () => {
    expect(await replan(problem, earlier, QUICK)).toMatchObject({
      ...{ makespan: 204, lowerBound: 202, status: 'feasible' },
      changes: { moved: [], forgone: { figure: 202, moved: 2 } },
    });
  });

  test.each([
    [0, 202],
    ['30s', 202],
    ['2min', 204],
  ])('at a least gain of %s leaves %i', async (minGain, makespan) => {
    expect((await replan(problem, earlier, { ...QUICK, minGain })).makespan).toBe(makespan);
  });

  test.each([-1, 'much'])('cannot be priced at %s', async (minGain) => {
    await expect(replan(problem, earlier, { minGain })).rejects.toThrow(/the least gain/);
  });
});

test('changes name new quantities and dates', async () => {
  const plantOf = (row) =>
    readTables({ jobs: `Job,Qty,Line 1 (pcs/h),Due\n${row}` }, { startDate: '2026-03-02 06:00' });
  const { changes } = await replan(plantOf('x,80,10,2026-03-05'), await solve(plantOf('x,50,10,2026-03-04')), QUICK);
  expect(changes.changed).toEqual([
    { job: 'x', what: 'Qty', from: '50', to: '80' },
    { job: 'x', what: 'Due', from: 'Wed 2026-03-04', to: 'Thu 2026-03-05' },
  ]);
});
