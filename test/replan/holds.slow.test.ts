import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkSchedule, defineProblem, InfeasibleError, replan } from '../../src/node/index.js';
import { toUserFigure } from '../../src/problem/aims.js';
import { checkScore } from '../../src/problem/checker.js';
import { Random } from '../../src/problem/random.js';
import { timeFromZero } from '../../src/replan/times.js';
import { randomSchedule } from '../../src/search/random-moves.js';
import { allScores, anyDatedShape, datedSpec, readTables } from '../support/problems.js';

const QUICK = { backend: 'cpu', threads: 1, iterations: 2, steps: 64, population: 2, timeLimit: 1 };

/** Today's problem, and a random plan of yesterday that lacks some of its jobs and has one more. */
function morning(shape, share) {
  const problem = defineProblem(datedSpec(shape));
  const random = new Random(shape.seed, 2);
  const isOld = problem.jobNames.map((_, job) => job === 0 || random.below(4) > 0);
  const plan = checkSchedule(problem, randomSchedule(problem, random));
  const machines = plan.machines.map(({ name, jobs }) => ({ name, jobs: jobs.filter(({ index }) => isOld[index]) }));
  const pin = machines.flatMap(({ jobs }) => jobs.filter(() => random.below(4) === 0).map(({ name }) => name));
  const aims = ['makespan', 'setups', ...(problem.dues ? ['tardiness'] : [])];
  const options = { ...QUICK, pin, freeze: share * plan.makespan, objective: aims[random.below(aims.length)] };
  const earlier = { machines: [...machines, { name: 'scrapped', jobs: [{ name: 'finished' }] }] };
  return { problem, machines, earlier, options };
}

test('frozen and pinned orders never move', async () => {
  const shapes = anyDatedShape(24, 4, { forbidden: 0 });
  await fc.assert(
    fc.asyncProperty(shapes, fc.constantFrom(0, 0.2, 0.5, 1.1), fc.boolean(), async (shape, share, exact) => {
      const { problem, machines, earlier, options } = morning(shape, share);
      const result = await replan(problem, earlier, { ...options, exact: exact && shape.jobs < 9 });
      for (const [machine, { jobs }] of machines.entries()) {
        const frozen = jobs.filter(({ setupStart }) => setupStart < options.freeze).map(({ index }) => index);
        const pinned = jobs.filter(({ name }) => options.pin.includes(name)).map(({ index }) => index);
        expect(result.schedule[machine].slice(0, frozen.length)).toEqual(frozen);
        expect(result.schedule[machine]).toEqual(expect.arrayContaining(pinned));
      }
      expect(result).toMatchObject(checkSchedule(problem, result.schedule));
      expect(result.changes.dropped).toEqual(['finished']);
    }),
    { numRuns: 60 },
  );
});

test('bounds and optima under holds are those of all plans that keep them', async () => {
  const shapes = fc.tuple(anyDatedShape(5, 3, { forbidden: 0 }), fc.constantFrom({}, { longest: 19_000_000, step: 1 }));
  await fc.assert(
    fc.asyncProperty(shapes, fc.constantFrom(0, 0.3, 0.7, 1.1), async ([shape, scale], share) => {
      const { problem, earlier, options } = morning({ ...shape, ...scale, ...(scale.step && { dates: [] }) }, share);
      const result = await replan(problem, earlier, { ...options, minGain: 0 });
      const keeps = (schedule) =>
        result.machines.every(({ jobs }, machine) =>
          jobs.every(
            ({ index, frozen, pinned }, place) =>
              (!frozen || schedule[machine][place] === index) && (!pinned || schedule[machine].includes(index)),
          ),
        );
      const aim = options.objective;
      const least = Math.min(...allScores(problem, keeps).map((score) => score[aim]));
      expect(result.objectiveBound ?? result.lowerBound).toBeLessThanOrEqual(toUserFigure(problem, aim, least));
      expect([result.status, checkScore(problem, result.schedule)[aim]]).toEqual(['optimal', least]);
    }),
    { numRuns: 100 },
  );
});

const dated = readTables({ jobs: 'Job,A (min)\nx,30' }, { startDate: '2026-03-02 06:00', timeZone: 'Europe/Berlin' });
const plain = readTables({ jobs: 'Job,A\nx,30' });

test.each([
  [90, 90],
  ['90', 90],
  ['1.5h', 90],
  ['14:00', 480],
  ['05:00', 1380],
  ['2026-03-03 06:30', 1470],
  ['2026-03-02T06:00Z', 60],
])('a freeze of %s is at minute %i', (freeze, minutes) => {
  expect(timeFromZero(dated, freeze)).toBe(minutes);
});

test.each([
  [dated, '02/03/2026', /reads two ways/],
  [dated, 'soon', /the freeze: .*"soon"/],
  [dated, '-5', /the freeze must/],
  [plain, '2h', /has no unit/],
  [readTables({ jobs: 'Job,A (h)\nx,3' }), 'now', /has no start date/],
])('refuses a freeze that it cannot place (%#)', (problem, freeze, message) => {
  expect(() => timeFromZero(problem, freeze)).toThrow(message);
});

const LINES = {
  jobs: 'Job,Family,A,B\nw,white,5,5\nb,black,5,5\nonly,black,5,',
  setups: 'From,To,Time\nwhite,black,x\nblack,white,x',
};
const planOf = (machines) => ({
  machines: Object.entries(machines).map(([name, jobs]) => ({ name, jobs: jobs.map((job) => ({ name: job })) })),
});

test.each([
  [{ pin: ['nobody'] }, /unknown job "nobody"/],
  [{ pin: ['b'] }, /"b" has no machine yet/],
  [{ pin: [{ job: 'only', machine: 'B' }] }, /"only" cannot be pinned to "B"/],
  [{ pin: ['w', { job: 'w', machine: 'A' }] }, /pinned to two machines/],
  [{ pin: [{ job: 'w', machine: 'A' }], freeze: 1 }, /"w" is frozen on "B"/],
])('refuses %j', async (options, message) => {
  await expect(replan(readTables(LINES), planOf({ A: ['only'], B: ['w'] }), options)).rejects.toThrow(message);
});

test('a plan that only the holds rule out says so', async () => {
  const error = await replan(readTables(LINES), planOf({ A: ['w'] }), { pin: ['w'] }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InfeasibleError);
  expect(error.message).toContain('pinned and frozen');
});

test("jobs that today's rules take out of their place are named, even frozen ones", async () => {
  const earlier = planOf({ B: ['only', 'w', 'grey', 'b'] });
  expect((await replan(readTables(LINES), earlier, { ...QUICK, freeze: 100 })).warnings).toEqual([
    'job "only" cannot keep its place: it may not run on "B"',
    'job "b" cannot keep its place: it may not follow "w" on "B"',
    expect.stringMatching(/room before the freeze ends, and start "(b|only)", "(b|only)" in it/),
  ]);
});
