/** Tells the unit of the times. */
import { median } from '../../problem/arithmetic.js';
import { quote } from '../../problem/errors.js';
import { TIME_UNITS, type TimeUnit } from '../../problem/problem.js';
import { isDate } from '../cells/dates.js';
import type { Field } from '../cells/frame.js';
import { textOf } from '../cells/table.js';
import { roughValue, unitOfCell } from '../cells/times.js';
import { unitNamed } from '../cells/units.js';
import { type ColumnMapping, isCalendar, type Meaning } from '../mapping/mapping.js';
import { labelOf } from './blocks.js';
import type { TableDraft } from './draft.js';

const TIMED: Meaning[] = ['time', 'setup', 'family-setup', 'ready', 'release', 'due'];
const timedIn = ({ role }: TableDraft): Meaning[] => (isCalendar(role) ? ['from', 'to', 'time'] : TIMED);
/** Changeovers this many times as long as the jobs, or as short, are likely in another unit. */
const SUSPECT_RATIO = { longer: 5, shorter: 30 };

/** Where a table states its units, and the cells that they are for. */
function measuresOf(draft: TableDraft) {
  const { matrix } = draft.settings;
  const dated = draft.block.holding(isDate, draft.fieldsFor('ready', 'release', 'due', 'from', 'to'));
  const fields: Field[] = matrix ? draft.free : draft.fieldsFor(...timedIn(draft));
  const isTimed = ({ is, heading }: ColumnMapping) =>
    (timedIn(draft).includes(is) || is === 'rate') && !dated.some((field) => field.heading === heading);
  const records = draft.block.records.slice(0, 200);
  const cells = fields.slice(0, 30).flatMap((field) => draft.block.cells(field, records));
  const plain = cells
    .filter((cell) => !unitOfCell(cell) && !isDate(cell))
    .map(roughValue)
    .filter((value) => value > 0);
  return {
    holders: (matrix ? [matrix] : draft.columns.filter(isTimed)) as { unit?: TimeUnit }[],
    plain,
  };
}

const setupHolders = (draft: TableDraft): { unit?: TimeUnit }[] =>
  draft.role === 'setups'
    ? measuresOf(draft).holders
    : draft.columns.filter(({ is }) => is === 'setup' || is === 'family-setup');

/** That pieces are counted per hour, or timed in seconds, says nothing of the changeovers. */
function askOfSetupUnit(draft: TableDraft): void {
  const answers = (['minutes', 'hours'] as const).map(
    (setupUnit) => [`they are in ${setupUnit}`, { setupUnit }] as const,
  );
  draft.inquiry.findings.ask(
    'these changeovers have no unit',
    draft.place(draft.fieldsFor('setup', 'family-setup')[0]),
    ...answers,
  );
}

function questionScale(setups: TableDraft, unit: TimeUnit, jobTimes: readonly number[]): void {
  const { plain } = measuresOf(setups);
  if (plain.length === 0 || jobTimes.length === 0) return;
  const ratio = median(plain) / median(jobTimes);
  const [shorter, longer] = [-1, 1].map((step) => TIME_UNITS[TIME_UNITS.indexOf(unit) + step]);
  const { findings } = setups.inquiry;
  if (ratio > SUSPECT_RATIO.longer && (unit === 'hours' || unit === 'days')) {
    findings.ask(
      `these changeovers have no unit, and in ${unit} they are far longer than the jobs`,
      setups.place(),
      [`they are in ${shorter}`, { setupUnit: shorter }],
      [`in ${unit}`, { setupUnit: unit }],
    );
  } else if (ratio < 1 / SUSPECT_RATIO.shorter && longer && plain.some((value) => !Number.isInteger(value))) {
    findings.warn(
      `these changeovers have no unit, and are read in ${unit}, which makes them very short; if they are in ${longer}, add --setup-unit ${longer}`,
      setups.place(),
    );
  }
}

/**
 * The unit of the problem, where the user or the jobs give one. Tables without a unit take it, and the summary says so.
 * @param drafts The table with the jobs' times first.
 */
export function inferUnit(drafts: readonly TableDraft[]): TimeUnit | undefined {
  const [work] = drafts;
  const { options, findings } = work.inquiry;
  for (const holder of options.setupUnit ? drafts.flatMap(setupHolders) : []) holder.unit = options.setupUnit;
  const own = drafts.flatMap(({ role, columns }) =>
    columns.filter(({ is }) => role !== 'setups' && !isCalendar(role) && (is === 'time' || is === 'rate')),
  );
  const stated = own.find(({ unit }) => unit);
  const words = work.fieldsFor('unit').flatMap((field) => work.block.cells(field).map(textOf));
  const finest = TIME_UNITS.find((name) => words.some((word) => unitNamed(word) === name));
  const bareRates = own.filter(({ is, unit }) => is === 'rate' && !unit && !work.has('unit'));
  const others = drafts
    .flatMap((draft) => measuresOf(draft).holders)
    .filter((holder) => !own.includes(holder as ColumnMapping));
  const hasOtherTimes =
    others.length > 0 || drafts.some((draft) => isCalendar(draft.role) || draft.has('ready', 'release', 'due'));
  if (bareRates.length > 0 && hasOtherTimes && !stated && !options.rateUnit && !options.timeUnit) {
    const answers = (['hours', 'minutes', 'days', 'seconds'] as const).map(
      (rateUnit) => [`it is per ${rateUnit.slice(0, -1)}`, { rateUnit }] as const,
    );
    const draft = drafts.find(({ columns }) => columns.includes(bareRates[0])) ?? work;
    findings.ask(
      `the rate ${quote(bareRates[0].heading ?? '')} has no unit of time`,
      draft.place(draft.fieldsFor('rate')[0]),
      ...answers,
    );
  }
  for (const rate of bareRates) rate.unit = options.rateUnit;
  const unit =
    options.timeUnit ??
    stated?.unit ??
    finest ??
    (options.rateUnit && (others.find((holder) => holder.unit)?.unit ?? options.rateUnit));
  if (!unit || options.timeUnit) return unit;
  for (const draft of drafts) {
    const { holders, plain } = measuresOf(draft);
    const bare = holders.filter((holder) => !holder.unit);
    if (
      bare.length === 0 ||
      draft.has('unit') ||
      (isCalendar(draft.role) && draft.has('days', 'date') && !draft.has('time'))
    )
      continue;
    const hasBareSetups = setupHolders(draft).some((holder) => !holder.unit);
    const isWhole = bare.length === holders.length;
    for (const holder of bare) holder.unit = unit;
    if (plain.length === 0) continue;
    const what = isWhole ? `${quote(labelOf(draft.block))} has` : `Some columns of ${quote(labelOf(draft.block))} have`;
    findings.notes.push(
      `${what} no unit, and ${isWhole ? 'takes' : 'take'} ${unit} from ${quote(stated?.heading ?? labelOf(work.block))}.`,
    );
    if (hasBareSetups && own.some(({ is, per }) => is === 'rate' || per)) askOfSetupUnit(draft);
    else if (draft.role === 'setups') questionScale(draft, unit, measuresOf(work).plain);
  }
  return unit;
}
