/** The flags that several commands share, above all those for reading a problem. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type PathOptions, type Problem, readProblem } from '../node/index.js';
import { BACKEND_NAMES } from '../solver/options.js';
import { COLUMN_CHOICES, CORRECTION_RANGES, valuesIn } from '../table-reader/mapping/corrections.js';
import { ROLES } from '../table-reader/mapping/mapping.js';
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

const list = (text: string, earlier: string[] = []) => [...earlier, ...valuesIn(text)];

function assignment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('It must read NAME=MEANING.');
  return { ...earlier, [text.slice(0, at).trim()]: text.slice(at + 1).trim() };
}

/** The values of a heading add up when it is given again. */
function values(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [[heading, more]] = Object.entries(assignment(text));
  return { ...earlier, [heading]: Object.hasOwn(earlier, heading) ? `${earlier[heading]},${more}` : more };
}

const READ_OPTIONS = [
  new Option('--setups <file>', 'the setups table; repeat it for one per machine or attribute').argParser(repeated),
  new Option('--machines <file>', 'the machines table'),
  new Option('--products <file>', 'a table of products with their times or families').argParser(repeated),
  new Option('--shifts <file>', 'a table of working time: weekly, daily or by date').argParser(repeated),
  new Option('--downtime <file>', 'a table of stops, such as downtime, holidays or breaks').argParser(repeated),
  new Option('--orders <file>', 'further orders: a row adds one, or updates the one of its name').argParser(repeated),
  new Option('--start-date <date>', 'when the plan starts, such as "2026-03-02 06:00", or now'),
  new Option('--time-zone <name>', "of the dates, such as Europe/Berlin; default: this computer's"),
  new Option('--setup-needs-job', "a job's setup waits for its release too"),
  new Option('--mapping <file>', 'how to read the tables, as saved by inspect'),
  new Option(
    '--default-setup <time>',
    'the time of changeovers that the setups leave out, such as 30 or 30min',
  ).argParser((text) => (/^[-+.\d]+(e[+-]?\d+)?$/i.test(text) ? number(text) : text)),
  ...(
    [
      ['timeUnit', 'the unit of plain numbers and of the result'],
      ['setupUnit', 'the unit of plain numbers in the setups'],
      ['rateUnit', 'what rates without a unit are per'],
      ['timesOfDay', 'settles times of day such as 13.5'],
      ['undated', 'when a stop holds that has only times of day'],
      ['decimal', 'settles numbers such as 1,234'],
      ['dateOrder', 'settles dates such as 02/03/2026'],
      ['priority', 'weighs lateness by the Priority column: which number matters most'],
      ['zero', 'what a time of 0 means'],
      ['diagonal', 'what an x from a family to itself means'],
      ['hidden', 'whether hidden rows, columns and sheets count'],
      ['combine', 'how the changeovers of several attributes or tables make one'],
      ['timesAre', 'what the numbers in the columns of times are'],
      ['jobsRun', 'which way the jobs run'],
    ] as const
  ).map(([name, meaning]) => new Option(`${flagOf(name)} <name>`, meaning).choices(CORRECTION_RANGES[name].choices)),
  new Option('--machine-columns <headings>', 'the columns that are machines, with commas').argParser(list),
  new Option('--machine-count <n>', 'this many like machines, where no table names any').argParser(number),
  new Option('--column <heading=meaning>', `may be repeated; meanings: ${COLUMN_CHOICES.join(', ')}`).argParser(
    assignment,
  ),
  new Option('--table <name=role>', `may be repeated; roles: ${ROLES.join(', ')}, ignore`).argParser(assignment),
  new Option('--setups-for <table=machine>', 'the machine that a table of setups is for, or *').argParser(assignment),
  new Option('--only <heading=values>', 'only rows with these values count; with commas').argParser(values),
  new Option('--without <heading=values>', 'rows with these values do not count').argParser(values),
  new Option('--word <heading:word=value>', 'what a word stands for, such as Priority:High=3').argParser(assignment),
  new Option('--encoding <name>', 'of text that is not Unicode, such as windows-1251, shift_jis or euc-kr'),
  new Option('--fill-down <headings>', 'columns in which an empty cell repeats the one above').argParser(list),
  new Option('--skip-rows <names>', 'jobs, machines or other rows to leave out; * stands for any text').argParser(list),
  new Option('--keep-rows <names>', 'rows that are jobs, though they look like totals').argParser(list),
];

/** Adds the problem argument, and the options for reading it. */
export function takesProblem(command: Command): Command {
  command.argument(
    '<file>',
    'a benchmark file, problem JSON, workbook, jobs table or folder of tables; - for standard input',
  );
  command.optionsGroup('Reading tables:');
  for (const option of READ_OPTIONS) command.addOption(option);
  return command.optionsGroup('Options:');
}

/** Flags that take one entry at a time, and the options that hold them all. */
const PLURALS: Record<string, string> = { column: 'columns', table: 'tables', word: 'words' };

export function splitReadOptions<Options extends PathOptions>(options: Options) {
  const names = [...READ_OPTIONS.map((option) => option.attributeName()), ...Object.values(PLURALS)];
  const entries = Object.entries(options);
  const reading = entries
    .filter(([name]) => names.includes(name))
    .map(([name, value]) => [PLURALS[name] ?? name, value]);
  return {
    reading: Object.fromEntries(reading) as PathOptions,
    rest: Object.fromEntries(entries.filter(([name]) => !names.includes(name))) as Omit<Options, keyof PathOptions>,
  };
}

export async function loadProblem(path: string, options: PathOptions): Promise<Problem> {
  const problem = await readProblem(path, splitReadOptions(options).reading);
  warn(problem.warnings);
  return problem;
}
