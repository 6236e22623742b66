/** Reads a plan back from a CSV file or a workbook. */

import { looseKey, Names, NOT_FOUND } from '../../plant/names.js';
import { InputError, locate, type Place, quote } from '../../problem/errors.js';
import type { DoneJob, Problem } from '../../problem/problem.js';
import { openFrame } from '../../table-reader/cells/frame.js';
import { firstRows, nameOf, placeIn, type Row, type Table, textOf } from '../../table-reader/cells/table.js';
import { means } from '../../table-reader/cells/vocabulary.js';
import { fieldOf, findHeader, ROWS_SAMPLED, warnOfTitles } from '../../table-reader/infer/header.js';
import { foldWarnings } from '../../table-reader/mapping/findings.js';
import { numberIn, statedReader } from './plan-row.js';
import { DONE_SHEET, doneSheet, READ_BACK } from './plan-sheet.js';
import { type EarlierJob, machineNameToday, type SavedPlan } from './saved-plan.js';

export const planTableAmong = (tables: readonly Table[]) =>
  tables.find(({ name }) => /^plan$/i.test(name)) ?? tables[0];

type Named = { name: string; place: Place };

function doneIn(tables: readonly Table[]): DoneJob[] | undefined {
  const table = tables.find(({ name }) => name === DONE_SHEET);
  const [header, ...rows] = table ? firstRows(table, Infinity) : [];
  // A machine's run list may have that name too.
  if (textOf(header?.cells[0]) !== doneSheet([]).rows[0][0]) return undefined;
  return rows.map(({ cells: [name, machine] }) => ({ name: textOf(name), machine: textOf(machine) || undefined }));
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
  const statedIn = statedReader(problem, frame, warnings, startColumn);
  const byMachine = new Map<string | number, Named & { jobs: (EarlierJob & Named & { position: number })[] }>();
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
      ...statedIn(row),
      position,
    };
    if (!byMachine.get(key)?.jobs.push(job)) byMachine.set(key, { ...machine, jobs: [job] });
    return true;
  });
  const machines = [...byMachine.values()];
  for (const { jobs } of machines) jobs.sort((a, b) => a.position - b.position);
  const goesBack = (jobs: EarlierJob[]) =>
    jobs.some(({ start = Infinity }, place) => start < (jobs[place - 1]?.start ?? -Infinity));
  if (positionColumn === undefined && machines.some(({ jobs }) => goesBack(jobs)))
    warnings.push(locate('jobs run in the order of their rows; the times in the plan are not read', table.place));
  return { machines, done: doneIn(tables), warnings: foldWarnings(warnings) };
}
