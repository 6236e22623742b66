/** What a user says of the tables. Each is also a flag, and the answer to a question. */
import Papa from 'papaparse';
import { InputError } from '../../problem/errors.js';
import { LIMITS, TIME_UNITS, type TimeUnit } from '../../problem/problem.js';
import { checkRange, type Range } from '../../problem/ranges.js';
import { checkEncoding } from '../../text/decoding.js';
import { DECIMAL_MARKS, type DecimalMark } from '../cells/times.js';
import {
  ALL_MEANINGS,
  CHOICES,
  type Choice,
  MAPPING_LABEL,
  type Mapping,
  type Meaning,
  ROLES,
  type Role,
} from './mapping.js';

/** The reason for whatever the user has decided. */
export const GIVEN = 'you said so';

/** `machine-time` is a machine's own column of times. */
export type ColumnChoice = Meaning | 'machine-time';
export const COLUMN_CHOICES: readonly ColumnChoice[] = [...ALL_MEANINGS, 'machine-time'];

export interface Corrections {
  /** The time of every changeover that the setups leave out: a number, or a time such as `30min`. */
  defaultSetup?: number | string;
  /** The unit of plain numbers, and of the result. */
  timeUnit?: TimeUnit;
  /** The unit of plain numbers in the setups. */
  setupUnit?: TimeUnit;
  /** What rates without a unit are per. */
  rateUnit?: TimeUnit;
  /** Of text files that are not Unicode, such as `windows-1251`. */
  encoding?: string;
  /** Settles numbers such as 1,234. */
  decimal?: DecimalMark;
  /** What a time of 0 means. */
  zero?: Choice<'zero'>;
  /** What an x from a family to itself means. */
  diagonal?: Choice<'diagonal'>;
  /** Whether hidden rows, columns and sheets count. */
  hidden?: Choice<'hidden'>;
  /** How the changeovers of several attributes make one. */
  combine?: Choice<'combine'>;
  /** When the plan starts: a date and time, or `now`. */
  startDate?: string;
  /** @internal When the plan starts, if neither this nor the tables have a date for it. */
  defaultStart?: string;
  /** Of dates that name none, such as `Europe/Berlin`. Default: this computer's. */
  timeZone?: string;
  /** Settles dates such as 02/03/2026. */
  dateOrder?: Choice<'dateOrder'>;
  /** Settles times of day such as 13.5. */
  timesOfDay?: Choice<'timesOfDay'>;
  /** When a stop holds that has only times of day. */
  undated?: Choice<'undated'>;
  /** Makes the Priority column weigh lateness, and says which of its numbers matters most. */
  priority?: Choice<'priority'>;
  /** A job's setup waits for its release too. */
  setupNeedsJob?: boolean;
  /** What the numbers in the columns of times are. */
  timesAre?: 'per-job' | 'per-piece' | 'rates';
  /** Which way the jobs run. */
  jobsRun?: 'down' | 'across';
  /** The headings of all the machines' columns. */
  machineColumns?: readonly string[];
  /** This many like machines, where no table names any. */
  machineCount?: number;
  /** Meanings by heading. A heading that several tables have may be written as `setups.Time`. */
  columns?: Readonly<Record<string, ColumnChoice>>;
  /** Roles by the name of a sheet or file. */
  tables?: Readonly<Record<string, Role | 'ignore'>>;
  /** Headings of columns in which an empty cell repeats the one above. */
  fillDown?: readonly string[];
  /** The machine that each table of setups is for, by the table's name. `*` is all. */
  setupsFor?: Readonly<Record<string, string>>;
  /** By heading: the values, with commas, of the only rows that count; and of those that do not. */
  only?: Readonly<Record<string, string>>;
  without?: Readonly<Record<string, string>>;
  /** What words stand for, by `HEADING:WORD`. */
  words?: Readonly<Record<string, string>>;
  /** Names of jobs or machines to leave out, and of rows that are neither. `*` stands for any text. */
  skipRows?: readonly string[];
  /** Names of rows that are jobs, though they look like totals. */
  keepRows?: readonly string[];
}

export const CORRECTION_RANGES = {
  timeUnit: { choices: TIME_UNITS },
  setupUnit: { choices: TIME_UNITS },
  rateUnit: { choices: TIME_UNITS },
  timesOfDay: { choices: CHOICES.timesOfDay },
  undated: { choices: CHOICES.undated },
  decimal: { choices: DECIMAL_MARKS },
  zero: { choices: CHOICES.zero },
  diagonal: { choices: CHOICES.diagonal },
  hidden: { choices: CHOICES.hidden },
  combine: { choices: CHOICES.combine },
  dateOrder: { choices: CHOICES.dateOrder },
  priority: { choices: CHOICES.priority },
  setupNeedsJob: { choices: [true, false] },
  timesAre: { choices: ['per-job', 'per-piece', 'rates'] },
  jobsRun: { choices: ['down', 'across'] },
  machineCount: { least: 1, most: LIMITS.machines, whole: true },
} satisfies Partial<Record<keyof Corrections, Range>>;

/** These say how to infer a mapping, and so cannot go with one. */
const FOR_INFERENCE = [
  'setupUnit',
  'rateUnit',
  'setupsFor',
  'timesAre',
  'priority',
  'jobsRun',
  'machineColumns',
  'machineCount',
  'columns',
  'tables',
  'fillDown',
  'keepRows',
] as const;

