import {
  checkSchedule,
  formatResult,
  type Plan,
  type Problem,
  type Result,
  type ResultFormat,
  type SolveOptions,
} from '../index.js';
import { formatNumber, formatPercent } from '../report/style.js';
import { describeOutcome, describeRun, setupTotals } from '../report/summary.js';
import { gapToBound } from '../solver/result.js';
import { Curves } from './curves.js';
import { create, download, fieldsOf, find, showResult } from './dom.js';
import { call } from './engine.js';
import { GanttView } from './gantt-view.js';
import type { ProblemPanel } from './problem-panel.js';
import { onRun } from './run-form.js';

const FORMAT_NAMES: Record<ResultFormat, string> = {
  xlsx: 'Workbook',
  csv: 'CSV',
  json: 'JSON',
  html: 'HTML report',
  svg: 'SVG chart',
  sol: 'Solution file',
};
/** Redrawing takes at most about this share of the page's time, however large the plan. */
const DRAWING_SHARE = 0.05;

function offerDownloads(problem: Problem, result?: Result): void {
  const buttons = Object.entries(FORMAT_NAMES).map(([format, textContent]) =>
    create('button', {
      type: 'button',
      textContent,
      disabled: !result,
      onclick: () => result && download(`plan.${format}`, formatResult(problem, result, format as ResultFormat)),
    }),
  );
  find('#downloads').replaceChildren(create('span', { className: 'soft', textContent: 'Download' }), ...buttons);
}

export function setUpSolveView(panel: ProblemPanel): void {
  const gantt = new GanttView();
  const curves = new Curves(find('#solve-curves'));
  const showPlan = (problem: Problem, plan: Plan, lowerBound: number) => {
    showResult('solve', true);
    find('#makespan').textContent = `${formatNumber(plan.makespan)} ${problem.unit ?? ''}`.trim();
    find('#bound').textContent = formatNumber(lowerBound);
    find('#gap').textContent =
      plan.makespan === lowerBound ? 'optimal' : formatPercent(gapToBound({ ...plan, lowerBound }));
    find('#setup-share').textContent = formatPercent(setupTotals(plan).share);
    gantt.show(problem, plan, lowerBound);
  };
  panel.onChange(() => {
    showResult('solve', false);
    find('#solve .status').textContent = '';
  });

  onRun('solve', async ({ form, signal, report }) => {
    const problem = await panel.problem();
    let drawn = '';
    let nextDrawing = 0;
    showResult('solve', false);
    offerDownloads(problem);
    curves.reset(['best makespan']);
    const result = await call('solve', { problem, options: fieldsOf<SolveOptions>(form) }, signal, (progress) => {
      report(
        progress.fraction,
        progress.schedule ? 'Solving…' : 'Looking for a plan that avoids the forbidden changeovers…',
      );
      curves.extend(0, progress);
      const started = performance.now();
      const figures = `${progress.makespan} ${progress.lowerBound}`;
      if (!progress.schedule || figures === drawn || started < nextDrawing) return;
      drawn = figures;
      showPlan(problem, checkSchedule(problem, progress.schedule), progress.lowerBound);
      nextDrawing = started + (performance.now() - started) / DRAWING_SHARE;
    });
    showPlan(problem, result, result.lowerBound);
    const outcome =
      result.objective || result.dates || problem.dues
        ? describeOutcome(problem, result, 'choose them as the aim')
        : [];
    curves.finish(0, result);
    offerDownloads(problem, result);
    return [
      `Done: ${describeRun(result)}.`,
      ...outcome.map((line) => line.replace(/\.?$/, '.')),
      ...result.warnings,
    ].join(' ');
  });
}
