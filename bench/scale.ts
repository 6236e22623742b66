/** Time and memory at large sizes. Each case runs in a process of its own, so that its peak memory is its own. */
import { execFileSync } from 'node:child_process';
import {
  generateProblem,
  type InputFile,
  type Problem,
  type Progress,
  parseProblem,
  type SolveOptions,
  solve,
} from '../src/node/index.js';
import { messageOf } from '../src/problem/errors.js';
import { Random } from '../src/problem/random.js';
import { timed } from './contest.js';
import { familyPlant } from './plants.js';

async function largeProblem(problem: Problem): Promise<string> {
  const { makespan, history, lowerBound, seconds } = await solve(problem, { backend: 'cpu', timeLimit: 10 });
  return `greedy ${history[0].makespan}, result ${makespan}, bound ${lowerBound}, ${seconds.toFixed(2)} s of 10`;
}

async function largePopulation(options: SolveOptions): Promise<string> {
  const times: number[] = [];
  const onProgress = ({ seconds }: Progress) => times.push(seconds);
  const problem = generateProblem({ jobs: 120, machines: 12 });
  const { adapter } = await solve(problem, { algorithm: 'ifacl', iterations: 2, onProgress, ...options });
  return `${((times[2] - times[0]) / 2).toFixed(1)} s per iteration${adapter ? `, on ${adapter.name}` : ''}`;
}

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
  'population: 1,048,576 on cpu': () => largePopulation({ population: 2 ** 20, backend: 'cpu' }),
  'population: 1,048,576 on webgpu': () => largePopulation({ population: 2 ** 20, backend: 'webgpu' }).catch(messageOf),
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
