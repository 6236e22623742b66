import type { GpuBackend } from '../gpu/backend.js';
import { median } from '../problem/averages.js';
import type { Problem } from '../problem/problem.js';
import { Random } from '../problem/random.js';
import type { Backend } from '../search/backend.js';
import type { SwarmState } from '../search/firefly/swarm.js';
import { Monitor } from '../search/monitor.js';
import { resolveOptions, type SolveOptions } from '../solver/options.js';
import { KernelTimer, typicalReading } from './profiler.js';

export interface Workload {
  problem: Problem;
  options: SolveOptions;
  /** Iterations go on until this has passed. At least one is timed. */
  seconds: number;
}

type Iterate = () => Promise<SwarmState | undefined>;

/** The back end, with `around` in charge of each iteration of its swarms. */
export function withIterations(backend: Backend, around: (iterate: Iterate) => ReturnType<Iterate>): Backend {
  return {
    name: backend.name,
    async positionSwarm(settings) {
      const swarm = await backend.positionSwarm(settings);
      const iterate = swarm.iterate.bind(swarm);
      swarm.iterate = (plan, clock) => around(() => iterate(plan, clock));
      return swarm;
    },
    chainRunner: (model) => backend.chainRunner(model),
    close: () => backend.close(),
  };
}

/** An iteration this long is timed even though it is the first: warming up is a small part of it. */
const LONG_MILLISECONDS = 1000;

/** Runs the real host loop, and gives `sample` of each iteration but the warm-up. */
async function sampleIterations<Sample>(
  backend: Backend,
  { problem, options, seconds }: Workload,
  sample: (milliseconds: number) => Sample,
): Promise<Sample[]> {
  const { algorithm, parameters, chosen } = resolveOptions(options);
  const stop = new AbortController();
  const samples: Sample[] = [];
  let [first, last] = [0, 0];
  const monitor = new Monitor(problem, { iterations: 1000, signal: stop.signal }, ({ iteration }) => {
    const now = performance.now();
    const taken = sample(now - last);
    if (iteration === 0) first = now;
    else if (iteration > 1 || now - last > LONG_MILLISECONDS) samples.push(taken);
    if (samples.length > 0 && now - first > 1000 * seconds) stop.abort();
    last = performance.now();
  });
  // No bound, so that no run ends as optimal.
  monitor.bounds.makespan = -1;
  await algorithm.run({ problem, parameters, chosen, backend, monitor, random: new Random(1) });
  return samples;
}

/** The typical milliseconds of a whole iteration, and for the paper's fireflies the meetings that it really made. */
export async function timeIteration(
  backend: Backend,
  workload: Workload,
): Promise<{ milliseconds: number; meetings: number }> {
  let meetings = 0;
  const counting = withIterations(backend, async (iterate) => {
    const state = await iterate();
    meetings = state?.meetings ?? 0;
    return state;
  });
  const samples = await sampleIterations(counting, workload, (milliseconds) => ({ milliseconds, meetings }));
  return {
    milliseconds: typicalReading(samples.map((sample) => sample.milliseconds)),
    meetings: median(samples.map((sample) => sample.meetings)),
  };
}

/** Typical milliseconds per iteration of each kernel, and of the host's work with the read-back. */
export async function timeKernels(
  gpu: GpuBackend,
  workload: Workload,
): Promise<{ kernels: Record<string, number>; host: number }> {
  const timer = new KernelTimer(gpu.gpu.device);
  const profiled: Backend = {
    name: gpu.name,
    positionSwarm: async (settings) => withTimer(await gpu.positionSwarm(settings)),
    chainRunner: async (model) => withTimer(await gpu.chainRunner(model)),
    close: () => gpu.close(),
  };
  function withTimer<Swarm extends { session: { profiler?: unknown } }>(swarm: Swarm): Swarm {
    swarm.session.profiler = timer;
    return swarm;
  }
  const samples = await sampleIterations(profiled, workload, (milliseconds) => ({
    milliseconds,
    ...timer.take(),
  })).finally(() => timer.close());
  const kernels = Object.keys(samples[0].kernels).map((name) => [
    name,
    typicalReading(samples.map((sample) => sample.kernels[name] ?? 0)),
  ]);
  return {
    kernels: Object.fromEntries(kernels),
    host: typicalReading(samples.map(({ milliseconds, waited }) => milliseconds - waited)),
  };
}
