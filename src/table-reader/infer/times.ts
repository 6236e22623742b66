/** Tells the columns of times, rates and own setups. */

import { quote } from '../../problem/errors.js';
import type { Field } from '../cells/frame.js';
import { isBlank, textOf } from '../cells/table.js';
import { type Measure, splitUnit, unitNamed } from '../cells/units.js';
import { isBystander, means, namesTime, splitKind } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import type { ColumnMapping } from '../mapping/mapping.js';
import { labelOf } from './blocks.js';
import { settleTheRest } from './doubts.js';
import type { TableDraft } from './draft.js';
import { inferMachineList, inferMarks } from './eligibility.js';
import type { KnownMachines, MachineColumn } from './machine-columns.js';
import { holdsMarks, machineCandidates, machineFields, settleMachines } from './machine-columns.js';

export interface TimesContext {
  known: KnownMachines;
  hasQuantity: boolean;
  hasSetupTables: boolean;
  /** Another table gives the times. */
  timesElsewhere?: boolean;
}

const measureOf = ({ heading, under = '' }: Field): Measure => ({ ...splitUnit(under), ...splitUnit(heading) });
const chosenTime = (draft: TableDraft) =>
  [...draft.choices].find(([, choice]) => choice === 'time' || choice === 'rate');

/** What a column's numbers are, by its heading, a title such as "Minutes per piece", and the user's word. */
function measured(
  draft: TableDraft,
  own: Measure,
  is: 'time' | 'rate' | 'setup',
): { is: typeof is } & Partial<ColumnMapping> {
  const titled = [...draft.block.titles, draft.block.name].map(splitUnit).find(({ per, isRate }) => per || isRate);
  const { timesAre } = draft.inquiry.options;
  const isRate = is === 'rate' || (is === 'time' && (timesAre ? timesAre === 'rates' : titled?.isRate && !own.unit));
  const per =
    is !== 'time' || isRate || timesAre === 'per-job' ? undefined : (own.per ?? titled?.per ?? (timesAre && 1));
  return {
    is: isRate ? 'rate' : is,
    unit: own.unit ?? (is === 'setup' ? undefined : titled?.unit) ?? draft.unit,
    per,
    clock: own.clock,
  };
}

/** Columns that hold one time or rate for all machines: those with the plainest headings. */
function commonCandidates(
  draft: TableDraft,
  { known, hasQuantity }: TimesContext,
  machines: readonly MachineColumn[],
): Field[] {
  const { block } = draft;
  const owned = new Set(machines.filter(({ why }) => why).map(({ field }) => field));
  const free = draft.free.filter((field) => field.heading && !owned.has(field) && !known.named.has(field.heading));
  const isSummary = ({ heading }: Field) =>
    /^min$/i.test(heading) && free.some((other) => /^max$/i.test(other.heading));
  const isRate = ({ heading }: Field) => hasQuantity && (splitUnit(heading).isRate || means(heading, 'rate'));
  const hasTimeWord = ({ heading }: Field) =>
    !isBystander(heading) &&
    !means(heading, 'setup', 'ready', 'available') &&
    (splitKind(splitUnit(heading).label)?.kind ?? (splitUnit(heading).unit && 'time')) === 'time';
  const vague = free.filter((field) => hasTimeWord(field) && block.holdsNumbers(field) && !block.holdsZeros(field));
  const tiers = [
    free.filter(
      (field) => namesTime(field.heading) && !isSummary(field) && (!splitUnit(field.heading).isRate || isRate(field)),
    ),
    free.filter((field) => isRate(field) && block.holdsNumbers(field)),
    // Several of these are more likely machines, such as `Mixer time` and `Mill time`.
    owned.size === 0 &&
    (machineFields(draft).length > 0 || (vague.length === 1 && (known.listed || block.having('onlyOn').length > 0)))
      ? vague
      : [],
  ];
  const fields = tiers.find((tier) => tier.length > 0) ?? [];
  const numeric = fields.filter((field) => block.holdsNumbers(field));
  return numeric.length > 0 ? numeric : fields;
}

function assignCommon(draft: TableDraft, fields: readonly Field[], { hasQuantity }: TimesContext): void {
  const { options } = draft.inquiry;
  const [field, choice] = chosenTime(draft) ?? [fields[0]];
  const measure = measureOf(field);
  const isRate = choice ? choice === 'rate' : measure.isRate || means(field.heading, 'rate');
  const isCycle = hasQuantity && !isRate && !measure.per && !options.timesAre && means(field.heading, 'cycle');
  const { is, ...more } = measured(draft, isCycle ? { ...measure, per: 1 } : measure, isRate ? 'rate' : 'time');
  draft.assign(field, is, choice ? GIVEN : 'its heading', more);
  if (isCycle) draft.warn(field, 'is read as the time per piece; if it is for a whole job, add --times-are per-job');
  if (!choice) draft.askWhich(fields, 'time', 'time');
}

