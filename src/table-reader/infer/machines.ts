/** Tells the columns of the machines table. */

import { keyOf } from '../../plant/names.js';
import { InputError, quote } from '../../problem/errors.js';
import { splitNames } from '../apply/machines.js';
import { isDate } from '../cells/dates.js';
import type { Field } from '../cells/frame.js';
import { markOf } from '../cells/marks.js';
import { isBlank, textOf } from '../cells/table.js';
import { isClock, looksLikeTime, roughValue } from '../cells/times.js';
import { splitUnit } from '../cells/units.js';
import { means, wordsOf } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import { keysOf, shareIn } from './blocks.js';
import { isHours } from './calendars.js';
import { settleTheRest } from './doubts.js';
import { IGNORE, isHeading, type TableDraft, valuesOf } from './draft.js';

/** No machine is ten times as fast as the usual one, so a speed beyond this has a unit. */
const SPEED_FACTORS = { least: 0.05, most: 10 };
/** A machine is rarely busy for this many minutes more, but often free from such a time of day. */
const LATE_CLOCK = 300;

type Work = 'common time' | 'own times' | 'quantity';

/** Finds the column of names, and gives them. */
export function nameMachines(draft: TableDraft): string[] {
  const { block } = draft;
  const [explicit, labels] = [block.having('machine'), block.having('label')];
  const byName = (field: Field) =>
    Number(/name|nom|名称/.test(wordsOf(field.heading)) && block.keysIn(field).size === block.records.length);
  const candidates = (explicit.length > 0 ? explicit : labels).toSorted((a, b) => byName(b) - byName(a));
  const lone =
    block.fields.length === 1 && means(block.fields[0].heading, 'machineWord') && !/\d/.test(block.fields[0].heading);
  const field = draft.take('machine', lone ? block.fields : candidates, 'its heading');
  if (!field) throw new InputError('the machines table needs a column headed Machine', draft.place());
  for (const other of [...explicit, ...labels].filter((twin) => draft.isFree(twin)))
    draft.assign(other, 'group', 'another name for the machine');
  return block.cells(field).map(textOf).filter(Boolean);
}

function inferReady(draft: TableDraft, timesAreClocks: boolean): void {
  const { block } = draft;
  const holdsTimes = (field: Field) =>
    block.cells(field).every((cell) => isBlank(cell) || !/^(y|n|yes|no|true|false)$/i.test(textOf(cell)));
  const field = draft.take(
    'ready',
    [...block.having('ready'), ...block.having('available')].filter(holdsTimes),
    'its heading',
    draft.measureOf,
  );
  if (!field || draft.choices.has(field)) return;
  const cells = block.cells(field);
  const values = cells.map((cell) => (isBlank(cell) ? 0 : roughValue(cell)));
  if (values.includes(0)) return;
  const ready = ['the machine is busy for that long at the start', 'ready'] as const;
  if (!means(field.heading, 'ready') && cells.every(looksLikeTime)) {
    draft.ask(field, 'reads two ways', ['it is a capacity, which is not planned with', 'note'], ready);
  } else if (cells.every(isClock) && (!timesAreClocks || values.some((minutes) => minutes >= LATE_CLOCK))) {
    draft.ask(field, 'holds times of day, or durations', ['they are times of day, and are left out', 'note'], ready);
  }
}