export const isForInference = (name: string) => (FOR_INFERENCE as readonly string[]).includes(name);

const spaced = (name: string, gap: string) => name.replace(/[A-Z]/g, (capital) => gap + capital.toLowerCase());

export function checkCorrections(corrections: Corrections): void {
  const { defaultSetup, columns = {}, tables = {} } = corrections;
  if (defaultSetup !== undefined && typeof defaultSetup !== 'string')
    checkRange('the default setup', defaultSetup, { least: 0, most: 1e15 });
  for (const [name, range] of Object.entries(CORRECTION_RANGES)) {
    const value = corrections[name as keyof Corrections];
    if (value !== undefined) checkRange(`the ${spaced(name, ' ')}`, value, range);
  }
  if (corrections.encoding !== undefined) checkEncoding(corrections.encoding);
  if (corrections.priority === undefined && Object.values(columns).includes('priority'))
    throw new InputError('say which priority matters most: --priority highest or --priority lowest');
  for (const [heading, is] of Object.entries(columns))
    checkRange(`the meaning of ${heading}`, is, { choices: COLUMN_CHOICES });
  for (const [name, role] of Object.entries(tables))
    checkRange(`the role of ${name}`, role, { choices: [...ROLES, 'ignore'] });
}

/** The items of an option's list. One that holds a comma goes in quotes, as in CSV. */
export const valuesIn = (list: string) =>
  Papa.parse<string[]>(list, { delimiter: ',' })
    .data.flat()
    .map((value) => value.trim());

/** As typed in a shell. */
export function flagsFor(corrections: Corrections): string {
  const word = (text: string) => (/^[\p{L}\p{N}_.,=:-]+$/u.test(text) ? text : `"${text.replace(/["\\$`]/g, '\\$&')}"`);
  const flags = Object.entries(corrections).flatMap(([name, value]: [string, unknown]) => {
    const flag = `--${spaced(name, '-')}`;
    if (Array.isArray(value)) return [`${flag} ${word(Papa.unparse([value]))}`];
    if (typeof value !== 'object' || value === null) return [`${flag} ${word(String(value))}`];
    return Object.entries(value).map(([key, choice]) => `${flag.replace(/s$/, '')} ${word(`${key}=${choice}`)}`);
  });
  return flags.join(' ');
}

/** Later lists and meanings add to earlier ones. */
export function withCorrections(earlier: Corrections, more: Corrections): Corrections {
  const lists = (['skipRows', 'keepRows', 'fillDown'] as const).flatMap((list) =>
    more[list] ? [[list, [...(earlier[list] ?? []), ...more[list]]]] : [],
  );
  const maps = (['columns', 'tables', 'setupsFor', 'only', 'without', 'words'] as const).flatMap((map) =>
    more[map] ? [[map, { ...earlier[map], ...more[map] }]] : [],
  );
  return { ...earlier, ...more, ...Object.fromEntries([...lists, ...maps]) };
}

/** Lays over a mapping the corrections that need neither inference nor the rows. */
export function corrected(mapping: Mapping, corrections: Corrections): Mapping {
  const { timeUnit, decimal, defaultSetup, combine, zero, diagonal, hidden } = corrections;
  return {
    ...mapping,
    ...MAPPING_LABEL,
    unit: timeUnit ?? mapping.unit,
    decimal: decimal ?? mapping.decimal,
    defaultSetup: defaultSetup ?? mapping.defaultSetup,
    combine: combine ?? mapping.combine,
    start: corrections.startDate ?? mapping.start,
    timeZone: corrections.timeZone ?? mapping.timeZone,
    dateOrder: corrections.dateOrder ?? mapping.dateOrder,
    timesOfDay: corrections.timesOfDay ?? mapping.timesOfDay,
    undated: corrections.undated ?? mapping.undated,
    encoding: corrections.encoding ?? mapping.encoding,
    setupNeedsJob: corrections.setupNeedsJob ?? mapping.setupNeedsJob,
    tables: mapping.tables.map((table) => ({
      ...table,
      ...(table.role === 'setups' ? diagonal && { diagonal } : hidden && { hidden }),
      ...(zero && (table.role === 'jobs' || table.role === 'products') && { zero }),
    })),
  };
}

export const besideMapping = (corrections: Corrections): Corrections => ({
  ...corrections,
  ...Object.fromEntries(FOR_INFERENCE.map((name) => [name, undefined])),
});

export function refuseBesideMapping(corrections: Corrections): void {
  const name = FOR_INFERENCE.find((key) => corrections[key] !== undefined);
  if (name)
    throw new InputError(
      `${flagsFor({ [name]: corrections[name] })} cannot go with a mapping; edit the mapping instead`,
    );
}

/** These name rows, columns or tables, or say what columns hold. */
const FOR_TABLES = [...FOR_INFERENCE, 'skipRows', 'only', 'without', 'words'] as const;

export const besideNoTables = (corrections: Corrections): Corrections => ({
  ...corrections,
  ...Object.fromEntries(FOR_TABLES.map((name) => [name, undefined])),
});

export function refuseWithoutTables(corrections: Corrections, file: string): void {
  const name = FOR_TABLES.find((key) => corrections[key] !== undefined);
  if (name)
    throw new InputError(`${flagsFor({ [name]: corrections[name] })} is for tables, and this is not one`, { file });
}
