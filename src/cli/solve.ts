/** `firefly solve`: reads a problem, solves or replans it, and shows and saves the plan. */

import { type Command, Option } from 'commander';
import { readInputFile, STANDARD_STREAM, writeAtomically } from '../node/files.js';
import {
  formatResult,
  InputError,
  type PathOptions,
  type Problem,
  type Progress,
  type ReplanOptions,
  type Result,
  replan,
  type SolveOptions,
  solve,
} from '../node/index.js';
import { Names } from '../plant/names.js';
import type { Aim } from '../problem/aims.js';
import { AIMS } from '../problem/aims.js';
import { assumptionsOf, describeReading } from '../report/reading.js';
import { formatNumber, formatPercent } from '../report/style.js';
import { describeOutcome, describeProblem, describeRun } from '../report/summary.js';
import { csvOfTable } from '../report/table.js';
import { traceTable } from '../report/trace.js';
import { ALGORITHM_NAMES } from '../search/algorithms.js';
import { PARAMETERS } from '../search/parameters.js';
import { resolveOptions } from '../solver/options.js';
import { gapToBound } from '../solver/result.js';
import { loadWithPlan, nowOption, refuseSlip } from './earlier-plan.js';
import { backendOption, flagOf, loadProblem, number, repeated, splitReadOptions, takesProblem } from './options.js';
import { machineLines, type OutputFlags, planOutputs, writesPlans } from './plan-outputs.js';
import { checkOutput } from './problem-outputs.js';
import { interruptible, note, progressBar, warn } from './terminal.js';

type Flags = PathOptions &
  OutputFlags &
  Omit<ReplanOptions, 'pin' | 'trace' | 'now'> & { start?: string; now?: string; pin?: string[]; trace?: string };

/** `JOB` or `JOB=MACHINE`. A job's own name may hold the sign. */
function pinsIn(problem: Problem, texts: readonly string[] = []): ReplanOptions['pin'] {
  const jobs = Names.of('job', texts.length > 0 ? problem.jobNames : []);
  return texts.map((text) => {
    const at = text.lastIndexOf('=');
    return at < 0 || jobs.has(text) ? text : { job: text.slice(0, at), machine: text.slice(at + 1) };
  });
}

async function withProgress(aim: Aim, run: (watching: SolveOptions) => Promise<Result>): Promise<Result> {
  const bar = progressBar();
  const onProgress = (progress: Progress) => {
    const { fraction, seconds, [aim]: best } = progress;
    const bound = progress.objectiveBound ?? progress.lowerBound;
    const figures =
      best === undefined
        ? ['no feasible schedule yet']
        : [`${aim} ${formatNumber(best)}`, `gap ${formatPercent(gapToBound({ makespan: best, lowerBound: bound }))}`];
    bar.update(
      fraction,
      [...figures.toSpliced(1, 0, `bound ${formatNumber(bound)}`), `${seconds.toFixed(1)} s`].join(', '),
    );
  };
  return interruptible((signal) => run({ signal, onProgress })).finally(bar.stop);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { reading, rest } = splitReadOptions(flags);
  const { start, freeze, pin, now, minGain, output, json, format, exact, trace: traceFile, ...given } = rest;
  // Commander sets `exact` whether or not --no-exact is given.
  const options: SolveOptions = { ...given, exact: exact ? undefined : false, trace: traceFile !== undefined };
  const { objective } = resolveOptions(options, flagOf);
  for (const [name, value] of Object.entries({ freeze, now, minGain }))
    if (value !== undefined && start === undefined)
      throw new InputError(`${flagOf(name)} needs the plan to keep, as --start`);
  const { say, save } = await planOutputs(flags, path, reading);
  if (traceFile === STANDARD_STREAM) throw new InputError('--trace needs a file');
  if (traceFile !== undefined) await checkOutput(traceFile, path, reading);
  const { problem, earlier } =
    start === undefined
      ? { problem: await loadProblem(path, reading), earlier: { machines: [] } }
      : await loadWithPlan(path, reading, await readInputFile(start), now);
  if (start !== undefined) refuseSlip(problem, earlier, start);
  if (!json) say(`${problem.name}: ${describeProblem(problem)}`);

  const { trace = [], ...result } = await withProgress(objective[0], (watching) =>
    (start ?? pin) === undefined
      ? solve(problem, { ...options, ...watching })
      : replan(problem, earlier, { ...options, ...watching, freeze, now, minGain, pin: pinsIn(problem, pin) }),
  );
  warn(result.warnings);
  if (json) {
    if (result.adapter?.software) note(`note: ${result.adapter.name} is a software adapter`);
    process.stdout.write(formatResult(problem, result, 'json'));
  } else {
    say(
      `${[...assumptionsOf(problem), ...describeOutcome(result.problem ?? problem, result)].join('\n')}\n${describeRun(result)}\n${describeReading(result.problem ?? problem, [])}\n\n${machineLines(result)}`,
    );
  }
  await save(problem, result);
  if (traceFile !== undefined) await writeAtomically(traceFile, csvOfTable(traceTable(trace)));
}

export function solveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description('find a schedule with a short makespan, little lateness or few changeovers')
    .option(
      '--objective <aims>',
      `${AIMS.join(', ')}, or several with commas in order of importance; default: makespan`,
    )
    .addOption(new Option('--algorithm <name>', 'default: memetic').choices(ALGORITHM_NAMES))
    .addOption(backendOption())
    .option('--time-limit <seconds>', 'default: 9 for memetic, when no other budget is given', number)
    .option('--iterations <n>', "default: 1000 for the paper's algorithms, when no other budget is given", number)
    .option('--evaluations <n>', 'stop after evaluating this many schedules', number)
    .option('--target <figure>', 'stop once the first aim is at this or below', number)
    .option(
      '--gap <percent>',
      'stop once the plan is proven this close to the best; 0 spends the time on the proof',
      number,
    )
    .option('--stall-limit <n>', 'stop after this many iterations without improvement', number)
    .option('--seed <n>', 'default: 1', number)
    .option('--threads <n>', 'default: all cores', number)
    .option('--start <file>', 'an earlier plan: new jobs go in, vanished ones go, and the rest move only for a gain')
    .addOption(nowOption('that plan'))
    .option(
      '--min-gain <figure>',
      "what a move to another machine must gain, such as 30min or 0; default: by the jobs' times",
    )
    .option('--freeze <time>', 'keep all of that plan that starts before then, such as 120, 4h, 14:00, a date or now')
    .option(
      '--pin <job[=machine]>',
      'keep a job on its machine in that plan, or on this one; may be repeated',
      repeated,
    );
  writesPlans(command)
    .option('--json', 'print the result as JSON, and nothing else')
    .option('--trace <file>', "save the swarm's diversity and brightness in each iteration, as CSV");
  takesProblem(command).optionsGroup('Algorithm parameters:');
  for (const [name, range] of Object.entries(PARAMETERS)) {
    if (name === 'exact') command.option('--no-exact', 'do not solve small problems, nor close small gaps, exactly');
    else if ('formulaOf' in range) command.option(`${flagOf(name)} <formula>`, range.meaning);
    else if ('choices' in range)
      command.addOption(new Option(`${flagOf(name)} <name>`, range.meaning).choices(range.choices.map(String)));
    else command.option(`${flagOf(name)} <n>`, range.meaning, number);
  }
  command.action(run);
}
