import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkSchedule, defineProblem, formatResult, parsePlan, replan, solve } from '../../src/node/index.js';
import { toUserFigure } from '../../src/problem/aims.js';
import { checkScore } from '../../src/problem/checker.js';
import { Random } from '../../src/problem/random.js';
import { randomSchedule } from '../../src/search/random-moves.js';
import { allScores, anyDatedShape, datedSpec } from '../support/problems.js';

const QUICK = { backend: 'cpu', threads: 1, iterations: 2, steps: 64, population: 2, timeLimit: 1 };
const SLACK = 1e-6;
const START = '2026-03-02T06:00:00+00:00[UTC]';

const jobsOf = ({ machines }) =>
  machines.flatMap(({ name, jobs }) => jobs.map((job, place) => ({ ...job, machine: name, place })));

/** Moments at which something begins or ends are the hard ones, so half of all are such. */
function momentIn(plan, random) {
  const jobs = jobsOf(plan);
  const { setupStart, start, end } = jobs[random.below(jobs.length)];
  return [setupStart, start, end][random.below(6)] ?? random.below(4 * plan.makespan + 1) / 4;
}

/** Replans at `now`, and holds the result against the plan that was followed. */
async function follow(problem, plan, now, { format, ...options }) {
  const earlier = format
    ? parsePlan(problem, { name: `plan.${format}`, content: formatResult(problem, plan, format) })
    : plan;
  const result = await replan(problem, earlier, { ...QUICK, ...options, now });
  // With a clock the new plan counts from `now`.
  const zero = problem.start ? now : 0;
  const [before, after] = [jobsOf(plan), new Map(jobsOf(result).map((job) => [job.name, job]))];
  const open = before.filter(({ setupStart, end }) => end > now || setupStart >= now);
  expect([...after.keys()].sort()).toEqual(open.map(({ name }) => name).sort());
  for (const { name, machine, start, end } of open) {
    const job = after.get(name);
    expect(zero + job.setupStart).toBeGreaterThanOrEqual(now - SLACK);
    if (start >= now) continue;
    expect(job).toMatchObject({ machine, place: 0, setupStart: job.start, remaining: expect.any(Number) });
    expect(zero + job.end).toBeCloseTo(end, 5);
  }
  return { result, open, zero };
}

test('at any moment running work keeps its machine and end, nothing is planned in the past, and the plan is no worse', async () => {
  const ways = fc.record({
    hasClock: fc.boolean(),
    format: fc.constantFrom(undefined, 'csv', 'json'),
    minGain: fc.constantFrom(undefined, 0),
    objective: fc.constantFrom('makespan', 'tardiness', 'setups'),
  });
  let running = 0;
  await fc.assert(
    fc.asyncProperty(anyDatedShape(14, 4, { forbidden: 0 }), ways, async (shape, { hasClock, ...options }) => {
      const spec = { ...datedSpec(shape), ...(hasClock && { unit: 'minutes', start: START }) };
      const [problem, random] = [defineProblem(spec), new Random(shape.seed, 3)];
      const plan = checkSchedule(problem, randomSchedule(problem, random));
      const now = momentIn(plan, random);
      fc.pre(now < plan.makespan && (options.objective !== 'tardiness' || problem.dues !== undefined));
      const { result, open, zero } = await follow(problem, plan, now, options);
      running += open.filter(({ start }) => start < now).length;
      const weightOf = (name) => spec.jobs.find((job) => job.name === name).weight ?? 1;
      const figures = {
        makespan: (jobs, from) => from + Math.max(...jobs.map(({ end }) => end)),
        tardiness: (jobs) => jobs.reduce((sum, { name, lateBy = 0 }) => sum + weightOf(name) * lateBy, 0),
      };
      const [was, is] =
        options.objective === 'setups'
          ? [plan, result].map(({ machines }) => machines.reduce((sum, { setupTime }) => sum + setupTime, 0))
          : [figures[options.objective](open, 0), figures[options.objective](jobsOf(result), zero)];
      expect(is).toBeLessThanOrEqual(was + SLACK);
    }),
    { numRuns: 400 },
  );
  expect(running).toBeGreaterThan(100);
});

test('with running jobs, an optimum and a bound are those of all plans that keep them first', async () => {
  await fc.assert(
    fc.asyncProperty(anyDatedShape(5, 3, { forbidden: 0 }), fc.nat(2), async (shape, choice) => {
      const spec = datedSpec(shape);
      const machines = spec.machines.filter((_, machine) => (shape.seed >> machine) % 4 > 0);
      for (const [job, { name }] of machines.slice(0, shape.jobs).entries())
        spec.jobs[job] = {
          ...spec.jobs[job],
          time: spec.jobs[job].time.find((time) => time !== null),
          runningOn: name,
        };
      const problem = defineProblem(spec);
      const aim = ['makespan', 'setups', problem.dues ? 'tardiness' : 'makespan'][choice];
      const result = await solve(problem, { ...QUICK, objective: aim });
      const least = Math.min(...allScores(problem).map((score) => score[aim]));
      expect(result.objectiveBound ?? result.lowerBound).toBeLessThanOrEqual(toUserFigure(problem, aim, least));
      expect([result.status, checkScore(problem, result.schedule)[aim]]).toEqual(['optimal', least]);
    }),
    { numRuns: 80 },
  );
});
