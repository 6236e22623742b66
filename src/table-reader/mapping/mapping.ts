/** The mapping format: plain data that says how to read a set of tables. */
import * as v from 'valibot';
import { InputError, type Place, quote } from '../../problem/errors.js';
import { TIME_UNITS, type TimeUnit } from '../../problem/problem.js';
import { checkFormat, formatJson, parseJson, validate } from '../../text/json.js';
import { DATE_ORDERS } from '../cells/dates.js';
import type { Layout } from '../cells/frame.js';
import { DECIMAL_MARKS, type DecimalMark } from '../cells/times.js';

export const MAPPING_LABEL = { format: 'firefly-mapping', version: 2 } as const;

const OF_WORK = [
  'family',
  'attribute',
  'machine',
  'can-run',
  'time',
  'rate',
  'setup',
  'family-setup',
  'unit',
  'step',
  'keep',
  'note',
] as const;
export const OF_PROGRESS = ['status', 'running-on', 'done', 'remaining'] as const;
const OF_PERIODS = ['machine', 'date', 'days', 'from', 'to', 'time', 'hours', 'kind', 'keep', 'note'] as const;

/** What a column may mean, by the role of its table. `docs/mappings.md` explains each. */
export const MEANINGS = {
  jobs: ['job', 'product', 'quantity', 'release', 'due', 'weight', 'priority', ...OF_PROGRESS, ...OF_WORK],
  products: ['job', 'product', ...OF_WORK],
  machines: [
    'machine',
    'group',
    'ready',
    'start',
    'current',
    'speed',
    'efficiency',
    'rate',
    'setup',
    'family-setup',
    'can-make',
    'cannot-make',
    'keep',
    'note',
  ],
  setups: ['machine', 'attribute', 'from', 'to', 'time', 'unit', 'keep', 'note'],
  downtime: OF_PERIODS,
  shifts: OF_PERIODS,
} as const;

export type Role = keyof typeof MEANINGS;
export type Meaning = (typeof MEANINGS)[Role][number];
export const ROLES = Object.keys(MEANINGS) as Role[];
export const isCalendar = (role?: string): role is 'downtime' | 'shifts' => role === 'downtime' || role === 'shifts';
export const ALL_MEANINGS = [...new Set(Object.values(MEANINGS).flat())];

export const CHOICES = {
  zero: ['time', 'barred'],
  x: ['barred', 'allowed'],
  empty: ['barred', 'allowed', 'missing'],
  diagonal: ['zero', 'forbidden'],
  hidden: ['skip', 'read'],
  combine: ['sum', 'longest'],
  priority: ['highest', 'lowest'],
  dateOrder: DATE_ORDERS,
  timesOfDay: ['decimal', 'h.mm', 'day-share'],
  undated: ['daily', 'first-day'],
} as const;
export type Choice<Name extends keyof typeof CHOICES> = (typeof CHOICES)[Name][number];

export interface ColumnMapping {
  /** Found by this, with the heading `under` which it stands if that is needed. */
  heading?: string;
  under?: string;
  /** Its letter, where no heading tells it apart. */
  column?: string;
  is: Meaning;
  /** The one machine that it is for. */
  machine?: string;
  /** Of plain numbers; for a rate, what it is per. Default: the mapping's. */
  unit?: TimeUnit;
  /** The time is for this many pieces. With 100, a speed or an efficiency is in percent. */
  per?: number;
  clock?: 'h:mm' | 'mm:ss';
  /** For `current`, `can-make` and `cannot-make`: the heading of the jobs' column whose values it holds. */
  attribute?: string;
  /** Its numbers are a workbook's dates that have lost their format. */
  serial?: boolean;
  /** For `priority`: the number that matters most. */
  first?: Choice<'priority'>;
  /** For `hours`: its weekdays, such as `Mon-Fri`, unless a column gives them. For `days`: those that its marks are for. */
  days?: string;
  /** An empty cell repeats the one above. */
  fillDown?: boolean;
  /** What its cells stand for, such as `{ "High": 3 }`. `*` is any other text. */
  words?: Record<string, string | number>;
  why?: string;
}

