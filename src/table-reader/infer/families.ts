/** Tells which column of the jobs each setups table goes by. */

import { looseKey } from '../../plant/names.js';
import { InputError, quote } from '../../problem/errors.js';
import { textOf } from '../cells/table.js';
import { means, stemOf } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import { shareIn } from './blocks.js';
import type { Key } from './draft.js';
import { isHeading, type TableDraft, valuesOf } from './draft.js';
import type { SetupsDraft } from './setups.js';

const LEAST_COVER = 0.5;

/** The column whose values are the names in a setups table. A stated family goes first, and then the jobs' own names. */
export function keyOfSetups({ names, owners }: SetupsDraft, drafts: readonly TableDraft[]): Key | undefined {
  const [jobs] = drafts;
  const score = (key: Key) => {
    const { draft, field } = key;
    const values = valuesOf(key);
    const choice = draft.choices.get(field);
    // The sample of a long list may show few of its names, and a plant's table may cover more than this week's.
    const cover = Math.max(shareIn(values, names), names.size > 1 ? 0.99 * shareIn(names, values) : 0);
    const isFamily = choice === 'family' || draft.fieldsFor('family').includes(field);
    const isJob = draft === jobs && draft.fieldsFor('job').includes(field);
    if (owners.some((owner) => isHeading(field, owner)) && cover > 0) return 3 + cover;
    if (isFamily || isJob) return cover === 0 ? 0 : cover + (isFamily ? 0.02 : 0.01);
    const isMeasure =
      means(field.heading, 'quantity', 'time', 'machine', 'machineWord') || stemOf(field.heading) !== undefined;
    if (choice === 'note' || (isMeasure && draft.block.holdsNumbers(field))) return 0;
    return cover >= LEAST_COVER ? cover - (draft.block.holdsNumbers(field) ? 0.1 : 0) : 0;
  };
  const scored = drafts.flatMap((draft) =>
    draft.block.fields.slice(0, 60).map((field) => ({ key: { draft, field }, score: score({ draft, field }) })),
  );
  return scored.filter((entry) => entry.score > 0).sort((a, b) => b.score - a.score)[0]?.key;
}

/** The attributes that a table names in a column of its own. */
function attributesIn({ draft }: SetupsDraft, drafts: readonly TableDraft[]): Key[] {
  const [column] = draft.fieldsFor('attribute');
  const names = column ? new Set(draft.block.cells(column).map(textOf).filter(Boolean)) : [];
  return [...names].flatMap((name) =>
    drafts
      .flatMap((source) =>
        source.block.fields
          .filter(({ heading }) => looseKey(heading) === looseKey(name))
          .map((field) => ({ draft: source, field })),
      )
      .slice(0, 1),
  );
}

/** Says what each setups table goes by. One column for all is the family, and several are attributes. */
export function assignKeys(setupsDrafts: readonly SetupsDraft[], drafts: readonly TableDraft[]): void {
  const [jobs] = drafts;
  const isJob = ({ draft, field }: Key) => draft === jobs && jobs.fieldsFor('job').includes(field);
  const isFamily = ({ draft, field }: Key) => draft.fieldsFor('family').includes(field);
  const listed = setupsDrafts.flatMap((setupsDraft) => attributesIn(setupsDraft, drafts));
  const columns = new Set([...setupsDrafts.map(({ key }) => key), ...listed].flatMap((key) => key?.field ?? []));
  const asAttribute = (key: Key, why: string) => {
    if (!key.draft.fieldsFor('attribute').includes(key.field)) key.draft.assign(key.field, 'attribute', why);
    if (!key.field.heading)
      throw new InputError('this column needs a heading, as setups go by it', key.draft.place(key.field));
    return key.field.heading;
  };
  for (const draft of drafts) {
    for (const [field, choice] of draft.choices) if (choice === 'attribute') asAttribute({ draft, field }, GIVEN);
  }
  for (const key of listed) asAttribute(key, 'the setups name it');
  for (const { draft, key } of setupsDrafts) {
    if (draft.has('attribute')) continue;
    const hasFamily = drafts.some((source) => source.has('family'));
    if (!key) draft.settings.by = hasFamily ? 'family' : 'job';
    else if (isFamily(key)) draft.settings.by = 'family';
    else if (isJob(key)) draft.settings.by = 'job';
    else if (columns.size > 1 || key.draft.choices.get(key.field) === 'attribute')
      draft.settings.by = asAttribute(key, `its values are the names in ${quote(draft.block.name)}`);
    else {
      // A column that is only called Family gives way to the one that the setups go by.
      for (const source of drafts) source.withdraw('family');
      key.draft.assign(
        key.field,
        'family',
        key.draft.choices.has(key.field) ? GIVEN : 'its values are the names in the setups',
      );
      draft.settings.by = 'family';
    }
  }
}
