/** The planner's edits, and the orders that are taken as done. Each can be taken back. */

import { Button } from '../parts/fields.js';
import { addEdits, takeBack } from '../state/day.js';
import { describeEdit } from '../state/describe-edit.js';
import { busy, work } from '../state/work.js';

export function EditList() {
  const { source, loaded } = work.value;
  const edits = source.plannerEdits ?? [];
  const assumed = (loaded.problem?.done ?? []).filter(
    ({ name }) => !edits.some((edit) => edit.kind === 'done' && edit.order === name),
  );
  return (
    <fieldset class="orders" disabled={Boolean(busy.value)} aria-label="Your edits">
      {edits.length === 0 && (
        <p class="soft">What you mark, change or add is listed here. It stays when the next export comes.</p>
      )}
      <ul class="edits">
        {edits.map((edit, at) => (
          <li key={describeEdit(edit)}>
            <span>
              {describeEdit(edit)}
              {loaded.lapsed?.[at] && <span class="soft"> (without effect: {loaded.lapsed[at]})</span>}
            </span>
            <Button aria-label={`Take back: ${describeEdit(edit)}`} onClick={() => takeBack(edit)}>
              Take back
            </Button>
          </li>
        ))}
      </ul>
      {assumed.length > 0 && <h2>Taken as done, by the plan</h2>}
      <ul class="edits">
        {assumed.map(({ name, machine }) => (
          <li key={name}>
            <span>
              {name} <span class="soft">{machine}</span>
            </span>
            <Button aria-label={`Not done: ${name}`} onClick={() => addEdits({ kind: 'open', order: name })}>
              Not done
            </Button>
          </li>
        ))}
      </ul>
    </fieldset>
  );
}
