/** The Gantt chart. */

import { useSignal } from '@preact/signals';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { type Problem, processingTime, toUserTime } from '../../problem/problem.js';
import { machineLabels } from '../../report/gantt.js';
import { PATTERNS, pitchOf, rowPainter, type TimeScale } from '../../report/gantt-rows.js';
import { Button, holding } from '../parts/fields.js';
import { type Board, locate } from '../state/board.js';
import { selection, toReveal } from '../state/selection.js';
import { busy, recalled } from '../state/work.js';
import { AXIS_HEIGHT, Axis, Ground, NowLine, useAxis } from './chart-axis.js';
import { Marks } from './chart-marks.js';
import { ChartTools, Key } from './chart-tools.js';
import { openForm } from './day-dialogs.js';
import { pressOnChart } from './keyboard.js';
import { useDrag } from './use-drag.js';
import { timeAtPixel, useZoom } from './use-zoom.js';

const MANY_JOBS = 500;
const SLIVER = 4;
/** Rows grow up to this, to fill the chart's height. */
const TALLEST_ROW = 132;
const LOWEST_FITTED_ROW = 22;
const ZOOM_KEYS: Record<string, number | undefined> = { '+': 2, '=': 2, '-': 0.5 };

type RowProps = {
  board: Board;
  machine: number;
  scale: TimeScale;
  pitch: number;
  paint: ReturnType<typeof rowPainter>;
};

/** Only the rows that an edit touched are drawn again. */
function Row({ board, machine, scale, pitch, paint }: RowProps) {
  const row = useMemo(
    () => paint(machine, board.plan.machines[machine], scale, machine * pitch),
    [paint, board.schedule[machine], board.pins, board.freeze, scale],
  );
  return <g class="lane" {...holding(row)} />;
}

/** The height of a row, such that all rows fill the element. */
function usePitch(problem: Problem, element: { current: HTMLElement | null }): number {
  const [height, setHeight] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => contentRect.height > 0 && setHeight(contentRect.height));
    observer.observe(element.current as Element);
    return () => observer.disconnect();
  }, []);
  const fitting = Math.floor((height - AXIS_HEIGHT) / problem.machineCount);
  // Rather a little lower than with a few rows out of sight.
  return fitting >= LOWEST_FITTED_ROW ? Math.min(fitting, TALLEST_ROW) : pitchOf(problem);
}

const markDown = (machine: number, from: number) => {
  if (!busy.value && !recalled.value) openForm.value = { form: 'Machine down', machine, from };
};

function MachineNames({ problem, pitch }: { problem: Problem; pitch: number }) {
  const { names } = machineLabels(problem, innerWidth < 600 ? 9 : 24);
  return (
    <div class="names" style={{ paddingTop: `${AXIS_HEIGHT}px` }}>
      {names.map((name, machine) => (
        <Button
          key={problem.machineNames[machine]}
          style={{ height: `${pitch}px` }}
          tabIndex={-1}
          title={`Mark ${problem.machineNames[machine]} as down`}
          onClick={() => markDown(machine, 0)}
        >
          {name}
        </Button>
      ))}
    </div>
  );
}

export function Chart({ board }: { board: Board }) {
  const { problem, plan } = board;
  const isFolded = useSignal(true);
  const zoom = useZoom(problem, plan.makespan, isFolded.value);
  const { scale } = zoom;
  const scroller = useRef<HTMLDivElement>(null);
  const pitch = usePitch(problem, scroller);
  const { drag, handlers, cancel } = useDrag(board, scale, pitch);
  const paint = useMemo(() => rowPainter(problem, problem.jobCount > MANY_JOBS ? SLIVER : 0, pitch), [problem, pitch]);
  const axis = useAxis({ problem, scale }, plan.makespan);
  const chosen = () => (selection.value === undefined ? undefined : locate(board, selection.value));
  const zoomBy = (times: number) => zoom.zoomBy(times, chosen()?.job.start);

  useEffect(() => {
    const [reveal, at, box] = [toReveal.value?.reveal, chosen(), scroller.current];
    if (!reveal || !at || !box || scale.width === 0) return;
    // Its end may lie beyond a weekend, and say nothing of how wide its bar is.
    const length = toUserTime(problem, processingTime(problem, at.machine, at.job.index));
    zoom.reveal(at.job.start, length, reveal === 'zoom');
    const top = at.machine * pitch;
    box.scrollTop = Math.min(top, Math.max(box.scrollTop, top + pitch + AXIS_HEIGHT - box.clientHeight));
  }, [toReveal.value]);

  const press = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const times = ZOOM_KEYS[event.key];
    if (event.key === 'Escape') cancel();
    if (times) zoomBy(times);
    if (times || pressOnChart(board, event)) event.preventDefault();
  };
  const wheel = (event: WheelEvent) => {
    if (event.ctrlKey || Math.abs(event.deltaX) <= Math.abs(event.deltaY)) return;
    event.preventDefault();
    zoom.panBy(event.deltaX);
  };
  const markDownAt = ({ currentTarget, clientX, clientY }: MouseEvent & { currentTarget: SVGSVGElement }) => {
    const { left, top } = currentTarget.getBoundingClientRect();
    markDown(Math.floor((clientY - top) / pitch), timeAtPixel(scale, clientX - left));
  };
  return (
    <>
      <ChartTools {...{ board, zoom, zoomBy, isFolded }} />
      <div
        id="gantt"
        ref={scroller}
        role="application"
        aria-label="Gantt chart"
        aria-describedby="keys"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the chart takes the arrow keys
        tabIndex={0}
        onKeyDown={press}
      >
        <MachineNames {...{ problem, pitch }} />
        <div class="lanes" ref={zoom.element} onWheel={wheel}>
          <Axis {...axis} />
          <svg
            class="rows"
            height={pitch * problem.machineCount}
            aria-hidden="true"
            onDblClick={markDownAt}
            {...handlers}
          >
            <g {...holding(PATTERNS)} />
            <Ground {...axis} />
            <g>
              {scale.width > 0 &&
                plan.machines.map(({ name }, machine) => (
                  <Row key={name} {...{ board, machine, scale, pitch, paint }} />
                ))}
            </g>
            <Marks {...{ board, scale, pitch, drag }} />
            <NowLine {...axis} />
          </svg>
        </div>
      </div>
      <Key board={board} />
    </>
  );
}
