/** Reads tables of changeovers. */
import { Names } from '../../plant/names.js';
import { ALL_MACHINES, ANY, type SetupBook } from '../../plant/setup-book.js';
import { NOT_ALLOWED } from '../../problem/draft.js';
import { InputError, type Place, quote } from '../../problem/errors.js';
import { markOf, startsAsNumber } from '../cells/marks.js';
import { type Cell, isBlank, nameOf, type Row, textOf } from '../cells/table.js';
import type { TimeReader } from '../cells/times.js';
import { means } from '../cells/vocabulary.js';
import type { Findings } from '../mapping/findings.js';
import type { BoundColumn, BoundTable } from './bind.js';
import type { MachineList } from './machines.js';
import { timeCells } from './time-cells.js';

export interface SetupsContext {
  /** The book of the family, or of the attribute with that heading. */
  bookOf(by: string, place: () => Place, part?: string): SetupBook;
  jobs: Names;
  machines: MachineList;
  times: TimeReader;
  findings: Findings;
}

type TimeColumn = Pick<BoundColumn, 'index' | 'unit' | 'clock'>;

const MOST_SPELLINGS = 50_000;

function cellReader(table: BoundTable, { machines, times, findings }: SetupsContext) {
  const { x = 'barred', empty = 'missing', zero, diagonal, machine: owner } = table.mapping;
  const cells = timeCells(table, times);
  const hasUnits = table.one('unit') !== undefined;
  const machineColumn = table.one('machine');
  const owners = owner === undefined ? [ALL_MACHINES] : machines.named(owner, () => table.frame.table.place);
  const ownersOf = new Map<unknown, number[]>();
  /** A long list names the same few keys again and again. */
  let spelled: { book?: SetupBook; from: Map<Cell, number>; to: Map<Cell, number> } = {
    from: new Map(),
    to: new Map(),
  };
  /** Per book, the families that are crossed out against themselves, and whether any is not. */
  const diagonals = new Map<SetupBook, { crossed?: Place; open: boolean }>();

  /** NaN where the cell gives none. */
  const time = (record: Row, column: TimeColumn, toItself: boolean): number => {
    const cell = record.cells[column.index];
    const plain = hasUnits ? Number.NaN : times.plain(cell, column.unit);
    if (plain > 0) return plain;
    const mark = startsAsNumber(cell) || startsAsNumber(textOf(cell)) ? undefined : markOf(cell);
    if (mark === undefined || mark === 'yes') {
      const value = cells.time(record, column);
      return value === 0 && zero === 'barred' && !toItself ? NOT_ALLOWED : value;
    }
    if (mark === 'no') return NOT_ALLOWED;
    if (mark === 'x') return x === 'allowed' || (toItself && diagonal === 'zero') ? 0 : NOT_ALLOWED;
    if (toItself) return Number.NaN;
    if (mark === 'na') return NOT_ALLOWED;
    return { missing: Number.NaN, barred: NOT_ALLOWED, allowed: 0 }[empty];
  };

  return {
    machines(record: Row): number[] {
      if (!machineColumn) return owners;
      const cell = record.cells[machineColumn.index];
      let known = ownersOf.get(cell);
      if (!known) {
        const text = table.text(machineColumn, record);
        const isAll =
          machines.known(text).length === 0 && (/^(|\(?(all|any)( machines)?\)?)$/i.test(text) || means(text, 'any'));
        const place = table.place(machineColumn, record);
        known = isAll
          ? owners
          : machines.known(text).length > 0 || machines.isLeftOut(text)
            ? machines.known(text)
            : [machines.names.require(text, place)];
        ownersOf.set(cell, known);
      }
      return known;
    },
    key(book: SetupBook, record: Row | undefined, index: number, isFrom: boolean): number {
      if (book !== spelled.book) spelled = { book, from: new Map(), to: new Map() };
      const keys = isFrom ? spelled.from : spelled.to;
      const known = record && keys.get(record.cells[index]);
      if (known !== undefined) return known;
      cells.moveTo(record, index);
      const text = record ? nameOf(record.cells[index], cells.place) : table.frame.fields[index].heading;
      if (!text)
        throw new InputError(`the name is missing${isFrom ? '; write (start) for a first setup' : ''}`, cells.place());
      const isWord = (word: 'start' | 'any') => !book.knows(text) && means(text, word);
      const key = isFrom && isWord('start') ? book.start : isWord('any') ? ANY : book.keyOf(text, cells.place);
      if (record && keys.size < MOST_SPELLINGS) keys.set(record.cells[index], key);
      return key;
    },
    record(book: SetupBook, owned: readonly number[], from: number, to: number, record: Row, column: TimeColumn): void {
      try {
        const toItself = from === to && from >= 0;
        cells.moveTo(record, column.index);
        const value = time(record, column, toItself);
        if (toItself && diagonal === undefined) {
          const seen = diagonals.get(book) ?? { open: false };
          if (value !== NOT_ALLOWED || markOf(record.cells[column.index]) !== 'x') seen.open = true;
          else if (book.canFollowItself(from)) seen.crossed ??= cells.place();
          diagonals.set(book, seen);
        }
        if (Number.isNaN(value)) return;
        for (let at = 0; at < owned.length; at++) book.record(owned[at], from, to, value, cells.place);
      } catch (error) {
        findings.fault(error);
      }
    },
    finish(): void {
      const place = [...diagonals.values()].find(({ crossed, open }) => crossed && !open)?.crossed;
      // In a list, one row against itself is written on purpose.
      if (!place || !table.mapping.matrix) return;
      findings.ask(
        'the whole diagonal is crossed out',
        place,
        ['there is no changeover within a family', { diagonal: 'zero' }],
        ['a job may not follow one of its own family', { diagonal: 'forbidden' }],
      );
    },
  };
}

