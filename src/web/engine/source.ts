/** What the page and its worker tell each other about the user's files. */
import type {
  Corrections,
  EarlierPlan,
  GenerateOptions,
  InputFile,
  Mapping,
  Problem,
  Question,
  TimeUnit,
} from '../../index.js';
import type { ColumnChoice } from '../../table-reader/mapping/corrections.js';
import type { Role } from '../../table-reader/mapping/mapping.js';

export interface SortedFile extends InputFile {
  /** `more orders` go into the jobs table of the others. */
  kind: 'tables' | 'more orders' | 'problem' | 'mapping' | 'plan';
  /** The header of each of its tables, as one text. */
  headers: string[];
  /** The headers of its tables that a later file has replaced. */
  replaced?: string[];
}

/** A change that the user made to one column of a mapping. */
export interface ColumnEdit {
  /** The role and the header of its table. */
  table: string;
  /** Its heading, or else its letter. */
  column: string;
  is?: ColumnChoice;
  /** Empty for that of the whole problem. */
  unit?: TimeUnit | '';
}

/** How the user wants a set of tables read. */
export interface Recipe {
  corrections: Corrections;
  edits: ColumnEdit[];
  /** A saved one, with which nothing is inferred. */
  mapping?: Mapping;
}

/** What the planner has changed on top of the files, by name. Times are text, as for a freeze. */
export type PlannerEdit =
  /** With `machine`, that is left set up for it. */
  | { kind: 'done'; order: string; machine?: string }
  /** `done` is in pieces, or in percent for an order without a quantity, and so is `quantity`. */
  | { kind: 'running'; order: string; machine: string; done: number }
  | { kind: 'open'; order: string }
  | { kind: 'quantity'; order: string; quantity: number }
  /** Empty for none. A day stands for its end. */
  | { kind: 'due'; order: string; due: string }
  | { kind: 'weight'; order: string; weight: number }
  | { kind: 'add'; order: string; cells: [heading: string, text: string][] }
  | { kind: 'down'; machine: string; from: string; to: string };

/** The plan that was worked to until `now`. */
export interface Followed {
  plan: EarlierPlan;
  now: string;
  isReportedOnly?: boolean;
  /** Of the first day, for files that do not say when they start. */
  start?: string;
}

/** All that a problem is made from. */
export interface Source extends Recipe {
  files: SortedFile[];
  plannerEdits?: PlannerEdit[];
  followed?: Followed;
  generate?: GenerateOptions;
  isExample?: boolean;
}

/** A plan by names, which outlives a change to its problem. */
export interface KeptPlan {
  plan: EarlierPlan;
  freeze?: string;
}

export interface ColumnPreview {
  key: string;
  heading: string;
  /** Undefined for a column that no mapping lists. */
  is?: ColumnChoice;
  unit?: TimeUnit;
  takesUnit: boolean;
  /** What it was taken for and why, in words. */
  reading: string;
  cells: string[];
  /** Its different texts, where they are few, each with what it stands for. */
  words: [text: string, value: string][];
}

export interface TablePreview {
  key: string;
  /** Of the sheet or file, as `Corrections.tables` wants it. */
  name: string;
  place: string;
  file?: string;
  header: string;
  role?: Role;
  columns: ColumnPreview[];
}

export interface Loaded {
  problem?: Problem;
  mapping?: Mapping;
  /** The mapping was given, and not inferred. */
  isMapped: boolean;
  questions: Question[];
  warnings: string[];
  error?: string;
  /** The planner's edits that no longer apply, by their places in the list, with the reasons. */
  lapsed?: Record<number, string>;
  tables: TablePreview[];
}

/** The key of a matrix's own columns, which are edited as one. */
export const MATRIX = '';

/** The options that hold for all tables, by the names of their controls. */
export const OPTION_LABELS = {
  startDate: 'Plan starts',
  timeZone: 'Time zone',
  defaultSetup: 'Default changeover',
  timeUnit: 'Time unit',
  dateOrder: 'Date order',
  decimal: 'Decimal mark',
  priority: 'Priority that counts most',
  encoding: 'Text encoding',
  setupUnit: 'Unit of changeovers',
  rateUnit: 'Rates are per',
  timesAre: 'Times are',
  timesOfDay: 'Times of day such as 13.5',
  undated: 'Stops without a date',
  zero: 'A time of 0',
  diagonal: 'A crossed-out diagonal',
  hidden: 'What is hidden',
  combine: 'Several changeovers',
  jobsRun: 'Orders run',
  machineCount: 'Number of like machines',
  skipRows: 'Rows to leave out',
  keepRows: 'Rows to keep',
  fillDown: 'Columns to fill down',
} as const satisfies Partial<Record<keyof Corrections, string>>;

/** What the quantity of an order without one counts as. */
export const WHOLE = 100;
