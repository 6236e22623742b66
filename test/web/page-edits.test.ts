import { expect, test } from 'vitest';
import { checkSchedule, inferMapping } from '../../src/api.js';
import { readSource } from '../../src/web/engine/reading.js';

test.each([
  ['B (min/pc)', '2', 200],
  ['B (min/10 pcs)', '2', 20],
  ['B (mm:ss)', '12:30', 12.5],
])('%s keeps what its heading says when it is made a machine under a saved mapping', (heading, cell, minutes) => {
  const files = [{ name: 'jobs.csv', content: `Job,Qty,A (min/pc),${heading}\nx,100,1,${cell}`, kind: 'tables' }];
  const { mapping } = inferMapping(files, { columns: { [heading]: 'note' } });
  const source = { files, mapping, corrections: {}, edits: [] };
  const edits = [{ table: readSource(source).tables[0].key, column: heading, is: 'machine-time' }];
  expect(checkSchedule(readSource({ ...source, edits }).problem, [[], [0]]).makespan).toBe(minutes);
});

test('a meaning that is changed under a saved mapping is read as it would be afresh', () => {
  const files = [{ name: 'jobs.csv', content: 'Times in hours\nJob,Run time (min),Other\nx,1,2', kind: 'tables' }];
  const { mapping } = inferMapping(files, { columns: { 'Run time (min)': 'time', Other: 'note' }, machineCount: 1 });
  const source = { files, mapping, corrections: {}, edits: [] };
  const table = readSource(source).tables[0].key;
  const edits = Object.entries({ 'Run time (min)': 'note', Other: 'time' }).map(([column, is]) => ({
    table,
    column,
    is,
  }));
  expect(checkSchedule(readSource({ ...source, edits }).problem, [[0]]).makespan).toBe(120);
});
