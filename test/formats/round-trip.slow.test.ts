import { readFileSync } from 'node:fs';
import { toJsonSchema } from '@valibot/to-json-schema';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { problemSchema } from '../../src/formats/problem-json.js';
import { firstDifference } from '../../src/formats/write-problem.js';
import {
  checkSchedule,
  defineProblem,
  formatProblem,
  formatResult,
  generateProblem,
  InputError,
  parseProblem,
  parseSchedule,
  readProblem,
  solve,
} from '../../src/node/index.js';
import { mappingSchema } from '../../src/table-reader/mapping/mapping.js';
import { anyProblem, randomProblem } from '../support/problems.js';

const PLANS = ['json', 'csv', 'xlsx', 'sol'];
const planFile = (problem, result, format) => ({
  name: `plan.${format}`,
  content: formatResult(problem, result, format),
});
const benchmarks = (kind) =>
  fc
    .record({ jobs: fc.integer({ min: 1, max: 9 }), machines: fc.integer({ min: 1, max: 4 }), seed: fc.nat() })
    .map((size) => generateProblem({ ...size, kind }));

test.each([
  ['json', anyProblem(9, 4)],
  ['csv', anyProblem(9, 4)],
  ['xlsx', anyProblem(9, 4)],
  ['vallada', benchmarks('vallada')],
  ['rabadi', benchmarks('balanced')],
])('problems round-trip through %s', (format, problems) => {
  fc.assert(
    fc.property(problems, (problem) => {
      const copy = parseProblem(formatProblem(problem, format));
      expect(firstDifference(problem, copy)).toBeUndefined();
      expect([copy.jobNames, copy.machineNames, copy.familyNames, copy.warnings]).toEqual([
        problem.jobNames,
        problem.machineNames,
        problem.familyNames,
        [],
      ]);
    }),
  );
});

test('the comparison of problems notices a difference', () => {
  expect(
    firstDifference(randomProblem({ jobs: 5, machines: 2 }), randomProblem({ jobs: 5, machines: 2, forbidden: 0.5 })),
  ).toBeDefined();
});

test('plans round-trip through every format', async () => {
  await fc.assert(
    fc.asyncProperty(anyProblem(7, 4, { forbidden: 0 }), async (problem) => {
      const result = await solve(problem, { backend: 'cpu' });
      for (const format of PLANS)
        expect(parseSchedule(problem, planFile(problem, result, format))).toMatchObject({
          schedule: result.schedule,
          warnings: [],
        });
    }),
    { numRuns: 40 },
  );
});

