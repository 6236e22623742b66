/** Reads what a row of a plan says beside its job and its machine. */

import { looseKey } from '../../plant/names.js';
import { definedIn } from '../../problem/collections.js';
import { Clock } from '../../problem/dates.js';
import { locate, orUndefined, quote } from '../../problem/errors.js';
import type { Problem } from '../../problem/problem.js';
import { type Edge, MomentReader } from '../../table-reader/apply/moments.js';
import { spellingOf } from '../../table-reader/cells/dates.js';
import type { Frame } from '../../table-reader/cells/frame.js';
import { markOf } from '../../table-reader/cells/marks.js';
import { type Cell, placeIn, type Row, textOf } from '../../table-reader/cells/table.js';
import { splitUnit } from '../../table-reader/cells/units.js';
import { Findings } from '../../table-reader/mapping/findings.js';
import { HEADINGS } from './plan-sheet.js';
import type { EarlierJob } from './saved-plan.js';

export const numberIn = (cell: Cell) => Number(textOf(cell).replace(',', '.') || Number.NaN);

/** The times are worked out anew, so one that cannot be read is no fault. */
export function statedReader(problem: Problem, { table, fields }: Frame, warnings: string[], startColumn = -1) {
  const columnOf = (heading: string) =>
    fields.find((field) => [field.heading, splitUnit(field.heading).label].map(looseKey).includes(looseKey(heading)))
      ?.index ?? -1;
  const { setupStart, setupDate, startDate, endDate, dueDate, pinned, remaining } = Object.fromEntries(
    Object.entries(HEADINGS).map(([name, heading]) => [name, columnOf(heading)]),
  );
  const [end, due, family] = ['End', 'Due', 'Family'].map(columnOf);
  const carried = (problem.details?.headings ?? []).map((heading) => [heading, columnOf(heading)] as const);
  const timeZone = Clock.of(problem)?.start.timeZoneId;
  const moments = new MomentReader({ timeZone }, new Findings([]));
  return ({ number, cells }: Row): Omit<EarlierJob, 'name'> => {
    const mark = markOf(cells[pinned]);
    if (mark === undefined) {
      const reason = `${quote(textOf(cells[pinned]))} is neither yes nor no, so the job is not pinned`;
      warnings.push(locate(reason, placeIn(table, number, pinned)));
    }
    const time = (column: number) => (Number.isNaN(numberIn(cells[column])) ? undefined : numberIn(cells[column]));
    const date = (column: number, edge: Edge = 'start') =>
      timeZone && spellingOf(cells[column])?.isOrdered
        ? orUndefined(() => moments.date(cells[column], edge, () => ({}))?.toString({ timeZoneName: 'never' }))
        : undefined;
    const first = date(setupDate);
    const details = carried.flatMap(([heading, column]) => (column < 0 ? [] : [[heading, textOf(cells[column])]]));
    return definedIn({
      pinned: mark === 'yes' || mark === 'x' || undefined,
      setupStart: time(setupStart < 0 ? startColumn : setupStart),
      ...{ start: time(startColumn), end: time(end), due: time(due), remaining: time(remaining) },
      family: textOf(cells[family]) || undefined,
      details: details.length > 0 ? Object.fromEntries(details) : undefined,
      dates: first
        ? { setupStart: first, start: date(startDate), end: date(endDate), due: date(dueDate, 'end') }
        : undefined,
    });
  };
}
