/** The days and hours above the chart, and what lies behind its rows: their lines, the folds, and now. */

import { useMemo } from 'preact/hooks';
import { Clock } from '../../problem/dates.js';
import type { Problem } from '../../problem/problem.js';
import type { TimeScale } from '../../report/gantt-rows.js';
import { CHARACTER_WIDTH } from '../../report/style.js';
import { foldedTicks } from '../../report/time-axis.js';
import { work } from '../state/work.js';
import { xOf } from './use-zoom.js';

export const AXIS_HEIGHT = 36;
const NOW_WIDTH = 34;

type Props = { problem: Problem; scale: TimeScale };

/** By this computer's clock where that lies within the plan, and else when the plan begins. */
function nowOn(problem: Problem, makespan: number): number {
  const time = Clock.of(problem)?.timeOf({ epochMilliseconds: Date.now() }) ?? -1;
  if (time > 0 && time < makespan) return time;
  return problem.start ? 0 : Number(work.value.source.followed?.now ?? 0);
}

export function useAxis({ problem, scale }: Props, makespan: number) {
  const ticks = useMemo(
    () => (scale.width > 0 ? foldedTicks(problem, scale) : { days: [], hours: [] }),
    [problem, scale],
  );
  const x = xOf(scale, nowOn(problem, makespan));
  return { ...ticks, scale, now: x >= 0 && x <= scale.width ? Math.max(1, x) : undefined };
}

type AxisProps = ReturnType<typeof useAxis>;

export function Axis({ days, hours, now }: AxisProps) {
  const isClear = ({ x, text }: AxisProps['hours'][number]) =>
    now === undefined || x > now + NOW_WIDTH || x + CHARACTER_WIDTH * text.length + 3 < now;
  return (
    <svg class="axis" height={AXIS_HEIGHT} aria-hidden="true">
      {days.map(({ x, text }) => (
        <text key={x} class="day" x={x + 3} y={13}>
          {text}
        </text>
      ))}
      {hours.filter(isClear).map(({ x, text }) => (
        <text key={x} class="hour" x={x + 3} y={31}>
          {text}
        </text>
      ))}
      {now !== undefined && (
        <g class="now-flag" transform={`translate(${now - 1} 20)`}>
          <rect width={NOW_WIDTH - 2} height={16} rx={2} />
          <text x={4} y={12}>
            Now
          </text>
        </g>
      )}
    </svg>
  );
}

export function Ground({ days, hours, scale }: AxisProps) {
  const lines = (ticks: AxisProps['days']) => ticks.map(({ x }) => `M${x.toFixed(1)} 0V1e5`).join('');
  const folds = useMemo(
    () =>
      (scale.folding?.folds ?? [])
        .filter(({ from, to }) => from < scale.to && to > scale.from)
        .map(({ from, to }) => `M${xOf(scale, from).toFixed(1)} 0V1e5H${xOf(scale, to).toFixed(1)}V0z`)
        .join(''),
    [scale],
  );
  return (
    <>
      <path class="folds" d={folds} />
      <path fill="url(#firefly-stop)" d={folds} />
      <path class="hours" d={lines(hours)} />
      <path class="days" d={lines(days)} />
    </>
  );
}

export const NowLine = ({ now }: AxisProps) =>
  now === undefined ? null : <line class="now" x1={now} x2={now} y2="100%" />;
