/** Tells the columns that say how far the jobs have come. */

import type { Names } from '../../plant/names.js';
import { quote } from '../../problem/errors.js';
import type { Field } from '../cells/frame.js';
import { type Row, textOf } from '../cells/table.js';
import { splitUnit } from '../cells/units.js';
import { means, type Word } from '../cells/vocabulary.js';
import type { TableDraft } from './draft.js';

/** As in a remark that says no more than `on Line 1`. */
const ON_MACHINE = /^(?:running |läuft )?(?:on|auf|sur|en|su) (.+)$/i;

/** What a column of states says by the words that it has. Applying asks about those that this leaves out. */
export function statusWords(texts: readonly string[]): Record<string, string> {
  const known = texts.flatMap((text) => {
    const value = means(text, 'running') ? 'running' : means(text, 'over') ? 'no' : means(text, 'live') && 'yes';
    return value ? [[text, value]] : [];
  });
  return Object.fromEntries(known.length > 0 ? [['', 'yes'], ...known] : []);
}

/** Comes before the quantity is looked for, since `Qty done` reads as one. */
export function inferProgress(draft: TableDraft, own: (word: Word) => Field[]): void {
  const { block } = draft;
  const pieces = (word: Word) =>
    own(word).filter(
      (field) => !splitUnit(field.heading).unit && (block.holdsNumbers(field) || block.texts(field).length === 0),
    );
  const hasQuantity =
    own('quantity').some((field) => !means(field.heading, 'made', 'remaining')) ||
    [...draft.choices.values()].includes('quantity');
  const remaining = pieces('remaining').filter(({ heading }) => hasQuantity || !/^remaining$/i.test(heading));
  const left = draft.take('remaining', remaining, 'its heading');
  if (left && !hasQuantity) draft.assign(left, 'quantity', 'no other column has it');
  draft.take('done', hasQuantity ? pieces('made') : [], 'its heading');
  draft.take('running-on', own('runningOn'), 'its heading');
}

/** A column of remarks serves if it names a machine for the running jobs, and for no others. */
export function inferRunningOn(draft: TableDraft, machines: Names): void {
  const [status] = draft.fieldsFor('status');
  if (!status || draft.has('running-on')) return;
  const isRunning = ({ cells }: Row) => means(textOf(cells[status.index]), 'running');
  for (const field of draft.fieldsFor('note').filter((other) => !draft.choices.has(other))) {
    const naming = draft.block.records.flatMap((record) => {
      const text = textOf(record.cells[field.index]);
      const name = ON_MACHINE.exec(text)?.[1] ?? '';
      return machines.has(name) && !means(textOf(record.cells[status.index]), 'over') ? { record, text, name } : [];
    });
    if (naming.length === 0 || !naming.every(({ record }) => isRunning(record))) continue;
    const words = Object.fromEntries([...naming.map(({ text, name }) => [text, name]), ['*', '']]);
    draft.withdraw('note', field);
    draft.assign(field, 'running-on', 'it names a machine for the running jobs', { words });
    draft.inquiry.findings.notes.push(`${quote(field.heading)} says where the running orders are.`);
    return;
  }
}
