import { type Command, InvalidArgumentError, Option } from 'commander';
import { DECIMAL_MARKS } from '../formats/tables/times.js';
import { type PathOptions, type Problem, readProblem } from '../node/index.js';
import { TIME_UNITS } from '../problem/problem.js';
import { BACKEND_NAMES } from '../solver/options.js';
import { warn } from './terminal.js';

export const flagOf = (name: string) => `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

export function number(text: string): number {
  if (!/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) throw new InvalidArgumentError('It is not a number.');
  return Number(text);
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

export const backendOption = () =>
  new Option('--backend <name>', 'auto adds a hardware GPU where there is one').choices(BACKEND_NAMES);

/** Adds the problem argument, and the options for reading it. */
export function takesProblem(command: Command): Command {
  return command
    .argument('<file>', 'a benchmark file, problem JSON, workbook, jobs table or folder of tables')
    .optionsGroup('Reading tables:')
    .option('--setups <file>', 'the setups table; repeat it for one per machine', repeated)
    .option('--machines <file>', 'the machines table')
    .option('--default-setup <time>', 'the time of changeovers that the setups leave out', number)
    .addOption(new Option('--time-unit <unit>', 'the unit of plain numbers and of the result').choices(TIME_UNITS))
    .addOption(new Option('--decimal <mark>', 'settles numbers such as 1,234').choices(DECIMAL_MARKS))
    .optionsGroup('Options:');
}

export function splitReadOptions<Options extends PathOptions>(options: Options) {
  const { setups, machines, defaultSetup, timeUnit, decimal, ...rest } = options;
  return { reading: { setups, machines, defaultSetup, timeUnit, decimal }, rest };
}

export async function loadProblem(path: string, options: PathOptions): Promise<Problem> {
  const problem = await readProblem(path, splitReadOptions(options).reading);
  warn(problem.warnings);
  return problem;
}
