/** A plan as tables: one of all jobs, and a run list for each machine. */

import type { Plan, PlannedJob, PlannedMachine } from '../../problem/checker.js';
import { asDueDate } from '../../problem/dates.js';
import type { Problem } from '../../problem/problem.js';
import { type DoneJob, hasRunningJobs } from '../../problem/problem.js';
import type { Sheet, SheetCell } from '../../table-reader/cells/table.js';
import { means } from '../../table-reader/cells/vocabulary.js';

/** The columns that a plan is read back by: those known by their meaning, and those by their very heading. */
export const READ_BACK = ['machine', 'job', 'position', 'start'] as const;
export const HEADINGS = {
  setupStart: 'Setup start',
  setupDate: 'Setup starts at',
  startDate: 'Starts at',
  endDate: 'Ends at',
  dueDate: 'Due date',
  pinned: 'Pinned',
  remaining: 'Running for another',
};
export const DONE_SHEET = 'done';

type Column = [heading: string, cell: (job: PlannedJob, place: number) => SheetCell];

const date = (iso?: string) => (iso === undefined ? undefined : { date: iso });
const given = (condition: unknown, ...columns: Column[]) => (condition ? columns : []);

function columnsOf(problem: Problem, plan: Plan) {
  const { details, dues, start, unit, familyNames } = problem;
  const timed = (heading: string) => (unit ? `${heading} (${unit})` : heading);
  const job: Column[] = [['Job', ({ name }) => name], ...given(familyNames, ['Family', ({ family }) => family])];
  const times: Column[] = [
    [timed(HEADINGS.setupStart), ({ setupStart }) => setupStart],
    [timed('Start'), (planned) => planned.start],
    [timed('End'), ({ end }) => end],
  ];
  const dates = given(
    start,
    [HEADINGS.setupDate, ({ dates }) => date(dates?.setupStart)],
    [HEADINGS.startDate, ({ dates }) => date(dates?.start)],
    [HEADINGS.endDate, ({ dates }) => date(dates?.end)],
  );
  const due = given(
    dues,
    [start ? HEADINGS.dueDate : timed('Due'), ({ dates, due }) => (dates?.due ? date(asDueDate(dates.due)) : due)],
    [timed('Late by'), ({ lateBy }) => lateBy || undefined],
  );
  const hasPins = plan.machines.some(({ jobs }) => jobs.some(({ pinned }) => pinned));
  const pins = given(hasPins, [HEADINGS.pinned, ({ pinned }) => (pinned ? 'yes' : undefined)]);
  const running = given(hasRunningJobs(problem), [timed(HEADINGS.remaining), ({ remaining }) => remaining]);
  // A column that goes along must not be taken for the plan's own when the plan is read back.
  const taken = [
    ...[...dates, ...due].map(([heading]) => heading),
    HEADINGS.setupStart,
    HEADINGS.setupDate,
    HEADINGS.pinned,
  ].map((heading) => heading.toLowerCase());
  const carried = (details?.headings ?? []).map(
    (heading, at): Column => [
      means(heading, ...READ_BACK, 'end') || taken.includes(heading.toLowerCase()) ? `${heading} (input)` : heading,
      ({ index }) => details?.rows[index][at],
    ],
  );
  return { job, times, dates, due, pins, running, carried };
}

const headingsOf = (columns: readonly Column[]) => columns.map(([heading]) => heading);
const rowsOf = (columns: readonly Column[], { jobs }: PlannedMachine) =>
  jobs.map((job, place) => columns.map(([, cell]) => cell(job, place)));

/** One row per job, machine by machine, in running order. */
export function planSheet(problem: Problem, plan: Plan): Sheet {
  const columns = Object.values(columnsOf(problem, plan)).flat();
  const rows = plan.machines.flatMap((machine) => rowsOf(columns, machine).map((row) => [machine.name, ...row]));
  return { name: 'plan', rows: [['Machine', ...headingsOf(columns)], ...rows] };
}

/** What each machine that has work is to run, by the clock where the plan has one. */
export function runLists(problem: Problem, plan: Plan): Sheet[] {
  const { job, times, dates, due, carried } = columnsOf(problem, plan);
  const columns: Column[] = [
    ['No.', (_, place) => place + 1],
    ...job,
    ...(problem.start ? dates : times),
    ...due,
    ...carried,
  ];
  return plan.machines
    .filter(({ jobs }) => jobs.length > 0)
    .map((machine) => ({ name: machine.name, rows: [headingsOf(columns), ...rowsOf(columns, machine)] }));
}

/** It is read back, so that the next plan from the same input leaves these out too. */
export const doneSheet = (done: readonly DoneJob[]): Sheet => ({
  name: DONE_SHEET,
  rows: [['Taken as done', 'On'], ...done.map(({ name, machine }) => [name, machine])],
});
