import { InputError } from '../problem/errors.js';
import type { CpuBackend } from '../search/backend.js';
import { CpuChainRunner } from './chain-runner.js';
import { Pool, type StartWorker } from './pool.js';
import { CpuPositionSwarm, nanosecondsPerFirefly } from './position-swarm.js';

/** Coordinates in one copy of the population: 512 MiB. */
const MOST_CELLS = 2 ** 27;
/** Below this much work per iteration, messages cost more than threads save. */
const NANOSECONDS_WORTH_SHARING = 1.5e6;

function checkPopulation(population: number, cellsEach: number): void {
  if (population * cellsEach <= MOST_CELLS) return;
  const most = Math.floor(MOST_CELLS / cellsEach);
  throw new InputError(`a population of ${population} is too large for the CPU on this problem; ${most} would fit`);
}

export function cpuBackend(threads: number, startWorker: StartWorker): CpuBackend {
  const pools = new Map<number, Pool>();
  const poolOf = (size: number) => {
    const pool = pools.get(size) ?? new Pool(size, startWorker);
    pools.set(size, pool);
    return pool;
  };
  return {
    name: 'cpu',
    threads,
    warmUp: () => poolOf(threads).start(),
    prove: (task, interrupted) => poolOf(threads).errand('prove', task, interrupted),
    async breed(model, task, interrupted) {
      // Not awaited first, or the generation's tasks would get ahead of the errand.
      const pool = poolOf(threads);
      const [, birth] = await Promise.all([pool.openTours(model), pool.errand('breed', task, interrupted)]);
      return birth;
    },
    async positionSwarm(settings) {
      const { population, problem } = settings;
      checkPopulation(population, problem.jobCount);
      const shares = population * nanosecondsPerFirefly(settings) > NANOSECONDS_WORTH_SHARING;
      const pool = poolOf(shares ? Math.min(threads, population) : 1);
      await pool.broadcast('openPositions', settings);
      return new CpuPositionSwarm(settings, pool);
    },
    chainRunner: async (model) => new CpuChainRunner('moveTours', model, poolOf(threads)),
    timelineRunner: async (model) => new CpuChainRunner('moveTimelines', model, poolOf(threads)),
    async close() {
      await Promise.all([...pools.values()].map((pool) => pool.close()));
    },
  };
}
