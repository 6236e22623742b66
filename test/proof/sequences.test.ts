import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkScore } from '../../src/problem/checker.js';
import { Random } from '../../src/problem/random.js';
import { Ascent } from '../../src/proof/ascent.js';
import { Closing } from '../../src/proof/closing.js';
import { machineKinds } from '../../src/proof/kinds.js';
import { listColumns } from '../../src/proof/listing.js';
import { lowerBound } from '../../src/proof/lower-bound.js';
import { Passes } from '../../src/proof/passes.js';
import { plantOf, rowAt, surplusAt } from '../../src/proof/plant.js';
import { SetTable } from '../../src/proof/set-table.js';
import { MOST_PRIZE, Walks } from '../../src/proof/walks.js';
import { finished } from '../../src/proof/work.js';
import { anyPlant, optimumOf } from '../support/proofs.js';

/** With few rows, times are rounded down hard, and many jobs take none. */
const anyRows = fc.constantFrom(3, 20, 150);
const sumOf = (jobs, prizes) => jobs.reduce((sum, job) => sum + prizes[job], 0);

test('no bound passes the optimum, however coarse the rows, and closing ends at it', () => {
  const seen = { problems: 0, raised: 0, tight: 0, closed: 0 };
  fc.assert(
    fc.property(anyPlant(7, 4), anyRows, (problem, rows) => {
      const { makespan: optimum } = optimumOf(problem);
      if (optimum === Infinity) return;
      const cheap = lowerBound(problem, 2e3);
      expect(cheap).toBeLessThanOrEqual(optimum);
      // Well above the optimum, so that the record does not hold the bound down.
      const standing = { bound: 0, record: 2 * optimum + 3, sequences: [] };
      const plant = finished(plantOf(problem, standing.record - 1, rows));
      const passes = new Passes();
      const ascent = new Ascent(plant, standing, new Float64Array(problem.jobCount).fill(1), passes);
      let prizes = new Int32Array();
      for (let round = 0; round < 24; round++) {
        if (round % 2 === 0) standing.bound = Math.max(standing.bound, Math.min(cheap, optimum >> 1));
        prizes = finished(round % 4 === 3 ? ascent.certify() : ascent.step(2 / (4 + round)));
        expect(standing.bound).toBeLessThanOrEqual(optimum);
      }
      seen.problems++;
      seen.raised += Number(standing.bound > cheap);
      seen.tight += Number(standing.bound === optimum);

      finished(new Closing(plant, standing, passes.walks).run(prizes, Infinity));
      expect(standing.bound).toBeLessThanOrEqual(optimum);
      if (standing.schedule) expect(checkScore(problem, standing.schedule).makespan).toBe(standing.record);
      if (!problem.releases) expect([standing.bound, standing.record]).toEqual([optimum, optimum]);
      seen.closed += Number(problem.releases !== undefined && standing.record === standing.bound);
    }),
    { numRuns: 3000 },
  );
  expect(seen.problems).toBeGreaterThan(2000);
  for (const count of [seen.raised, seen.tight, seen.closed]) expect(count).toBeGreaterThan(50);
});

test("whatever the prizes, an optimal schedule's sequences are no richer than the walks, and are all listed", () => {
  fc.assert(
    fc.property(anyPlant(8, 3), anyRows, fc.nat(), (problem, rows, seed) => {
      const { makespan, schedule } = optimumOf(problem);
      if (!schedule) return;
      const random = new Random(seed);
      const prizes = new Int32Array(problem.jobCount).map(() => random.between(-MOST_PRIZE / 4, MOST_PRIZE));
      const plant = finished(plantOf(problem, makespan, rows));
      const walks = new Walks();
      const collected = plant.kinds.map((kind) => {
        const row = rowAt(plant, kind, makespan);
        finished(walks.fill(kind.network, prizes, row));
        expect(sumOf(walks.richest(row), prizes)).toBe(walks.collected[row]);
        for (const machine of kind.machines)
          expect(sumOf(schedule[machine], prizes)).toBeLessThanOrEqual(walks.collected[row]);
        return walks.collected;
      });
      const surplus = surplusAt(plant, prizes, collected, makespan);
      const listed = finished(listColumns(plant, walks, prizes, makespan, surplus)).map(
        ({ kind, jobs }) => `${kind}: ${jobs.toSorted()}`,
      );
      expect(new Set(listed).size).toBe(listed.length);
      for (const [kind, { machines }] of plant.kinds.entries())
        for (const jobs of machines.map((machine) => schedule[machine]).filter(({ length }) => length > 0))
          expect(listed).toContain(`${kind}: ${jobs.toSorted()}`);
    }),
    { numRuns: 1000 },
  );
});

test('machines are of one kind only if they time every sequence alike', () => {
  let merged = 0;
  fc.assert(
    fc.property(anyPlant(5, 4), (problem) => {
      const { schedule } = optimumOf(problem);
      for (const [first, second] of machineKinds(problem).filter(({ length }) => schedule && length > 1)) {
        const swapped = schedule.with(first, schedule[second]).with(second, schedule[first]);
        expect(checkScore(problem, swapped)).toEqual(checkScore(problem, schedule));
        merged++;
      }
    }),
    { numRuns: 300 },
  );
  expect(merged).toBeGreaterThan(20);
});

test('a set table remembers the greatest value of each set and tag', () => {
  const [table, random] = [new SetTable(70), new Random(1)];
  const [items, greatest] = [new Set(), new Map()];
  for (let step = 0; step < 20_000; step++) {
    const item = [0, 1, 30, 31, 32, 33, 63, 64, 69][random.below(9)];
    table.toggle(item);
    if (!items.delete(item)) items.add(item);
    const [tag, value] = [random.between(-1, 2), random.below(50)];
    const key = `${tag}: ${[...items].sort()}`;
    const isGreater = value > (greatest.get(key) ?? -1);
    if (table.has(item) !== items.has(item) || table.raise(tag, value) !== isGreater) expect.fail(key);
    if (isGreater) greatest.set(key, value);
  }
  expect(greatest.size).toBeGreaterThan(1000);
});
