import { expect, test } from 'vitest';
import { defineProblem, generateProblem, solve } from '../../src/node/index.js';
import { bottleneckBound, classicBound, countBound } from '../../src/proof/cheap/combinatorial.js';
import { cheapBound } from '../../src/proof/cheap/lower-bound.js';
import { solveExactly } from '../../src/proof/exact/held-karp.js';
import { Prover } from '../../src/proof/prover.js';
import { gapToBound } from '../../src/solver/result.js';
import { randomProblem } from '../support/problems.js';

const vallada = (jobs, machines) => generateProblem({ kind: 'vallada', jobs, machines });
const counted = { backend: 'cpu', threads: 2, iterations: 2000 } as const;

test.each([
  ['setups by job', vallada(14, 3)],
  ['equal jobs', generateProblem({ jobs: 14, machines: 4 })],
  ['families', randomProblem({ jobs: 15, machines: 3, families: 4 })],
  ['fine ticks and downtime', randomProblem({ jobs: 13, machines: 3, longest: 1e6, dates: ['downtime'] })],
])('the prover alone finds and proves the optimum, with %s', (_, problem) => {
  const { makespan } = solveExactly(problem);
  const prover = new Prover({
    problem,
    from: { cheap: cheapBound(problem, 1e5) },
    budget: 1e9,
    closes: true,
    persists: true,
  });
  const task = { bound: 0, record: 2 * makespan, hasDevice: false, allowance: { seconds: Infinity, lookUps: 1e9 } };
  expect(prover.advance(task)).toMatchObject({ bound: makespan, record: makespan, isDone: true });
});

test('a run of 40 jobs ends as soon as the bound, which rises on the way, meets the makespan', async () => {
  const bounds = [];
  const result = await solve(vallada(40, 12), { ...counted, onProgress: ({ lowerBound }) => bounds.push(lowerBound) });
  expect(result).toMatchObject({ status: 'optimal', stopReason: 'optimal', lowerBound: result.makespan });
  expect(result.iterations).toBeLessThan(1000);
  expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
  expect(new Set(bounds).size).toBeGreaterThan(1);
});

test('`gap` stops the run once that much is proven, and not before', async () => {
  const gaps = [];
  const onProgress = (progress) => gaps.push(gapToBound(progress));
  const result = await solve(vallada(60, 8), { ...counted, gap: 12, onProgress });
  expect(result).toMatchObject({ stopReason: 'gap', status: 'feasible' });
  expect(gapToBound(result)).toBeLessThanOrEqual(0.12);
  expect(gaps.at(-2)).toBeGreaterThan(0.12);
});

test('under a count the bound and the schedule repeat, on any number of threads', async () => {
  const problem = vallada(60, 12);
  const outcomeOn = async (threads) => {
    const { schedule, lowerBound, history } = await solve(problem, { ...counted, iterations: 40, threads });
    return { schedule, lowerBound, history: history.map(({ iteration, makespan }) => [iteration, makespan]) };
  };
  const alone = await outcomeOn(1);
  expect(alone.lowerBound).toBeGreaterThan((await solve(problem, { ...counted, iterations: 0 })).lowerBound);
  expect(await outcomeOn(3)).toEqual(alone);
});

const machines = ['a', 'b', 'c', 'd'];
const jobsOf = (count, time, from = 0) => Array.from({ length: count }, (_, job) => ({ name: `${from + job}`, time }));

test('jobs that are tied to few machines must fit on those', () => {
  const jobs = [...jobsOf(5, { a: 10 }), ...jobsOf(7, { a: 10, b: 10 }, 5), ...jobsOf(3, 1, 12)];
  const problem = defineProblem({ machines, jobs });
  expect([Math.ceil(classicBound(problem)), bottleneckBound(problem)]).toEqual([31, 60]);
});

test('some machine must take one job more than the others', () => {
  const problem = defineProblem({ machines, jobs: [...jobsOf(8, 10), ...jobsOf(1, 11, 8)] });
  expect([Math.ceil(classicBound(problem)), countBound(problem)]).toEqual([23, 30]);
});
