/** Tells the columns of releases, due dates and weights, and when the plan starts. */

import { localZone } from '../../problem/dates.js';
import { quote } from '../../problem/errors.js';
import type { TimeUnit } from '../../problem/problem.js';
import { isDate, isSwappable, orderShown, spellingOf } from '../cells/dates.js';
import type { Field } from '../cells/frame.js';
import { barsMachine } from '../cells/marks.js';
import { textOf } from '../cells/table.js';
import { isClock, looksLikeTime, mayBeSerial, unitOfCell } from '../cells/times.js';
import { splitUnit } from '../cells/units.js';
import { means, type Word } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import { isCalendar, type Mapping, type Meaning } from '../mapping/mapping.js';
import type { TableDraft } from './draft.js';

const DATED: Meaning[] = ['release', 'due', 'ready', 'start', 'date', 'from', 'to'];
const RANKS = ['lowRank', 'middleRank', 'highRank', 'topRank'] as const;

function inferWhen(draft: TableDraft, is: 'release' | 'due', own: (word: Word) => Field[]): void {
  const { block } = draft;
  const flaws = own(is).map((field) => {
    const cells = block.cells(field).filter((cell) => !barsMachine(cell));
    const hasUnit = splitUnit(field.heading).unit !== undefined;
    if (
      cells.length === 0 ||
      block.holding((cell) => isDate(cell) || looksLikeTime(cell) || barsMachine(cell), [field]).length === 0
    )
      return 'it holds no dates with a year, and no times';
    return !hasUnit && cells.every(isClock) ? 'its times of day have no date' : undefined;
  });
  const fitting = own(is).filter((_, index) => !flaws[index]);
  draft.take(is, fitting, 'its heading', ({ heading }) => ({ unit: splitUnit(heading).unit }));
  for (const [index, field] of own(is).entries()) {
    const flaw = flaws[index];
    if (flaw && draft.isFree(field))
      draft.note(
        field,
        flaw,
        `is not used, as ${flaw}; if they are times from the start, add --column ${quote(`${field.heading}=${is}`)}`,
      );
  }
}

/** The jobs' releases, due dates and weights. */
export function inferJobDates(draft: TableDraft, own: (word: Word) => Field[]): void {
  const { block, inquiry } = draft;
  const { priority } = inquiry.options;
  inferWhen(draft, 'release', own);
  inferWhen(draft, 'due', own);
  const numbers = (word: Word) => (draft.has('due') ? own(word).filter((field) => block.holdsNumbers(field)) : []);
  const priorities = draft.has('due') ? own('priority') : [];
  const ranked = draft.take('priority', priority ? priorities : [], GIVEN, (field) => {
    const ranks = block.texts(field).map((text) => [text, 1 + RANKS.findIndex((rank) => means(text, rank))] as const);
    const words = ranks.filter(([, rank]) => rank > 0);
    // Words say for themselves which matters most.
    return words.length > 0 ? { first: 'highest', words: Object.fromEntries(words) } : { first: priority };
  });
  const weight = draft.take('weight', ranked ? [] : numbers('weight'), 'it stands beside due dates');
  if (weight && !draft.choices.has(weight))
    inquiry.findings.notes.push(`A job's lateness counts by its ${quote(weight.heading)}.`);
  for (const field of weight ? [] : priorities.filter((other) => draft.isFree(other))) {
    const advice = 'to weigh lateness by it, say which number matters most: --priority highest or --priority lowest';
    draft.note(field, 'nothing says which way it runs', `is not used; ${advice}`);
  }
}

