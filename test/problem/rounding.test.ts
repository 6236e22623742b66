import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineProblem, solve } from '../../src/node/index.js';

const QUICK = { backend: 'cpu', threads: 1 } as const;

test('rounded times are never plainly optimal, and no bound passes the true optimum', async () => {
  const anySevenths = fc
    .array(fc.integer({ min: 1, max: 30 }), { minLength: 3, maxLength: 6 })
    .filter((times) => times.some((time) => time % 7));
  await fc.assert(
    fc.asyncProperty(
      anySevenths,
      fc.constantFrom('makespan', 'tardiness'),
      fc.integer({ min: 1, max: 4 }),
      async (sevenths, objective, stop) => {
        // Seven times as long, the same plant is exact.
        const plant = (scale) =>
          defineProblem({
            machines: [
              { name: 'A', downtime: [{ from: scale * stop, to: scale * 20 }] },
              { name: 'B', downtime: [{ from: scale * 2, to: scale * 9 }] },
            ],
            jobs: sevenths.map((time, job) => ({ name: `j${job}`, time: (time * scale) / 7, due: scale })),
          });
        const [rounded, exact] = [
          await solve(plant(1), { ...QUICK, objective }),
          await solve(plant(7), { ...QUICK, objective }),
        ];
        expect([rounded.status, exact.status]).toEqual(['feasible', 'optimal']);
        expect(rounded.objectiveBound ?? rounded.lowerBound).toBeLessThanOrEqual(exact[objective] / 7);
      },
    ),
    { numRuns: 80 },
  );
});

test('a huge time that would make all others round is read as barred, and named', async () => {
  const problem = defineProblem({
    machines: ['A', 'B'],
    jobs: [
      { name: 'a', time: [0.6, 9_999_999] },
      { name: 'b', time: [0.6, 1.4] },
    ],
  });
  expect(problem.warnings).toEqual([expect.stringContaining('9999999')]);
  expect(await solve(problem, QUICK)).toMatchObject({ makespan: 1.2, status: 'optimal' });
});

test('the local zone follows a POSIX TZ, and an empty one is UTC', () => {
  const script = `const { localZone } = await import('./dist/problem/dates.js');
    for (process.env.TZ of ['CST-8', '', '<+0530>-5:30', 'UTC+3', 'Asia/Tokyo', 'CET-1CEST,M3.5.0,M10.5.0/3'])
      try { console.log(localZone()); } catch (error) { console.log(error.name); }`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe(
    '+08:00\nUTC\n+05:30\n-03:00\nAsia/Tokyo\nInputError\n',
  );
});
