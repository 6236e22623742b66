/**
 * The search with dates, on the reference data.
 *
 *     npm run bench:dates -- [tardiness] [releases] [shifts]
 */
import { readdirSync } from 'node:fs';
import { readProblem, type SolveOptions, solve } from '../src/node/index.js';
import { figure, markdownTable } from '../src/report/table.js';
import { dataPath, dataTable, runParts } from './data.js';

const solveFile = async (path: string, options: SolveOptions) =>
  solve(await readProblem(dataPath(path)), { backend: 'cpu', ...options });

await runParts({
  async tardiness() {
    const totals = { optimal: 0, instances: 0, found: 0, optimum: 0 };
    for (const { instance, optimum } of dataTable('tardiness/optima.csv')) {
      const { tardiness = 0 } = await solveFile(`tardiness/${instance}.json`, {
        objective: 'tardiness',
        timeLimit: 10,
      });
      console.error(`${instance}: ${tardiness} of ${optimum}`);
      totals.instances++;
      totals.optimal += Number(tardiness === Number(optimum));
      totals.found += tardiness;
      totals.optimum += Number(optimum);
    }
    const excess = (100 * (totals.found / totals.optimum - 1)).toFixed(3);
    console.log(
      `tardiness: ${totals.optimal} of ${totals.instances} at the optimum; the sum is ${excess}% above theirs`,
    );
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

  async shifts() {
    const rows = [];
    for (const file of readdirSync(dataPath('shifts')).sort(new Intl.Collator('en', { numeric: true }).compare)) {
      const { tardiness, seconds } = await solveFile(`shifts/${file}`, { objective: 'tardiness', timeLimit: 10 });
      rows.push([file, figure(tardiness, 0), figure(seconds, 1), figure(process.resourceUsage().maxRSS / 1024, 0)]);
    }
    console.log(markdownTable({ head: ['Plant', 'Tardiness', 'Seconds', 'Peak memory so far, MB'], rows }));
  },
});
