/** Looks over the columns that nothing has given a meaning. Those that could change the plan are read or asked about. */

import { InputError, quote } from '../../problem/errors.js';
import { splitNames } from '../apply/machines.js';
import type { Field } from '../cells/frame.js';
import { roughValue } from '../cells/times.js';
import { isBystander, means } from '../cells/vocabulary.js';
import { labelOf } from './blocks.js';
import type { TableDraft } from './draft.js';
import { statusWords } from './progress.js';

/** A column with more different texts is no list of states, unless its heading says so. */
const MOST_STATES = 12;

/** Applying asks about the words that this leaves out. */
function wordsThatCount({ block, role }: TableDraft, field: Field, keys: readonly Field[]): string[] | undefined {
  const { heading } = field;
  const texts = block.texts(field);
  const isState = means(heading, 'state');
  if (block.holdsFlags(field)) return isState || !(means(heading, 'harmless') || isBystander(heading)) ? [] : undefined;
  if (isState)
    return texts.some((text) => means(text, 'live')) ? ['', ...texts.filter((text) => means(text, 'live'))] : [];
  if (texts.length <= MOST_STATES && texts.some((text) => means(text, 'gone')))
    return ['', ...texts.filter((text) => !means(text, 'gone'))];
  // Rates by month repeat their machines.
  const isUnique = (fields: readonly Field[]) =>
    new Set(block.records.map(({ cells }) => fields.map(({ index }) => cells[index]).join('\n'))).size ===
    block.records.length;
  return role !== 'jobs' && texts.length <= MOST_STATES && !isUnique(keys) && isUnique([...keys, field])
    ? []
    : undefined;
}

export function settleTheRest(draft: TableDraft): void {
  const { block } = draft;
  const keys = draft.fieldsFor('job', 'product', 'machine', 'attribute', 'from', 'to');
  const [quantity] = draft.fieldsFor('quantity');
  const differsFrom = (own: Field, other: Field) =>
    block.records.some(
      ({ cells }) =>
        roughValue(cells[other.index]) > 0 &&
        (means(other.heading, 'progress') || roughValue(cells[other.index]) !== roughValue(cells[own.index])),
    );
  const states = block.fields.filter((field) => means(field.heading, 'state') && !block.holdsFlags(field));
  if (draft.role === 'jobs')
    draft.take('status', states, 'its heading', (field) => ({ words: statusWords(block.texts(field)) }));
  for (const field of draft.free) {
    const { heading } = field;
    if (block.texts(field).length === 0) continue;
    if (
      means(heading, 'routing') &&
      block.texts(field).some((text) => splitNames(text.replace(/-?>|→/g, ',')).length > 1)
    ) {
      const advice =
        draft.role === 'jobs'
          ? `--column ${quote(`${heading}=note`)}`
          : `--column ${quote(`${draft.role}.${heading}=note`)} or --table ${quote(`${labelOf(block)}=ignore`)}`;
      throw new InputError(
        `${quote(heading)} lists several steps. Each job runs once, on one machine, and steps that follow each other cannot be planned; keep the times of one step, and add ${advice}`,
        draft.place(field),
      );
    }
    const words = wordsThatCount(draft, field, keys);
    if (words)
      draft.assign(field, 'keep', 'it may say which rows count', {
        words: Object.fromEntries(words.map((word) => [word, 'yes'])),
      });
    else if (means(heading, 'precedence'))
      draft.ask(field, 'cannot be planned with: jobs cannot wait for each other', [
        'they may come in any order',
        'note',
      ]);
    else if (
      quantity &&
      block.holdsNumbers(field) &&
      means(heading, 'quantity', 'progress') &&
      differsFrom(quantity, field)
    )
      draft.secondQuantities.push(field);
  }
  draft.noteTheRest();
}
