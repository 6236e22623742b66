/** Reads a plan back from a CSV file or a workbook. */
import { looseKey, Names, NOT_FOUND } from '../../plant/names.js';
import { Clock } from '../../problem/dates.js';
import { InputError, locate, type Place, quote } from '../../problem/errors.js';
import type { Problem } from '../../problem/problem.js';
import { MomentReader } from '../../table-reader/apply/moments.js';
import { spellingOf } from '../../table-reader/cells/dates.js';
import { type Frame, openFrame } from '../../table-reader/cells/frame.js';
import { markOf } from '../../table-reader/cells/marks.js';
import { type Cell, firstRows, nameOf, placeIn, type Row, type Table, textOf } from '../../table-reader/cells/table.js';
import { splitUnit } from '../../table-reader/cells/units.js';
import { means } from '../../table-reader/cells/vocabulary.js';
import { fieldOf, findHeader, ROWS_SAMPLED, warnOfTitles } from '../../table-reader/infer/header.js';
import { Findings, foldWarnings } from '../../table-reader/mapping/findings.js';
import { HEADINGS, READ_BACK } from './plan-sheet.js';
import { machineNameToday, type SavedPlan } from './saved-plan.js';

export const planTableAmong = (tables: readonly Table[]) =>
  tables.find(({ name }) => /^plan$/i.test(name)) ?? tables[0];

type Named = { name: string; place: Place };

const numberIn = (cell: Cell) => Number(textOf(cell).replace(',', '.') || Number.NaN);

/** Reads a row's pin and its stated start. The times are worked out anew, so one that cannot be read is no fault. */
function holdsReader(problem: Problem, { table, fields }: Frame, warnings: string[], startColumn = -1) {
  const columnOf = (heading: string) =>
    fields.find((field) => looseKey(splitUnit(field.heading).label) === looseKey(heading))?.index;
  const [pinned, time, date] = [HEADINGS.pinned, HEADINGS.setupStart, HEADINGS.setupDate].map(columnOf);
  const timeZone = Clock.of(problem)?.start.timeZoneId;
  const moments = new MomentReader({ timeZone }, new Findings([]));
  const dateIn = (cell: Cell) => {
    try {
      return spellingOf(cell)?.isOrdered ? moments.date(cell, 'start', () => ({}))?.toString() : undefined;
    } catch {
      return undefined;
    }
  };
  return ({ number, cells }: Row) => {
    const mark = markOf(cells[pinned ?? -1]);
    if (mark === undefined) {
      const reason = `${quote(textOf(cells[pinned ?? -1]))} is neither yes nor no, so the job is not pinned`;
      warnings.push(locate(reason, placeIn(table, number, pinned)));
    }
    const [setupStart, iso] = [numberIn(cells[time ?? startColumn]), timeZone && dateIn(cells[date ?? -1])];
    return {
      ...((mark === 'yes' || mark === 'x') && { pinned: true }),
      ...(!Number.isNaN(setupStart) && { setupStart }),
      ...(iso && { dates: { setupStart: iso } }),
    };
  };
}

/** The order is that of the rows, or of a Position column if the planner added one. */
export function parsePlanTable(problem: Problem, tables: readonly Table[], file: string): SavedPlan {
  const table = planTableAmong(tables);
  if (!table) throw new InputError('the workbook has no sheets', { file });
  const warnings: string[] = [];
  const sample = firstRows(table, ROWS_SAMPLED);
  if (sample.length === 0) throw new InputError('the table is empty', table.place);
  const header = findHeader(sample);
  warnOfTitles(table, header, warnings);
  const frame = openFrame(table, header);
  const [machineColumn, jobColumn, positionColumn, startColumn] = READ_BACK.map((word) => fieldOf(frame, word)?.index);
  if (machineColumn === undefined || jobColumn === undefined)
    throw new InputError('a plan needs the columns Machine and Job', placeIn(table, header.header));
  const known = Names.of('machine', problem.machineNames);
  const holdsIn = holdsReader(problem, frame, warnings, startColumn);
  const byMachine = new Map<string | number, Named & { jobs: (Named & { position: number; start: number })[] }>();
  const jobNames = Names.of('job', problem.jobNames);
  const isTotal = ({ cells }: Row) =>
    !jobNames.has(textOf(cells[jobColumn])) &&
    [machineColumn, jobColumn].some(
      (column) => means(textOf(cells[column]), 'total') && !known.has(textOf(cells[column])),
    );
  frame.scan((row) => {
    if (isTotal(row)) return true;
    const named = (kind: string, column: number) => {
      const place = placeIn(table, row.number, column);
      const name = nameOf(row.cells[column], () => place);
      if (!name) throw new InputError(`the ${kind} is missing`, place);
      return { name, place };
    };
    const position = positionColumn === undefined ? row.number : numberIn(row.cells[positionColumn]);
    if (positionColumn !== undefined && Number.isNaN(position)) {
      throw new InputError(
        `expected a position, but ${quote(textOf(row.cells[positionColumn]))} is not a number`,
        placeIn(table, row.number, positionColumn),
      );
    }
    const machine = named('machine', machineColumn);
    const index = known.lookUp(machineNameToday(known, machine.name));
    const key = index === NOT_FOUND ? looseKey(machine.name) : index;
    const job = {
      ...named('job', jobColumn),
      ...holdsIn(row),
      position,
      start: numberIn(row.cells[startColumn ?? -1]),
    };
    if (!byMachine.get(key)?.jobs.push(job)) byMachine.set(key, { ...machine, jobs: [job] });
    return true;
  });
  const machines = [...byMachine.values()];
  for (const { jobs } of machines) jobs.sort((a, b) => a.position - b.position);
  const goesBack = (jobs: { start: number }[]) => jobs.some(({ start }, place) => start < jobs[place - 1]?.start);
  if (positionColumn === undefined && machines.some(({ jobs }) => goesBack(jobs)))
    warnings.push(locate('jobs run in the order of their rows; the times in the plan are not read', table.place));
  return { machines, warnings: foldWarnings(warnings) };
}
