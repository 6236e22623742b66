/** Collects changeovers in any order, then checks that none that could happen is missing. */

import { checkSize, NOT_ALLOWED } from '../problem/draft.js';
import { describePlace, InputError, locate, type Place, quote } from '../problem/errors.js';
import { Names, NOT_FOUND, nearestHint, nearestName } from './names.js';
import type { Plant, SetupTables } from './plant.js';

export const ALL_MACHINES = -1;
/** In place of a key: any other. It covers neither a family after itself nor the start. */
export const ANY = -2;
const MOST_STRANGERS = 20_000;

/** Rows by what a changeover starts from. A cell that is not given holds NaN. */
type Rows = (Float64Array | undefined)[];

/** Whether setups that use these names are by family. A tie goes to families. */
export function isByFamily(plant: Plant, sample: readonly string[]): boolean {
  const known = (names: Names) => sample.filter((name) => names.has(name)).length;
  return plant.families.length > 0 && known(plant.families) >= known(plant.jobs);
}

export class SetupBook {
  /** The row of a machine's first setup. */
  readonly start: number;
  /** Those of the jobs, then what machines are set up for now. */
  private readonly keys: Names;
  private readonly size: number;
  private readonly keyOfJob: readonly number[];
  private readonly mentioned: Uint8Array;
  /** Names in the setups that no job has. */
  private readonly strangers = new Map<string, Place>();
  private readonly rowsOf = new Map<number, Rows>();
  /** By machine, from and to. */
  private readonly wildcards = new Map<string, number>();
  private readonly ownWildcards = new Set<number>();
  private last: { machine: number; from: number; row: Float64Array } = {
    machine: 0,
    from: NOT_FOUND,
    row: new Float64Array(),
  };
  private cells = 0;
  private longest = 0;
  private defaultsUsed = false;

  constructor(
    private readonly plant: Plant,
    private readonly byFamily: boolean,
    private readonly place: Place,
    private readonly defaultSetup?: number,
  ) {
    const own = byFamily ? plant.families : plant.jobs;
    this.keys = new Names(own.kind);
    for (const [index, name] of own.list.entries()) this.keys.add(name, own.places[index]);
    this.size = own.length;
    this.keyOfJob = byFamily ? plant.familyOf : [...own.list.keys()];
    for (const current of plant.current) if (current) this.keys.findOrAdd(current.name, current.place);
    this.start = this.keys.length;
    this.mentioned = new Uint8Array(this.keys.length);
    checkSize(plant.jobs.length, plant.machines.length, this.size ** 2, place);
  }

  knows(name: string): boolean {
    return this.keys.lookUp(name) !== NOT_FOUND;
  }

  canFollowItself(key: number): boolean {
    return this.keyOfJob.indexOf(key) !== this.keyOfJob.lastIndexOf(key);
  }

  /** NOT_FOUND for a name that this problem has no use for: a plant's table may cover more than this week's jobs. */
  keyOf(name: string, place: () => Place): number {
    const key = this.keys.lookUp(name);
    if (key !== NOT_FOUND) this.mentioned[key] = 1;
    else if (this.strangers.size < MOST_STRANGERS && !this.strangers.has(name)) this.strangers.set(name, place());
    return key;
  }

  record(machine: number, from: number, to: number, time: number, place: () => Place): void {
    if (from === NOT_FOUND || to === NOT_FOUND || to >= this.size) return;
    if (from === ANY || to === ANY) {
      this.recordWildcard(machine, from, to, time, place);
      return;
    }
    // A matrix gives a row's cells one after the other.
    if (machine !== this.last.machine || from !== this.last.from)
      this.last = { machine, from, row: this.rowsOf.get(machine)?.[from] ?? this.addRow(machine, from, place()) };
    const { row } = this.last;
    if (!Number.isNaN(row[to]) && row[to] !== time)
      throw new InputError(`duplicate changeover ${this.describe(machine, from, to)}, with another time`, place());
    row[to] = time;
    if (time > this.longest) this.longest = time;
  }

