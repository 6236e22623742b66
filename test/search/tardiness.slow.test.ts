import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATED_SHAPES, datedPlant } from '../../bench/plants.js';
import { solve } from '../../src/node/index.js';
import { checkScore } from '../../src/problem/checker.js';
import { FORBIDDEN } from '../../src/problem/problem.js';
import { cheapBound } from '../../src/proof/cheap/lower-bound.js';
import { greedyStart } from '../../src/search/by-loads/greedy.js';
import { timeChainOf } from '../../src/search/by-times/chain.js';
import { suitsListSearch } from '../../src/search/by-times/list-search.js';
import { PICK } from '../../src/search/by-times/scan/estimates.js';
import { limitsAt } from '../../src/search/by-times/strategy.js';
import { modelOf } from '../../src/search/local-search/look-up-tables.js';
import { toSchedule } from '../../src/search/local-search/tour.js';
import { anyDatedProblem } from '../support/problems.js';

const hasStart = (problem) =>
  problem.dues && cheapBound(problem, 0).bound < Infinity && greedyStart(modelOf(problem)).makespan < Infinity;

function openChain(problem, seed) {
  const chain = timeChainOf(modelOf(problem));
  const { tour } = greedyStart(modelOf(problem));
  const prices = { setups: 0.5, processing: 0, tardiness: 1, overload: 0 };
  chain.follow({ prices, limits: limitsAt(problem, 1e9), weights: problem.dues.weights });
  chain.sequences.open(tour);
  chain.moves.stream[0] = seed;
  chain.scans.pick[PICK.mostSetup] = FORBIDDEN / 2;
  const current = () => chain.sequences.save(tour.slice());
  const checked = () => checkScore(problem, toSchedule(problem, current()));
  return { ...chain, tour, current, checked };
}

test('scans, rebuilding and descents cost what the checker finds, and change nothing when they are refused', () => {
  const seen = { kept: [0, 0, 0], refused: [0, 0, 0] };
  fc.assert(
    fc.property(anyDatedProblem(14, 3).filter(hasStart), fc.nat(), (problem, seed) => {
      const { sequences, scans, rebuild, descents, current, checked } = openChain(problem, seed);
      const total = () => checked().tardiness + 0.5 * checked().setups;
      for (let turn = 0; turn < 18; turn++) {
        const [tour, before, kind, threshold] = [current(), total(), turn % 3, turn % 2 ? 1e6 : -0.25];
        const cost = [() => scans.move(5), () => rebuild(threshold, true), () => descents.kickAndDescend(threshold)][
          kind
        ]();
        if (cost === Infinity) expect(current()).toEqual(tour);
        else expect(cost).toBe(total() - before);
        expect(sequences.measure({})).toEqual(checked());
        seen[cost === Infinity ? 'refused' : 'kept'][kind]++;
      }
    }),
    { numRuns: 200 },
  );
  expect(Math.min(...seen.kept, ...seen.refused)).toBeGreaterThan(100);
});

test('a crossover leaves a schedule that keeps every rule, and is no worse than allowed', () => {
  let children = 0;
  fc.assert(
    fc.property(anyDatedProblem(14, 3).filter(hasStart), fc.nat(), (problem, seed) => {
      const { sequences, move, crossWith, tour, checked } = openChain(problem, seed);
      for (let turn = 0; turn < 60; turn++) move(1e9);
      for (let turn = 0; turn < 4; turn++) {
        const before = checked().tardiness;
        children += Number(crossWith(tour, 0, () => expect(sequences.measure({})).toEqual(checked())));
        expect(checked().tardiness).toBeLessThanOrEqual(before);
      }
    }),
    { numRuns: 150 },
  );
  expect(children).toBeGreaterThan(100);
});

test.each([
  ['like machines, by a list too', { ...DATED_SHAPES[3], jobs: 11, machines: 3, dueAt: 0.3 }, true],
  ['one machine with setups by job', { ...DATED_SHAPES[0], jobs: 12, families: 12, dueAt: 0.3 }, false],
  ['families and shifts', { ...DATED_SHAPES[2], jobs: 10, machines: 2, families: 3, dueAt: 0.2 }, false],
])('on %s, the search for tardiness reaches the exact optimum', async (_, shape, isListed) => {
  for (const seed of [1, 2]) {
    const problem = datedPlant(shape, seed);
    const options = { backend: 'cpu', threads: 1, objective: 'tardiness' } as const;
    const exact = await solve(problem, options);
    const found = await solve(problem, { ...options, exact: false, iterations: 80, population: 3 });
    expect([suitsListSearch(problem), exact.status, exact.iterations]).toEqual([isListed, 'optimal', 0]);
    expect(found.tardiness).toBe(exact.tardiness);
  }
});
