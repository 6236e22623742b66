/** A table's mapping in the making, and what the user has said of it. */

import { looseKey, nearestHint } from '../../plant/names.js';
import { groupBy } from '../../problem/collections.js';
import { columnLetters, InputError, quote } from '../../problem/errors.js';
import { baseName } from '../../text/decoding.js';
import { optionKey } from '../apply/words.js';
import type { Field } from '../cells/frame.js';
import { splitUnit, unitMentioned } from '../cells/units.js';
import type { ColumnChoice, Corrections } from '../mapping/corrections.js';
import { GIVEN } from '../mapping/corrections.js';
import type { Findings, Offer } from '../mapping/findings.js';
import { type ColumnMapping, MEANINGS, type Meaning, type Role, type TableMapping } from '../mapping/mapping.js';
import { type Block, labelOf } from './blocks.js';
import { warnOfTitles } from './header.js';

export const IGNORE = ['the plan is to ignore it', 'note'] as const;

export const isHeading = ({ heading }: Field, given: string) =>
  [heading, splitUnit(heading).label].some((spelling) => looseKey(spelling) === looseKey(given));

/** What the user said, and what inference has to say. */
export class Inquiry {
  /** Those of the jobs table, which has first call on a heading that the user names. */
  jobFields: readonly Field[] = [];
  setupNames: ReadonlySet<string> = new Set();
  private readonly matched = new Set<string>();
  private readonly headings: string[] = [];

  constructor(
    readonly options: Corrections,
    readonly findings: Findings,
  ) {}

  /** The meaning that the user gave a column. */
  chosen(role: Role, field: Field): ColumnChoice | undefined {
    this.headings.push(field.heading);
    const isOurs = (key: string) =>
      key.startsWith(`${role}.`)
        ? isHeading(field, key.slice(role.length + 1))
        : isHeading(field, key) && (role === 'jobs' || !this.jobFields.some((other) => isHeading(other, key)));
    const [key, choice] = Object.entries(this.options.columns ?? {}).find(([name]) => isOurs(name)) ?? [];
    if (key !== undefined) this.matched.add(key);
    return choice;
  }

  /** Whether one of the user's lists of headings has this one. */
  lists(list: 'machineColumns' | 'fillDown', field: Field): boolean {
    const key = this.options[list]?.find((given) => isHeading(field, given));
    if (key !== undefined) this.matched.add(key);
    return key !== undefined;
  }

  /** Asks which of several tables has a role, if any. */
  askWhich(about: string, blocks: readonly Block[], role: Role, hasOthers = true): void {
    const as = (own: Role | 'ignore', some: readonly Block[]) => ({
      tables: Object.fromEntries(some.map((block) => [labelOf(block), own])),
    });
    const answers = blocks.map(
      (block): Offer => [`${quote(labelOf(block))}${block.table.hidden ? ', which is hidden' : ''}`, as(role, [block])],
    );
    this.findings.ask(
      about,
      blocks[1].table.place,
      ...answers,
      ...(hasOthers ? [['none of these', as('ignore', blocks)] as const] : []),
    );
  }

  refuseUnknownHeadings(file?: string): void {
    const { columns = {}, machineColumns = [], fillDown = [] } = this.options;
    const unknown = [...Object.keys(columns), ...machineColumns, ...fillDown].find((key) => !this.matched.has(key));
    if (unknown !== undefined)
      throw new InputError(`no column is headed ${quote(unknown)}${nearestHint(unknown, this.headings)}`, { file });
  }
}

/** One table's mapping in the making. */
export class TableDraft {
  readonly settings: Partial<TableMapping> = {};
  readonly choices = new Map<Field, ColumnChoice>();
  readonly secondQuantities: Field[] = [];
  private readonly twins: Map<string, Field[]>;
  private readonly assigned = new Map<Field, ColumnMapping[]>();

  constructor(
    readonly role: Role,
    readonly block: Block,
    readonly inquiry: Inquiry,
    /** Why the table has its role. */
    public why = '',
  ) {
    this.twins = groupBy(block.fields, ({ heading }) => looseKey(heading));
    for (const field of block.fields) {
      const choice = inquiry.chosen(role, field);
      if (!choice) continue;
      const is = choice === 'machine-time' ? 'time' : choice;
      if (!(MEANINGS[role] as readonly string[]).includes(is)) {
        throw new InputError(
          `a ${role} table has no ${choice} column, only ${MEANINGS[role].join(', ')}`,
          this.place(field),
        );
      }
      this.choices.set(field, choice);
    }
  }

  /** Fields with no meaning yet, and none from the user. */
  get free(): Field[] {
    return this.block.fields.filter((field) => this.isFree(field));
  }

  isFree(field: Field): boolean {
    return this.isOpen(field) && !this.choices.has(field);
  }

  isOpen(field: Field): boolean {
    return !this.assigned.has(field);
  }

  get columns(): ColumnMapping[] {
    return [...this.assigned.values()].flat();
  }

  /** The unit that a title or the table's name gives. */
  get unit() {
    return [...this.block.titles.toReversed(), this.block.name].map(unitMentioned).find(Boolean);
  }