  finish(): SetupTables {
    const { plant, size } = this;
    this.checkEveryNameIsKnown();
    const members = plant.machines.list.map((_, machine) => this.membersOn(machine));
    const hasOwnTable = (machine: number) =>
      this.ownWildcards.has(machine) || this.rowsOf.get(machine)?.some((row, from) => row && from < size);
    const groups = new Map<number, number[]>();
    for (const machine of members.keys()) {
      const owner = hasOwnTable(machine) ? machine : ALL_MACHINES;
      groups.set(owner, [...(groups.get(owner) ?? []), machine]);
    }
    checkSize(plant.jobs.length, members.length, groups.size * size ** 2, this.place);

    const tableOf: number[] = [];
    const tables = [...groups.values()].map((machines, index) => {
      for (const machine of machines) tableOf[machine] = index;
      const table = new Float64Array(size * size);
      for (let from = 0; from < size; from++) {
        const users = machines.filter((machine) => members[machine][from] > 0);
        this.fillRow(table.subarray(from * size, (from + 1) * size), machines[0], from, users, members);
      }
      return table;
    });
    const initial = new Float64Array(members.length * size);
    for (const machine of members.keys()) {
      const current = plant.current[machine];
      const from = current ? this.keys.find(current.name) : this.start;
      const given =
        current ||
        this.rowsOf.get(machine)?.[from] ||
        this.rowsOf.get(ALL_MACHINES)?.[from] ||
        this.wildcardTime(machine, from, 0) !== undefined;
      if (given)
        this.fillRow(initial.subarray(machine * size, (machine + 1) * size), machine, from, [machine], members);
    }
    this.warnOfWhatIsUnused(tables);
    const familyNames = this.byFamily ? plant.families.list : undefined;
    const knownFamilies = familyNames && this.namesInSetups();
    return { familyCount: size, familyNames, knownFamilies, familyOf: this.keyOfJob, tables, tableOf, initial };
  }

  private recordWildcard(machine: number, from: number, to: number, time: number, place: () => Place): void {
    const key = `${machine} ${from} ${to}`;
    if ((this.wildcards.get(key) ?? time) !== time)
      throw new InputError(`duplicate changeover ${this.describe(machine, from, to)}, with another time`, place());
    this.wildcards.set(key, time);
    if (time > this.longest) this.longest = time;
    if (machine !== ALL_MACHINES) this.ownWildcards.add(machine);
  }

  /** Where a rule for "from" and one for "to" both hold, the stricter counts. */
  private wildcardTime(machine: number, from: number, to: number): number | undefined {
    for (const owner of this.wildcards.size > 0 ? [machine, ALL_MACHINES] : []) {
      const rule = (...keys: number[]) => this.wildcards.get(`${owner} ${keys.join(' ')}`);
      if (from === this.start) {
        if (rule(from, ANY) !== undefined) return rule(from, ANY);
        continue;
      }
      const halves = [rule(from, ANY), rule(ANY, to)].filter((time) => time !== undefined);
      if (halves.length > 0) return halves.includes(NOT_ALLOWED) ? NOT_ALLOWED : Math.max(...halves);
      if (rule(ANY, ANY) !== undefined) return rule(ANY, ANY);
    }
    return undefined;
  }

  private addRow(machine: number, from: number, place: Place): Float64Array {
    const rows = this.rowsOf.get(machine) ?? [];
    this.rowsOf.set(machine, rows);
    if (from < this.size) this.cells += this.size;
    checkSize(this.plant.jobs.length, this.plant.machines.length, this.cells, place);
    rows[from] = new Float64Array(this.size).fill(Number.NaN);
    return rows[from];
  }

  private membersOn(machine: number): Int32Array {
    const { processing, jobs } = this.plant;
    const members = new Int32Array(this.size);
    for (let job = 0; job < jobs.length; job++) {
      if (processing[machine * jobs.length + job] !== NOT_ALLOWED) members[this.keyOfJob[job]]++;
    }
    return members;
  }

  /** A machine's own time goes before the common one. `users` are the machines on which `from` can occur. */
  private fillRow(row: Float64Array, machine: number, from: number, users: number[], members: Int32Array[]): void {
    const own = this.rowsOf.get(machine)?.[from];
    const common = this.rowsOf.get(ALL_MACHINES)?.[from];
    for (let to = 0; to < row.length; to++) {
      row[to] = own && !Number.isNaN(own[to]) ? own[to] : (common?.[to] ?? Number.NaN);
      if (!Number.isNaN(row[to])) continue;
      const user = users.find((candidate) => members[candidate][to] > 0);
      // A changeover that cannot happen gets a long time, which keeps it out of the lower bound.
      row[to] =
        from === to
          ? 0
          : user === undefined
            ? this.longest
            : (this.wildcardTime(machine, from, to) ?? this.missing(user, from, to));
    }
  }

