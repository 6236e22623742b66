/** Tells calendars, whether they list work or stops, and their columns. The shape never says which of the two. */
import { InputError } from '../../problem/errors.js';
import { isDate, timeOfDay, weekdaysIn } from '../cells/dates.js';
import type { Field } from '../cells/frame.js';
import { markOf } from '../cells/marks.js';
import { type Cell, textOf } from '../cells/table.js';
import { isClock, looksLikeTime } from '../cells/times.js';
import { isBystander, means, namesTime } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import { type Block, labelOf } from './blocks.js';
import type { TableDraft } from './draft.js';

export type CalendarRole = 'downtime' | 'shifts';

const isWeekdays = (cell: Cell) => weekdaysIn(textOf(cell)) !== undefined;
export const isHours = (cell: Cell) =>
  /^\d[\d:h.]* ?([ap]m)? ?[-–—~] ?\d[\d:h.]* ?([ap]m)?([,;\n]|$)/i.test(textOf(cell));
const kindsIn = (texts: readonly string[]) =>
  (['work', 'stop'] as const).filter((kind) => texts.some((text) => means(text, kind)));
/** `Work` is working time, and `electrical work` is not. */
const kindOf = (text: string) =>
  means(text, 'stop') ? 'stop' : means(text, 'work') && !/\s/.test(text) ? 'work' : undefined;

const isVoid = (text: string) => /^(cancel|void|delet|reject|stornier|annul|anul|iptal)/i.test(text);

/** Whether a table without jobs holds dates or working hours. */
export function holdsPeriods(block: Block): boolean {
  if (block.having('job', 'product', 'quantity').length > 0) return false;
  const [opens, closes, hours] = [block.having('opens'), block.having('closes'), block.holding(isHours)];
  const hasWeekdays = block.holding(isWeekdays).length > 0;
  const isTime = (cell: Cell) => isClock(cell) || (hasWeekdays && looksLikeTime(cell));
  const hasEnds = block.holding(isTime, opens).length > 0 && block.holding(isTime, closes).length > 0;
  const hasDays =
    hours.some(({ heading }) => isWeekdays(heading)) ||
    block.holding((cell) => isDate(cell) || isWeekdays(cell)).length > 0;
  const isNamed =
    means(block.name, 'calendar', 'work', 'stop') &&
    block.holding((cell) => isDate(cell) || isClock(cell) || isHours(cell)).length > 0;
  return (
    isNamed ||
    hasEnds ||
    (hours.length > 0 && hasDays) ||
    (opens.length > 0 && block.holding(isDate, closes).length > 0)
  );
}

/** By its name and the headings of its times, or else by its words. Undefined where they say nothing, or both. */
export function calendarRoleOf(block: Block): CalendarRole | undefined {
  const headings = (fields: readonly Field[]) => fields.map(({ heading }) => heading);
  // `Mon: off` shows that the other days' hours are work.
  const words = block
    .holding((cell) => !looksLikeTime(cell))
    .flatMap((field) =>
      block.texts(field).map((text) => (isWeekdays(field.heading) && means(text, 'stop') ? 'work' : text)),
    );
  const [kind, other] =
    [
      kindsIn([block.name, ...headings(block.having('opens', 'closes'))]),
      [...new Set(words.flatMap((word) => kindOf(word) ?? []))].slice(0, 1),
      kindsIn([...block.titles, ...headings(block.fields).map((text) => (means(text, 'reason') ? 'stop' : text))]),
    ].find((kinds) => kinds.length > 0) ?? [];
  return kind && !other ? (kind === 'work' ? 'shifts' : 'downtime') : undefined;
}

/** Says whether the columns make periods. */
function takePeriods(draft: TableDraft): boolean {
  const { block } = draft;
  const ends = (word: 'opens' | 'closes') =>
    block.holding((cell) => isDate(cell) || looksLikeTime(cell) || timeOfDay(cell) !== undefined, block.having(word));
  draft.take('from', ends('opens'), 'its heading', draft.measureOf);
  draft.take('to', ends('closes'), 'its heading', draft.measureOf);
  const isDated = block.holding(isDate, draft.fieldsFor('from')).length > 0;
  const isByClock = block.holding(isClock, draft.fieldsFor('from')).length > 0 && block.holding(isDate).length === 0;
  draft.take('date', isDated ? [] : block.holding(isDate), 'it holds dates');
  draft.take(
    'days',
    isDated
      ? []
      : [
          ...block.holding(isWeekdays),
          ...block.having('days').filter((field) => isByClock || !block.holdsNumbers(field)),
        ],
    'it holds weekdays',
  );
  const hours = block.holding(isHours, draft.free);
  for (const field of hours.length > 0 ? draft.free : []) {
    const days = isWeekdays(field.heading) ? field.heading : undefined;
    if (days || hours.includes(field)) draft.assign(field, 'hours', 'it holds hours of the day', { days });
  }
  for (const field of draft.free.filter((other) => isWeekdays(other.heading) && block.cells(other).every(markOf)))
    draft.assign(field, 'days', 'it marks a weekday', { days: field.heading });
  draft.take('hours', [], GIVEN);
  const lasts = !draft.has('to') && (draft.has('from') || draft.role === 'downtime');
  draft.take(
    'time',
    lasts ? block.fields.filter(({ heading }) => namesTime(heading)) : [],
    'its heading',
    draft.measureOf,
  );
  if (draft.role === 'downtime') return draft.has('date', 'from', 'days', 'hours');
  return (
    draft.has('hours') ||
    (draft.has('from')
      ? draft.has('to', 'time')
      : draft.has('date') && draft.free.every((field) => block.holdsFlags(field) || means(field.heading, 'kind')))
  );
}