  /** How a column's times are written, by its headings or else by the table. */
  readonly measureOf = ({ heading, under = '' }: Field) => {
    const { unit = this.unit, clock } = { ...splitUnit(under), ...splitUnit(heading) };
    return { unit, clock };
  };

  /** Asks whether the plan may ignore what cannot be planned with. */
  askToIgnore(field: Field, reason: string): void {
    this.ask(field, `cannot be planned with: ${reason}`, IGNORE);
  }

  place(field?: Field) {
    return this.block.frame.place(field?.index);
  }

  fieldsFor(...meanings: Meaning[]): Field[] {
    return this.block.fields.filter((field) => this.assigned.get(field)?.some(({ is }) => meanings.includes(is)));
  }

  has(...meanings: Meaning[]): boolean {
    return this.fieldsFor(...meanings).length > 0;
  }

  /** A field may have several meanings, as when a product is also the family. */
  assign(field: Field, is: Meaning, why: string, more: Partial<ColumnMapping> = {}): void {
    const twins = this.twins.get(looseKey(field.heading)) ?? [];
    const byGroup =
      twins.length > 1 && field.under !== undefined && twins.filter(({ under }) => under === field.under).length === 1;
    const byLetter = !field.heading || (twins.length > 1 && !byGroup);
    const column = {
      heading: field.heading || undefined,
      under: byGroup ? field.under : undefined,
      column: byLetter ? columnLetters(field.index + 1) : undefined,
      is,
      ...more,
      fillDown: this.inquiry.lists('fillDown', field) || undefined,
      why,
    };
    this.assigned.set(field, [...(this.assigned.get(field) ?? []), column]);
  }

  withdraw(meaning: Meaning, only?: Field): void {
    for (const field of only ? [only] : this.fieldsFor(meaning)) {
      const rest = this.assigned.get(field)?.filter(({ is }) => is !== meaning) ?? [];
      if (rest.length > 0) this.assigned.set(field, rest);
      else this.assigned.delete(field);
    }
  }

  /** Gives a meaning to the column that the user chose for it, or else to the first candidate. */
  take(
    is: Meaning,
    candidates: readonly Field[],
    why: string,
    more?: (field: Field) => Partial<ColumnMapping>,
  ): Field | undefined {
    const chosen = [...this.choices].find(([, choice]) => choice === is)?.[0];
    const field = chosen ?? candidates.find((candidate) => this.isFree(candidate));
    if (field) this.assign(field, is, chosen ? GIVEN : why, more?.(field));
    return field;
  }

  /** Sets a column aside. It gets a warning only where the user may have meant more by it. */
  note(field: Field, why: string, warning?: string): void {
    this.assign(field, 'note', why);
    if (warning) this.warn(field, warning);
  }

  /** Sets aside the columns that are left. */
  noteTheRest(): void {
    for (const field of this.block.fields.filter((other) => !this.assigned.has(other))) {
      const choice = this.choices.get(field) ?? 'note';
      if (choice !== 'note' && choice !== 'keep')
        throw new InputError(
          `${quote(field.heading)} cannot be read as ${choice} beside this table's other columns`,
          this.place(field),
        );
      this.assign(field, choice, this.choices.has(field) ? GIVEN : 'nothing gives it a meaning');
    }
  }

  warn(field: Field, reason: string): void {
    this.inquiry.findings.warn(`the column ${quote(field.heading)} ${reason}`, this.place(field));
  }

  /** Asks which of two meanings a column has. */
  ask(field: Field, about: string, ...answers: (readonly [reading: string, is: ColumnChoice])[]): void {
    const key = optionKey(this.role, field.heading);
    const options = answers.map(([reading, is]): [string, Corrections] => [reading, { columns: { [key]: is } }]);
    this.inquiry.findings.ask(`${quote(field.heading)} ${about}`, this.place(field), ...options);
  }

  /** Asks which of several columns has a meaning. */
  askWhich(fields: readonly Field[], is: ColumnChoice, what: string): void {
    const answers = fields.map(
      ({ heading }): Offer => [`it is ${quote(heading)}`, { columns: { [optionKey(this.role, heading)]: is } }],
    );
    if (fields.length > 1)
      this.inquiry.findings.ask(
        `${fields.length > 2 ? 'several' : 'two'} columns read as the ${what}`,
        this.place(fields[1]),
        ...answers,
      );
  }

  toMapping(): TableMapping {
    const { table, layout, header, fields } = this.block;
    warnOfTitles(table, header, this.inquiry.findings.warnings);
    const { file, sheet } = table.place;
    const columns = fields.flatMap((field) => this.assigned.get(field) ?? []);
    return {
      role: this.role,
      file: file && baseName(file),
      sheet,
      why: this.why,
      ...layout,
      ...this.settings,
      columns,
    };
  }
}

/** A column of the jobs, or of their products, that setups may go by. */
export interface Key {
  draft: TableDraft;
  field: Field;
}

export const valuesOf = ({ draft, field }: Key) => draft.block.keysIn(field);
