/** The plan's figures, beside those before the last change. */

import type { Aim } from '../../problem/aims.js';
import { showDate, withoutYear } from '../../problem/dates.js';
import { isRounded } from '../../problem/rounding.js';
import { formatPercent, showDuration } from '../../report/style.js';
import { figureOf, setupTotals } from '../../report/summary.js';
import type { Board } from '../state/board.js';

const AIM_WORDS: Record<Aim, string> = {
  makespan: 'makespan',
  tardiness: 'weighted lateness',
  setups: 'changeover time',
};

/** "Within 90%" would read as praise. */
const WIDEST_GAP_SHOWN = 0.2;

const showSpan = ({ problem }: Board, time: number) => showDuration(time, problem.unit);

function distanceFromBest(board: Board, aim: Aim): string[] {
  const figure = figureOf(board.plan, aim);
  const { bound } = board;
  if (figure === 0)
    return [isRounded(board.problem, aim) ? 'optimal, up to rounding' : 'optimal', `no ${AIM_WORDS[aim]} at all`];
  // Figures in the user's units are sums of rounded numbers, and ticks are never this close.
  const meetsBound = Math.abs(figure - (bound?.value ?? 0)) <= 1e-11 * figure;
  if (bound?.aim !== aim || (figure < bound.value && !meetsBound))
    return ['not known', 'a run for this aim gives a bound'];
  const plans = bound.isHeld ? 'no plan with these pins and freeze' : 'no plan';
  if (meetsBound) return ['optimal', `${plans} has less ${AIM_WORDS[aim]}`];
  if (bound.value === 0) return ['nothing is proven', `a plan with no ${AIM_WORDS[aim]} at all may exist`];
  const gap = Math.ceil(1000 * (1 - bound.value / figure)) / 1000;
  if (gap > WIDEST_GAP_SHOWN)
    return [
      'little is proven',
      `a much better plan may exist, with ${AIM_WORDS[aim]} down to ${showSpan(board, bound.value)}`,
    ];
  return [`within ${formatPercent(gap)}`, `${plans} has less ${AIM_WORDS[aim]} than ${showSpan(board, bound.value)}`];
}

function figuresOf(board: Board): Record<string, string[]> {
  const { plan, problem } = board;
  const late = plan.machines.reduce((count, { jobs }) => count + jobs.filter(({ lateBy }) => lateBy).length, 0);
  const { setup, share } = setupTotals(plan);
  return {
    'Late orders': problem.dues
      ? [
          `${late.toLocaleString('en')} of ${problem.jobCount.toLocaleString('en')}`,
          `weighted lateness ${showSpan(board, plan.tardiness ?? 0)}`,
        ]
      : ['none', 'no order has a due date'],
    End: plan.dates
      ? [showDate(plan.dates.end), `after ${showSpan(board, plan.makespan)}`]
      : [showSpan(board, plan.makespan), 'the makespan'],
    'Changeover time': [showSpan(board, setup), `${formatPercent(share)} of the work`],
  };
}

/** Each in a few words, for a comparison. */
export function plainFigures(board: Board): Record<string, string> {
  const figures = Object.entries(figuresOf(board)).map(([name, [figure]]) => [name, withoutYear(figure)]);
  const { tardiness } = board.plan;
  return Object.fromEntries(
    tardiness === undefined ? figures : figures.toSpliced(1, 0, ['Lateness', showSpan(board, tardiness)]),
  );
}

/** @param before The plan before the last change. */
export function Figures({ board, before, aim }: { board: Board; before?: Board; aim: Aim }) {
  const earlier = before && Object.values(figuresOf(before));
  const figures = { ...figuresOf(board), 'From the best possible': distanceFromBest(board, aim) };
  return (
    <dl class="figures">
      {Object.entries(figures).map(([name, [figure, remark]], index) => {
        const [was = figure] = earlier?.[index] ?? [];
        return (
          <div key={name}>
            <dt>{name}</dt>
            <dd class="figure">{figure}</dd>
            <dd class="soft" title={remark}>
              {was === figure ? remark : `was ${was}`}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
