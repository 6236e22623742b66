/** What lies over the bars: the freeze, what was found and chosen, and a job on its way. */

import type { ReadonlySignal } from '@preact/signals';
import type { PlannedJob } from '../../problem/checker.js';
import { mayRun } from '../../problem/problem.js';
import { marginOf, type TimeScale } from '../../report/gantt-rows.js';
import { type Board, isHeld, locate } from '../state/board.js';
import { indexOn, marked } from '../state/selection.js';
import type { Drag } from './use-drag.js';
import { xOf } from './use-zoom.js';

const MOST_MARKED = 500;

interface Props {
  board: Board;
  scale: TimeScale;
  pitch: number;
}

function Outline({ scale, pitch, job, machine, kind }: Props & { job: PlannedJob; machine: number; kind: string }) {
  const [left, right] = [Math.max(-5, xOf(scale, job.start)), Math.min(scale.width + 5, xOf(scale, job.end))];
  const margin = marginOf(pitch) - 1;
  return right < left ? null : (
    <rect class={kind} x={left - 1} y={machine * pitch + margin} width={right - left + 2} height={pitch - 2 * margin} />
  );
}

function Dragged({ board, scale, pitch, drag: { index, x, to } }: Props & { drag: Drag }) {
  const { problem, plan } = board;
  const from = locate(board, index);
  const isClosed = (machine: number) =>
    isHeld(from.job) || (from.job.pinned ? machine !== from.machine : !mayRun(problem, machine, index));
  const width = Math.max(6, Math.min(scale.width / 2, xOf(scale, from.job.end) - xOf(scale, from.job.start)));
  const before = to && plan.machines[to.machine].jobs.filter((job) => job.index !== index)[to.place - 1];
  const gap = Math.max(1, xOf(scale, before?.end ?? 0));
  return (
    <>
      {plan.machines.map(
        ({ name }, machine) =>
          isClosed(machine) && (
            <rect key={name} class="closed" y={machine * pitch} width={scale.width} height={pitch} />
          ),
      )}
      {to && (
        <rect
          class="ghost"
          x={x - width / 2}
          y={to.machine * pitch + marginOf(pitch)}
          width={width}
          height={pitch - 2 * marginOf(pitch)}
        />
      )}
      {to && !isClosed(to.machine) && <path class="gap" d={`M${gap} ${to.machine * pitch}v${pitch}`} />}
    </>
  );
}

export function Marks({ board, scale, pitch, drag }: Props & { drag: ReadonlySignal<Drag | undefined> }) {
  const { problem, plan } = board;
  const [found, chosen] = [marked.value, indexOn(board)];
  const frozenUntil = board.frozenUntil > 0 ? Math.min(scale.width + 2, xOf(scale, board.frozenUntil)) : 0;
  const rows = found && found.size <= MOST_MARKED ? plan.machines : [];
  return (
    <g class="marks">
      {frozenUntil > 0 && (
        <rect class="frozen" x={-2} y={-2} width={frozenUntil + 2} height={problem.machineCount * pitch + 4} />
      )}
      {rows.flatMap(({ jobs }, machine) =>
        jobs
          .filter(({ name }) => found?.has(name))
          .map((job) => <Outline key={job.index} {...{ board, scale, pitch, job, machine }} kind="found" />),
      )}
      {chosen !== undefined && <Outline {...{ board, scale, pitch }} {...locate(board, chosen)} kind="chosen" />}
      {drag.value && <Dragged {...{ board, scale, pitch }} drag={drag.value} />}
    </g>
  );
}