  private missing(machine: number, from: number, to: number): number {
    this.defaultsUsed = true;
    if (this.defaultSetup !== undefined) return this.defaultSetup;
    const pair = this.describe(
      this.rowsOf.size > 1 || !this.rowsOf.has(ALL_MACHINES) ? machine : ALL_MACHINES,
      from,
      to,
    );
    const reason = `the changeover ${pair} is missing; add it, mark it x to forbid it, or give a default setup (--default-setup TIME)`;
    const [stranger, place] = this.misspelling() ?? [];
    if (stranger === undefined) throw new InputError(reason, this.place);
    throw new InputError(
      `unknown ${this.keys.kind} ${quote(stranger)}${nearestHint(stranger, this.keys.list)}, and ${reason}`,
      place,
    );
  }

  private describe(machine: number, from: number, to: number): string {
    const where = machine === ALL_MACHINES ? '' : ` on ${quote(this.plant.machines.list[machine])}`;
    const name = (key: number) => (key === ANY ? 'any' : key === this.start ? 'the start' : quote(this.keys.list[key]));
    return `from ${name(from)} to ${name(to)}${where}`;
  }

  private misspelling(): [string, Place] | undefined {
    const isClose = (name: string) =>
      (nearestName(name, this.keys.list)?.edits ?? Infinity) <= Math.min(2, name.length / 2);
    return [...this.strangers].slice(0, 50).find(([name]) => isClose(name));
  }

  private namesInSetups(): string[] {
    return [...this.keys.list.filter((_, key) => this.mentioned[key]), ...this.strangers.keys()];
  }

  private checkEveryNameIsKnown(): void {
    const { keys, mentioned, plant } = this;
    const named = this.namesInSetups();
    for (const [key, name] of keys.list.entries()) {
      if (mentioned[key] || keys.length === 1 || this.wildcards.size > 0) continue;
      const reason = `unknown ${keys.kind} ${quote(name)}: the setups (${describePlace(this.place)}) do not name it`;
      if (this.defaultSetup === undefined) {
        const noFamilies = plant.families.length === 0 && !mentioned.includes(1);
        const advice = noFamilies ? '. If they are by family, the jobs need a Family column' : '';
        const own = key >= this.size ? plant.current.find((current) => current?.name === name)?.advice : undefined;
        throw new InputError(reason + nearestHint(name, named) + (own ?? advice), keys.places[key]);
      }
      if (named.length === 0) return;
      plant.warnings.push(locate(`${reason}${nearestHint(name, named)}. It gets the default setup`, keys.places[key]));
      return;
    }
  }

  private warnOfWhatIsUnused(tables: readonly Float64Array[]): void {
    const { plant, strangers, size } = this;
    for (const name of plant.leftOut ?? []) strangers.delete(name);
    const warn = (reason: string, place = this.place) => plant.warnings.push(locate(reason, place));
    // Families without a job this week are ordinary, unless they may be slips of the pen.
    const stranger = this.misspelling() ?? (!this.byFamily || this.defaultsUsed ? [...strangers][0] : undefined);
    if (stranger) {
      const others = strangers.size > 1 ? `, nor are those of ${strangers.size - 1} more names` : '';
      const hint = nearestHint(stranger[0], this.keys.list);
      warn(
        `no job has the ${this.byFamily ? 'family' : 'name'} ${quote(stranger[0])}, so its setups are not used${others}${hint}`,
        stranger[1],
      );
    }
    if (this.byFamily) return;
    if (plant.families.length > 0) warn('the setups are by job, so the families are not used');
    if (tables.some((table) => plant.jobs.list.some((_, job) => table[job * size + job] > 0))) {
      warn(
        'a job never follows itself, so times from a job to itself are not used; first setups go in a row named (start)',
      );
    }
  }
}