describe('awkward names', async () => {
  const names = [
    '<script>alert(1)</script>',
    '=1+1',
    'a,"b"',
    '__proto__',
    "'=x",
    '@SUM(1)',
    '-2',
    'two\nlines',
    'a;b',
    '_x0041_',
    '007',
    'ü&日本',
  ];
  const problem = defineProblem({
    name: names[0],
    machines: names,
    jobs: names.map((name, job) => ({
      name,
      family: names[(job + 1) % names.length],
      time: JSON.parse(`{${JSON.stringify(name)}: ${job + 1}}`),
    })),
    defaultSetup: 1,
  });
  const result = await solve(problem, { backend: 'cpu' });

  test.each(['json', 'csv', 'xlsx'])('survive %s', (format) => {
    const copy = parseProblem(formatProblem(problem, format));
    expect([copy.jobNames, copy.machineNames]).toEqual([names, names]);
    expect(parseSchedule(problem, planFile(problem, result, format)).schedule).toEqual(names.map((_, job) => [job]));
  });

  test('start no formula in CSV', () => {
    expect(formatResult(problem, result, 'csv')).not.toMatch(/(^|,)"?[=@+-]/m);
  });

  test('stay text in SVG and HTML', () => {
    const parser = new SaxesParser();
    const seen = { tags: new Set(), text: '' };
    parser.on('opentag', ({ name }) => seen.tags.add(name));
    parser.on('text', (text) => {
      seen.text += text;
    });
    parser.write(formatResult(problem, result, 'svg')).close();
    expect(seen.tags).not.toContain('script');
    for (const name of names) expect(seen.text).toContain(name);
    expect(formatResult(problem, result, 'html')).not.toContain('<script');
  });

  test('make tables refuse where they would be misread', () => {
    const totals = defineProblem({
      machines: ['A'],
      jobs: [
        { name: 'a', time: 1 },
        { name: 'Total', time: 2 },
      ],
    });
    expect(() => formatProblem(totals, 'csv')).toThrow(/tables cannot hold this problem/);
  });
});

describe('damaged files are read or give a located error', async () => {
  const plant = randomProblem({ jobs: 6, machines: 3, families: 3, step: 0.25, forbidden: 0 });
  const result = await solve(plant, { backend: 'cpu' });
  const edits = fc.array(
    fc.tuple(
      fc.nat(),
      fc.constantFrom(0, 0, 1, 1, 5, 1e9),
      fc.oneof(fc.uint8Array({ maxLength: 2 }), fc.constantFrom(...',;"\n x-:.9'.split(''))),
    ),
    { minLength: 1, maxLength: 3 },
  );
  const damage = (content, changes) =>
    changes.reduce(
      (bytes, [at, length, insert]) =>
        Buffer.concat([
          bytes.subarray(0, at % (bytes.length + 1)),
          Buffer.from(insert),
          bytes.subarray((at % (bytes.length + 1)) + length),
        ]),
      Buffer.from(content),
    );

  test.each([
    ...['json', 'csv', 'xlsx'].map((format) => [`a problem in ${format}`, formatProblem(plant, format), parseProblem]),
    ...['vallada', 'rabadi'].map((format) => [
      format,
      formatProblem(generateProblem({ jobs: 4, machines: 2, kind: 'vallada' }), format),
      parseProblem,
    ]),
    ...PLANS.map((format) => [
      `a plan in ${format}`,
      [planFile(plant, result, format)],
      ([file]) => parseSchedule(plant, file),
    ]),
  ])('%s', (_, files, read) => {
    let refused = 0;
    fc.assert(
      fc.property(fc.nat(files.length - 1), edits, (victim, changes) => {
        try {
          read(
            files.map((file, index) => (index === victim ? { ...file, content: damage(file.content, changes) } : file)),
          );
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.place.file).toBeTruthy();
          refused++;
        }
      }),
      { numRuns: 500 },
    );
    expect(refused).toBeGreaterThan(100);
  });
});

test.each([
  ['{"format":"firefly-problem","version":4}', /version: this release reads version 1 to 3, not 4; upgrade/],
  ['{"format":"firefly-result","version":1}', /expected a firefly-problem file/],
  ['{"format":"firefly-problem",\n"version":1,\n"jobs":[,]}', /line 3: this is not valid JSON/],
  [
    '{"format":"firefly-problem","version":1,"machines":["A"],"jobs":[{"name":"a","time":[-1]}]}',
    /jobs\[0\]\.time\[0\]: expected >=0/,
  ],
  [
    '{"format":"firefly-problem","version":1,"machines":["A"],"jobs":[{"name":"a","time":1,"due":3}]}',
    /version: dates and details need version 2/,
  ],
  [
    '{"format":"firefly-problem","version":1,"machines":["A"],"jobs":[{"name":"a","time":{"B":1}}]}',
    /unknown machine "B"; the nearest is "A"/,
  ],
])('refuses the JSON %s', (content, message) => {
  expect(() => parseProblem({ name: 'p.json', content })).toThrow(message);
});

test('the published schema is the one in force', () => {
  expect(JSON.parse(readFileSync('schema/problem.schema.json', 'utf8'))).toEqual(toJsonSchema(problemSchema));
  expect(JSON.parse(readFileSync('schema/mapping.schema.json', 'utf8'))).toEqual(toJsonSchema(mappingSchema));
});

test('version 1 of the problem and result files still opens, whole', async () => {
  const problem = await readProblem('test/fixtures/problem-v1.json');
  const content = readFileSync('test/fixtures/result-v1.json', 'utf8');
  const { schedule } = parseSchedule(problem, { name: 'result-v1.json', content });
  const { makespan, machines } = JSON.parse(content);
  expect(checkSchedule(problem, schedule)).toEqual({ makespan, machines });
  expect(problem).toMatchObject({ name: 'Frozen plant', unit: 'minutes', warnings: [] });
});

test('the frozen problem and result of version 2 open whole', async () => {
  const problem = await readProblem('test/fixtures/problem-v2.json');
  const content = readFileSync('test/fixtures/result-v2.json', 'utf8');
  const { schedule } = parseSchedule(problem, { name: 'result-v2.json', content });
  const { makespan, tardiness, dates, machines } = JSON.parse(content);
  expect(checkSchedule(problem, schedule)).toEqual({ makespan, tardiness, dates, machines });
  expect(tardiness).toBe(120);
});
