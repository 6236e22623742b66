import type { GpuBackend } from '../gpu/backend.js';
import type { Problem } from '../problem/problem.js';
import { randomBits } from '../problem/random.js';
import { fitsADevice, type PassRequest } from '../proof/passes.js';
import { passLookUps, plantOf, rowAt } from '../proof/plant.js';
import { MOST_PRIZE, Walks } from '../proof/walks.js';
import { finished } from '../proof/work.js';
import { greedyStart } from '../search/memetic/greedy.js';
import { modelOf } from '../search/memetic/model.js';
import { typicalReading } from './profiler.js';

export interface PassMeasurement {
  backend: 'cpu' | 'webgpu';
  milliseconds: number;
  /** Jobs times rows, over all kinds of machine. */
  cells: number;
}

/** About two seconds on the CPU. */
const MOST_LOOK_UPS = 6e8;
const READINGS = 3;
/** One reading of this length is enough. */
const LONG_MILLISECONDS = 1000;

/** A pass like those of a real proof: prizes near each job's least time, up to a makespan of `time`. */
export function samplePass(problem: Problem, time: number): PassRequest | undefined {
  const plant = passLookUps(problem, time) <= MOST_LOOK_UPS && finished(plantOf(problem, time));
  if (!plant) return undefined;
  const { cheapest } = modelOf(problem);
  const scale = MOST_PRIZE / cheapest.reduce((a, b) => Math.max(a, b), 1);
  return {
    networks: plant.kinds.map(({ network }) => network),
    prizes: cheapest.map((time, job) => scale * time - (randomBits(0, job) & (MOST_PRIZE / 32 - 1))),
    lastRows: plant.kinds.map((kind) => rowAt(plant, kind, time)),
  };
}

/** @throws Error unless the kernel's tables are the CPU's, cell for cell. */
export async function verifyWalks(gpu: GpuBackend, request: PassRequest): Promise<void> {
  const tables = (await gpu.walkTables(request, () => false)) ?? [];
  for (const [kind, network] of request.networks.entries()) {
    const walks = new Walks();
    finished(walks.fill(network, request.prizes, request.lastRows[kind]));
    for (const name of ['cells', 'collected'] as const) {
      const wrong = tables[kind][name].findIndex((value, at) => value !== walks[name][at]);
      if (wrong >= 0) throw new Error(`the kernel walks differs from the CPU in ${name}, at ${wrong} of kind ${kind}`);
    }
  }
}

/** Times the bound's pass over all arcs on one thread, and on the GPU. Nothing for a problem that is too large. */
export async function timePasses(problem: Problem, gpu?: GpuBackend): Promise<PassMeasurement[]> {
  const request = samplePass(problem, greedyStart(modelOf(problem)).makespan);
  if (!request || !fitsADevice(request)) return [];
  const { networks, prizes, lastRows } = request;
  const cells = networks.reduce((sum, { jobs }, kind) => sum + jobs.length * (lastRows[kind] + 1), 0);
  const time = async (backend: PassMeasurement['backend'], pass: () => unknown) => {
    const readings: number[] = [];
    while (readings.length < READINGS && readings.every((reading) => reading < LONG_MILLISECONDS)) {
      const started = performance.now();
      await pass();
      readings.push(performance.now() - started);
    }
    return { backend, milliseconds: typicalReading(readings), cells };
  };
  const walks = new Walks();
  const onCpu = await time('cpu', () =>
    networks.map((network, kind) => finished(walks.fill(network, prizes, lastRows[kind]))),
  );
  if (!gpu) return [onCpu];
  await verifyWalks(gpu, request);
  return [onCpu, await time('webgpu', () => gpu.walkTables(request, () => false))];
}
