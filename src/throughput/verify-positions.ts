import { Evaluator } from '../cpu/evaluator.js';
import { fly, randomStep, type Snapshot, scatter, squaredDistance } from '../cpu/flight.js';
import { handOver } from '../cpu/hand-over.js';
import type { GpuBackend } from '../gpu/backend.js';
import { BAND, SLAB_ROWS } from '../gpu/position-layout.js';
import type { GpuPositionSwarm } from '../gpu/position-swarm.js';
import { Random, randomBits } from '../problem/random.js';
import { FemaleArchive } from '../search/courtship/archive.js';
import { cauchyAttraction, logisticAttraction, maleAttraction } from '../search/courtship/attraction.js';
import { GRID } from '../search/firefly/encoding.js';
import { drawFemales, emptyPlan, randomStepOf } from '../search/firefly/firefly.js';
import type { SwarmSettings } from '../search/firefly/swarm.js';

/** How far a shader may be from the CPU. Fitness, copies, hand-overs, orders and the first population must be equal exactly. */
export const TOLERANCE = {
  /** Of a squared distance, as a share of the largest possible one. The shader reads coordinates at 16 bits. */
  distance: 5e-5,
  /** Of the weight of one move. */
  weight: 5e-4,
  /** Of a moved coordinate, as a share of the machine count. */
  position: 5e-4,
};

function expectClose(kernel: string, firefly: number, actual: number, expected: number, tolerance = 0): void {
  if (Math.abs(actual - expected) <= tolerance) return;
  throw new Error(`the kernel ${kernel} gives ${actual} for firefly ${firefly}, where the CPU gives ${expected}`);
}

/** Checks of one iteration's kernels, each made right after its dispatch. */
function kernelChecks(
  { session, layout }: GpuPositionSwarm,
  settings: SwarmSettings,
  snapshot: Snapshot,
  sample: readonly number[],
) {
  const { problem, population, courtship, distanceScale } = settings;
  const { jobCount, machineCount } = problem;
  const { males, females, fitness, draws, drawnFitness } = snapshot;
  const read = async (name: string) => new Float32Array(await session.read(name));
  const rowOf = (padded: Float32Array, firefly: number) =>
    padded.subarray(firefly * layout.quads * 4, firefly * layout.quads * 4 + jobCount);
  const meetings = (block: number) =>
    Array.from({ length: Math.min(layout.block, population - block * layout.block) }, (_, meeting) => ({
      meeting,
      other: block * layout.block + meeting,
    }));
  const maleCell = (firefly: number, meeting: number) =>
    (Math.floor(firefly / SLAB_ROWS) * layout.columns + meeting) * SLAB_ROWS + (firefly % SLAB_ROWS);
  const femaleCell = (firefly: number, meeting: number) => maleCell(firefly, layout.block + meeting + (firefly % BAND));
  const toMale = (firefly: number, other: number) =>
    distanceScale * squaredDistance(males, firefly * jobCount, males, other * jobCount, jobCount);
  const toFemale = (firefly: number, other: number) =>
    distanceScale *
    squaredDistance(males, firefly * jobCount, females, draws[(other + firefly) % population] * jobCount, jobCount);
  /** The sampled fireflies that the last dispatch covered. */
  const sliced = () =>
    sample.filter(
      (firefly) => firefly >= session.get('first_row') && firefly < session.get('first_row') + session.get('rows'),
    );
  let flown: Float32Array | undefined;
  let stepped: Float32Array;
  /** Holds `moved` against what the CPU makes of the positions that the last check saw. */
  const expectChange = async (
    kernel: string,
    change: (position: Float32Array, firefly: number) => ArrayLike<number>,
  ) => {
    const before = stepped;
    stepped = await read('moved');
    for (const firefly of sample) {
      const expected = change(rowOf(before, firefly).slice(), firefly);
      for (const [job, value] of rowOf(stepped, firefly).entries()) expectClose(kernel, firefly, value, expected[job]);
    }
  };

  return {
    async archive() {
      const archived = await read('females');
      for (const firefly of sample) {
        for (const [job, value] of rowOf(archived, firefly).entries())
          expectClose('archive', firefly, value, females[firefly * jobCount + job]);
      }
    },
    async distances(block: number) {
      const pairs = await read('pairs');
      const tolerance = TOLERANCE.distance * distanceScale * jobCount * machineCount ** 2;
      for (const firefly of sliced()) {
        for (const { meeting, other } of meetings(block)) {
          expectClose('distances', firefly, pairs[maleCell(firefly, meeting)], toMale(firefly, other), tolerance);
          if (courtship !== 'none')
            expectClose('distances', firefly, pairs[femaleCell(firefly, meeting)], toFemale(firefly, other), tolerance);
        }
      }
    },
    async attraction(block: number) {
      const pairs = await read('pairs');
      const towardFemale = (squared: number) =>
        courtship === 'cauchy' ? cauchyAttraction(squared) : logisticAttraction(squared, settings, snapshot.iteration);
      for (const firefly of sliced()) {
        let left = 1;
        for (const { meeting, other } of meetings(block).reverse()) {
          const follows = fitness[other] < fitness[firefly];
          const courts =
            courtship !== 'none' &&
            !follows &&
            other !== firefly &&
            drawnFitness[(other + firefly) % population] < fitness[firefly];
          const male = follows ? maleAttraction(toMale(firefly, other), settings) : 0;
          const female = courts ? towardFemale(toFemale(firefly, other)) : 0;
          expectClose('attraction', firefly, pairs[maleCell(firefly, meeting)], male * left, TOLERANCE.weight);
          if (courtship !== 'none')
            expectClose('attraction', firefly, pairs[femaleCell(firefly, meeting)], female * left, TOLERANCE.weight);
          left *= 1 - male - female;
        }
      }
    },
    async move() {
      flown = await read('moved');
      const expected = new Float64Array(jobCount);
      for (const firefly of sample) {
        fly(settings, snapshot, firefly, expected);
        for (const [job, value] of rowOf(flown, firefly).entries())
          expectClose('move', firefly, value, expected[job], TOLERANCE.position * machineCount);
      }
    },
    async random_step() {
      stepped = await read('moved');
      for (const firefly of sample) {
        const start = flown ? rowOf(flown, firefly) : males.subarray(firefly * jobCount, (firefly + 1) * jobCount);
        // Rounding may fall either way, and at a machine's edge that can send a job past barred machines.
        const outcomes = [-2, -1, 0, 1, 2].map((offset) => {
          const position = Float64Array.from(start, (value) => value + offset / GRID);
          randomStep(problem, randomBits(snapshot.key, firefly), snapshot.alpha, position);
          return position;
        });
        for (const [job, value] of rowOf(stepped, firefly).entries()) {
          if (!outcomes.some((position) => position[job] === value))
            expectClose('random_step', firefly, value, outcomes[2][job], 1 / GRID);
        }
      }
    },
    hand_over: () =>
      expectChange('hand_over', (start, firefly) => {
        const position = Float64Array.from(start);
        handOver(problem, randomBits(snapshot.key, firefly), snapshot.furtherChain, position);
        return position;
      }),
    sequence: () =>
      expectChange('sequence', (position) => {
        new Evaluator(problem).fitness(position, 0, true);
        return position;
      }),
  };
}