function inferSpeed(draft: TableDraft, work: Work): void {
  const { block } = draft;
  const numbers = block.holding((cell) => looksLikeTime(cell) || /%$/.test(textOf(cell)), block.fields);
  const candidates = numbers.filter(({ heading }) => splitUnit(heading).isRate || means(heading, 'speed'));
  const numbersIn = (field: Field) =>
    block
      .cells(field)
      .map(roughValue)
      .filter((value) => value > 0);
  const isFactor = (field: Field) =>
    numbersIn(field).every((value) => value >= SPEED_FACTORS.least && value <= SPEED_FACTORS.most);
  const isPercent = (field: Field) =>
    !isFactor(field) && (/%|percent|pct|prozent/i.test(field.heading) || !candidates.includes(field));
  const scale = (field: Field) => ({ per: isPercent(field) ? 100 : undefined });
  const rate = draft.take(
    'rate',
    work === 'quantity' ? candidates : [],
    'the jobs have a quantity and no time',
    ({ heading }) => ({ unit: splitUnit(heading).unit }),
  );
  const factors = candidates.filter(({ heading }) => work === 'common time' && !splitUnit(heading).isRate);
  const speed = draft.take(
    'speed',
    factors.filter((field) => isFactor(field) || isPercent(field)),
    'the jobs have one time for all machines',
    scale,
  );
  if (speed && !draft.choices.has(speed))
    draft.inquiry.findings.notes.push(`Each job's time is divided by its machine's "${speed.heading}".`);
  draft.take('efficiency', [], GIVEN, scale);
  const plain = numbers.filter(
    (field) =>
      draft.isFree(field) && !splitUnit(field.heading).unit && !means(field.heading, 'setup', 'cost', 'efficiency'),
  );
  for (const field of work === 'quantity' && !rate ? plain : [])
    draft.ask(field, 'may give the jobs their times', ['it is pieces per unit of time', 'rate'], IGNORE);
  for (const field of numbers.filter((other) => draft.isFree(other))) {
    if (means(field.heading, 'efficiency')) {
      if (block.texts(field).some((text) => !/^(1|100) ?%?$/.test(text)))
        draft.ask(
          field,
          'may slow the machines down',
          ['the times are divided by it', 'efficiency'],
          ['they allow for it already', 'note'],
        );
    } else if (!speed && factors.includes(field) && block.texts(field).length > 1) {
      draft.ask(field, 'is too large for a factor', ['it divides the times all the same', 'speed'], IGNORE);
    } else if (
      means(field.heading, 'workload') ||
      (means(field.heading, 'work', 'stop') && splitUnit(field.heading).unit)
    ) {
      draft.askToIgnore(field, 'give the times of day in a table of shifts or downtime');
    }
  }
}

/** A setup of each machine's own, its hours, and lists of what it can make. */
function inferLimits(draft: TableDraft, sources: readonly TableDraft[]): void {
  const { block } = draft;
  for (const is of ['setup', 'family-setup'] as const) draft.take(is, [], GIVEN, draft.measureOf);
  const keys = sources.flatMap((source) =>
    source
      .fieldsFor('product', 'family', 'attribute', 'job', 'note')
      .filter((field) => !source.block.holdsNumbers(field) || means(field.heading, 'product', 'family'))
      .map((field) => ({ draft: source, field })),
  );
  for (const field of block.fields.filter((other) => draft.isOpen(other))) {
    const { heading } = field;
    const items = keysOf(block.texts(field).flatMap(splitNames));
    const key = keys.find((other) => shareIn(valuesOf(other), items) >= 0.5 || shareIn(items, valuesOf(other)) > 0.5);
    const marked = block.holdsFlags(field) && keys.find((other) => valuesOf(other).has(keyOf(heading)));
    const choice = draft.choices.get(field);
    const byHeading = !key
      ? undefined
      : means(heading, 'denies')
        ? 'cannot-make'
        : means(heading, 'allows')
          ? 'can-make'
          : undefined;
    const is = choice ?? byHeading;
    if (is === 'can-make' || is === 'cannot-make')
      draft.assign(field, is, choice ? GIVEN : 'it lists values of the jobs', { attribute: key?.field.heading });
    else if (choice) continue;
    else if (marked) {
      const allowed = block.texts(field).filter((text) => ['yes', 'x'].includes(markOf(text) ?? ''));
      const words = { ...Object.fromEntries(allowed.map((text) => [text, ''])), '*': heading };
      draft.assign(field, 'cannot-make', 'it marks who can make its heading', {
        attribute: marked.field.heading,
        words,
      });
    } else if (
      key &&
      !block.holdsNumbers(field) &&
      (means(key.field.heading, 'product') ||
        isHeading(key.field, heading) ||
        !key.draft.fieldsFor('note').includes(key.field))
    )
      draft.ask(
        field,
        `holds values of ${quote(key.field.heading)}`,
        ['the machine can make only those', 'can-make'],
        ['it cannot make those', 'cannot-make'],
        ...(draft.has('current') ? [] : [['it is set up for that now', 'current'] as const]),
        ['none of these', 'note'],
      );
    else if (means(heading, 'setup') && block.holding((cell) => roughValue(cell) > 0, [field]).length > 0)
      draft.ask(
        field,
        'reads several ways',
        ['it comes before every job', 'setup'],
        ['only after another family', 'family-setup'],
        IGNORE,
      );
    else if (
      block.holding(
        (cell) =>
          isHours(cell) ||
          (isClock(cell) && means(heading, 'opens')) ||
          ((isClock(cell) || isDate(cell)) && means(heading, 'closes')),
        [field],
      ).length > 0
    )
      draft.askToIgnore(field, 'give working hours in a table of shifts');
  }
}

