/** A plan's HTML report. */

import { runLists } from '../formats/plans/plan-sheet.js';
import type { Plan } from '../problem/checker.js';
import { showDate, withoutYear } from '../problem/dates.js';
import type { Problem, TimeUnit } from '../problem/problem.js';
import { type OutputPlan, type Result, runOf } from '../solver/result.js';
import type { Sheet, SheetCell } from '../table-reader/cells/table.js';
import { Markup, markup } from '../text/markup.js';
import { barChart } from './bar-chart.js';
import { changesTable, describeChanges, describeHolds, describePresent } from './changes.js';
import { describeLateness, lateTable } from './lateness.js';
import { lineChart } from './line-chart.js';
import { htmlPage } from './page.js';
import { describeReading } from './reading.js';
import { counted, formatNumber, formatPercent, seriesColour, showDuration } from './style.js';
import { describeProblem, describeRun, firstAimOf, setupTotals } from './summary.js';
import { htmlTable, type TableCell } from './table.js';
import { ZOOM_STYLE, zoomChart } from './zoom-chart.js';

const PRINT_STYLE = new Markup(`
@page { size: landscape; margin: 12mm; } @page machine { size: portrait; }
@media print {
body { max-width: none; padding: 0; font-size: 12px; print-color-adjust: exact; } h2 { margin: 14px 0 4px; break-after: avoid; }
p, .figures { margin: 6px 0; } h1 { font-size: 20px; } .figures { gap: 6px; } .figures div { padding: 3px 8px; } dt, .key { font-size: 10px; } dd { font-size: 13px; }
 .screen { display: none; }
.machine { page: machine; break-before: page; } .scroll { overflow: visible; } table { width: 100%; font-size: 10px; }
th, td { padding: 1px 4px; } td { white-space: normal; } tr { break-inside: avoid; } }`);

function loadChart({ machines }: Plan) {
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

function boundFigures(run: Result, unit?: TimeUnit): string[][] {
  const { aim, name, bound, gap } = firstAimOf(run);
  return [
    [aim === 'makespan' ? 'Lower bound' : `Lower bound on ${name.toLowerCase()}`, showDuration(bound, unit)],
    ['Gap to the bound', run.status === 'optimal' ? 'none: optimal' : formatPercent(gap)],
  ];
}

function shownCell(cell: SheetCell): TableCell {
  if (typeof cell === 'number') return { value: cell, text: formatNumber(cell) };
  return typeof cell === 'object' ? withoutYear(showDate(cell.date)) : (cell ?? '');
}

function machinePage(problem: Problem, { name, rows: [head, ...rows] }: Sheet): Markup {
  const table = htmlTable({ head: head.map(String), rows: rows.map((row) => row.map(shownCell)) });
  return markup`<section class="machine"><h2>${name}</h2><p>${problem.name}: ${counted(rows.length, 'job')}${problem.start && ` from ${showDate(problem.start)}`}</p>${table}</section>`;
}

export function planReport(problem: Problem, plan: OutputPlan): string {
  const run = runOf(plan);
  const { setup, share } = setupTotals(plan);
  const late = lateTable(problem, plan);
  const figures = [
    ['Makespan', showDuration(plan.makespan, problem.unit)],
    ...(plan.dates ? [['Ends on', showDate(plan.dates.end)]] : []),
    ...(plan.tardiness === undefined
      ? []
      : [
          ['Late orders', late.rows.length],
          ['Tardiness', showDuration(plan.tardiness, problem.unit)],
        ]),
    ...(run ? boundFigures(run, problem.unit) : []),
    ['Setup time', showDuration(setup, problem.unit)],
    ['Setup share', formatPercent(share)],
  ];
  const changes = changesTable(run?.changes);
  const holds = describeHolds(plan);
  const list = (heading: string, lines: readonly string[] = []) =>
    lines.length > 0 && markup`<h2>${heading}</h2><ul>${lines.map((line) => markup`<li>${line}</li>`)}</ul>`;
  return htmlPage(
    problem.name,
    markup`<p>${describeProblem(problem)}. ${run && `Solved by ${describeRun(run)}. `}${describeReading(problem)}</p>
<dl class="figures">${figures.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
${holds && markup`<p>It has ${holds}.${run && ' The bound is for plans that keep those.'}</p>`}
${run?.status === 'feasible' && markup`<p>No plan is below the lower bound. The best possible plan lies between it and this one.</p>`}
<h2>Schedule</h2>${zoomChart(problem, plan, run?.lowerBound)}
${list('Changes', [...describePresent(plan), ...(run?.changes ? describeChanges(run.changes) : [])])}\
${changes.rows.length > 0 && markup`<details class="screen"><summary>All changes</summary>${htmlTable(changes)}</details>`}${list('Warnings', [...problem.warnings, ...(run?.warnings ?? [])])}
${late.rows.length > 0 && markup`<h2>Late orders</h2><p>${describeLateness(problem, plan)}</p>${htmlTable(late)}`}
<section class="screen"><h2>Loads${run && ' and convergence'}</h2><div class="charts">${loadChart(plan)}${run && convergenceChart(run)}</div></section>
${runLists(problem, plan).map((sheet) => machinePage(problem, sheet))}`,
    markup`${ZOOM_STYLE}${PRINT_STYLE}`,
  );
}