export interface TableMapping extends Partial<Layout> {
  role: Role;
  /** Looked for by these first, and then by its headings. */
  file?: string;
  sheet?: string;
  /** The header follows the row that starts with this text. An empty text stands for an empty row. */
  below?: string;
  columns: ColumnMapping[];
  /** For setups: the other columns are names, and their cells are times. One without names has those of the jobs, or these. */
  matrix?: Pick<ColumnMapping, 'unit' | 'clock' | 'why'> & { top: 'to' | 'from'; names?: 'jobs' | string[] };
  /** For setups: tables of different parts are combined, as those of attributes are. */
  part?: string;
  /** For setups: `family`, `job`, or the heading of an attribute. */
  by?: string;
  /** For setups: the one machine that they are for. */
  machine?: string;
  /** Rows to pass over, by their name or else their first cell. `*` stands for any text. */
  skip?: string[];
  /** What these cells mean. Where `zero`, `diagonal` or `hidden` matters and is not given, reading stops and asks. */
  zero?: Choice<'zero'>;
  x?: Choice<'x'>;
  empty?: Choice<'empty'>;
  diagonal?: Choice<'diagonal'>;
  hidden?: Choice<'hidden'>;
  why?: string;
}

/** How to read a set of tables. It is plain data, and may be saved as JSON. */
export interface Mapping {
  format: typeof MAPPING_LABEL.format;
  version: 1 | 2;
  /** What inference could not decide. A mapping that still has any is not applied. */
  questions?: string[];
  /** Of the problem and its plans. */
  unit?: TimeUnit;
  decimal?: DecimalMark;
  /** A number, or a time with its unit. */
  defaultSetup?: number | string;
  /** The machines, where no table names them. */
  machines?: string[];
  /** How the changeovers of several attributes make one. Default `sum`. */
  combine?: Choice<'combine'>;
  /** A date and time, or `now`. Default: that in a `start` column, or the earliest ready date, or the earliest release. */
  start?: string;
  /** Of dates that name none. Default: this computer's. */
  timeZone?: string;
  dateOrder?: Choice<'dateOrder'>;
  /** How a time of day such as 13.5 is meant, and a stop that has only times of day. Where these matter, reading asks. */
  timesOfDay?: Choice<'timesOfDay'>;
  undated?: Choice<'undated'>;
  /** Of text files that are not Unicode. */
  encoding?: string;
  /** A job's setup waits for its release too. */
  setupNeedsJob?: boolean;
  tables: TableMapping[];
}

const text = v.optional(v.string());
const texts = v.optional(v.array(v.string()));
const among = <const Options extends readonly (string | number)[]>(options: Options) => v.optional(v.picklist(options));
const measure = { unit: among(TIME_UNITS), clock: among(['h:mm', 'mm:ss']), why: text };

/** `schema/mapping.schema.json` is made from this. */
export const mappingSchema = v.strictObject({
  $schema: text,
  format: v.literal(MAPPING_LABEL.format),
  version: v.picklist([1, 2]),
  questions: texts,
  unit: measure.unit,
  decimal: among(DECIMAL_MARKS),
  defaultSetup: v.optional(v.union([v.pipe(v.number(), v.minValue(0), v.maxValue(1e15)), v.string()])),
  machines: texts,
  combine: among(CHOICES.combine),
  start: text,
  timeZone: text,
  dateOrder: among(CHOICES.dateOrder),
  timesOfDay: among(CHOICES.timesOfDay),
  undated: among(CHOICES.undated),
  encoding: text,
  setupNeedsJob: v.optional(v.boolean()),
  tables: v.array(
    v.strictObject({
      role: v.picklist(ROLES),
      file: text,
      sheet: text,
      why: text,
      header: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
      headerRows: among([1, 2]),
      range: v.optional(v.pipe(v.string(), v.regex(/^[A-Z]{1,3}:[A-Z]{1,3}$/))),
      below: text,
      before: text,
      across: v.optional(v.boolean()),
      matrix: v.optional(
        v.strictObject({
          top: v.picklist(['to', 'from']),
          names: v.optional(v.union([v.literal('jobs'), v.array(v.string())])),
          ...measure,
        }),
      ),
      part: text,
      by: text,
      machine: text,
      skip: texts,
      zero: among(CHOICES.zero),
      x: among(CHOICES.x),
      empty: among(CHOICES.empty),
      diagonal: among(CHOICES.diagonal),
      hidden: among(CHOICES.hidden),
      columns: v.array(
        v.strictObject({
          heading: text,
          under: text,
          column: v.optional(v.pipe(v.string(), v.regex(/^[A-Z]{1,3}$/))),
          is: v.picklist(ALL_MEANINGS),
          machine: text,
          per: v.optional(v.pipe(v.number(), v.minValue(1e-9))),
          attribute: text,
          first: among(CHOICES.priority),
          days: text,
          serial: v.optional(v.boolean()),
          fillDown: v.optional(v.boolean()),
          words: v.optional(v.record(v.string(), v.union([v.string(), v.number()]))),
          ...measure,
        }),
      ),
    }),
  ),
});

