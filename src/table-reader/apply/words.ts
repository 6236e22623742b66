/** Translates a table's words, leaves out the rows that do not count, and asks about words that nothing explains. */
import { keyOf, looseKey } from '../../plant/names.js';
import { type Place, quote } from '../../problem/errors.js';
import { markOf } from '../cells/marks.js';
import { type Row, textOf } from '../cells/table.js';
import { means } from '../cells/vocabulary.js';
import type { Findings, Offer } from '../mapping/findings.js';
import type { ColumnMapping, Role } from '../mapping/mapping.js';

type Column = ColumnMapping & { index: number };

const MOST_OFFERED = 8;
const KINDS = { work: 'that is working time', stop: 'it is a stop', none: 'such a row does not count' };

/** Whether a column says which rows count. */
export const tellsRows = ({ is }: Pick<ColumnMapping, 'is'>) => is === 'keep' || is === 'status';

/** Gives what a column's `words` make of a text, if anything. */
export function translatorOf({ words = {} }: ColumnMapping): (text: string) => string | number | undefined {
  const values = new Map(Object.entries(words).map(([word, value]) => [keyOf(word), value]));
  return (text) => values.get(keyOf(text)) ?? values.get('*');
}

/** A status is `no`, `yes` or `running`. One that is plainly over or running needs no word in the mapping, which may be yesterday's. */
export function statusReaderOf(column: ColumnMapping): (text: string) => string | number | undefined {
  const { '*': otherwise, ...words } = column.words ?? {};
  const valueFor = translatorOf({ ...column, words });
  const allCount = otherwise === 'yes' && Object.keys(words).length === 0;
  return (text) => {
    const value = valueFor(text) ?? (means(text, 'over') && !allCount ? 'no' : otherwise);
    return means(text, 'running') && (value ?? 'yes') === 'yes' ? 'running' : value;
  };
}

/** How options name a column. */
export const optionKey = (role: Role, heading = '') => (role === 'jobs' ? heading : `${role}.${heading}`);

/** Each as in CSV. */
const commaList = (values: readonly string[]) =>
  values.map((value) => (/^$|[,"]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value)).join();
const shown = (values: readonly string[]) =>
  values
    .slice(0, MOST_OFFERED)
    .map((value) => (value ? quote(value) : 'nothing'))
    .join(', ');

/** @param over The words whose rows are left out unasked. */
function keepAnswers(key: string, { words = {} }: Column, values: readonly string[], over: readonly string[]): Offer[] {
  const gone = values.filter((value) => means(value, 'gone'));
  const without = (some: readonly string[]): Offer => [
    `rows with ${shown(some)} are left out`,
    { without: { [key]: commaList(some) } },
  ];
  const only = (value: string): Offer => [
    `only rows with ${shown([value])} count`,
    { only: { [key]: commaList([value]) } },
  ];
  const all: Offer = ['all rows count', { only: { [key]: '*' } }];
  const offered = values.slice(0, MOST_OFFERED);
  if (gone.length === 0 && Object.keys(words).length === 0)
    return [...offered.map(only), ...(values.length > 2 ? offered.map((value) => without([value])) : []), all];
  const sets = [gone, values, ...offered.map((value) => [value])].filter((some) => some.length > 0);
  const counting: Offer[] = over.length > 0 ? [[`only rows with ${shown(over)} are left out`, without(over)[1]]] : [];
  return [...new Map(sets.map((some) => [commaList(some), without(some)])).values(), ...counting, all];
}

export class WordReader {
  private readonly columns: {
    column: Column;
    valueFor: ReturnType<typeof translatorOf>;
    unknown: Set<string>;
    leftOut: Set<string>;
  }[];

  constructor(
    private readonly role: Role,
    columns: readonly Column[],
    private readonly findings: Findings,
  ) {
    this.columns = columns
      .filter(({ is, words }) => words || is === 'kind' || tellsRows({ is }))
      .map((column) => ({
        column,
        valueFor: (column.is === 'status' ? statusReaderOf : translatorOf)(column),
        unknown: new Set(),
        leftOut: new Set(),
      }));
  }

  /** Undefined for a row that does not count. */
  translate(row: Row): Row | undefined {
    let record = row;
    const unknown: [Set<string>, string][] = [];
    for (const { column, valueFor, unknown: own, leftOut } of this.columns) {
      const text = textOf(row.cells[column.index]);
      const value = valueFor(text);
      if (tellsRows(column)) {
        const isPlain = column.is === 'keep' && !column.words;
        const mark = value === 'running' || value === 'open' ? 'yes' : markOf(isPlain ? text : value);
        if (mark === 'no' && column.is === 'status') leftOut.add(text);
        if (mark === 'no' || (mark === 'empty' && isPlain)) return undefined;
        if (mark !== 'yes' && mark !== 'x') unknown.push([own, text]);
      } else if (column.is === 'kind' && !['', ...Object.keys(KINDS)].includes(looseKey(String(value ?? text)))) {
        unknown.push([own, text]);
      } else if (column.is === 'kind' && looseKey(String(value ?? text)) === 'none') {
        return undefined;
      } else if (value !== undefined) {
        const cells = Object.assign([...record.cells], { [column.index]: value });
        record = { ...record, cells, written: row.cells };
      }
    }
    for (const [own, text] of unknown) if (own.size < 1000) own.add(text);
    return record;
  }

  /** Asks about the words met so far that nothing explains. Says whether there are any. */
  ask(placeOf: (column: Column) => Place): boolean {
    const asked = this.columns.filter(({ column, unknown }) => {
      // One word in all rows tells none of them from another.
      const isAlike =
        tellsRows(column) &&
        Object.keys(column.words ?? {}).length === 0 &&
        unknown.size === 1 &&
        !means([...unknown][0], 'gone');
      return unknown.size > 0 && !isAlike;
    });
    for (const { column, unknown, leftOut } of asked) {
      const [key, values, heading] = [optionKey(this.role, column.heading), [...unknown], quote(column.heading ?? '')];
      if (tellsRows(column)) {
        const over = [...leftOut].filter((text) => means(text, 'over'));
        const like = over.length > 0 ? `, like those with ${shown(over)}` : '';
        const about = `${heading} holds ${shown(values)}, so some rows may not count${like}`;
        this.findings.ask(about, placeOf(column), ...keepAnswers(key, column, values, over));
        continue;
      }
      for (const value of values.slice(0, MOST_OFFERED)) {
        const answers = Object.entries(KINDS).map(
          ([kind, reading]): Offer => [reading, { words: { [`${key}:${value}`]: kind } }],
        );
        this.findings.ask(`${heading} holds ${quote(value)}`, placeOf(column), ...answers);
      }
    }
    return asked.length > 0;
  }
}