function sampleOf(population: number, size: number, random: Random): number[] {
  if (population <= size) return [...Array(population).keys()];
  return [0, population - 1, ...Array.from({ length: size - 2 }, () => random.below(population))];
}

/**
 * Runs one iteration on the device, and holds each kernel's output against the CPU reference for `sampleSize` fireflies.
 * Gives the kernels that it checked.
 * @throws Error naming the kernel that is wrong.
 */
export async function verifyPositionKernels(
  backend: GpuBackend,
  settings: SwarmSettings,
  sampleSize: number,
): Promise<string[]> {
  const { problem, population } = settings;
  const { jobCount } = problem;
  const random = new Random(population);
  const sample = sampleOf(population, sampleSize, random);
  const evaluator = new Evaluator(problem, settings.brightness);
  const swarm = await backend.positionSwarm(settings);
  const { session, layout } = swarm;
  try {
    // Females from another scatter, so that a mix-up with the males shows.
    const archive = new FemaleArchive((await swarm.scatter(1)).fitness);
    const females = await swarm.positions();
    session.copy('males', 'females');
    const { fitness } = await swarm.scatter(2);
    const males = await swarm.positions();
    const scattered = new Float64Array(jobCount);
    for (const firefly of sample) {
      scatter(problem, randomBits(2, firefly), scattered);
      const expected = Float32Array.from(scattered);
      evaluator.fitness(expected, 0, settings.reorders);
      for (const [job, value] of expected.entries())
        expectClose('scatter', firefly, males[firefly * jobCount + job], value);
      expectClose('evaluate', firefly, fitness[firefly], evaluator.fitness(males, firefly * jobCount));
    }
    const plan = { ...emptyPlan(population), iteration: 300, key: random.bits(), ...randomStepOf(settings, 0.25) };
    archive.admit(fitness, plan.admitted);
    drawFemales(archive, random, plan);
    plan.admitted.forEach((admitted, slot) => {
      if (admitted) females.set(males.subarray(slot * jobCount, (slot + 1) * jobCount), slot * jobCount);
    });

    const checks = kernelChecks(swarm, settings, { ...plan, males, females, fitness }, sample);
    const lastBlock = Math.ceil((settings.neighbours || population) / layout.block) - 1;
    const dispatched = new Set<string>();
    session.profiler = {
      async time(kernel, encode) {
        const encoder = session.device.createCommandEncoder();
        encode(encoder);
        session.device.queue.submit([encoder.finish()]);
        dispatched.add(kernel);
        const block = session.get('first') / layout.block;
        const lastSlice = session.get('first_row') + session.get('rows') === population;
        if (kernel === 'archive' || kernel === 'random_step' || kernel === 'hand_over') await checks[kernel]();
        if (kernel === 'sequence' && session.get('first_evaluated') + session.get('evaluated') === population)
          await checks.sequence();
        if ((kernel === 'distances' || kernel === 'attraction') && (block < 2 || block === lastBlock))
          await checks[kernel](block);
        if (kernel.endsWith('move') && block === lastBlock && lastSlice) await checks.move();
      },
    };
    const state = await swarm.iterate(plan, () => false);
    if (!state) throw new Error('the iteration did not finish');
    const after = await swarm.positions();
    const movedFitness = new Uint32Array(await session.read('moved_fitness'));
    for (const firefly of sample) {
      expectClose('evaluate', firefly, state.fitness[firefly], evaluator.fitness(after, firefly * jobCount));
      const kept = settings.keepOnlyImprovements
        ? Math.min(fitness[firefly], movedFitness[firefly])
        : movedFitness[firefly];
      expectClose('accept', firefly, state.fitness[firefly], kept);
    }
    expectClose(
      'brightest',
      state.brightest,
      state.brightest,
      state.fitness.indexOf(state.fitness.reduce((a, b) => Math.min(a, b))),
    );
    for (const [job, value] of state.brightestPosition.entries())
      expectClose('brightest', state.brightest, value, after[state.brightest * jobCount + job]);
    return [...dispatched].filter((name) => name !== 'copy');
  } finally {
    swarm.close();
  }
}
