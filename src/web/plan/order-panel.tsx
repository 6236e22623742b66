/** The chosen order: its facts, why it is late, and what can be done to its place. */

import { useMemo } from 'preact/hooks';
import { clamp } from '../../problem/arithmetic.js';
import type { PlannedJob } from '../../problem/checker.js';
import { withoutYear } from '../../problem/dates.js';
import { processingTime, toUserTime } from '../../problem/problem.js';
import { showTime } from '../../report/gantt-rows.js';
import { latenessExplainer, showDue } from '../../report/lateness.js';
import { showDuration } from '../../report/style.js';
import { Button, ChoiceField } from '../parts/fields.js';
import { type Board, locate, moved, withFreeze, withPinToggled } from '../state/board.js';
import { select, selection } from '../state/selection.js';
import { busy, edit, notice, recalled } from '../state/work.js';
import { KEYS_HELP, movedAcross } from './keyboard.js';
import { OrderActions } from './order-actions.js';

/** The job's end, to the minute before where that still takes the job in. */
function freezeThrough({ dates, end }: PlannedJob): string {
  if (!dates) return String(end);
  const minute = dates.end.slice(0, 16);
  return minute > dates.setupStart.slice(0, 16) ? minute : dates.end.slice(0, 19);
}

type Props = { board: Board; index: number };

function factsOf({ problem }: Board, job: PlannedJob, machine: number): [string, string | number][] {
  const when = (time: 'setupStart' | 'start' | 'end') => withoutYear(showTime(job, time));
  const length = toUserTime(problem, processingTime(problem, machine, job.index));
  const facts: [string, string | number | false | undefined][] = [
    ['Due', job.due !== undefined && withoutYear(showDue(job))],
    ['Starts', when('start')],
    ['Ends', when('end')],
    [job.remaining === undefined ? 'Takes' : 'Still takes', showDuration(length, problem.unit)],
    ['Setup from', job.start > job.setupStart && when('setupStart')],
    ['Family', job.family],
    ...Object.entries(job.details ?? {}),
  ];
  return facts.filter(
    (fact): fact is [string, string | number] => fact[1] !== undefined && fact[1] !== false && fact[1] !== '',
  );
}

function WhyLate({ board, index }: Props) {
  const explain = useMemo(() => latenessExplainer(board.problem, board.plan), [board.plan]);
  const { machine, place, job } = locate(board, index);
  return (
    <p class="why-late">
      <strong>Late by {showDuration(job.lateBy ?? 0, board.problem.unit)}.</strong> {explain(machine, place).join(' ')}
    </p>
  );
}

function Placing({ board, index }: Props) {
  const at = locate(board, index);
  const { machineNames } = board.problem;
  const move = (change: (now: Board) => Board) => {
    edit(change);
    select(index, 'pan');
  };
  const toPlace = ({ currentTarget: { valueAsNumber, max } }: { currentTarget: HTMLInputElement }) =>
    move((now) =>
      valueAsNumber ? moved(now, index, { ...at, place: clamp(Math.round(valueAsNumber), 1, Number(max)) - 1 }) : now,
    );
  // After a refusal the fields must show the order's real place again.
  void notice.value;
  return (
    <div class="row">
      <ChoiceField
        label="Machine"
        choices={machineNames}
        value={machineNames[at.machine]}
        onChoice={(name) => move((now) => movedAcross(now, index, machineNames.indexOf(name)))}
      />
      <label>
        Place{' '}
        <input type="number" min={1} max={board.schedule[at.machine].length} value={at.place + 1} onChange={toPlace} />
      </label>
      <Button onClick={() => edit((now) => withPinToggled(now, index))}>{at.job.pinned ? 'Unpin' : 'Pin'}</Button>
      <Button
        aria-label="Freeze up to here"
        title="Freeze up to here"
        onClick={() => edit((now) => withFreeze(now, freezeThrough(at.job)))}
      >
        Freeze
      </Button>
    </div>
  );
}

export function OrderPanel({ board }: { board: Board }) {
  const index = selection.value;
  if (index === undefined)
    return (
      <div class="card">
        <p id="job-times" aria-live="polite">
          Choose an order in the chart or the table.
        </p>
        <p id="keys" class="soft">
          {KEYS_HELP}
        </p>
      </div>
    );
  const { machine, job } = locate(board, index);
  const states = [job.remaining !== undefined && 'running', job.frozen && 'frozen', job.pinned && 'pinned'].filter(
    Boolean,
  );
  return (
    <section class="card order-panel" aria-label="The chosen order">
      <div id="job-times" aria-live="polite">
        <h2>
          {job.name} <span class="soft">{[`on ${board.problem.machineNames[machine]}`, ...states].join(' · ')}</span>
        </h2>
        {Boolean(job.lateBy) && <WhyLate {...{ board, index }} />}
        <dl class="facts">
          {factsOf(board, job, machine).map(([name, value], at) => (
            <div key={at}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      </div>
      <fieldset class="view" disabled={Boolean(busy.value || recalled.value)} aria-label="Edit the plan">
        <Placing {...{ board, index }} />
        <OrderActions key={job.name} {...{ board, index }} />
      </fieldset>
      <p id="keys" hidden>
        {KEYS_HELP}
      </p>
    </section>
  );
}
