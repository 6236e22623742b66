import type { Plan } from '../problem/checker.js';
import { asDueDate } from '../problem/dates.js';
import { InputError, locate, quote } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { fieldOf, findHeader, ROWS_SAMPLED, warnOfTitles } from './infer/header.js';
import { Names } from './plant/names.js';
import { requireSaved, type StoredSchedule } from './solution.js';
import { openFrame } from './tables/frame.js';
import { firstRows, nameOf, placeIn, type Sheet, type SheetCell, type Table, textOf } from './tables/table.js';
import { means } from './tables/vocabulary.js';

const READ_BACK = ['machine', 'job', 'position', 'start'] as const;

/** One row per job, machine by machine, in running order. */
export function planSheet(problem: Problem, plan: Plan): Sheet {
  const family = <Value>(value: Value) => (problem.familyNames ? [value] : []);
  const timed = (heading: string) => (problem.unit ? `${heading} (${problem.unit})` : heading);
  const { details, dues, start } = problem;
  const dated = <Value>(...values: Value[]) => (start ? values : []);
  const due = <Value>(...values: Value[]) => (dues ? values : []);
  const own = [
    ...dated('Setup starts at', 'Starts at', 'Ends at'),
    ...due(start ? 'Due date' : timed('Due'), timed('Late by')),
  ];
  const date = (iso?: string) => (iso === undefined ? undefined : { date: iso });
  // A column that goes along must not be taken for the plan's own when the plan is read back.
  const carried = (details?.headings ?? []).map((heading) =>
    means(heading, ...READ_BACK, 'end') || own.includes(heading) ? `${heading} (input)` : heading,
  );
  const rows = plan.machines.flatMap((machine) =>
    machine.jobs.map((job) => [
      machine.name,
      job.name,
      ...family(job.family),
      job.setupStart,
      job.start,
      job.end,
      ...dated(date(job.dates?.setupStart), date(job.dates?.start), date(job.dates?.end)),
      ...due<SheetCell>(job.dates?.due ? date(asDueDate(job.dates.due)) : job.due, job.lateBy || undefined),
      ...(details?.rows[job.index] ?? []),
    ]),
  );
  return {
    name: 'plan',
    rows: [
      ['Machine', 'Job', ...family('Family'), ...['Setup start', 'Start', 'End'].map(timed), ...own, ...carried],
      ...rows,
    ],
  };
}

/** Reads machines and jobs only. The order is that of the rows, or of a Position column if the planner added one. */
export function parsePlanTable(problem: Problem, tables: readonly Table[], file: string): StoredSchedule {
  const table = tables.find(({ name }) => /^plan$/i.test(name)) ?? tables[0];
  if (!table) throw new InputError('the workbook has no sheets', { file });
  const warnings: string[] = [];
  const sample = firstRows(table, ROWS_SAMPLED);
  if (sample.length === 0) throw new InputError('the table is empty', table.place);
  const header = findHeader(sample);
  warnOfTitles(table, header, warnings);
  const frame = openFrame(table, header);
  const [machineColumn, jobColumn, positionColumn, startColumn] = READ_BACK.map((word) => fieldOf(frame, word)?.index);
  if (machineColumn === undefined || jobColumn === undefined) {
    throw new InputError('a plan needs the columns Machine and Job', placeIn(table, header.header));
  }
  const [machines, jobs] = [Names.of('machine', problem.machineNames), Names.of('job', problem.jobNames)];
  const sequences = problem.machineNames.map((): { job: number; position: number; start: number }[] => []);
  frame.scan(({ number, cells }) => {
    const lookUp = (names: Names, column: number) => {
      const place = placeIn(table, number, column);
      const name = nameOf(cells[column], () => place);
      if (!name) throw new InputError(`the ${names.kind} is missing`, place);
      return requireSaved(names, name, place);
    };
    const numberIn = (column: number) => Number(textOf(cells[column]).replace(',', '.') || Number.NaN);
    const position = positionColumn === undefined ? number : numberIn(positionColumn);
    if (positionColumn !== undefined && Number.isNaN(position)) {
      throw new InputError(
        `expected a position, but ${quote(textOf(cells[positionColumn]))} is not a number`,
        placeIn(table, number, positionColumn),
      );
    }
    const start = startColumn === undefined ? Number.NaN : numberIn(startColumn);
    sequences[lookUp(machines, machineColumn)].push({ job: lookUp(jobs, jobColumn), position, start });
    return true;
  });
  for (const sequence of sequences) sequence.sort((a, b) => a.position - b.position);
  if (
    positionColumn === undefined &&
    sequences.some((sequence) => sequence.some(({ start }, place) => start < sequence[place - 1]?.start))
  ) {
    warnings.push(locate('jobs run in the order of their rows; the times in the plan are not read', table.place));
  }
  return { schedule: sequences.map((sequence) => sequence.map(({ job }) => job)), warnings };
}
