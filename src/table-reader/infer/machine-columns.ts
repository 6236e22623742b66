/** Tells which columns are machines. */

import { type Names, nearestName } from '../../plant/names.js';
import { median } from '../../problem/arithmetic.js';
import { quote } from '../../problem/errors.js';
import type { Field } from '../cells/frame.js';
import { barsMachine, markOf } from '../cells/marks.js';
import { roughValue, unitOfCell } from '../cells/times.js';
import { type Measure, splitUnit } from '../cells/units.js';
import { isBystander, means, namesTime, splitKind, stemOf, wordsOf } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import type { TableDraft } from './draft.js';

/** What the other tables say of the machines. */
export interface KnownMachines {
  /** By the machines table, if there is one. */
  listed?: Names;
  /** By it or by the setups, with their other names. */
  named: Names;
}

/** A column that may be one machine's. */
export interface MachineColumn extends Measure {
  field: Field;
  machine: string;
  kind: 'time' | 'rate' | 'setup';
  /** Why it seems to be a machine's. Without this, it only holds numbers. */
  why?: string;
  /** Its name leaves no doubt, whatever its numbers. */
  firm?: boolean;
}

/** How many times as fast, or as slow, as the others a column may be and still pass for a machine. */
const SCALE = { faster: 4, slower: 20 };

const RESERVED = [
  'job',
  'label',
  'family',
  'machine',
  'onlyOn',
  'machineGroup',
  'setup',
  'ready',
  'available',
  'position',
  'step',
  'quantity',
  'unit',
  'rate',
  'precedence',
  'capable',
  'state',
] as const;

/** Splits a heading, with the one above it, into whose column it is and what it measures. */
function analyse(field: Field, { named }: KnownMachines, siblings: readonly Field[]): MachineColumn | undefined {
  const [own, above] = [splitUnit(field.heading), splitUnit(field.under ?? '')];
  const { label, ...measure } = { ...above, ...own };
  const column = (machine: string, kind: MachineColumn['kind']) =>
    ({ ...measure, field, machine, kind: kind === 'time' && measure.isRate ? 'rate' : kind }) as const;
  const kindOf = (text: string) =>
    means(text, 'setup') ? 'setup' : means(text, 'rate') ? 'rate' : !text || means(text, 'time') ? 'time' : undefined;
  if (named.has(field.heading))
    return { field, machine: field.heading, kind: 'time', unit: own.label && own.unit ? own.unit : above.unit };
  if (label && named.has(label)) return column(label, kindOf(above.label) ?? 'time');
  const generic = kindOf(label);
  if (generic) return above.label && !kindOf(above.label) ? column(above.label, generic) : undefined;
  const split = splitKind(label);
  // `Mixer time` keeps its whole name, unless something shows that the machine is `Mixer`.
  const isPaired = () =>
    siblings.some((other) => other !== field && splitKind(splitUnit(other.heading).label)?.owner === split?.owner);
  if (
    split &&
    (named.has(split.owner) ||
      isPaired() ||
      (split.kind !== 'time' && stemOf(split.owner) && !isBystander(split.owner)))
  ) {
    return column(split.owner, split.kind);
  }
  return split?.kind === 'setup' ? undefined : column(label, kindOf(above.label) ?? 'time');
}

/** The columns that name each row's machines. */
export const machineFields = ({ block, choices }: TableDraft) =>
  block.fields.filter((field) => (choices.get(field) ?? (means(field.heading, 'machine') && 'machine')) === 'machine');

/** 1 and 0 under a heading with a unit are times. */
export function holdsMarks({ block }: TableDraft, { field, unit }: MachineColumn): boolean {
  return !unit && block.cells(field, block.records.slice(0, 500)).every(markOf);
}

/** `Line 2`, `Bead mill`, or `Press north` beside `Press south`; but not `Line items`. */
function firmEvidence({ machine, field }: MachineColumn, all: readonly MachineColumn[]): string | undefined {
  if (field.under && namesTime(field.under)) return `it stands under ${quote(field.under)}`;
  const name = splitKind(machine)?.owner ?? machine;
  if (!means(name, 'machineWord')) return undefined;
  const words = wordsOf(name).split(' ');
  const isTwin = (other: MachineColumn) =>
    other.machine !== machine && !stemOf(other.machine) && wordsOf(other.machine).startsWith(`${words[0]} `);
  const isName = stemOf(name) !== undefined || means(words.at(-1) ?? '', 'machineWord') || all.some(isTwin);
  return isName ? 'its heading names a machine' : undefined;
}