function assignMachines(draft: TableDraft, columns: readonly MachineColumn[]): void {
  for (const column of columns) {
    const { is, ...more } = measured(draft, column, column.kind);
    draft.assign(column.field, is, column.why ?? 'it holds numbers like times', { machine: column.machine, ...more });
  }
}

function inferOwnSetup(draft: TableDraft, { hasSetupTables }: TimesContext): void {
  const { block } = draft;
  const candidates = block
    .having('setup')
    .filter((field) => block.holdsNumbers(field) && !block.cells(field).every(isBlank));
  const flag = (field: Field, is: string) => `add --column ${quote(`${field.heading}=${is}`)}`;
  if (draft.take('family-setup', [], GIVEN, draft.measureOf)) return;
  const field = draft.take('setup', hasSetupTables ? [] : candidates, 'its heading', draft.measureOf);
  if (field && !draft.choices.has(field) && draft.has('family'))
    draft.warn(field, `is a setup before every job; if none is needed within a family, ${flag(field, 'family-setup')}`);
  for (const other of candidates.filter((candidate) => draft.isFree(candidate) && !block.holdsZeros(candidate)))
    draft.ask(
      other,
      'holds setups, and others stand elsewhere',
      ['only those count', 'note'],
      ['it comes on top', 'setup'],
    );
}

/** A product's plain time, beside orders with quantities, may be for a piece or for a whole order. */
function askOfPieces(draft: TableDraft, { hasQuantity }: TimesContext): void {
  const { options, findings } = draft.inquiry;
  const plain = draft.columns.some(({ is, per }) => is === 'time' && !per);
  if (!plain || !hasQuantity || !draft.has('product') || draft.role !== 'products' || options.timesAre) return;
  const [field] = draft.fieldsFor('time');
  const isSure = means(field.heading, 'machineWord');
  findings.ask(
    `${quote(field.heading)} reads several ways`,
    draft.place(field),
    ['times are per piece', { timesAre: 'per-piece' }],
    ['they are for a whole job', { timesAre: 'per-job' }],
    ['the numbers are pieces per unit of time', { timesAre: 'rates' }],
    ...(isSure ? [] : [['none of these', { tables: { [labelOf(draft.block)]: 'ignore' } }] as const]),
  );
}

/** Whether a table has times beyond doubt, so that none need be looked for elsewhere. */
export function hasClearTimes(draft: TableDraft, context: TimesContext): boolean {
  const machines = machineCandidates(draft, context.known);
  const isTimed = machines.some((column) => column.why && column.kind !== 'setup' && !holdsMarks(draft, column));
  return isTimed || chosenTime(draft) !== undefined || commonCandidates(draft, context, machines).length > 0;
}

/** Finds how long each job takes where: in a column per machine, or in one column with a way to tell the machines. */
export function inferTimes(draft: TableDraft, context: TimesContext): void {
  const { known, timesElsewhere } = context;
  const { block } = draft;
  const candidates = machineCandidates(draft, known);
  const common = commonCandidates(draft, context, candidates);
  const rivals = candidates.filter((column) => column.why && column.kind !== 'setup' && !holdsMarks(draft, column));
  // Where a machines table or a Machine column names the machines, `Mill load` beside `Time` is none.
  const isNamed = ({ machine, why }: MachineColumn) => why === GIVEN || known.named.has(machine);
  const rivalsCount = known.listed || machineFields(draft).length > 0 ? rivals.some(isNamed) : rivals.length > 0;
  const hasCommon = timesElsewhere || chosenTime(draft) !== undefined || (common.length > 0 && !rivalsCount);

  if (hasCommon && !timesElsewhere) assignCommon(draft, common, context);
  const owners = hasCommon ? inferMarks(draft, candidates, known) : settleMachines(draft, candidates, known);
  assignMachines(draft, hasCommon ? candidates.filter(({ kind, why }) => kind === 'setup' && why) : owners);
  askOfPieces(draft, context);
  inferMachineList(draft, owners, known);
  inferOwnSetup(draft, context);
  const isTimeUnit = (field: Field) =>
    block.cells(field).some((cell) => unitNamed(textOf(cell)) && !/^d$/i.test(textOf(cell)));
  const unitFields = draft.has('time', 'rate') ? block.having('unit').filter(isTimeUnit) : [];
  draft.take('unit', unitFields, 'it holds units of time');
  draft.take('step', block.having('step', ...(hasCommon ? ['position' as const] : [])), 'its heading');
  settleTheRest(draft);
}
