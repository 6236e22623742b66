import { type Command, Option } from 'commander';
import { fileExtension } from '../formats/text.js';
import { STANDARD_STREAM, writeAtomically } from '../node/files.js';
import {
  formatResult,
  InputError,
  type PathOptions,
  type Problem,
  type Progress,
  type Result,
  type ResultFormat,
  ScheduleError,
  type SolveOptions,
  solve,
} from '../node/index.js';
import { AIMS } from '../problem/aims.js';
import { RESULT_FORMATS } from '../report/format-result.js';
import { describeReading } from '../report/reading.js';
import { formatNumber, formatPercent } from '../report/style.js';
import { describeOutcome, describeProblem, describeRun } from '../report/summary.js';
import { ALGORITHM_NAMES } from '../search/algorithms.js';
import { PARAMETERS } from '../search/parameters.js';
import { resolveOptions } from '../solver/options.js';
import { gapToBound } from '../solver/result.js';
import { backendOption, flagOf, loadProblem, number, repeated, splitReadOptions, takesProblem } from './options.js';
import { checkOutput } from './outputs.js';
import { loadPlan, machineLines } from './plans.js';
import { interruptible, note, progressBar, sayBeside, warn } from './terminal.js';

type Flags = PathOptions &
  Omit<SolveOptions, 'start'> & { start?: string; output?: string[]; json?: boolean; format?: ResultFormat };

function resultFormatOf(path: string, onStandardOutput: ResultFormat): ResultFormat {
  if (path === STANDARD_STREAM) return onStandardOutput;
  const extension = fileExtension(path).slice(1);
  const format = extension === 'txt' ? 'sol' : RESULT_FORMATS.find((name) => name === extension);
  if (format) return format;
  throw new InputError(
    `the extension must be one of ${[...RESULT_FORMATS, 'txt'].map((name) => `.${name}`).join(', ')}`,
    { file: path },
  );
}

async function loadStart(problem: Problem, path: string) {
  try {
    return (await loadPlan(problem, path)).schedule;
  } catch (error) {
    throw error instanceof ScheduleError ? new InputError(error.message) : error;
  }
}

async function solveWithProgress(problem: Problem, options: SolveOptions): Promise<Result> {
  const bar = progressBar();
  const onProgress = ({ fraction, makespan, tardiness, lowerBound, seconds }: Progress) => {
    const best = makespan === undefined ? 'no feasible schedule yet' : `makespan ${formatNumber(makespan)}`;
    const late = tardiness === undefined ? '' : `, tardiness ${formatNumber(tardiness)}`;
    const gap = makespan === undefined ? '' : `, gap ${formatPercent(gapToBound({ makespan, lowerBound }))}`;
    bar.update(fraction, `${best}, bound ${formatNumber(lowerBound)}${gap}${late}, ${seconds.toFixed(1)} s`);
  };
  return interruptible((signal) => solve(problem, { ...options, signal, onProgress })).finally(bar.stop);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { reading, rest } = splitReadOptions(flags);
  const { start, output = [], json, format = 'csv', exact, ...given } = rest;
  // Commander sets `exact` whether or not --no-exact is given.
  const options: SolveOptions = { ...given, exact: exact ? undefined : false };
  resolveOptions(options, flagOf);
  const formats = output.map((file) => resultFormatOf(file, format));
  if (json && output.includes(STANDARD_STREAM))
    throw new InputError('--json and --output - cannot both have standard output');
  const say = sayBeside(...output);
  for (const file of output) await checkOutput(file, path, reading);
  const problem = await loadProblem(path, reading);
  if (!json) say(`${problem.name}: ${describeProblem(problem)}`);

  const result = await solveWithProgress(problem, {
    ...options,
    start: start === undefined ? undefined : await loadStart(problem, start),
  });
  warn(result.warnings);
  if (json) {
    if (result.adapter?.software) note(`note: ${result.adapter.name} is a software adapter`);
    process.stdout.write(formatResult(problem, result, 'json'));
  } else {
    say(
      `${describeOutcome(problem, result).join('\n')}\n${describeRun(result)}\n${describeReading(problem)}\n\n${machineLines(result)}`,
    );
  }
  // One output that fails must not cost the others.
  const failures: unknown[] = [];
  for (const [index, file] of output.entries()) {
    await writeAtomically(file, formatResult(problem, result, formats[index])).catch((error) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
  if (output.length > 0 && !json) say(`\nSaved ${output.join(', ')}`);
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
    .option('--start <file>', 'a plan to start from; the result is never worse')
    .option('-o, --output <file>', 'save as .json, .csv, .xlsx, .sol, .txt, .svg or .html; may be repeated', repeated)
    .addOption(
      new Option('--format <name>', 'of --output -, which is standard output; default: csv').choices(RESULT_FORMATS),
    )
    .option('--json', 'print the result as JSON, and nothing else');
  takesProblem(command).optionsGroup('Algorithm parameters:');
  for (const [name, range] of Object.entries(PARAMETERS)) {
    if (name === 'exact') command.option('--no-exact', 'do not solve small problems, nor close small gaps, exactly');
    else if ('choices' in range)
      command.addOption(new Option(`${flagOf(name)} <name>`, range.meaning).choices(range.choices.map(String)));
    else command.option(`${flagOf(name)} <n>`, range.meaning, number);
  }
  command.action(run);
}