function likeness(
  { machine, unit }: MachineColumn,
  all: readonly MachineColumn[],
  stems: ReadonlyMap<string | undefined, number>,
): string | undefined {
  const stem = stemOf(machine);
  if (stem !== undefined && (stems.get(stem) ?? 0) > 1) return 'it is numbered like others';
  return unit && all.some((other) => other.machine !== machine && other.unit === unit)
    ? 'it has the unit of others'
    : undefined;
}

/** `M1` for the machine that the machines table calls `1`. */
function matchByNumber(draft: TableDraft, columns: readonly MachineColumn[], listed: Names): void {
  const numberOf = (name: string) => /^\D*(\d+)$/.exec(name)?.[1];
  const sure = columns.filter(({ why }) => why);
  const isNumbered = listed.list.every((name) => /^\d+$/.test(name));
  const pairs = sure.map((column) => ({
    column,
    name: listed.list.find((name) => numberOf(name) === numberOf(column.machine)),
  }));
  if (
    !isNumbered ||
    pairs.length !== listed.length ||
    new Set(pairs.map(({ name }) => name ?? pairs[0].name)).size < listed.length
  )
    return;
  for (const { column, name = '' } of pairs) {
    draft.warn(column.field, `is read as the machine ${quote(name)} of the machines table`);
    column.machine = name;
  }
}

/** Of the jobs that have other times too. One that only a single column can run says nothing of that column. */
function typicalValues(draft: TableDraft, columns: readonly MachineColumn[]): Map<MachineColumn, number> {
  const rows = draft.block.records
    .slice(0, 200)
    .map(({ cells }) => columns.map(({ field }) => roughValue(cells[field.index])))
    .filter((row) => columns.length === 1 || row.filter((value) => value >= 0).length > 1);
  const typical = (index: number) => {
    const values = rows.map((row) => row[index]).filter((value) => value > 0);
    return values.length > 0 ? median(values) : Number.NaN;
  };
  return new Map(columns.map((column, index) => [column, typical(index)]));
}

/** Columns in any doubt are machines if their numbers are like those of the surest ones. */
function weigh(draft: TableDraft, columns: readonly MachineColumn[]): void {
  const timed = columns.filter(({ kind }) => kind !== 'setup');
  const sure = [timed.filter(({ firm, why }) => firm && why !== GIVEN), timed.filter(({ why }) => why)].find(
    (some) => some.length > 0,
  );
  const values = typicalValues(draft, timed);
  const valuesOf = (some: readonly MachineColumn[]) =>
    some.map((other) => values.get(other) ?? 0).filter((value) => value > 0);
  const usual = median(valuesOf(sure ?? timed));
  for (const column of timed.filter((other) => !other.firm && !sure?.includes(other) && (values.get(other) ?? 0) > 0)) {
    const { field, unit, machine } = column;
    // Among few, a column would otherwise be measured against itself.
    const reference = sure || timed.length > 8 ? usual : median(valuesOf(timed.filter((other) => other !== column)));
    const ratio = (values.get(column) ?? 0) / reference;
    const answers = [
      ['it is no machine', 'note'],
      ['it is one', 'machine-time'],
    ] as const;
    const isUnlike = (other: MachineColumn) =>
      (unit && other.unit !== unit) || other.kind !== column.kind || other.per !== column.per;
    if (sure?.every(isUnlike)) {
      draft.ask(field, "has another unit than the machines' columns", ...answers);
    } else if (ratio < 1 / SCALE.faster || (ratio > SCALE.slower && (sure || timed.length > 2))) {
      draft.ask(field, `holds numbers far ${ratio < 1 ? 'smaller' : 'larger'} than the machines' times`, ...answers);
    } else if (sure && !unit && stemOf(machine) === undefined) {
      draft.ask(field, "holds numbers like the machines' times", ...answers);
    } else if (timed.length > 1 || stemOf(machine) === undefined) {
      draft.warn(
        field,
        `is read as a machine, since its numbers are like times; if it is none, add --column ${quote(`${field.heading}=note`)}`,
      );
    }
  }
}

