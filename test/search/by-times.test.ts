import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineProblem, generateProblem, InputError, solve } from '../../src/node/index.js';
import { workBy } from '../../src/problem/calendar.js';
import { checkSchedule, checkScore } from '../../src/problem/checker.js';
import { scoreOf } from '../../src/problem/timing.js';
import { cheapBound } from '../../src/proof/cheap/lower-bound.js';
import { ALGORITHM_NAMES } from '../../src/search/algorithms.js';
import { greedyStart } from '../../src/search/by-loads/greedy.js';
import { timeChainOf } from '../../src/search/by-times/chain.js';
import { limitsAt } from '../../src/search/by-times/strategy.js';
import { modelOf } from '../../src/search/local-search/look-up-tables.js';
import { toSchedule } from '../../src/search/local-search/tour.js';
import { jobsHeldBack, postponeWaiting } from '../../src/search/memetic/few-releases.js';
import { ALL_DATES, anyDatedProblem, randomProblem, toTicks } from '../support/problems.js';

const QUICK = { backend: 'cpu', threads: 1 } as const;
const hasStart = (problem) =>
  cheapBound(problem, 0).bound < Infinity && greedyStart(modelOf(problem)).makespan < Infinity;

test("a move's cost is the checker's, and no shortcut refuses a move that is within its threshold", () => {
  const price = fc.constantFrom(0, 0.5, 3);
  const anyPrices = fc.record({ setups: price, processing: price, tardiness: price, overload: price });
  let kept = 0;
  fc.assert(
    fc.property(anyDatedProblem(14, 3).filter(hasStart), anyPrices, fc.nat(), (problem, prices, seed) => {
      const { tour } = greedyStart(modelOf(problem));
      const { sequences, moves, move, rebuild, follow } = timeChainOf(modelOf(problem));
      const limits = limitsAt(problem, Math.floor(0.9 * scoreOf(problem, toSchedule(problem, tour)).makespan));
      const ticks = (time) => Math.round(toTicks(problem, time));
      const costOf = (schedule) => {
        const { tardiness, setups } = checkScore(problem, schedule);
        return checkSchedule(problem, schedule).machines.reduce(
          (sum, { end, processingTime }, machine) =>
            sum +
            prices.processing * ticks(processingTime) +
            prices.overload * Math.max(0, workBy(problem.downtime, machine, ticks(end)) - limits[machine]),
          prices.tardiness * tardiness + prices.setups * setups,
        );
      };
      follow({ prices, limits, weights: problem.dues?.weights ?? new Float64Array(problem.jobCount) });
      for (let turn = 0; turn < 25; turn++) {
        const attempt = (threshold) => {
          sequences.open(tour);
          moves.stream[0] = seed + 7919 * turn;
          return turn % 5 === 4 ? rebuild(threshold) : move(threshold);
        };
        const cost = attempt(1e300);
        if (cost === Infinity) continue;
        const after = toSchedule(problem, sequences.save(tour.slice()));
        expect(cost).toBe(costOf(after) - costOf(toSchedule(problem, tour)));
        expect(attempt(cost - 0.25)).toBe(Infinity);
        // Rebuilding gives up once it is over the threshold, though a later job might have won some back.
        expect(attempt(turn % 5 === 4 ? 1e300 : cost)).toBe(cost);
        expect(sequences.measure({})).toEqual(checkScore(problem, after));
        sequences.save(tour);
        kept++;
      }
    }),
    { numRuns: 400 },
  );
  expect(kept).toBeGreaterThan(3000);
});

test.each(ALGORITHM_NAMES)('%s honours releases and downtime', async (algorithm) => {
  for (const dates of [ALL_DATES, ['downtime']]) {
    const problem = randomProblem({ jobs: 24, machines: 3, forbidden: 0, dates });
    const { makespan, history, schedule } = await solve(problem, {
      ...QUICK,
      algorithm,
      iterations: 30,
      population: 4,
    });
    expect(history.at(-1).makespan).toBe(makespan);
    expect(history[0].makespan).toBeGreaterThan(checkSchedule(problem, schedule).makespan);
  }
});

test('under a count, the plan does not depend on the threads', async () => {
  const problem = randomProblem({ jobs: 40, machines: 4, families: 5, forbidden: 0.05, dates: ALL_DATES });
  const run = (threads) =>
    solve(problem, { ...QUICK, threads, objective: 'tardiness,setups', iterations: 40, population: 5, steps: 128 });
  expect((await run(2)).schedule).toEqual((await run(1)).schedule);
});

test('optimal refers to the first aim, and the lower bound stays that of the makespan', async () => {
  const problem = defineProblem({
    machines: ['A'],
    jobs: [
      { name: 'x', family: 'red', time: 10, due: 10 },
      { name: 'y', family: 'blue', time: 10, due: 25 },
      { name: 'z', family: 'red', time: 10, release: 20 },
    ],
    defaultSetup: 5,
  });
  expect(await solve(problem)).toMatchObject({ makespan: 35, tardiness: 15, status: 'optimal' });
  expect(await solve(problem, { objective: 'tardiness' })).toMatchObject({
    ...{ makespan: 40, lowerBound: 35, tardiness: 0, objective: ['tardiness'], objectiveBound: 0, status: 'optimal' },
  });
});

test('an aim that cannot be had is refused', async () => {
  const problem = generateProblem({ jobs: 5, machines: 2 });
  await expect(solve(problem, { objective: 'tardiness' })).rejects.toThrow(/no job has a due date/);
  await expect(solve(problem, { objective: 'setups', algorithm: 'ga' })).rejects.toThrow(/only the makespan/);
  for (const objective of ['speed', 'setups,setups', []])
    await expect(solve(problem, { objective })).rejects.toThrow(InputError);
});

test('a job that would wait for its release goes behind the others', () => {
  const jobs = [{ name: 'late', time: 5, release: 20 }, ...['a', 'b'].map((name) => ({ name, time: 10 }))];
  const problem = defineProblem({ machines: ['A'], jobs });
  expect(postponeWaiting(problem, [[0, 1, 2]])).toEqual([[1, 2, 0]]);
  expect(jobsHeldBack(problem, toTicks(problem, 25))).toBe(0.8);
});
