/**
 * The search and the proof with dates, on the reference data and on generated plants.
 *
 *     npm run bench:dates -- [lateness] [tardiness] [shifts] [generated] [releases] [one-release]
 */
import { readdirSync } from 'node:fs';
import { type Problem, readProblem, type SolveOptions, solve } from '../src/node/index.js';
import { maxOf, mean, median } from '../src/problem/arithmetic.js';
import { sharedInts } from '../src/problem/problem.js';
import { figure, markdownTable } from '../src/report/table.js';
import { dataPath, dataTable, largeInstances, runParts } from './data.js';
import { DATED_SHAPES, datedPlant } from './plants.js';

const SEEDS = [1, 2, 3];

const solveFile = async (path: string, options: SolveOptions) =>
  solve(await readProblem(dataPath(path)), { backend: 'cpu', ...options });

/** Only the first seed's run goes on after the best known value, for its proven gap in percent. */
async function runSeeds(problem: Problem, name: string, best: number, seeds = SEEDS) {
  const results = [];
  for (const seed of seeds) {
    const target = seed === seeds[0] ? undefined : best;
    results.push(await solve(problem, { backend: 'cpu', objective: 'tardiness', timeLimit: 10, seed, target }));
  }
  const found = results.map(({ tardiness = 0 }) => tardiness);
  const gap = found[0] > 0 ? 100 * (1 - (results[0].objectiveBound ?? 0) / found[0]) : 0;
  console.error(`${name}: ${found.join(', ')} of ${best}, proven within ${gap.toFixed(2)}%`);
  const reached = mean(found.map((value) => Number(value <= best)));
  return { name, found, gap, reached, excess: best > 0 ? 100 * (mean(found) / best - 1) : 0 };
}

async function againstBestKnown(folder: string, table: string): Promise<void> {
  const runs: Awaited<ReturnType<typeof runSeeds>>[] = [];
  for (const row of dataTable(`${folder}/${table}`)) {
    const [name, best] = Object.values(row);
    runs.push(await runSeeds(await readProblem(dataPath(`${folder}/${name}.json`)), name, Number(best)));
  }
  const setOf = (name: string) => name.replace(/_?\d.*/, '');
  const rows = [...new Set(runs.map(({ name }) => setOf(name)))].map((set) => {
    const own = runs.filter(({ name }) => setOf(name) === set);
    const excesses = own.map(({ excess }) => excess);
    const reached = `${(own.length * mean(own.map((run) => run.reached))).toFixed(1)} of ${own.length}`;
    const gap = median(own.map((run) => run.gap));
    return [set, reached, figure(mean(excesses), 3), figure(maxOf(excesses), 3), figure(gap, 2)];
  });
  console.log(markdownTable({ head: ['Set', 'At best known', 'Mean above, %', 'Worst, %', 'Proven gap, %'], rows }));
  console.log(`median proven gap: ${median(runs.map(({ gap }) => gap)).toFixed(2)}%`);
}

await runParts({
  lateness: () => againstBestKnown('lateness', 'best.csv'),
  tardiness: () => againstBestKnown('tardiness', 'optima.csv'),

  async shifts() {
    const rows = [];
    for (const file of readdirSync(dataPath('shifts')).sort(new Intl.Collator('en', { numeric: true }).compare)) {
      const problem = await readProblem(dataPath(`shifts/${file}`));
      const seeds = problem.jobCount < 500 ? Array.from({ length: 10 }, (_, index) => index + 1) : SEEDS;
      const { found } = await runSeeds(problem, file, 0, seeds);
      rows.push([file, found.join(', '), figure(process.resourceUsage().maxRSS / 1024, 0)]);
    }
    console.log(markdownTable({ head: ['Plant', 'Tardiness by seed', 'Peak memory so far, MB'], rows }));
  },

  async generated() {
    const rows = [];
    for (const problem of DATED_SHAPES.map((shape) => datedPlant(shape))) {
      const { name, found, gap } = await runSeeds(problem, problem.name ?? '', 0, [1]);
      rows.push([name, figure(found[0], 0), figure(gap, 1)]);
    }
    console.log(markdownTable({ head: ['Plant', 'Tardiness', 'Proven gap, %'], rows }));
  },

  async releases() {
    const signs: Record<string, number[]> = { yes: [], no: [] };
    for (const { instance, best_known: best, proven } of dataTable('releases/best.csv')) {
      const { makespan } = await solveFile(`releases/${instance}.json`, { timeLimit: 2 });
      console.error(`${instance}: ${makespan} of ${best}`);
      signs[proven].push(Math.sign(makespan - Number(best)));
    }
    for (const [proven, list] of Object.entries(signs)) {
      const [better, equal, worse] = [-1, 0, 1].map((sign) => list.filter((other) => other === sign).length);
      console.log(`releases, proven ${proven}: ${better} better than best known, ${equal} equal, ${worse} worse`);
    }
  },

  async 'one-release'() {
    const excesses: Record<string, number[]> = { without: [], with: [] };
    for (const { problem, best } of await largeInstances()) {
      const releases = sharedInts(problem.processing.length);
      for (let cell = 0; cell < releases.length; cell += problem.jobCount) releases[cell] = 1;
      for (const [kind, own] of Object.entries({ without: problem, with: { ...problem, releases } }))
        excesses[kind].push(100 * ((await solve(own, { backend: 'cpu', timeLimit: 1 })).makespan / best - 1));
    }
    for (const [kind, list] of Object.entries(excesses))
      console.log(`${kind} a release at time 1 for the first job: ${mean(list).toFixed(2)}% above best known`);
  },
});
