import { describe, expect, test } from 'vitest';
import { applyMapping, inferMapping, parseProblem } from '../../src/api.js';
import { toSpec } from '../../src/plant/to-spec.js';
import { filesOf, readTables } from '../support/problems.js';

const jobsOf = (problem) =>
  toSpec(problem).jobs.map(({ name, time, runningOn }) => [name, [time].flat()[0], runningOn].join(' ').trim());

describe('work in progress', () => {
  test.each([
    ['Status,Running on,Qty done', ['Finished,,100', 'Running,Line 1,25', 'Open,,0', 'Cancelled,,']],
    ['Running on,Remaining qty', [',0', 'line 1,75', '-,100', ',0']],
    ['Status,Qty produced,Comment', ['done,100,', 'in progress,25,on Line 1', ',,call first', 'done,120,on Line 2']],
    ['Status,Läuft auf,Gutmenge', ['erledigt,,100', 'in Arbeit,Line 1,25', 'offen,,', 'storniert,,']],
  ])('is read from %s, also through its mapping', (headings, cells) => {
    const rows = cells.map((own, row) => `${'abcd'[row]},100,200,400,${own}`);
    const files = filesOf({ jobs: [`Job,Qty,Line 1 (min),Line 2 (min),${headings}`, ...rows].join('\n') });
    const mapping = JSON.parse(JSON.stringify(inferMapping(files).mapping));
    for (const problem of [parseProblem(files), applyMapping(files, mapping)])
      expect(jobsOf(problem)).toEqual(['b 150 Line 1', 'c 200']);
  });

  test('is taken off a time that comes from a rate', () => {
    const problem = readTables({ jobs: 'Job,Qty,Qty done,Line 1 (pcs/min)\na,100,40,2' });
    expect([jobsOf(problem), problem.notes]).toEqual([['a 30'], ['Only what is left is planned of "a".']]);
  });

  test('each answer about a doubtful status does what it says', () => {
    const files = filesOf({ jobs: 'Job,Status,Line 1\na,open,1\nb,closed,1\nc,cancelled,1' });
    const [{ message, answers }] = inferMapping(files).questions;
    expect(message).toContain('like those with "cancelled"');
    expect(answers.map(({ options }) => parseProblem(files, options).jobNames.join(''))).toEqual(['a', 'ab', 'abc']);
  });

  test.each([
    ['Running on\na,5,6,Line 9', /row 2, column 4 \(D\): unknown machine "Line 9"/],
    ['Running on\na,,6,Line 1', /"a".*"Line 1"/],
    ['Running on\na,5,6,Line 1\nb,5,6,Line 1', /row 3.*"b" is running on "Line 1", but so is "a"/],
    ['Qty,Qty done\na,5,6,10,half\nb,5,6,10,1\nc,5,6,10,1\nd,5,6,10,1', /"half"/],
    ['Qty,Qty done\na,5,6,,3\nb,5,6,10,1', /row 2, column 4 \(D\): a part of the job is given, but not its quantity/],
    ['Status\na,5,6,open\nb,5,6,on hold', /"on hold", so some rows may not count/],
  ])('refuses or asks about %j', (rest, message) => {
    expect(() => readTables({ jobs: `Job,Line 1 (min),Line 2 (min),${rest}` })).toThrow(message);
  });
});

describe('further orders', () => {
  const jobs = 'Orders of the week\nJob,Customer,Line 1 (min),Due\na,Acme,10,50\nb,Brook,20,60\nTotal,,30,';
  const read = (content) => parseProblem([...filesOf({ jobs }), { name: 'rush.csv', content, role: 'orders' }]);

  test('add to the others and update them, by their headings', () => {
    const problem = read('Line 1 (min);job\n5;rush\n25;B');
    expect(toSpec(problem).jobs).toMatchObject([
      { name: 'rush', time: [5] },
      { name: 'a', time: [10], due: 50 },
      { time: [25], due: 60, details: { Customer: 'Brook' } },
    ]);
    expect(problem.warnings).toContainEqual(expect.stringMatching(/rush.csv: .* nothing under "Due"/));
  });

  test('leave their own total out', () => {
    const files = [
      ...filesOf({ jobs: 'Job,Line 1\na,10' }),
      { name: 'more.csv', content: 'Job,Line 1\nb,1\nc,2\nTotal,3', role: 'orders' },
    ];
    const { jobNames, warnings } = parseProblem(files);
    expect([jobNames, warnings]).toEqual([['b', 'c', 'a'], [expect.stringMatching(/^more.csv, row 4.* as a total/)]]);
    expect(parseProblem(files, { keepRows: ['Total'] }).jobNames).toContain('Total');
  });

  test('may have dates that have lost their format, beside others that have not', () => {
    const options = { startDate: '2027-03-15 06:00', timeZone: 'UTC' };
    const own = filesOf({ jobs: 'Job,Line 1 (min),Due\na,10,2027-03-15 08:00' });
    const files = [...own, { name: 'rush.csv', content: 'Job,Line 1 (min),Due\nb,5,46461.5', role: 'orders' }];
    const problem = parseProblem(files, options);
    expect(toSpec(problem).jobs.map(({ due }) => due)).toEqual([360, 120]);
    expect(problem.warnings).toEqual([expect.stringContaining('lost their format')]);

    const { mapping } = inferMapping(own, options);
    const warningsOf = (rows) =>
      parseProblem(filesOf({ jobs: `Job,Line 1 (min),Due\n${rows}` }), { ...options, mapping }).warnings;
    expect(warningsOf('a,5,46461.5\nb,5,46462')).toEqual([expect.stringMatching(/row 2, column 3.*"serial": true/)]);
    expect(warningsOf('a,5,46461\nb,5,300\nc,5,46462')).toEqual([]);
  });

  test.each([
    ['Job,Line 1 (min),Dues\nc,5,9', /^rush.csv, row 1, column 3 \(C\): .* no column "Dues".*"Due"/],
    ['Customer,Line 1 (min)\nAcme,5', /^rush.csv.*"Job" is missing/],
    ['Line 1 (min),Job\nsoon,c', /^rush.csv, row 2, column 1 \(A\): .*"soon"/],
    ['Job,Line 1 (min)\nc,5\nC,6', /^rush.csv, row 3, column 1 \(A\): duplicate job "C"/],
    ['Job,Due\nc,5', /^rush.csv, row 2.*"c"/],
  ])('refuses %j at its own place', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});