/** Finds a column that may tell work from stops. Applying asks about the words that it cannot place. */
function takeKind(draft: TableDraft): void {
  const { block, role } = draft;
  const own = role === 'shifts' ? 'work' : 'stop';
  const mayDiffer = (field: Field) => {
    const texts = block.texts(field);
    if (texts.some((text) => (kindOf(text) ?? own) !== own || isVoid(text)) || block.holdsFlags(field)) return true;
    const isPlain =
      !means(field.heading, 'kind') && (means(field.heading, 'remark', 'label', 'work') || isBystander(field.heading));
    return role === 'shifts' && !isPlain && !block.holdsNumbers(field) && texts.length > 1;
  };
  draft.take('kind', draft.free.filter(mayDiffer), 'it may tell work from stops', (field) => {
    const texts = block.texts(field);
    const isRemark = means(field.heading, 'remark');
    const kinds = texts.map(
      (text) =>
        [
          text,
          kindOf(text) ??
            ((isRemark || role === 'downtime') && !isVoid(text) && !block.holdsFlags(field) ? own : undefined),
        ] as const,
    );
    // A table whose rows all deny its name is in doubt.
    const isTrusted = kinds.some(([, kind]) => kind !== (own === 'work' ? 'stop' : 'work'));
    return { words: Object.fromEntries(kinds.flatMap(([text, kind]) => (kind && isTrusted ? [[text, kind]] : []))) };
  });
}

/** Says whether the table can be read. */
export function inferCalendar(draft: TableDraft, isMachine: (cell: Cell) => boolean): boolean {
  const { block, role, why, inquiry } = draft;
  if (block.records.length === 0) return false;
  const named = block.holding(isMachine).filter((field) => !block.holdsNumbers(field));
  draft.take('machine', [...block.having('machine', 'machineGroup', 'onlyOn'), ...named], 'it names machines');
  const as = (reading: string, own: CalendarRole | 'ignore') =>
    [reading, { tables: { [labelOf(block)]: own } }] as const;
  const ignore = as('the plan is to ignore it', 'ignore');
  if (!takePeriods(draft)) {
    const reason = `a table of ${role} needs From and To, hours such as 06:00-14:00, or dates; say which columns those are with --column "${role}.HEADING=from"`;
    if (why === GIVEN) throw new InputError(reason, draft.place());
    const isTimed = (cell: Cell) => isDate(cell) || isClock(cell) || isHours(cell) || isWeekdays(cell);
    if (
      draft.has('machine') ||
      block.holding(isTimed).length > 0 ||
      block.fields.some(({ heading }) => namesTime(heading) || isWeekdays(heading))
    )
      inquiry.findings.ask(reason, draft.place(), ignore);
    else inquiry.findings.warn(`the plan ignores this: ${reason}`, draft.place());
    return false;
  }
  if (why !== GIVEN && !calendarRoleOf(block))
    inquiry.findings.ask(
      'nothing says what these periods are',
      draft.place(),
      as('they are stops', 'downtime'),
      as('they are working time', 'shifts'),
      ignore,
    );
  takeKind(draft);
  if (
    role === 'shifts' &&
    !draft.has('days', 'date') &&
    !draft.columns.some(({ days }) => days) &&
    block.holding(isDate).length === 0
  )
    inquiry.findings.warn('no column names the weekdays, so these hours hold on all seven', draft.place());
  const isTime = (cell: Cell) => isDate(cell) || isClock(cell);
  for (const field of draft.free) {
    const isPart = means(field.heading, 'stop')
      ? block.holdsNumbers(field) && role === 'shifts'
      : means(field.heading, 'opens', 'closes', 'from') || /valid|g.ltig/i.test(field.heading);
    if (isPart && block.holding((cell) => isTime(cell) || looksLikeTime(cell), [field]).length > 0)
      draft.askToIgnore(field, 'give each period and each break a row, with one start and one end');
  }
  draft.noteTheRest();
  return true;
}