/** Marks the columns whose numbers are what a workbook stores for dates. */
function markSerials(draft: TableDraft): void {
  for (const field of draft.role === 'setups' ? [] : draft.fieldsFor(...DATED)) {
    const cells = draft.block.cells(field).filter((cell) => !barsMachine(cell) && !isDate(cell));
    const column = draft.columns.find(({ is, heading }) => DATED.includes(is) && heading === field.heading);
    if (!column || cells.length === 0 || !cells.every(mayBeSerial) || splitUnit(field.heading).unit) continue;
    column.serial = !draft.choices.has(field);
    if (!column.serial) continue;
    const flag = `--column ${quote(`${draft.role}.${field.heading}=${column.is}`)}`;
    draft.warn(field, `is read as dates that have lost their format; if they are times from the start, add ${flag}`);
  }
}

function inferOrder(drafts: readonly TableDraft[]): Mapping['dateOrder'] {
  const dates = drafts.flatMap((draft) =>
    (draft.role === 'setups' ? [] : draft.fieldsFor(...DATED)).flatMap((field) =>
      [...new Set(draft.block.cells(field).map(textOf))].flatMap((text) => {
        const spelling = spellingOf(text);
        return spelling ? { spelling, text, draft, field } : [];
      }),
    ),
  );
  const shown = dates.map(({ spelling }) => orderShown(spelling)).find(Boolean);
  const doubtful = dates.filter(({ spelling }) => isSwappable(spelling));
  if (shown || doubtful.length === 0 || !doubtful.every(({ text }) => /\d\. ?\d+\./.test(text))) return shown;
  const [{ draft, field, text }] = doubtful;
  draft.warn(
    field,
    `has dates with points, such as ${quote(text)}, which are read with the day first; if the month comes first, add --date-order month-first`,
  );
  return 'day-first';
}

/**
 * How dates are read, and when the plan starts. Due dates alone change no makespan, so they never stop the reading.
 * @param drafts The jobs first.
 */
export function inferClock(
  drafts: readonly TableDraft[],
  unit: TimeUnit | undefined,
): Pick<Mapping, 'start' | 'timeZone' | 'dateOrder'> {
  const [jobs] = drafts;
  const { options } = jobs.inquiry;
  drafts.forEach(markSerials);
  const cellsFor = (...meanings: Meaning[]) =>
    drafts.flatMap((draft) =>
      draft.role === 'setups'
        ? []
        : draft
            .fieldsFor(...meanings)
            .slice(0, 5)
            .flatMap((field) => draft.block.cells(field)),
    );
  const hasDates = (...meanings: Meaning[]) =>
    cellsFor(...meanings).some(isDate) ||
    drafts.some(({ columns }) => columns.some(({ is, serial }) => serial && meanings.includes(is)));
  const needsClock =
    options.startDate !== undefined ||
    drafts.some(
      (draft) =>
        isCalendar(draft.role) &&
        (draft.has('days', 'hours') || draft.block.holding(isClock, draft.fieldsFor('from')).length > 0),
    ) ||
    hasDates(...DATED.filter((is) => is !== 'due'));
  if (!needsClock && !hasDates('due')) return {};
  const [due] = jobs.fieldsFor('due');
  if (!needsClock && !unit && !cellsFor('time').some(unitOfCell) && !jobs.choices.has(due)) {
    for (const meaning of ['due', 'weight', 'priority'] as const) {
      const fields = jobs.fieldsFor(meaning);
      jobs.withdraw(meaning);
      for (const field of fields)
        jobs.note(
          field,
          'the times have no unit',
          'is not used, as the times have no unit; to plan with it, add --time-unit',
        );
    }
    return {};
  }
  const clock = { timeZone: options.timeZone ?? localZone(), dateOrder: options.dateOrder ?? inferOrder(drafts) };
  if ((options.startDate ?? options.defaultStart) !== undefined || hasDates('ready', 'start')) return clock;
  const otherwise = 'for another start, add --start-date "YYYY-MM-DD hh:mm"';
  if (hasDates('release'))
    jobs.warn(jobs.fieldsFor('release')[0], `starts the plan at its earliest date; ${otherwise} or --start-date now`);
  if (needsClock) return clock;
  jobs.warn(due, `is measured from now, as nothing says when the plan starts; ${otherwise}`);
  return { ...clock, start: 'now' };
}
