import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkSchedule, defineProblem } from '../../src/api.js';
import { compareScores, withTieBreakers } from '../../src/problem/aims.js';
import { checkScore } from '../../src/problem/checker.js';
import { Clock } from '../../src/problem/dates.js';
import { Random } from '../../src/problem/random.js';
import { scoreOf } from '../../src/problem/timing.js';
import { cheapBound } from '../../src/proof/cheap/lower-bound.js';
import { setupsBound, tardinessBound } from '../../src/proof/cheap/tardiness-and-setups.js';
import { findOptimum } from '../../src/proof/exact/optimum.js';
import { randomSchedule } from '../../src/search/random-moves.js';
import { allScores, anyDatedProblem, anyDatedShape, datedSpec } from '../support/problems.js';

const timesOf = (spec, order = spec.jobs.map((_, job) => job)) =>
  checkSchedule(defineProblem(spec), [order]).machines[0].jobs.map(({ setupStart, start, end }) => [
    setupStart,
    start,
    end,
  ]);
const kiln = (downtime, jobs, more = {}) => ({
  machines: [{ name: 'kiln', downtime: downtime.map(([from, to]) => ({ from, to })) }],
  jobs: jobs.map((job, index) => ({ name: `job ${index}`, ...job })),
  defaultSetup: 10,
  ...more,
});

test('work pauses in a stop, and has ended if it ends as the stop begins', () => {
  expect(
    timesOf(
      kiln(
        [
          [30, 90],
          [105, 110],
        ],
        [{ time: 30 }, { time: 20 }],
      ),
    ),
  ).toEqual([
    [0, 0, 30],
    [90, 100, 125],
  ]);
});

test('a setup runs ahead of a release, unless it needs the job', () => {
  const jobs = [{ time: 5 }, { time: 20, release: 50 }];
  expect(timesOf(kiln([], jobs))[1]).toEqual([5, 50, 70]);
  expect(timesOf(kiln([], jobs, { setupNeedsJob: true }))[1]).toEqual([50, 60, 80]);
});

test('tardiness is weighted, and dates follow a change of the clocks', () => {
  const spec = kiln([], [{ time: 4, due: 1.5, weight: 0.5 }], {
    unit: 'hours',
    start: '2026-03-29T00:00[Europe/Berlin]',
  });
  const plan = checkSchedule(defineProblem(spec), [[0]]);
  expect(plan).toMatchObject({ tardiness: 1.25, dates: { end: '2026-03-29T05:00:00+02:00' } });
  expect(plan.machines[0].jobs[0]).toMatchObject({ lateBy: 2.5, dates: { due: '2026-03-29T01:30:00+01:00' } });
});

/** Minute by minute, from the words of the rules and the problem as it was given. */
function endsByMinutes(spec, machine, sequence) {
  const { readyAt, downtime = [] } = spec.machines[machine];
  const { names, matrix } = spec.setups[machine];
  const { initial } = spec.setups[spec.machines.length + machine];
  const keyOf = (job) => names.indexOf(spec.jobs[job].family ?? spec.jobs[job].name);
  let time = readyAt;
  const work = (minutes) => {
    for (let left = minutes; left > 0; time++) if (!downtime.some(({ from, to }) => from <= time && time < to)) left--;
  };
  return sequence.map((job, place) => {
    const { release = 0, time: times } = spec.jobs[job];
    if (spec.setupNeedsJob) time = Math.max(time, release[machine] ?? release);
    work((place === 0 ? initial : matrix[keyOf(sequence[place - 1])])[keyOf(job)]);
    time = Math.max(time, release[machine] ?? release);
    work(times[machine]);
    return time;
  });
}

test("a clock's quick ISO text is that of the zone's own rules", () => {
  const zones = fc.constantFrom('UTC', 'Europe/Berlin', 'America/St_Johns', 'Asia/Kathmandu', 'Australia/Lord_Howe');
  const minutes = fc.double({ min: -1e6, max: 1e6, noNaN: true });
  fc.assert(
    fc.property(zones, fc.constantFrom(1965, 2027), fc.array(minutes, { minLength: 20 }), (zone, year, times) => {
      const clock = Clock.of({ start: `${year}-03-01T06:00[${zone}]`, unit: 'minutes' });
      for (const time of [...times, ...times.map((_, at) => 29 * 1440 - 217.31 * at)])
        expect(clock.iso(time)).toBe(clock.at(time).toString({ timeZoneName: 'never' }));
    }),
    { numRuns: 30 },
  );
});

test("the checker and the search's timing agree with a count of minutes", () => {
  fc.assert(
    fc.property(anyDatedShape(9, 3, { step: 1, forbidden: 0, shared: false }), (shape) => {
      const spec = datedSpec({ ...shape, longest: Math.min(30, shape.longest) });
      const problem = defineProblem(spec);
      const schedule = randomSchedule(problem, new Random(shape.seed));
      const ends = checkSchedule(problem, schedule).machines.map(({ jobs }) => jobs.map(({ end }) => end));
      expect(ends).toEqual(schedule.map((sequence, machine) => endsByMinutes(spec, machine, sequence)));
      expect(scoreOf(problem, schedule)).toEqual(checkScore(problem, schedule));
    }),
    { numRuns: 600 },
  );
});

test('the exact solver and the bounds agree with enumeration, for every order of aims', () => {
  const anyAims = fc.shuffledSubarray(['makespan', 'tardiness', 'setups'], { minLength: 1 });
  fc.assert(
    fc.property(anyDatedProblem(5, 3), anyAims, (problem, asked) => {
      const aims = withTieBreakers(problem, asked);
      const scores = allScores(problem);
      const optimum = findOptimum(problem, aims, 1e9);
      if (scores.length === 0) return void expect(optimum).toBe('infeasible');
      const least = (aim) => Math.min(...scores.map((score) => score[aim]));
      const [best] = scores.sort((a, b) => compareScores(aims, a, b));
      expect(compareScores(aims, checkScore(problem, optimum.schedule), best)).toBe(0);
      expect(optimum).toMatchObject({ leastMakespan: least('makespan'), byAllAims: true });
      expect(cheapBound(problem, 1e5).bound).toBeLessThanOrEqual(least('makespan'));
      expect(tardinessBound(problem)).toBeLessThanOrEqual(least('tardiness'));
      expect(setupsBound(problem)).toBeLessThanOrEqual(least('setups'));
    }),
    { numRuns: 700 },
  );
});
