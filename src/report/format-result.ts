/** A plan in each output format. */

import { RESULT_LABEL } from '../formats/plans/plan-json.js';
import { doneSheet, planSheet, runLists } from '../formats/plans/plan-sheet.js';
import { formatSolution } from '../formats/plans/solution.js';
import { writeWorkbook } from '../formats/sheets/write-workbook.js';
import type { Problem } from '../problem/problem.js';
import { checkRange } from '../problem/ranges.js';
import { hasDates } from '../problem/timing.js';
import { type OutputPlan, type Result, runOf } from '../solver/result.js';
import { formatCsv } from '../table-reader/cells/csv.js';
import { formatJson } from '../text/json.js';
import { changesTable, describeChanges, describeHolds } from './changes.js';
import { ganttChart } from './gantt.js';
import { lateTable } from './lateness.js';
import { planReport } from './plan-report.js';
import { describeReading } from './reading.js';
import { describeRun, setupTotals } from './summary.js';

export const RESULT_FORMATS = ['json', 'csv', 'xlsx', 'sol', 'svg', 'html'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

function resultJson(problem: Problem, handout: OutputPlan): string {
  const { schedule, problem: _, warnings = [], ...result }: Partial<Result> = handout;
  const version = hasDates(problem) || problem.start !== undefined || result.objective ? RESULT_LABEL.version : 1;
  return `${formatJson({ ...RESULT_LABEL, version, problem: problem.name, unit: problem.unit, ...result, warnings: [...problem.warnings, ...warnings] })}\n`;
}

function resultWorkbook(problem: Problem, result: OutputPlan): Uint8Array {
  const run = runOf(result);
  const holds = describeHolds(result);
  const machines = result.machines.map(({ name, jobs, setupTime, processingTime, end }) => [
    name,
    jobs.length,
    setupTime,
    processingTime,
    end,
  ]);
  const late = lateTable(problem, result);
  const changes = changesTable(run?.changes);
  const lateHead = late.head.map((heading) =>
    heading === 'Late by' && problem.unit ? `${heading} (${problem.unit})` : heading,
  );
  const lateRows = late.rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : cell.value)));
  const summary = [
    ['Problem', problem.name],
    ['Makespan', result.makespan],
    ...(run
      ? [
          ['Lower bound', run.lowerBound],
          ['Status', holds ? `${run.status}, with ${holds}` : run.status],
        ]
      : []),
    ['Setup time', setupTotals(result).setup],
    ...(run?.objective ? [['Aims', run.objective.join(', ')]] : []),
    ...(result.tardiness === undefined
      ? []
      : [
          ['Tardiness', result.tardiness],
          ['Late orders', late.rows.length],
        ]),
    ...(result.dates
      ? [
          ['Starts at', { date: result.dates.start }],
          ['Ends at', { date: result.dates.end }],
        ]
      : []),
    ...(run ? [['Run', describeRun(run)]] : []),
    ...(run?.changes ? describeChanges(run.changes).map((line) => ['Change', line]) : []),
    ['Reading', describeReading(problem)],
    ...[...problem.warnings, ...(run?.warnings ?? [])].map((warning) => ['Warning', warning]),
    ['Editing', 'Only the sheet "plan" is read back. Each machine runs its jobs in the order of the rows there.'],
  ];
  return writeWorkbook([
    { ...planSheet(problem, result), filters: true },
    { name: 'loads', filters: true, rows: [['Machine', 'Jobs', 'Setup', 'Processing', 'End'], ...machines] },
    { name: 'summary', rows: summary },
    ...(late.rows.length > 0 ? [{ name: 'late', filters: true, rows: [lateHead, ...lateRows] }] : []),
    ...(changes.rows.length > 0 ? [{ name: 'changes', filters: true, rows: [changes.head, ...changes.rows] }] : []),
    ...(result.done ? [doneSheet(result.done)] : []),
    ...runLists(problem, result).map((sheet) => ({ ...sheet, filters: true })),
  ]);
}

const WRITERS = {
  json: resultJson,
  csv: (problem, result) => formatCsv(planSheet(problem, result)),
  xlsx: resultWorkbook,
  sol: (_, result) => formatSolution(result),
  svg: (problem, result) => `${ganttChart(problem, result, runOf(result)?.lowerBound).text}\n`,
  html: planReport,
} satisfies Record<ResultFormat, (problem: Problem, result: OutputPlan) => string | Uint8Array>;

/** The contents of an output file: bytes for `xlsx`, text for the others. A checked plan serves as well as a result. */
export function formatResult<Format extends ResultFormat>(
  problem: Problem,
  result: OutputPlan,
  format: Format,
): Format extends 'xlsx' ? Uint8Array : string {
  checkRange('the format', format, { choices: RESULT_FORMATS });
  return WRITERS[format](runOf(result)?.problem ?? problem, result) as Format extends 'xlsx' ? Uint8Array : string;
}
