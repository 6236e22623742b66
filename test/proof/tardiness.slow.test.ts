import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATED_SHAPES, datedPlant } from '../../bench/plants.js';
import { solve } from '../../src/node/index.js';
import { Random } from '../../src/problem/random.js';
import { tardinessBound } from '../../src/proof/cheap/tardiness-and-setups.js';
import { findOptimum } from '../../src/proof/exact/optimum.js';
import { FullPricing } from '../../src/proof/relaxation/full-pricing.js';
import { machineKinds } from '../../src/proof/relaxation/machine-kinds.js';
import { relaxationOf } from '../../src/proof/relaxation/relaxation.js';
import { SubgradientMethod } from '../../src/proof/relaxation/subgradient.js';
import { marginalCosts, scaleFor, TardinessDual, tardinessHorizon } from '../../src/proof/relaxation/tardiness-dual.js';
import { TardinessPricing } from '../../src/proof/relaxation/tardiness-pricing.js';
import { runToEnd } from '../../src/proof/resumable.js';
import { allScores } from '../support/problems.js';
import { anyPlant } from '../support/proofs.js';

test('no bound on tardiness passes that of any schedule, whatever the rows, the horizon and the first multipliers', () => {
  const seen = { problems: 0, raised: 0, tight: 0 };
  const anyDuePlant = anyPlant(6, 3, true).filter(({ dues }) => dues !== undefined);
  fc.assert(
    fc.property(
      anyDuePlant,
      fc.constantFrom(3, 20, 150, 150),
      fc.constantFrom(0.3, 1, 1),
      fc.nat(),
      (problem, rows, reach, seed) => {
        const found = findOptimum(problem, ['tardiness', 'makespan'], Infinity);
        if (found === 'infeasible') return;
        const optimum = allScores(problem).reduce((least, { tardiness }) => Math.min(least, tardiness), Infinity);
        const horizon = Math.floor(reach * tardinessHorizon(problem, found.schedule));
        const relaxation = runToEnd(relaxationOf(problem, { groups: machineKinds(problem), rows }, horizon, true));
        const random = new Random(seed);
        const first = marginalCosts(problem, found.schedule).map(
          (cost) => cost * (seed % 2 === 0 ? 1 : 3 * random.fraction()),
        );
        const [scale, known] = [scaleFor(first), { bound: 0, record: Infinity, sequences: [] }];
        const passes = Object.assign(new FullPricing(), { pricing: new TardinessPricing(problem, scale) });
        const subgradient = new SubgradientMethod(
          relaxation,
          known,
          new TardinessDual(relaxation, first, scale),
          passes,
        );
        for (let round = 0; round < 40; round++)
          runToEnd(round % 3 === 0 ? subgradient.certify() : subgradient.step(0));
        expect(known.bound).toBeLessThanOrEqual(optimum);
        seen.problems++;
        seen.raised += Number(known.bound > tardinessBound(problem));
        seen.tight += Number(known.bound > tardinessBound(problem) && known.bound === optimum);
      },
    ),
    { numRuns: 500 },
  );
  expect(seen.problems).toBeGreaterThan(300);
  for (const count of [seen.raised, seen.tight]) expect(count).toBeGreaterThan(15);
});

test.each([
  ['like machines', { ...DATED_SHAPES[3], jobs: 30, machines: 3, dueAt: 0.2 }],
  ['families and shifts', { ...DATED_SHAPES[2], jobs: 24, machines: 2, dueAt: 0.1 }],
])('with %s, `gap` ends a run for tardiness, which repeats on any number of threads', async (_, shape) => {
  const problem = datedPlant(shape);
  const bounds = [];
  const run = (threads, onProgress?) =>
    solve(problem, {
      objective: 'tardiness',
      backend: 'cpu',
      threads,
      gap: 20,
      iterations: 600,
      population: 2,
      onProgress,
    });
  const result = await run(1, ({ objectiveBound }) => bounds.push(objectiveBound));
  expect(result.stopReason).toBe('gap');
  expect(result.objectiveBound).toBeGreaterThanOrEqual(0.8 * result.tardiness);
  expect([bounds[0] < 0.5 * result.tardiness, bounds.at(-1)]).toEqual([true, result.objectiveBound]);
  expect(await run(2)).toMatchObject({ schedule: result.schedule, objectiveBound: result.objectiveBound });
});
