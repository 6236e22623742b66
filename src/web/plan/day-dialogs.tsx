/** The forms for the next day, a new order and a machine that is down, and the question about a file of orders. */

import { signal, useSignal } from '@preact/signals';
import { Clock } from '../../problem/dates.js';
import { type Problem, SECONDS_IN } from '../../problem/problem.js';
import { closedUntil } from '../../report/closed-time.js';
import { counted } from '../../report/style.js';
import { OF_PROGRESS } from '../../table-reader/mapping/mapping.js';
import type { ColumnPreview } from '../engine/source.js';
import { Dialog } from '../parts/dialog.js';
import { assign, ChoiceField } from '../parts/fields.js';
import { fieldTime, TimeField } from '../parts/time-field.js';
import { addEdits, goToNextDay } from '../state/day.js';
import { ordersInDoubt, ordersTable, settleOrders } from '../state/file-set.js';
import { problem, work } from '../state/work.js';

export type DayForm = { form: 'Next day' | 'Add an order' } | { form: 'Machine down'; machine: number; from: number };

export const openForm = signal<DayForm | undefined>(undefined);
const onClose = () => assign(openForm, undefined);

/** A week of holidays and two weekends. */
const DAYS_AHEAD = 14;
/** A new order does not report on itself. */
const NOT_ASKED: readonly string[] = [...OF_PROGRESS, 'keep'];

/** Tomorrow at the time at which today's plan starts, or when the plant opens after that. */
function nextStart(problem: Problem): string {
  const clock = Clock.of(problem);
  if (!clock) return work.value.source.followed?.now ?? '';
  const [tomorrow, until] = [1, DAYS_AHEAD].map((days) => clock.timeOf(clock.start.add({ days })));
  const closed = closedUntil(problem, until).find(({ from, to }) => from <= tomorrow && tomorrow < to && to < until);
  return fieldTime(problem, closed?.to ?? tomorrow);
}

function NextDay({ problem }: { problem: Problem }) {
  const submit = (form: FormData) => {
    const files = form.getAll('export').filter((file): file is File => file instanceof File && file.name !== '');
    return goToNextDay(String(form.get('now')), form.get('done') === 'reported', files);
  };
  return (
    <Dialog title="Next day" buttons={['Start the day']} onSubmit={submit} onClose={onClose}>
      <TimeField label="The new plan starts" name="now" problem={problem} defaultValue={nextStart(problem)} required />
      <label>
        The new export, if there is one <input type="file" name="export" multiple />
      </label>
      <fieldset>
        <legend>What was done until then</legend>
        <label>
          <input type="radio" name="done" value="planned" defaultChecked />
          What was planned, unless the export says otherwise
        </label>
        <label>
          <input type="radio" name="done" value="reported" />
          Only what the export says, or I have marked
        </label>
      </fieldset>
    </Dialog>
  );
}

function AddOrder({ problem }: { problem: Problem }) {
  const columns = (ordersTable()?.columns ?? []).filter(
    ({ is = 'note', heading, key }) => heading === key && !NOT_ASKED.includes(is),
  );
  const name = columns.find(({ is }) => is === 'job');
  if (!name)
    return (
      <Dialog title="Add an order" buttons={[]} onSubmit={async () => {}} onClose={onClose}>
        <p>An order can be added only where the orders come from a table, with a column that names them.</p>
      </Dialog>
    );
  const submit = (form: FormData) => {
    const cells = columns.map(({ heading }): [string, string] => [heading, String(form.get(heading)).trim()]);
    return addEdits({ kind: 'add', order: String(form.get(name.heading)).trim(), cells });
  };
  const suggestions = ({ is, heading }: ColumnPreview) => {
    const at = problem.details?.headings.indexOf(heading) ?? -1;
    const values =
      is === 'family'
        ? (problem.knownFamilies ?? problem.familyNames)
        : is !== 'quantity' && at >= 0 && problem.details?.rows.map((row) => row[at]);
    return [...new Set<string | number>(values || [])].filter(Boolean).slice(0, 200);
  };
  return (
    <Dialog title="Add an order" buttons={['Add']} onSubmit={submit} onClose={onClose}>
      <div class="fields">
        {columns.map((column, at) => (
          <label key={column.key}>
            {column.heading}{' '}
            <input
              name={column.heading}
              required={column === name}
              autocomplete="off"
              {...(problem.start && (column.is === 'due' || column.is === 'release')
                ? { type: 'date' }
                : { list: `values-${at}` })}
            />
            <datalist id={`values-${at}`}>
              {suggestions(column).map((value) => (
                <option key={value} value={value} />
              ))}
            </datalist>
          </label>
        ))}
      </div>
    </Dialog>
  );
}

function MachineDown({ problem, machine, from }: { problem: Problem; machine: number; from: number }) {
  const chosen = useSignal(problem.machineNames[machine]);
  const submit = (form: FormData) =>
    addEdits({ kind: 'down', machine: chosen.value, from: String(form.get('from')), to: String(form.get('to')) });
  return (
    <Dialog title="Machine down" buttons={['Mark as down']} onSubmit={submit} onClose={onClose}>
      <ChoiceField
        label="Which"
        choices={problem.machineNames}
        value={chosen.value}
        onChoice={(name) => assign(chosen, name)}
      />
      <div class="row">
        <TimeField label="From" name="from" problem={problem} defaultValue={fieldTime(problem, from)} required />
        <TimeField
          label="Until"
          name="to"
          problem={problem}
          defaultValue={fieldTime(problem, from + 4 * (problem.unit ? SECONDS_IN.hours / SECONDS_IN[problem.unit] : 1))}
          required
        />
      </div>
    </Dialog>
  );
}

function UpdateOrReplace({ file, known, others }: NonNullable<typeof ordersInDoubt.value>) {
  const buttons = ['Update them, and keep the others', 'Replace all orders'];
  return (
    <Dialog
      title={`The orders of ${file.name}`}
      buttons={buttons}
      onSubmit={(_, button) => settleOrders(file, button === buttons[1])}
      onClose={() => assign(ordersInDoubt, undefined)}
    >
      <p>
        It has {counted(known, 'order')} that you have already, and lacks {counted(others, 'other')}. Your other tables
        stay either way.
      </p>
    </Dialog>
  );
}

export function DayDialogs() {
  const [open, shown] = [openForm.value, problem.value];
  if (ordersInDoubt.value) return <UpdateOrReplace {...ordersInDoubt.value} />;
  if (!open || !shown) return null;
  if (open.form === 'Machine down') return <MachineDown problem={shown} {...open} />;
  return open.form === 'Next day' ? <NextDay problem={shown} /> : <AddOrder problem={shown} />;
}
