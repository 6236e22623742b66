/** Marking the chosen order as done or running, and changing its quantity, date or priority. */

import { useSignal } from '@preact/signals';
import { asDueDate } from '../../problem/dates.js';
import { weightOf } from '../../problem/problem.js';
import { type PlannerEdit, WHOLE } from '../engine/source.js';
import { Dialog } from '../parts/dialog.js';
import { assign, Button, ChoiceField } from '../parts/fields.js';
import { type Board, locate } from '../state/board.js';
import { addEdits } from '../state/day.js';

type Props = { board: Board; index: number; onClose(): void };

function amountsOf({ problem }: Board, index: number) {
  const { quantity, left = 1 } = problem.progress?.[index] ?? {};
  return {
    quantity: quantity ?? WHOLE,
    done: Math.round((quantity ?? WHOLE) * (1 - left)),
    unit: problem.details?.quantity ? '' : ' (%)',
  };
}

function MarkRunning({ board, index, onClose }: Props) {
  const [{ machine, job }, { done, unit }] = [locate(board, index), amountsOf(board, index)];
  const { problem } = board;
  const chosen = useSignal(problem.machineNames[machine]);
  const submit = (form: FormData) =>
    addEdits({ kind: 'running', order: job.name, machine: chosen.value, done: Number(form.get('done')) });
  return (
    <Dialog title={`${job.name} is running`} buttons={['Mark as running']} {...{ onClose }} onSubmit={submit}>
      <div class="row">
        <ChoiceField
          label="Running on"
          choices={problem.machineNames}
          value={chosen.value}
          onChoice={(name) => assign(chosen, name)}
        />
        <label>
          Done so far{unit} <input name="done" type="number" min={0} step="any" defaultValue={done} required />
        </label>
      </div>
    </Dialog>
  );
}

function ChangeOrder({ board, index, onClose }: Props) {
  const [{ job }, { quantity, unit }] = [locate(board, index), amountsOf(board, index)];
  const { problem } = board;
  const [day = '', time = ''] = job.dates?.due
    ? asDueDate(job.dates.due).slice(0, 16).split('T')
    : [job.due?.toString()];
  const weight = weightOf(problem, index);
  const submit = (form: FormData) => {
    const text = (name: string) => String(form.get(name) ?? '');
    const [order, due] = [job.name, text('day') && [text('day'), text('time')].filter(Boolean).join('T')];
    const edits: (PlannerEdit | false)[] = [
      Number(text('quantity')) !== quantity && { kind: 'quantity', order, quantity: Number(text('quantity')) },
      (text('day') !== day || text('time') !== time) && { kind: 'due', order, due },
      Number(text('weight')) !== weight && { kind: 'weight', order, weight: Number(text('weight')) },
    ];
    return addEdits(...edits.filter((own) => own !== false));
  };
  return (
    <Dialog title={`Change ${job.name}`} buttons={['Change']} {...{ onClose }} onSubmit={submit}>
      <div class="fields">
        <label>
          Quantity{unit} <input name="quantity" type="number" min={0} step="any" defaultValue={quantity} required />
        </label>
        <label>
          Priority <input name="weight" type="number" min={0} max={1e6} step="any" defaultValue={weight} required />
        </label>
        <label>
          Due{!problem.start && problem.unit && ` (${problem.unit})`}{' '}
          <input
            name="day"
            defaultValue={day}
            {...(problem.start ? { type: 'date' } : { type: 'number', step: 'any' })}
          />
        </label>
        {problem.start && (
          <label>
            By the time <input name="time" type="time" defaultValue={time} />
          </label>
        )}
      </div>
      <p class="soft">
        The order's time follows its quantity. With a priority of 3, each hour that it is late counts as three.
      </p>
    </Dialog>
  );
}

export function OrderActions({ board, index }: Omit<Props, 'onClose'>) {
  const form = useSignal<typeof MarkRunning | undefined>(undefined);
  const { machine, place, job } = locate(board, index);
  const Form = form.value;
  // Only the first order on a machine tells what that is set up for now.
  const markDone = () =>
    addEdits({ kind: 'done', order: job.name, machine: place === 0 ? board.problem.machineNames[machine] : undefined });
  return (
    <div class="row">
      <Button onClick={markDone}>Done</Button>
      <Button onClick={() => assign(form, MarkRunning)}>Running…</Button>
      {job.remaining !== undefined && (
        <Button onClick={() => addEdits({ kind: 'open', order: job.name })}>Not begun</Button>
      )}
      <Button onClick={() => assign(form, ChangeOrder)}>Change…</Button>
      {Form && <Form {...{ board, index }} onClose={() => assign(form, undefined)} />}
    </div>
  );
}
