import { formatJson } from '../formats/json.js';
import { RESULT_LABEL } from '../formats/plan-json.js';
import { planSheet } from '../formats/plan-tables.js';
import { formatSolution } from '../formats/solution.js';
import { formatCsv } from '../formats/tables/csv.js';
import { writeWorkbook } from '../formats/workbook/write-workbook.js';
import type { Problem } from '../problem/problem.js';
import { checkRange } from '../problem/ranges.js';
import { hasDates } from '../problem/timing.js';
import type { Result } from '../solver/result.js';
import { ganttChart } from './gantt.js';
import { lateTable } from './lateness.js';
import { ganttWidth, planReport } from './plan-report.js';
import { describeReading } from './reading.js';
import { describeRun, setupTotals } from './summary.js';

export const RESULT_FORMATS = ['json', 'csv', 'xlsx', 'sol', 'svg', 'html'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

function resultJson(problem: Problem, { schedule, warnings, ...result }: Result): string {
  const version = hasDates(problem) || problem.start !== undefined || result.objective ? RESULT_LABEL.version : 1;
  return `${formatJson({ ...RESULT_LABEL, version, problem: problem.name, unit: problem.unit, ...result, warnings: [...problem.warnings, ...warnings] })}\n`;
}

function resultWorkbook(problem: Problem, result: Result): Uint8Array {
  const machines = result.machines.map(({ name, jobs, setupTime, processingTime, end }) => [
    name,
    jobs.length,
    setupTime,
    processingTime,
    end,
  ]);
  const late = lateTable(problem, result);
  const lateRows = late.rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : cell.value)));
  const summary = [
    ['Problem', problem.name],
    ['Makespan', result.makespan],
    ['Lower bound', result.lowerBound],
    ['Status', result.status],
    ['Setup time', setupTotals(result).setup],
    ...(result.objective ? [['Aims', result.objective.join(', ')]] : []),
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
    ['Run', describeRun(result)],
    ['Reading', describeReading(problem)],
    ...[...problem.warnings, ...result.warnings].map((warning) => ['Warning', warning]),
  ];
  return writeWorkbook([
    planSheet(problem, result),
    { name: 'loads', rows: [['Machine', 'Jobs', 'Setup', 'Processing', 'End'], ...machines] },
    { name: 'summary', rows: summary },
    ...(late.rows.length > 0 ? [{ name: 'late', rows: [late.head, ...lateRows] }] : []),
  ]);
}

const WRITERS = {
  json: resultJson,
  csv: (problem, result) => formatCsv(planSheet(problem, result)),
  xlsx: resultWorkbook,
  sol: (_, result) => formatSolution(result),
  svg: (problem, result) =>
    `${ganttChart(problem, result, { width: ganttWidth(result), lowerBound: result.lowerBound, standalone: true }).text}\n`,
  html: planReport,
} satisfies Record<ResultFormat, (problem: Problem, result: Result) => string | Uint8Array>;

/** The contents of an output file: bytes for `xlsx`, text for the others. */
export function formatResult<Format extends ResultFormat>(
  problem: Problem,
  result: Result,
  format: Format,
): Format extends 'xlsx' ? Uint8Array : string {
  checkRange('the format', format, { choices: RESULT_FORMATS });
  return WRITERS[format](problem, result) as Format extends 'xlsx' ? Uint8Array : string;
}
