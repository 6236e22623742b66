import { markup } from '../formats/markup.js';
import { planSheet } from '../formats/plan-tables.js';
import { showDate } from '../problem/dates.js';
import type { Problem } from '../problem/problem.js';
import type { Result } from '../solver/result.js';
import { barChart } from './bar-chart.js';
import { ganttChart } from './gantt.js';
import { describeLateness, lateTable } from './lateness.js';
import { lineChart } from './line-chart.js';
import { htmlPage } from './page.js';
import { describeReading } from './reading.js';
import { formatNumber, formatPercent, seriesColour } from './style.js';
import { describeProblem, describeRun, firstAimOf, setupTotals } from './summary.js';
import { htmlTable } from './table.js';

/** Wide enough that the busiest machine's jobs can be told apart and named. */
export function ganttWidth({ machines }: Pick<Result, 'machines'>): number {
  return Math.min(6000, Math.max(1200, 28 * Math.max(...machines.map(({ jobs }) => jobs.length))));
}

function loadChart({ machines }: Result) {
  const key = [
    { name: 'waiting', fill: 'rgba(128,136,148,0.3)' },
    { name: 'setup', fill: '#7d8795' },
    { name: 'processing', fill: seriesColour(0) },
  ];
  const bars = machines.map(({ name, end, setupTime, processingTime }) => ({
    name,
    parts: [Number(formatNumber(end - setupTime - processingTime)), setupTime, processingTime].map((value, part) => ({
      value,
      fill: key[part].fill,
    })),
  }));
  return barChart('Machine loads', bars, key.slice(bars.some(({ parts }) => parts[0].value > 0) ? 0 : 1), 560);
}

function convergenceChart(result: Result) {
  const { history, seconds } = result;
  const { aim, figure, bound: lowerBound } = firstAimOf(result);
  const best = [...history.map((point) => [point.seconds, point[aim] ?? figure] as const), [seconds, figure] as const];
  const series = [
    { name: `best ${aim}`, points: best },
    {
      name: 'lower bound',
      points: [[0, lowerBound] as const, [seconds, lowerBound] as const],
      dashed: true,
      colour: '#7d8795',
    },
  ];
  return lineChart({ title: 'Convergence', xLabel: 'seconds', yLabel: aim, series, steps: true, width: 560 });
}

export function planReport(problem: Problem, result: Result): string {
  const { setup, share } = setupTotals(result);
  const { aim, name, bound, gap } = firstAimOf(result);
  const late = lateTable(problem, result);
  const figures = [
    ['Makespan', `${formatNumber(result.makespan)} ${problem.unit ?? ''}`],
    ...(result.dates ? [['Ends on', showDate(result.dates.end)]] : []),
    ...(result.tardiness === undefined
      ? []
      : [
          ['Late orders', late.rows.length],
          ['Tardiness', formatNumber(result.tardiness)],
        ]),
    [aim === 'makespan' ? 'Lower bound' : `Lower bound on ${name.toLowerCase()}`, formatNumber(bound)],
    ['Gap to the bound', result.status === 'optimal' ? 'none: optimal' : formatPercent(gap)],
    ['Setup time', formatNumber(setup)],
    ['Setup share', formatPercent(share)],
  ];
  const [head, ...rows] = planSheet(problem, result).rows;
  const cells = rows.map((row) =>
    row.map((cell) =>
      typeof cell === 'number'
        ? { value: cell, text: formatNumber(cell) }
        : typeof cell === 'object'
          ? showDate(cell.date)
          : (cell ?? ''),
    ),
  );
  const warnings = [...problem.warnings, ...result.warnings];
  return htmlPage(
    problem.name,
    markup`<p>${describeProblem(problem)}. Solved by ${describeRun(result)}. ${describeReading(problem)}</p>
<dl class="figures">${figures.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
${result.status !== 'optimal' && markup`<p>No plan is below the lower bound. The best possible plan lies between it and this one.</p>`}
${warnings.length > 0 && markup`<h2>Warnings</h2><ul>${warnings.map((warning) => markup`<li>${warning}</li>`)}</ul>`}
<h2>Schedule</h2><div class="scroll">${ganttChart(problem, result, { width: ganttWidth(result), lowerBound: result.lowerBound })}</div>
${late.rows.length > 0 && markup`<h2>Late orders</h2><p>${describeLateness(problem, result)}</p>${htmlTable(late)}`}
<h2>Loads and convergence</h2><div class="charts">${loadChart(result)}${convergenceChart(result)}</div>
<h2>Jobs</h2>${htmlTable({ head: head.map(String), rows: cells })}`,
  );
}