/** Keeps the columns that the machines table lists, and those named like them. */
function keepListed(draft: TableDraft, columns: readonly MachineColumn[], { named }: KnownMachines): MachineColumn[] {
  const stems = new Set(named.list.map((name) => stemOf(name) ?? name.toLowerCase()));
  return columns.filter(({ field, machine, why, firm }) => {
    if (named.has(machine) || why === GIVEN) return true;
    const resembles =
      stems.has(stemOf(machine) ?? '?') || (machine.length > 3 && (nearestName(machine, named.list)?.edits ?? 9) <= 2);
    if (resembles) draft.warn(field, 'is not in the machines table; it is read as a machine that is ready at 0');
    else
      draft.note(
        field,
        'the machines table does not list it',
        firm ? 'is not in the machines table, and is not used' : undefined,
      );
    return resembles;
  });
}

/** The columns that may belong to machines. Nothing is assigned or asked yet. */
export function machineCandidates(draft: TableDraft, known: KnownMachines): MachineColumn[] {
  const { block, inquiry } = draft;
  const given = block.fields.filter(
    (field) =>
      inquiry.lists('machineColumns', field) ||
      draft.choices.get(field) === 'machine-time' ||
      (draft.choices.get(field) === 'can-run' && (machineFields(draft).length === 0 || known.named.has(field.heading))),
  );
  const pool = [...new Set([...draft.free, ...given])]
    .filter(({ heading }) => heading)
    .sort((a, b) => a.index - b.index);
  const analysed = pool.flatMap((field): MachineColumn[] => {
    const column = analyse(field, known, pool.length < 300 ? pool : []);
    if (given.includes(field))
      return [{ field, machine: field.heading, kind: 'time', ...column, why: GIVEN, firm: true }];
    if (!column || (inquiry.options.machineColumns && column.kind !== 'setup')) return [];
    // The same machine under `Time` and under `Cost`.
    if (
      field.under &&
      isBystander(field.under) &&
      pool.some((other) => other !== field && other.heading === field.heading)
    )
      return [];
    if (known.named.has(column.machine)) return [{ ...column, why: 'the other tables name it', firm: true }];
    return isBystander(column.machine) || means(column.machine, ...RESERVED) ? [] : [column];
  });
  const stems = new Map<string | undefined, number>();
  for (const machine of new Set(analysed.map((column) => column.machine)))
    stems.set(stemOf(machine), (stems.get(stemOf(machine)) ?? 0) + 1);
  const numeric = new Set(analysed.filter(({ field }) => block.holdsNumbers(field)));
  const numericStems = new Set([...numeric].map(({ machine }) => stemOf(machine)).filter(Boolean));
  // A column of a numbered set is a machine even when it is full of words, which are then errors.
  const candidates = analysed.filter(
    (column) =>
      column.why ||
      numeric.has(column) ||
      holdsMarks(draft, column) ||
      (!known.listed && numericStems.has(stemOf(column.machine))),
  );
  for (const column of candidates) {
    const cells = block.cells(column.field, block.records.slice(0, 20)).filter((cell) => !barsMachine(cell));
    const isDurations = cells.length > 0 && cells.every(unitOfCell) && candidates.length > 1;
    column.why ??= firmEvidence(column, candidates);
    column.firm = column.why !== undefined;
    column.why ??= likeness(column, candidates, stems) ?? (isDurations ? 'it holds durations' : undefined);
  }
  return candidates;
}

/** Settles which candidates are machines, with a warning or a question for each doubt. */
export function settleMachines(
  draft: TableDraft,
  candidates: readonly MachineColumn[],
  known: KnownMachines,
): MachineColumn[] {
  const isListed = () => candidates.some(({ machine }) => known.named.has(machine));
  if (known.listed && !isListed()) matchByNumber(draft, candidates, known.listed);
  if (known.listed && isListed()) return keepListed(draft, candidates, known);
  // Where something else names the machines, a column that merely holds numbers is none.
  const isNamedElsewhere = known.listed || machineFields(draft).length > 0;
  const isFlag = (field: Field) => draft.block.holdsFlags(field) || !draft.block.holdsNumbers(field);
  const hasSure = candidates.some(({ why }) => why);
  const kept = candidates.filter(
    ({ why, firm, field }) =>
      (why || !(isNamedElsewhere || (hasSure && isFlag(field)))) && (firm || !draft.block.holdsZeros(field)),
  );
  weigh(draft, kept);
  return kept;
}
