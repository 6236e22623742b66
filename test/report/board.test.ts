import { expect, test } from 'vitest';
import { checkSchedule, defineProblem } from '../../src/api.js';
import { breakdownsOf, closedUntil, Folding } from '../../src/report/closed-time.js';
import { machineLabels } from '../../src/report/gantt.js';
import { latenessExplainer } from '../../src/report/lateness.js';
import { familyColours, showDuration } from '../../src/report/style.js';
import { readTables } from '../support/problems.js';

test.each([
  [106.3833, 'minutes', '1 h 46 min'],
  [119.9, 'minutes', '2 h'],
  [1.5, 'minutes', '1 min 30 s'],
  [1234, 'hours', '1,234 h'],
  [1.25, 'days', '1 d 6 h'],
  [0, 'hours', '0 min'],
  [106.3833, undefined, '106.38'],
])('%f %s reads as %s', (time, unit, text) => {
  expect(showDuration(time, unit)).toBe(text);
});

test("a family's colour does not depend on the day's orders", () => {
  const setups = 'Family,Time\njam,1\ncurd,1\nhoney,1\nsyrup,1';
  const coloursOf = (...families) => {
    const problem = readTables({
      jobs: `Job,Family,M1\n${families.map((own) => `${own}1,${own},5`).join('\n')}`,
      setups,
    });
    return Object.fromEntries(familyColours(problem).map((colour, family) => [problem.familyNames[family], colour]));
  };
  const all = coloursOf('jam', 'curd', 'honey', 'syrup');
  expect(new Set(Object.values(all)).size).toBe(4);
  expect(coloursOf('syrup', 'jam')).toEqual({ jam: all.jam, syrup: all.syrup });
});

test.each([
  [{ release: 55 }, {}, 'It is released too late, at 55.'],
  [{ time: 70 }, {}, 'It takes 1 h 10 min, too long even alone. Ahead of it on A: first.'],
  [{}, { downtime: [{ from: 15, to: 90 }] }, 'A is down from 15 until 90. Ahead of it on A: first.'],
  [{ time: 55 }, {}, 'Ahead of it on A: first.'],
  [{ due: -5 }, {}, 'It was due before the plan starts. Ahead of it on A: first.'],
])('a late order says why (%j, %j)', (job, machine, reasons) => {
  const jobs = [
    { name: 'first', time: 10 },
    { name: 'late', time: 10, due: 60, ...job },
  ];
  const problem = defineProblem({ unit: 'minutes', machines: [{ name: 'A', ...machine }], jobs });
  expect(latenessExplainer(problem, checkSchedule(problem, [[0, 1]]))(0, 1).join(' ')).toBe(reasons);
});

test('nights fold away, and a breakdown does not', () => {
  const problem = readTables(
    {
      jobs: 'Job,Line 1 (h),Line 2 (h)\na,20,20',
      shifts: 'Days,From,To\nMon-Fri,06:00,14:00',
      downtime: 'Machine,From,To\nLine 2,2026-03-02 08:00,2026-03-02 10:00',
    },
    { startDate: '2026-03-02 06:00', timeZone: 'UTC' },
  );
  const closed = closedUntil(problem, 32);
  expect([closed, breakdownsOf(problem)]).toEqual([[{ from: 8, to: 24 }], [[], [{ from: 2, to: 4 }]]]);
  const { placeOf, timeAt } = new Folding(closed, 32);
  expect(placeOf(32)).toBeLessThan(16.5);
  for (const time of [0, 8, 13, 24, 30]) expect(timeAt(placeOf(time))).toBeCloseTo(time);
});

test('machines whose names are cut short keep their numbers', () => {
  const { names } = machineLabels({ machineNames: ['Disperser 1', 'Disperser 2', 'Bead mill'] }, 9);
  expect(names).toEqual(['Disper… 1', 'Disper… 2', 'Bead mill']);
});
