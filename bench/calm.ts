/** How many orders change machine when one rush order joins a settled plan, and what holding them back costs. */

import { Command } from 'commander';
import { number, wholeNumber } from '../src/cli/options.js';
import { type Aim, defineProblem, type Problem, replan, solve } from '../src/node/index.js';
import { toSpec } from '../src/plant/to-spec.js';
import { median } from '../src/problem/arithmetic.js';
import { Random } from '../src/problem/random.js';
import { figureOf } from '../src/report/summary.js';
import { figure, markdownTable } from '../src/report/table.js';
import { type DatedShape, datedPlant } from './plants.js';

const { seeds, settling, timeLimit } = new Command('calm')
  .option('--seeds <n>', 'plants of each shape', wholeNumber(1, 100), 3)
  .option('--settling <seconds>', 'for the earlier plan', number, 3)
  .option('--time-limit <seconds>', 'for each replan', number, 3)
  .parse()
  .opts<{ seeds: number; settling: number; timeLimit: number }>();

const CASES: readonly [Aim, DatedShape][] = [
  ['tardiness', { jobs: 60, machines: 5, families: 6, dueAt: 0.55, spread: 0.3, shifts: true }],
  ['tardiness', { jobs: 120, machines: 4, families: 10, dueAt: 0.5, spread: 0.3, shifts: true }],
  ['tardiness', { jobs: 150, machines: 12, families: 0, dueAt: 0.4, spread: 0, releases: true }],
  ['tardiness', { jobs: 250, machines: 8, families: 15, dueAt: 0.45, spread: 0.4, releases: true, shifts: true }],
  ['makespan', { jobs: 60, machines: 5, families: 6, dueAt: 1, spread: 0.3 }],
  ['makespan', { jobs: 250, machines: 8, families: 15, dueAt: 1, spread: 0.4 }],
];

/** A copy of some order, which is due at once and counts as much as any. */
function withRushOrder(problem: Problem, seed: number): Problem {
  const spec = toSpec(problem);
  const model = spec.jobs[new Random(seed).below(spec.jobs.length)];
  return defineProblem({ ...spec, jobs: [...spec.jobs, { ...model, name: 'rush', release: 0, due: 120, weight: 5 }] });
}

async function measure(aim: Aim, shape: DatedShape, seed: number) {
  const options = { objective: aim, backend: 'cpu', timeLimit, seed } as const;
  const settled = await solve(datedPlant(shape, seed), { ...options, timeLimit: settling });
  const problem = withRushOrder(datedPlant(shape, seed), seed);
  const [calm, eager] = [
    await replan(problem, settled, options),
    await replan(problem, settled, { ...options, minGain: 0 }),
  ];
  const [moved, eagerlyMoved] = [calm, eager].map(({ changes }) => (100 * (changes?.moved.length ?? 0)) / shape.jobs);
  const [ours, best] = [figureOf(calm, aim), figureOf(eager, aim)];
  return [moved, eagerlyMoved, ours - best, best > 0 ? (100 * (ours - best)) / best : 0];
}

const rowOf = (name: string, runs: readonly number[][]) => [
  name,
  ...runs[0].map((_, column) => figure(median(runs.map((run) => run[column])), 1)),
  figure(Math.max(...runs.map(([moved]) => moved)), 1),
];

const [rows, all] = [[] as ReturnType<typeof rowOf>[], [] as number[][]];
for (const [aim, shape] of CASES) {
  const runs: number[][] = [];
  for (let seed = 1; seed <= seeds; seed++) runs.push(await measure(aim, shape, seed));
  rows.push(rowOf(`${shape.jobs} x ${shape.machines}, ${aim}`, runs));
  all.push(...runs);
}
console.log(`On the CPU: medians of ${seeds} plants each, settled in ${settling} s and replanned in ${timeLimit} s\n`);
const head = ['Orders x machines, aim', 'Moved %', 'With no price %', 'Cost', 'Cost %', 'Most moved %'];
console.log(markdownTable({ head, rows: [...rows, rowOf('All', all)] }));