export function hasRates(draft: TableDraft | undefined): boolean {
  return draft?.block.fields.some(({ heading }) => splitUnit(heading).isRate || means(heading, 'rate')) ?? false;
}

/** A speed divides a time that holds for several machines, and not one that is a machine's own. */
function kindOfWork(work: TableDraft): Work {
  if (!work.has('time', 'rate')) return 'quantity';
  const isOwn = work.columns.some(({ is, machine }) => (is === 'time' || is === 'rate') && machine !== undefined);
  const namesOne = (field: Field) => work.block.cells(field).every((cell) => splitNames(textOf(cell)).length === 1);
  return isOwn || work.fieldsFor('machine').some(namesOne) ? 'own times' : 'common time';
}

/**
 * The columns whose meaning depends on the jobs.
 * @param work The table with the jobs' times.
 * @param mentioned The names by which other tables refer to machines.
 */
export function finishMachines(
  draft: TableDraft,
  sources: readonly TableDraft[],
  work: TableDraft,
  mentioned: readonly string[],
): void {
  const { block } = draft;
  const attributes = sources.flatMap((source) => source.fieldsFor('attribute').map(({ heading }) => heading));
  // A word for nothing is none where the setups use it too.
  const wordsIn = (field: Field) => {
    const words = block
      .texts(field)
      .filter((text) => means(text, 'nothing') && !draft.inquiry.setupNames.has(keyOf(text)));
    return { words: words.length > 0 ? Object.fromEntries(words.map((word) => [word, ''])) : undefined };
  };
  const firstTimes = work
    .fieldsFor('time')
    .flatMap((field) => work.block.cells(field, work.block.records.slice(0, 20)));
  draft.take('start', block.having('planStart'), 'its heading');
  inferReady(draft, firstTimes.some(isClock));
  inferSpeed(draft, kindOfWork(work));
  for (const attribute of attributes) {
    const isIt = ({ heading }: Field) =>
      wordsOf(heading).replace(/^(current|initial|last) /, '') === wordsOf(attribute);
    const field = draft.free.find(isIt);
    if (field) draft.assign(field, 'current', 'it names an attribute of the jobs', { attribute, ...wordsIn(field) });
  }
  const holdsOne = (field: Field) => block.texts(field).every((text) => splitNames(text).length < 2);
  draft.take(
    'current',
    [...block.having('current'), ...block.having('family').filter(holdsOne)],
    'its heading',
    wordsIn,
  );
  const known = new Set(draft.fieldsFor('machine', 'group').flatMap((field) => [...block.keysIn(field)]));
  const strangers = new Set(mentioned.map(keyOf).filter((key) => !known.has(key)));
  const group = draft.free.find((field) => shareIn(strangers, block.keysIn(field)) > 0.5);
  if (group) draft.assign(group, 'group', 'other tables name machines by it');
  for (const [field, choice] of draft.choices) if (choice === 'group') draft.assign(field, 'group', GIVEN);
  inferLimits(draft, sources);
  settleTheRest(draft);
}
