import fc from 'fast-check';
import loadHighs from 'highs';
import { expect, test } from 'vitest';
import { checkSchedule, formatMip, generateProblem } from '../../src/api.js';
import { toUserTime } from '../../src/problem/problem.js';
import { solveExactly } from '../../src/proof/exact.js';
import { classicBound, lowerBound } from '../../src/proof/lower-bound.js';
import { anyDatedProblem, anyProblem, bruteForce, randomProblem } from '../support/problems.js';

const optimumOf = (problem) => toUserTime(problem, solveExactly(problem)?.makespan ?? Infinity);

test('the exact solver agrees with trying every schedule', () => {
  fc.assert(
    fc.property(anyProblem(5, 3), (problem) => {
      const exact = solveExactly(problem);
      expect(optimumOf(problem)).toBe(bruteForce(problem));
      if (exact) expect(checkSchedule(problem, exact.schedule).makespan).toBe(optimumOf(problem));
    }),
  );
});

test('the lower bound never passes the optimum', () => {
  fc.assert(
    fc.property(anyProblem(10, 4), (problem) => {
      expect(toUserTime(problem, lowerBound(problem, 2e5))).toBeLessThanOrEqual(optimumOf(problem));
    }),
    { numRuns: 300 },
  );
});

test('the lower bound is well above the classic one where machines differ', () => {
  const problem = generateProblem({ kind: 'vallada', jobs: 40, machines: 8 });
  expect(lowerBound(problem, 5e6)).toBeGreaterThan(1.15 * classicBound(problem));
});

test('HiGHS solves the exported model to the optimum, or finds none where there is none', async () => {
  const highs = await loadHighs();
  fc.assert(
    fc.property(fc.oneof(anyProblem(5, 3), anyDatedProblem(5, 3, { dates: ['releases', 'dues'] })), (problem) => {
      const { Status, ObjectiveValue } = highs.solve(formatMip(problem), { mip_rel_gap: 0 });
      const optimum = bruteForce(problem);
      expect(Status).toBe(optimum === Infinity ? 'Infeasible' : 'Optimal');
      if (optimum < Infinity) expect(ObjectiveValue).toBeCloseTo(optimum, 3);
    }),
    { numRuns: 60 },
  );
});

test('the model is refused where it would leave downtime out', () => {
  expect(() => formatMip(randomProblem({ jobs: 3, machines: 3, dates: ['downtime'] }))).toThrow(/cannot hold downtime/);
});
