/** Tells the columns that say on which machines a job may run. */
import { quote } from '../../problem/errors.js';
import type { Field } from '../cells/frame.js';
import { markOf } from '../cells/marks.js';
import { keysOf, shareIn } from './blocks.js';
import type { TableDraft } from './draft.js';
import {
  holdsMarks,
  type KnownMachines,
  type MachineColumn,
  machineFields,
  settleMachines,
} from './machine-columns.js';

const NAMED_IN_WARNING = 30;

/** Beside one time for all machines, a column of marks for each says where a job may run. Gives those columns. */
export function inferMarks(
  draft: TableDraft,
  candidates: readonly MachineColumn[],
  known: KnownMachines,
): MachineColumn[] {
  const { block, inquiry } = draft;
  const marksIn = (field: Field) => new Set(block.cells(field).map(markOf));
  const marked = candidates.filter(
    (column) =>
      column.kind === 'time' &&
      draft.isOpen(column.field) &&
      holdsMarks(draft, column) &&
      (column.firm || !block.holdsZeros(column.field)),
  );
  const likely = marked.filter(({ why }) => why);
  const owners = settleMachines(draft, likely, known);
  // Marks under headings that nothing knows are the machines only where nothing else names any.
  const isNamedElsewhere = known.listed || machineFields(draft).length > 0 || inquiry.options.machineCount;
  const unknown = marked.filter(({ why, field }) => !why && (marksIn(field).has('x') || marksIn(field).has('yes')));
  if (!isNamedElsewhere && owners.length + unknown.length > 1) owners.push(...unknown);
  if (owners.length === 0) return owners;

  owners.sort((a, b) => a.field.index - b.field.index);
  const hasYes = owners.some(({ field }) => marksIn(field).has('yes'));
  // Beside yes or 1, an x is a no.
  Object.assign(draft.settings, { x: hasYes ? 'barred' : 'allowed', empty: 'barred' });
  for (const { field, machine } of owners) draft.assign(field, 'can-run', 'it holds only marks', { machine });
  const [time] = draft.fieldsFor('time', 'rate');
  const headings = owners.slice(0, NAMED_IN_WARNING).map(({ field }) => quote(field.heading));
  const reason = `${hasYes ? 'a yes or 1' : 'an x'} under ${headings.join(', ')} is read as "may run there"`;
  inquiry.findings.warn(
    `${reason}${time ? `, and ${quote(time.heading)} as the time` : ''}`,
    draft.place(owners[0].field),
  );
  return owners;
}

/** Finds a column that names the machines on which a job may run. */
export function inferMachineList(draft: TableDraft, owners: readonly MachineColumn[], known: KnownMachines): void {
  const { block } = draft;
  const loose =
    owners.length > 0 ? [] : [...block.having('machine'), ...(known.listed ? block.having('machineGroup') : [])];
  if (draft.take('machine', [...block.having('onlyOn'), ...loose], 'its heading')) {
    const flags = owners.length > 0 ? [] : block.having('capable').filter((field) => block.cells(field).every(markOf));
    const flag = owners.length > 0 ? undefined : draft.take('can-run', flags, "it is a flag for its row's machine");
    if (flag) draft.settings.x = block.cells(flag).some((cell) => markOf(cell) === 'yes') ? 'barred' : 'allowed';
    return;
  }
  const names = keysOf(owners.map(({ machine }) => machine));
  for (const field of block
    .having('machine')
    .filter((other) => draft.isOpen(other) && shareIn(block.keysIn(other), names) > 0)) {
    const hint = `if it ties jobs to their machines, add --column ${quote(`${field.heading}=machine`)}`;
    draft.note(field, 'it may be only a wish, or the last plan', `is not used; ${hint}`);
  }
}
