/** Writes the options that name rows or words into a mapping. One that matches nothing is an error. */

import { keyOf, looseKey, nearestHint } from '../../plant/names.js';
import { InputError, quote } from '../../problem/errors.js';
import type { Field } from '../cells/frame.js';
import { firstRows, type Table, textOf } from '../cells/table.js';
import { type Corrections, flagsFor, GIVEN, valuesIn } from '../mapping/corrections.js';
import { Findings } from '../mapping/findings.js';
import type { ColumnMapping, Mapping } from '../mapping/mapping.js';
import { BoundTable, patternOf, rowLabel } from './bind.js';
import { tellsRows } from './words.js';

const cellsIn = ({ frame }: BoundTable, { index }: Field) =>
  new Set(firstRows(frame, Infinity).map(({ cells }) => textOf(cells[index])));
const labelsIn = (table: BoundTable) =>
  firstRows(table.frame, Infinity).map((row) => rowLabel(row, table.nameColumn?.index));

/** The jobs have first call on a heading. */
function findColumn(tables: readonly BoundTable[], key: string) {
  const found = tables.flatMap((table) =>
    table.frame.fields
      .filter(({ heading }) =>
        [heading, `${table.mapping.role}.${heading}`].some((name) => looseKey(name) === looseKey(key)),
      )
      .map((field) => ({ table, field })),
  );
  return found.filter(({ table }) => table.mapping.role === found[0].table.mapping.role);
}

/** Gives a column these words. With `isKeep` they say which rows count, beside any other meaning that it has. */
function setWords(
  table: BoundTable,
  { heading }: Field,
  isKeep: boolean,
  change: (words: ColumnMapping['words']) => ColumnMapping['words'],
) {
  const { columns } = table.mapping;
  const own = columns.filter((column) => looseKey(column.heading ?? '') === looseKey(heading));
  const note = own.find(({ is }) => is === 'note');
  let targets = own.filter((column) => (isKeep ? tellsRows(column) : column.is !== 'note'));
  if (targets.length === 0 && isKeep)
    targets = [
      note
        ? Object.assign(note, { is: 'keep', why: GIVEN } as const)
        : columns[columns.push({ heading, is: 'keep', why: GIVEN }) - 1],
    ];
  for (const column of targets) column.words = change(column.words);
  return targets.length > 0;
}

/** @param isLenient Passes over what matches nothing, as for options that were stored with other files. */
export function withRowOptions(
  tables: readonly Table[],
  given: Mapping,
  options: Corrections,
  isLenient = false,
): Mapping {
  const { skipRows = [], keepRows = [], only = {}, without = {}, words = {} } = options;
  if ([skipRows, keepRows, only, without, words].every((option) => Object.keys(option).length === 0)) return given;
  const mapping = structuredClone(given);
  const bound = mapping.tables
    .map((table) => new BoundTable(tables, table, mapping.tables, new Findings([])))
    .sort((a, b) => Number(b.mapping.role === 'jobs') - Number(a.mapping.role === 'jobs'));
  const refuse = (option: Corrections, reason: string, table = bound[0]) => {
    if (!isLenient) throw new InputError(`${flagsFor(option)} ${reason}`, table.frame.table.place);
  };

  const named = bound.filter(({ mapping: { role } }) => ['jobs', 'machines', 'products'].includes(role));
  const tableWith = (pattern: string) => named.find((table) => labelsIn(table).some(patternOf([pattern])))?.mapping;
  const noRow = (pattern: string) => `matches no row${nearestHint(pattern, named.flatMap(labelsIn))}`;
  for (const pattern of keepRows) if (!tableWith(pattern)) refuse({ keepRows: [pattern] }, noRow(pattern));
  for (const pattern of skipRows) {
    const table = tableWith(pattern);
    if (table) table.skip = [...new Set([...(table.skip ?? []), pattern])];
    else refuse({ skipRows: [pattern] }, noRow(pattern));
  }

  const headings = bound.flatMap(({ frame }) => frame.fields.map(({ heading }) => heading));
  const translate = (
    option: Corrections,
    key: string,
    values: readonly string[],
    change: Parameters<typeof setWords>[3],
  ) => {
    const columns = findColumn(bound, key);
    if (columns.length === 0) return refuse(option, `names no column${nearestHint(key, headings)}`);
    const cells = columns.flatMap(({ table, field }) => [...cellsIn(table, field)]);
    const keys = new Set(['*', ...cells.map(keyOf)]);
    const stranger = values.find((value) => !keys.has(keyOf(value)));
    if (stranger !== undefined)
      refuse(option, `matches no row with ${quote(stranger)}${nearestHint(stranger, cells)}`, columns[0].table);
    for (const { table, field } of columns)
      if (!setWords(table, field, !option.words, change)) refuse(option, 'is for a column that is not used', table);
  };
  const allAs = (list: string, mark: string) => Object.fromEntries(valuesIn(list).map((value) => [value, mark]));
  for (const [key, list] of Object.entries(only))
    translate({ only: { [key]: list } }, key, valuesIn(list), () => ({ '*': 'no', ...allAs(list, 'yes') }));
  for (const [key, list] of Object.entries(without))
    translate({ without: { [key]: list } }, key, valuesIn(list), (old) => ({
      '*': 'yes',
      ...old,
      ...allAs(list, 'no'),
    }));
  for (const [entry, value] of Object.entries(words)) {
    // Headings and words may hold colons too.
    const cuts = [...entry.matchAll(/:/g)].map(({ index }) => index);
    const cut = cuts.find((index) => findColumn(bound, entry.slice(0, index)).length > 0) ?? cuts[0] ?? entry.length;
    const word = entry.slice(cut + 1);
    translate({ words: { [entry]: value } }, entry.slice(0, cut), [word], (old) => ({ ...old, [word]: value }));
  }
  return mapping;
}
