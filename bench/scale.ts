/** Time and memory at large sizes. Each case runs in a process of its own, so that its peak memory is its own. */
import { execFileSync } from 'node:child_process';
import { GpuBackend } from '../src/gpu/backend.js';
import { borrowDevice, findAdapter } from '../src/gpu/device.js';
import {
  generateProblem,
  type InputFile,
  type Problem,
  parseProblem,
  type SolveOptions,
  solve,
} from '../src/node/index.js';
import { nodePlatform } from '../src/node/platform.js';
import { median } from '../src/problem/averages.js';
import { Random } from '../src/problem/random.js';
import { timeIteration } from '../src/throughput/measure.js';
import { timed } from './contest.js';
import { familyPlant } from './plants.js';

async function largeProblem(problem: Problem): Promise<string> {
  const { makespan, history, lowerBound, seconds } = await solve(problem, { backend: 'cpu', timeLimit: 10 });
  return `greedy ${history[0].makespan}, result ${makespan}, bound ${lowerBound}, ${seconds.toFixed(2)} s of 10`;
}

/** A device with the default limits. */
async function onDevice(
  work: (iteration: (options: SolveOptions) => Promise<number>) => Promise<string>,
): Promise<string> {
  const adapter = await findAdapter((await nodePlatform.gpu(false)) as GPU);
  if (!adapter) throw new Error(nodePlatform.adapterAdvice);
  const device = await adapter.requestDevice();
  const backend = new GpuBackend(borrowDevice(device));
  const problem = generateProblem({ jobs: 120, machines: 12 });
  const outcome = await work((options) =>
    timeIteration(backend, { problem, options: { algorithm: 'ifacl', ...options }, seconds: 3 }),
  );
  device.destroy();
  return `${outcome}, on ${backend.adapter.name}`;
}

const largePopulation = (options: SolveOptions) =>
  onDevice(async (iteration) => `${((await iteration(options)) / 1000).toFixed(1)} s per iteration`);

const timePerPair = () =>
  onDevice(async (iteration) => {
    const nanoseconds: number[][] = [[], []];
    for (let round = 0; round < 3; round++) {
      for (const [index, population] of [1600, 16_000].entries())
        nanoseconds[index].push((1e6 * (await iteration({ population }))) / population ** 2);
    }
    return `${nanoseconds.map((values) => median(values).toFixed(1)).join(' and ')} ns`;
  });

async function loadTables(megabytes: number, shape: 'list' | 'matrix'): Promise<string> {
  const random = new Random(1);
  const machines = Array.from({ length: megabytes }, (_, machine) => `Line ${machine}`);
  const jobs = Array.from({ length: shape === 'list' ? 208 : 575 }, (_, job) => `A${100 + job}`);
  const time = () => random.between(10, 99);
  const rows = machines.map((machine) =>
    jobs
      .map((from) =>
        shape === 'list'
          ? jobs.map((to) => `${machine},${from},${to},${time()}.5\n`).join('')
          : `${machine},${from},${jobs.map(time)}\n`,
      )
      .join(''),
  );
  const files: InputFile[] = [
    { name: 'jobs.csv', content: [`Job,${machines}`, ...jobs.map((job) => `${job},${machines.map(time)}`)].join('\n') },
    {
      name: 'setups.csv',
      content: Buffer.from(`Machine,${shape === 'list' ? 'From,To,Time' : `From \\ To,${jobs}`}\n${rows.join('')}`),
    },
  ];
  return `${(files[1].content.length / 1e6).toFixed(0)} MB in ${((await timed(() => parseProblem(files))) / 1000).toFixed(2)} s`;
}

const CASES: Record<string, () => Promise<string>> = {
  'problem: 1,000 jobs, 20 machines, dense setups': () =>
    largeProblem(generateProblem({ jobs: 1000, machines: 20, kind: 'vallada' })),
  'problem: 3,000 jobs, 100 machines, 40 families': () => largeProblem(familyPlant(3000, 100, 40)),
  'problem: 10,000 jobs, 100 machines, 200 families': () => largeProblem(familyPlant(10_000, 100, 200)),
  'problem: 10,000 jobs, 1,000 machines, 200 families': () => largeProblem(familyPlant(10_000, 1000, 200)),
  'problem: 2,500 jobs, 10 machines, dense setups': () =>
    largeProblem(generateProblem({ jobs: 2500, machines: 10, kind: 'vallada' })),
  'population: 16,384, all pairs': () => largePopulation({ population: 16_384 }),
  'population: 262,144, 8 neighbours': () => largePopulation({ population: 262_144, neighbours: 8 }),
  'population: time per pair at 1,600 and 16,000': timePerPair,
  'table: list': () => loadTables(10, 'list'),
  'table: list, tenfold': () => loadTables(100, 'list'),
  'table: matrix': () => loadTables(10, 'matrix'),
  'table: matrix, tenfold': () => loadTables(100, 'matrix'),
};

const [wanted = ''] = process.argv.slice(2);
if (process.env.FIREFLY_CASE) {
  console.log(
    `${wanted}: ${await CASES[wanted]()}; peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
  );
} else {
  for (const name of Object.keys(CASES).filter((title) => title.startsWith(wanted))) {
    execFileSync(process.execPath, [...process.execArgv, process.argv[1], name], {
      stdio: 'inherit',
      env: { ...process.env, FIREFLY_CASE: '1' },
    });
  }
}
