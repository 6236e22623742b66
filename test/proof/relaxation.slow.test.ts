import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkScore } from '../../src/problem/checker.js';
import { cheapBound } from '../../src/proof/cheap/lower-bound.js';
import { DestructiveImprovement } from '../../src/proof/exact/destructive-improvement.js';
import { FullPricing } from '../../src/proof/relaxation/full-pricing.js';
import { machineKinds } from '../../src/proof/relaxation/machine-kinds.js';
import { MakespanDual } from '../../src/proof/relaxation/makespan-dual.js';
import { relaxationOf } from '../../src/proof/relaxation/relaxation.js';
import { SubgradientMethod } from '../../src/proof/relaxation/subgradient.js';
import { runToEnd } from '../../src/proof/resumable.js';
import { anyPlant, optimumOf } from '../support/proofs.js';

/** With few rows, times are rounded down hard, and many jobs take none. */
const anyRows = fc.constantFrom(3, 20, 150);

test('no bound passes the optimum, however coarse the rows, and exact ends at it', () => {
  const seen = { problems: 0, raised: 0, tight: 0, closed: 0 };
  fc.assert(
    fc.property(anyPlant(7, 4), anyRows, (problem, rows) => {
      const { makespan: optimum } = optimumOf(problem);
      if (optimum === Infinity) return;
      const cheap = cheapBound(problem, 2e3).bound;
      expect(cheap).toBeLessThanOrEqual(optimum);
      // Well above the optimum, so that the record does not hold the bound down.
      const known = { bound: 0, record: 2 * optimum + 3, sequences: [] };
      const relaxation = runToEnd(relaxationOf(problem, { groups: machineKinds(problem), rows }, known.record - 1));
      const passes = new FullPricing();
      const subgradient = new SubgradientMethod(
        relaxation,
        known,
        new MakespanDual(relaxation, known, new Float64Array(problem.jobCount).fill(1)),
        passes,
      );
      let multipliers = new Int32Array();
      for (let round = 0; round < 24; round++) {
        if (round % 2 === 0) known.bound = Math.max(known.bound, Math.min(cheap, optimum >> 1));
        multipliers = runToEnd(round % 4 === 3 ? subgradient.certify() : subgradient.step(0));
        expect(known.bound).toBeLessThanOrEqual(optimum);
      }
      seen.problems++;
      seen.raised += Number(known.bound > cheap);
      seen.tight += Number(known.bound === optimum);

      runToEnd(new DestructiveImprovement(relaxation, known, passes.pricing).run(multipliers, Infinity));
      expect(known.bound).toBeLessThanOrEqual(optimum);
      if (known.schedule) expect(checkScore(problem, known.schedule).makespan).toBe(known.record);
      if (!problem.releases) expect([known.bound, known.record]).toEqual([optimum, optimum]);
      seen.closed += Number(problem.releases !== undefined && known.record === known.bound);
    }),
    { numRuns: 3000 },
  );
  expect(seen.problems).toBeGreaterThan(2000);
  for (const count of [seen.raised, seen.tight, seen.closed]) expect(count).toBeGreaterThan(50);
});
