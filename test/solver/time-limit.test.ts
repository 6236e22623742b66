import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATED_SHAPES, datedPlant } from '../../bench/plants.js';
import { solve } from '../../src/node/index.js';
import { checkSchedule } from '../../src/problem/checker.js';
import { findOptimum } from '../../src/proof/exact/optimum.js';
import { anyDatedProblem, randomProblem } from '../support/problems.js';

test('an exact solver that runs out of time gives nothing, and so never a wrong optimum or a false "infeasible"', () => {
  const seen = { cut: 0, whole: 0 };
  const anyAims = fc.constantFrom(['makespan'], ['setups', 'makespan'], ['makespan', 'setups']);
  const anyProblem = fc.oneof(
    anyDatedProblem(8, 3),
    fc.nat(99).map((seed) => randomProblem({ seed, jobs: 10, machines: 3 })),
  );
  fc.assert(
    fc.property(anyProblem, anyAims, fc.nat(12), (problem, aims, looks) => {
      let left = looks;
      const found = findOptimum(problem, aims, Infinity, () => left-- <= 0);
      if (found !== undefined) expect(found).toEqual(findOptimum(problem, aims, Infinity));
      seen[found === undefined ? 'cut' : 'whole']++;
    }),
    { numRuns: 60 },
  );
  expect(Math.min(seen.cut, seen.whole)).toBeGreaterThan(5);
});

test.each(['makespan', 'tardiness'])(
  'with no time to search for %s, a dispatching rule gives the plan, and says so',
  async (objective) => {
    const problem = datedPlant({ ...DATED_SHAPES[8], jobs: 600, machines: 100 });
    const result = await solve(problem, { backend: 'cpu', objective, timeLimit: 0.01 });
    expect(result).toMatchObject({
      status: 'feasible',
      iterations: 0,
      warnings: [expect.stringMatching(/dispatching rule/)],
    });
    expect(checkSchedule(problem, result.schedule).makespan).toBe(result.makespan);
    expect(result.lowerBound).toBeLessThan(result.makespan);
  },
);
