import { formatJson } from '../formats/json.js';
import { RESULT_LABEL } from '../formats/plan-json.js';
import { planSheet } from '../formats/plan-tables.js';
import { formatSolution } from '../formats/solution.js';
import { formatCsv } from '../formats/tables/csv.js';
import { writeWorkbook } from '../formats/workbook/write-workbook.js';
import type { Problem } from '../problem/problem.js';
import { checkRange } from '../problem/ranges.js';
import type { Result } from '../solver/result.js';
import { ganttChart } from './gantt.js';
import { ganttWidth, planReport } from './plan-report.js';
import { describeReading } from './reading.js';
import { describeRun, setupTotals } from './summary.js';

export const RESULT_FORMATS = ['json', 'csv', 'xlsx', 'sol', 'svg', 'html'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

function resultJson(problem: Problem, { schedule, warnings, ...result }: Result): string {
  return `${formatJson({ ...RESULT_LABEL, problem: problem.name, unit: problem.unit, ...result, warnings: [...problem.warnings, ...warnings] })}\n`;
}

function resultWorkbook(problem: Problem, result: Result): Uint8Array {
  const machines = result.machines.map(({ name, jobs, setupTime, processingTime, end }) => [
    name,
    jobs.length,
    setupTime,
    processingTime,
    end,
  ]);
  const summary = [
    ['Problem', problem.name],
    ['Makespan', result.makespan],
    ['Lower bound', result.lowerBound],
    ['Status', result.status],
    ['Setup time', setupTotals(result).setup],
    ['Run', describeRun(result)],
    ['Reading', describeReading(problem)],
    ...[...problem.warnings, ...result.warnings].map((warning) => ['Warning', warning]),
  ];
  return writeWorkbook([
    planSheet(problem, result),
    { name: 'loads', rows: [['Machine', 'Jobs', 'Setup', 'Processing', 'End'], ...machines] },
    { name: 'summary', rows: summary },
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
