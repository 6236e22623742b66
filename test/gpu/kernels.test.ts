import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generateProblem } from '../../src/api.js';
import { Evaluator } from '../../src/cpu/evaluator.js';
import { LANE_COUNTS, TILES, traitsOf, tuningFor } from '../../src/gpu/tuning.js';
import { checkScore } from '../../src/problem/checker.js';
import { Random } from '../../src/problem/random.js';
import { MAKESPAN_ALONE, makespanOf } from '../../src/search/firefly/brightness.js';
import { emptyPlan, encodeAll } from '../../src/search/firefly/firefly.js';
import { randomSchedule } from '../../src/search/moves.js';
import { verifyPositionKernels } from '../../src/throughput/verify-positions.js';
import { backendOn, newDevice, settingsFor, trappingDevice } from '../support/gpu.js';
import { anyDatedProblem, EDGE_CASES, randomProblem } from '../support/problems.js';

const device = await newDevice();
const plant = randomProblem(EDGE_CASES['families and decimals']);
// The verifier throws at the first value beyond its TOLERANCE, and gives the kernels that ran.
const verify = (settings, tuning?, sample = 400) => verifyPositionKernels(backendOn(device, tuning), settings, sample);
const ALL_PAIRS = [
  'archive',
  'pack',
  'distances',
  'attraction',
  'move',
  'random_step',
  'hand_over',
  'sort',
  'sequence',
  'evaluate',
  'accept',
  'brightest',
];

test.each(Object.keys(EDGE_CASES))('every kernel equals the CPU on %s', async (name) => {
  expect(await verify(settingsFor(randomProblem(EDGE_CASES[name])))).toEqual(ALL_PAIRS);
});

test.each([
  { courtship: 'none' },
  { handsOver: false, reorders: false, brightness: MAKESPAN_ALONE },
  { courtship: 'logistic' },
  { keepOnlyImprovements: true, beta0: 0.4, gamma: 3 },
  { distanceScale: 1, gamma: 0.01 },
  { population: 1 },
  { population: 2 },
  { population: 65 },
  { population: 131, neighbours: 5 },
  { population: 2, neighbours: 3, courtship: 'logistic' },
])('every kernel equals the CPU with %j', async (more) => {
  expect(await verify(settingsFor(plant, more))).toContain('evaluate');
});

test.each([{ population: 151 }, { population: 811 }, { population: 151, neighbours: 7 }])(
  'blocks and slices change nothing with %j',
  async (more) => {
    // A faint attraction keeps the early blocks' moves visible in the result.
    const settings = settingsFor(plant, { ...more, beta0: 0.01, courtship: 'logistic' });
    for (const courtship of ['logistic', 'cauchy'])
      expect(await verify({ ...settings, courtship }, { firstTerms: 1 })).toContain('evaluate');
  },
);

test('the evaluation equals the checker with releases and downtime', async () => {
  for (const problem of fc.sample(anyDatedProblem(12, 4, { forbidden: 0 }), 25)) {
    const random = new Random(1);
    const schedules = Array.from({ length: 16 }, () => randomSchedule(problem, random));
    const settings = settingsFor(problem, { population: 16, neighbours: 1 });
    const swarm = await backendOn(device).positionSwarm(settings);
    const positions = encodeAll(schedules, problem.jobCount);
    const { fitness } = await swarm.place(positions);
    swarm.close();
    expect([...fitness].map((value) => makespanOf(value, settings.brightness))).toEqual(
      schedules.map((schedule) => checkScore(problem, schedule).makespan),
    );
    const evaluator = new Evaluator(problem, settings.brightness);
    expect(fitness).toEqual(fitness.map((_, firefly) => evaluator.fitness(positions, firefly * problem.jobCount)));
  }
});

test('dispatches of more than one row of workgroups reach every firefly', async () => {
  const problem = generateProblem({ jobs: 3, machines: 2 });
  expect(await verify(settingsFor(problem, { population: 70_001, neighbours: 1 }), undefined, 100)).toContain(
    'evaluate',
  );
});

test('equal coordinates are ordered by job, as on the CPU', async () => {
  const problem = generateProblem({ jobs: 23, machines: 3 });
  const positions = Float32Array.from({ length: 37 * 23 }, (_, cell) => ((cell * cell) % 11) / 4);
  const swarm = await backendOn(device).positionSwarm(settingsFor(problem, { brightness: MAKESPAN_ALONE }));
  const { fitness } = await swarm.place(positions);
  swarm.close();
  expect(fitness).toEqual(fitness.map((_, firefly) => new Evaluator(problem).fitness(positions, firefly * 23)));
});

test('the verifier catches a kernel that is wrong', async () => {
  const backend = backendOn(device);
  const skewed = { positionSwarm: (settings) => backend.positionSwarm({ ...settings, gamma: 1.1 }) };
  await expect(verifyPositionKernels(skewed, settingsFor(plant), 37)).rejects.toThrow(/the kernel attraction gives/);
});

test('every tuning gives the very same positions, and they equal the CPU', async () => {
  const settings = settingsFor(plant, { population: 301 });
  const tunings = [
    { lanes: 64, tiles: [TILES.small] },
    { lanes: 32, tiles: [TILES.large], firstTerms: 1 },
    { lanes: 8, tiles: [TILES.large, TILES.small] },
  ];
  const positions = [];
  for (const tuning of tunings) {
    expect(await verify(settings, tuning, 40)).toEqual(ALL_PAIRS);
    const swarm = await backendOn(device, tuning).positionSwarm(settings);
    await swarm.scatter(1);
    await swarm.iterate({ ...emptyPlan(301), alpha: 0.1 }, () => false);
    positions.push((await swarm.positions()).join());
    swarm.close();
  }
  expect(new Set(positions).size).toBe(1);
});

test('the probe finds the loop limit, and a tuning follows from the traits alone', async () => {
  const traits = await traitsOf(device);
  expect(traits.loopLimit).toBe(process.env.EXPECTED_ADAPTER === 'llvmpipe' ? 65_535 : 2 ** 17);
  expect(LANE_COUNTS).toContain(traits.lanes);
  const hardware = { lanes: 32, loopLimit: 2 ** 17, multiplyAddsPerSecond: 5e12 };
  expect(tuningFor(hardware, 2048 ** 2 * 120)).toMatchObject({ lanes: 32, fuel: 16_384, tiles: [TILES.small] });
  expect(tuningFor(hardware, 16_384 ** 2 * 120).tiles).toEqual([TILES.small, TILES.large]);
});

describe('on a device that traps at an index out of bounds', async () => {
  const strict = await trappingDevice();

  test.each([
    [{ population: 128, courtship: 'none' }, TILES.small],
    [{ population: 37 }, TILES.large],
    [{ population: 37, neighbours: 3 }, TILES.small],
  ])('every kernel equals the CPU with %j', async (more, tiles) => {
    const backend = backendOn(strict, { tiles: [tiles], lanes: 8 });
    expect(await verifyPositionKernels(backend, settingsFor(plant, more), 400)).toContain('evaluate');
  });

  test('the verifier notices a kernel that reads past the positions', async () => {
    const careless = await trappingDevice((code) => code.replaceAll('vec3u(params.quads - 1u)', 'vec3u(1000u)'));
    const backend = backendOn(careless, { tiles: [TILES.large], lanes: 8 });
    await expect(verifyPositionKernels(backend, settingsFor(plant), 37)).rejects.toThrow(/the kernel move gives/);
  });
});
