/** The chart's toolbar, with the zoom and the freeze, and its key. */

import type { Signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { ganttKey } from '../../report/gantt-rows.js';
import { assign, Button } from '../parts/fields.js';
import { TimeField } from '../parts/time-field.js';
import { type Board, withFreeze } from '../state/board.js';
import { busy, edit, recalled } from '../state/work.js';
import type { Zoom } from './use-zoom.js';

function FreezeField({ board: { problem, freeze } }: { board: Board }) {
  const set = (text?: string) => edit((now) => withFreeze(now, text || undefined));
  return (
    <fieldset class="row" disabled={Boolean(busy.value || recalled.value)} aria-label="Freeze">
      <TimeField
        label="Freeze what starts before"
        problem={problem}
        value={freeze ?? ''}
        onChange={(event) => set(event.currentTarget.value)}
      />
      {freeze !== undefined && <Button onClick={() => set()}>Unfreeze</Button>}
    </fieldset>
  );
}

type Props = { board: Board; zoom: Zoom; zoomBy(times: number): void; isFolded: Signal<boolean> };

export function ChartTools({ board, zoom, zoomBy, isFolded }: Props) {
  return (
    <div class="row tools">
      <div class="row zoom">
        <Button aria-label="Zoom in" onClick={() => zoomBy(2)}>
          +
        </Button>
        <Button aria-label="Zoom out" disabled={zoom.factor === 1} onClick={() => zoomBy(0.5)}>
          −
        </Button>
        <Button disabled={zoom.factor === 1} onClick={zoom.fit}>
          Whole plan
        </Button>
        <input
          type="range"
          aria-label="Pan"
          min={0}
          max={1 - 1 / zoom.factor}
          step="any"
          value={zoom.offset}
          disabled={zoom.factor === 1}
          onInput={(event) => zoom.panTo(event.currentTarget.valueAsNumber)}
        />
      </div>
      {board.problem.downtime && (
        <label>
          <input
            type="checkbox"
            checked={isFolded.value}
            onChange={(event) => assign(isFolded, event.currentTarget.checked)}
          />
          Fold closed time
        </label>
      )}
      <FreezeField board={board} />
    </div>
  );
}

export function Key({ board }: { board: Board }) {
  const entries = useMemo(() => ganttKey(board.problem, board.plan), [board]);
  return (
    <ul class="key">
      {entries.map(({ name, fill, shape }) => (
        <li key={`${name} ${fill}`}>
          <svg width={12} height={12} aria-hidden="true">
            {shape ? (
              <path d={shape} fill={fill} stroke="#fff" stroke-width={0.7} />
            ) : (
              <rect width={12} height={12} rx={2} fill={fill} />
            )}
          </svg>
          {shape ? name.split(' ')[0] : name}
        </li>
      ))}
    </ul>
  );
}