/** Records one table's changeovers. In a list, a from or to that has no column is any. */
export function readSetups(table: BoundTable, context: SetupsContext): void {
  const { by = 'family', matrix, part } = table.mapping;
  const { bookOf, machines, findings } = context;
  const reader = cellReader(table, context);
  const [from, to, attribute] = [table.one('from'), table.one('to'), table.one('attribute')];
  const common = attribute ? undefined : bookOf(by, () => table.frame.table.place, part);
  const bookFor = (record: Row) =>
    common ?? bookOf(table.text(attribute, record), () => table.place(attribute, record), part);

  if (!matrix) {
    const columns = table.all('time').map((column) => ({
      column,
      owned: column.machine === undefined ? undefined : machines.named(column.machine, () => table.place(column)),
    }));
    table.scan((record) => {
      const book = bookFor(record);
      const rowMachines = reader.machines(record);
      const fromKey = from ? reader.key(book, record, from.index, true) : ANY;
      const toKey = to ? reader.key(book, record, to.index, false) : ANY;
      for (const { column, owned } of columns)
        reader.record(book, owned ?? rowMachines, fromKey, toKey, record, column);
    });
    return;
  }

  if (matrix.names) {
    const names = matrix.names === 'jobs' ? context.jobs.list : matrix.names;
    const records: Row[] = [];
    table.scan((record) => records.push(record));
    const odd = records.find(({ cells }) => cells.findLastIndex((cell) => !isBlank(cell)) >= names.length);
    if (odd || records.length !== names.length) {
      const reason = `this matrix has no names, and is not ${names.length} by ${names.length} like its ${matrix.names === 'jobs' ? 'jobs' : 'mapping'}; write the names beside and above it, or list them in a mapping`;
      throw new InputError(reason, table.place(undefined, odd));
    }
    const book = bookFor(records[0]);
    const keys = names.map((name) => book.keyOf(name, () => table.place(undefined)));
    for (const [row, record] of records.entries()) {
      for (const [index, key] of keys.entries()) {
        const [before, next] = matrix.top === 'to' ? [keys[row], key] : [key, keys[row]];
        reader.record(book, reader.machines(record), before, next, record, { ...matrix, index });
      }
    }
    if (matrix.names === 'jobs')
      findings.notes.push(
        `${quote(table.frame.table.name)} has no names, so its rows and columns are the jobs in their order.`,
      );
    reader.finish();
    return;
  }

  const top = new Names('family');
  const columns = table.others.map(({ index, heading }) => {
    if (top.has(heading)) findings.fault(new InputError(`duplicate column ${quote(heading)}`, table.place({ index })));
    top.findOrAdd(heading, {});
    return { index, unit: matrix.unit, clock: matrix.clock };
  });
  const topIsFrom = matrix.top === 'from';
  const side = (topIsFrom ? to : from) as BoundColumn;
  const topKeys = new Map<SetupBook, number[]>();
  table.scan((record) => {
    const book = bookFor(record);
    const keys = topKeys.get(book) ?? columns.map(({ index }) => reader.key(book, undefined, index, topIsFrom));
    topKeys.set(book, keys);
    const owned = reader.machines(record);
    const sideKey = reader.key(book, record, side.index, !topIsFrom);
    for (let at = 0; at < columns.length; at++)
      reader.record(book, owned, topIsFrom ? keys[at] : sideKey, topIsFrom ? sideKey : keys[at], record, columns[at]);
  });
  reader.finish();
}
