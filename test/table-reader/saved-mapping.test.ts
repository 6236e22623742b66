import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  applyMapping,
  checkSchedule,
  defineProblem,
  formatResult,
  inferMapping,
  parseSchedule,
} from '../../src/api.js';
import { readProblem, solve } from '../../src/node/index.js';
import { filesOf, readTables } from '../support/problems.js';
import { setupsOf, timesOf } from '../support/tables.js';

describe('a saved mapping', () => {
  const week = { 'orders 51': 'Order,Cavities,L1,L2\na,40,50,60\nTotal,,50,60' };
  const { mapping } = inferMapping(filesOf(week), { columns: { Cavities: 'note' } });
  const apply = (tables, own = mapping) => applyMapping(filesOf(tables), own);

  test("reads next week's export, with its other name, title, order and length", () => {
    const problem = apply({ 'orders 52': 'Week 52\nL2,Order,L1,Cavities,Rush\n6,b,5,4,y\n8,c,7,6,\n14,Total,12,,' });
    expect([problem.machineNames, timesOf(problem)]).toEqual([
      ['L1', 'L2'],
      [
        [5, 6],
        [7, 8],
      ],
    ]);
    expect(problem.warnings).toContainEqual(expect.stringContaining('"Rush" is not in the mapping'));
  });

  test('guesses nothing that it does not say', () => {
    expect(() => apply({ orders: 'Order,L1,L3\nb,5,6' })).toThrow(/time column "L2" is not here; the nearest is "L/);
    expect(() => apply({ orders: 'Order,L1,L2\nb,5,0' })).toThrow(/a time of 0 reads two ways/);
    expect(() => readTables(week, { mapping, machineColumns: ['L1'] })).toThrow(/cannot go with a mapping/);
  });

  test('is found among the files', () => {
    expect(readTables({ ...week, 'mapping.json': JSON.stringify(mapping) }).machineNames).toEqual(['L1', 'L2']);
    expect(() => readTables(week)).toThrow(/"Cavities" holds numbers like/);
  });

  test('may describe a table with no header', () => {
    const columns = [
      { column: 'A', is: 'job' },
      { column: 'C', is: 'time' },
    ];
    const own = { ...mapping, machines: ['P', 'Q'], tables: [{ role: 'jobs', header: 0, columns }] };
    expect(timesOf(apply({ list: 'a,9,5\nb,9,7' }, own))).toEqual([
      [5, 5],
      [7, 7],
    ]);
  });

  test.each([
    [{ version: 3 }, /reads version 1 to 2, not 3; upgrade/],
    [{ tables: [] }, /there must be one jobs table/],
    [
      { tables: [{ role: 'jobs', columns: [{ heading: 'L1', is: 'ready' }] }] },
      /tables\[0\]\.columns\[0\]: a jobs table has no ready/,
    ],
    [{ tables: [{ role: 'jobs', colums: [] }] }, /tables\[0\]\.columns: this field is missing/],
  ])('is refused with %j', (change, message) => {
    expect(() => apply(week, { ...mapping, ...change })).toThrow(message);
  });

  test('of version 1 still opens, whole', async () => {
    const problem = await readProblem('test/fixtures/mapping-v1');
    expect(problem).toMatchObject({ unit: 'minutes', machineNames: ['Old', 'New'], jobNames: ['007', '008'] });
    expect([timesOf(problem), setupsOf(problem)]).toEqual([
      [
        [120, 60],
        [null, 45],
      ],
      ['0 15', '- 15', '30 -'],
    ]);
    expect(JSON.parse(readFileSync('test/fixtures/mapping-v1/mapping.json', 'utf8')).version).toBe(1);
  });
});

test('columns that go along into a plan do not change how it reads back', async () => {
  const problem = readTables({
    jobs: 'Job,Customer,Position,L1,Start\na,=Acme,2,5,x\nb,Bolt,1,6,y',
    setups: 'From,To,Time\na,b,1\nb,a,9',
  });
  const result = await solve(problem, { backend: 'cpu' });
  const content = formatResult(problem, result, 'csv');
  expect(content).toContain(`End,Customer,Position (input),Start (input)\nL1,a,0,0,5,"'=Acme",2,x`);
  expect(parseSchedule(problem, { name: 'plan.csv', content }).schedule).toEqual([[0, 1]]);
  expect(result.machines[0].jobs[1].details).toEqual({ Customer: 'Bolt', Position: '1', Start: 'y' });
});

test('a plan saved under the names of an earlier reading still opens', () => {
  const problem = defineProblem({ machines: ['Linie 1'], jobs: [{ name: '004711', time: 5 }] });
  const { schedule } = parseSchedule(problem, { name: 'plan.csv', content: 'Machine,Job\nLinie 1 (Minuten),4711' });
  expect(checkSchedule(problem, schedule).makespan).toBe(5);
});