/** A table has at most one column of each of these for a machine, and one for all machines. */
export const REPEATABLE: readonly Meaning[] = [
  'note',
  'attribute',
  'group',
  'current',
  'hours',
  'days',
  'keep',
  'can-make',
  'cannot-make',
];

function checkTable({ role, columns, matrix }: TableMapping, at: (path: string) => Place): void {
  const seen = new Set<string>();
  const has = (...meanings: Meaning[]) => columns.some(({ is }) => meanings.includes(is));
  for (const [index, { is, heading, column, machine, first }] of columns.entries()) {
    const refuse = (reason: string) => new InputError(reason, at(`columns[${index}]`));
    if (!(MEANINGS[role] as readonly Meaning[]).includes(is))
      throw refuse(`a ${role} table has no ${is} column, only ${MEANINGS[role].join(', ')}`);
    if (heading === undefined && column === undefined) throw refuse('the column needs a heading or a letter');
    if (is === 'can-run' && machine === undefined && !has('machine'))
      throw refuse('a can-run column needs its machine, or a machine column');
    if (is === 'priority' && !first) throw refuse('a priority column needs "first": "highest" or "lowest"');
    const key = JSON.stringify([
      is === 'rate' ? 'time' : is === 'priority' ? 'weight' : is.replace('family-', ''),
      machine,
    ]);
    if (seen.has(key) && !REPEATABLE.includes(is))
      throw refuse(`this is a second ${is} column${machine === undefined ? '' : ` for ${quote(machine)}`}`);
    seen.add(key);
  }
  const lacking = {
    jobs: false,
    products: !has('job', 'product') && 'a product or job column',
    machines: !has('machine') && 'a machine column',
    setups: matrix
      ? !matrix.names && !has(matrix.top === 'to' ? 'from' : 'to') && `a ${matrix.top === 'to' ? 'from' : 'to'} column`
      : !has('time') && 'a time column, or a matrix',
    downtime: !has('from', 'date', 'days', 'hours') && 'a from, date, days or hours column',
    shifts:
      !has('hours', 'date') && !(has('from') && has('to', 'time')) && 'from and to columns, or one of hours or dates',
  }[role];
  if (lacking) throw new InputError(`a ${role} table needs ${lacking}`, at('columns'));
}

/** @throws InputError with the path of what is wrong. */
export function checkMapping(document: unknown, file = 'the mapping'): Mapping {
  checkFormat(document, MAPPING_LABEL.format, MAPPING_LABEL.version, file);
  const mapping: Mapping = validate(mappingSchema, document, { file });
  if (mapping.questions?.length) {
    const reason = `a question is still open. Edit the mapping to answer it, then delete it here: ${mapping.questions[0]}`;
    throw new InputError(reason, { file, path: 'questions' });
  }
  for (const [index, table] of mapping.tables.entries())
    checkTable(table, (path) => ({ file, path: `tables[${index}].${path}` }));
  const count = (role: Role) => mapping.tables.filter((table) => table.role === role).length;
  if (count('jobs') !== 1 || count('machines') > 1)
    throw new InputError('there must be one jobs table, and at most one machines table', { file, path: 'tables' });
  return mapping;
}

export const parseMapping = (content: string, file: string) => checkMapping(parseJson(content, file), file);
/** The schema puts the fields in their order. */
export const formatMapping = (mapping: Mapping) => `${formatJson(v.parse(mappingSchema, mapping))}\n`;

/** For saving. Tomorrow's plan must not start on today's date. */
export const withoutFixedStart = (mapping: Mapping): Mapping => ({
  ...mapping,
  start: mapping.start?.toLowerCase() === 'now' ? 'now' : undefined,
});
