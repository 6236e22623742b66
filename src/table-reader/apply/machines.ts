/** The plant's machines, and the other names by which tables refer to them. */
import { looseKey, Names } from '../../plant/names.js';
import type { Plant } from '../../plant/plant.js';
import { checkSize } from '../../problem/draft.js';
import { InputError, type Place, quote } from '../../problem/errors.js';
import { isBlank, type Row, textOf } from '../cells/table.js';
import type { TimeReader } from '../cells/times.js';
import { flagsFor } from '../mapping/corrections.js';
import type { Findings } from '../mapping/findings.js';
import type { BoundColumn, BoundTable } from './bind.js';

export const splitNames = (text: string) =>
  text
    .split(/[,;|\n，、]/)
    .map((name) => name.trim())
    .filter(Boolean);

export class MachineList {
  readonly names = new Names('machine');
  /** The machines table's record of each. */
  private readonly records: (Row | undefined)[] = [];
  private readonly groups = new Map<string, number[]>();
  /** Of the machines whose rows do not count, and of their groups. What other tables say of them is passed over. */
  private readonly leftOut = new Set<string>();
  /** Where nothing lists the machines, any that a job names is one. */
  private open: boolean;

  /** @param work The tables whose columns may belong to machines. Those then give the machines and their order. */
  constructor(
    readonly table: BoundTable | undefined,
    work: readonly BoundTable[],
    given: readonly string[],
    private readonly findings: Findings,
  ) {
    const { names, leftOut } = this;
    const listed = new Names('machine');
    const nameColumn = table?.one('machine');
    const records: Row[] = [];
    const groupsOf = (record: Row) =>
      new Set(table?.all('group').flatMap((column) => splitNames(table.text(column, record)).map(looseKey)));
    table?.scan(
      (record) => {
        const place = table.place(nameColumn, record);
        checkSize(1, listed.add(table.text(nameColumn, record), place) + 1, 0, place);
        records.push(record);
      },
      (record) => {
        for (const key of [looseKey(table.text(nameColumn, record)), ...groupsOf(record)]) leftOut.add(key);
      },
    );
    for (const name of listed.list) leftOut.delete(looseKey(name));
    const dropped = new Set<string>();
    for (const source of work) {
      for (const { machine } of source.mapping.columns) if (machine !== undefined) dropped.add(looseKey(machine));
      const timed = new Names('machine');
      for (const column of source.all('time', 'rate', 'can-run')) {
        if (column.machine === undefined || this.isLeftOut(column.machine)) continue;
        if (column.is !== 'can-run') timed.add(column.machine, source.place(column));
        names.findOrAdd(column.machine, source.place(column));
      }
    }
    const byColumns = names.length > 0;
    for (const name of byColumns ? [] : given) names.add(name, {});
    for (const [index, name] of listed.list.entries()) {
      // Its column is hidden, and left out.
      if (byColumns && !names.has(name) && dropped.has(looseKey(name))) continue;
      const place = listed.places[index];
      const machine = byColumns ? findings.attempt(() => names.require(name, place)) : names.findOrAdd(name, place);
      if (machine === undefined) continue;
      this.records[machine] = records[index];
      for (const key of findings.attempt(() => groupsOf(records[index])) ?? [])
        this.groups.set(key, [...(this.groups.get(key) ?? []), machine]);
    }
    this.open = names.length === 0 && leftOut.size === 0;
  }

  isLeftOut(name: string): boolean {
    return this.leftOut.has(looseKey(name));
  }

  isListed(machine: number): boolean {
    return this.records[machine] !== undefined;
  }

  /** The machines that a name stands for. Empty for a name that is unknown. */
  known(name: string): number[] {
    return this.names.has(name) ? [this.names.find(name)] : (this.groups.get(looseKey(name)) ?? []);
  }

  /** The machines that a cell names, one or several. */
  named(text: string, place: () => Place): number[] {
    const whole = this.known(text);
    if (whole.length > 0 || this.isLeftOut(text)) return whole;
    const machines = splitNames(text).flatMap((name) => {
      const known = this.known(name);
      if (known.length > 0 || this.isLeftOut(name)) return known;
      if (!this.open) return this.names.require(name, place());
      checkSize(1, this.names.length + 1, 0, place());
      return this.names.add(name, place());
    });
    return [...new Set(machines)];
  }

  /** The same, once all machines are known. */
  listedAs(text: string, place: () => Place): number[] {
    this.open = false;
    return this.named(text, place);
  }

  /** Each machine's positive number in a column of the machines table, if there is that column. */
  factors(meaning: 'speed' | 'efficiency' | 'rate', times: TimeReader): number[] | undefined {
    const { table } = this;
    const column = table?.one(meaning);
    if (!table || !column) return undefined;
    const read = (name: string, machine: number) => {
      const record = this.records[machine];
      const place = () => table.place(column, record);
      const factor =
        record && !isBlank(record.cells[column.index])
          ? times.amount(record.cells[column.index], table.frame.table, place)
          : 0;
      if (factor === 0) throw new InputError(`${quote(name)} needs a ${meaning} above 0`, place());
      if (meaning === 'rate') return factor / times.inUnit(1, column.unit);
      return textOf(record?.cells[column.index]).endsWith('%') ? factor : factor / (column.per ?? 1);
    };
    return this.names.list.map((name, machine) => this.findings.attempt(() => read(name, machine)) ?? 1);
  }

  /** Reads each machine's cell in a column of the machines table, where there is one. */
  each<Value>(
    column: BoundColumn | undefined,
    read: (table: BoundTable, column: BoundColumn, record: Row) => Value,
  ): (Value | undefined)[] {
    const { table } = this;
    return this.names.list.map((_, machine) => {
      const record = this.records[machine];
      return table && column && record && this.findings.attempt(() => read(table, column, record));
    });
  }

  /** What each machine is set up for: its family, or its value of an attribute. */
  current(attribute?: string): Plant['current'] {
    const { table } = this;
    const column = table?.all('current').find((other) => looseKey(other.attribute ?? '') === looseKey(attribute ?? ''));
    return this.names.list.map((_, machine) => {
      const record = this.records[machine];
      const name = record && this.findings.attempt(() => table?.text(column, record));
      const advice = `. If that means that the machine is set up for nothing, add ${flagsFor({ words: { [`machines.${column?.heading}:${name}`]: '' } })}`;
      return table && name ? { name, place: table.place(column, record), advice } : undefined;
    });
  }
}
