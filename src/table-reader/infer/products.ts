/** Tells the tables of products that the jobs refer to. */

import { quote } from '../../problem/errors.js';
import type { Field } from '../cells/frame.js';
import { markOf } from '../cells/marks.js';
import { means, wordsOf } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import { type Block, keysOf, labelOf, shareIn } from './blocks.js';
import { TableDraft } from './draft.js';
import { keyOfSetups } from './families.js';
import { machineCandidates } from './machine-columns.js';
import type { AssignedBlock } from './roles.js';
import type { SetupsDraft } from './setups.js';
import { hasClearTimes, type TimesContext } from './times.js';

/** A table that the jobs refer to: by a product, or by their own names. */
interface Link {
  assigned: AssignedBlock;
  block: Block;
  key: Field;
  jobField: Field;
}

const COLUMNS_TRIED = 12;
const LEAST_COVER = 0.8;

function linkOf(jobs: TableDraft, assigned: AssignedBlock, block: Block): Link | undefined {
  const isKey = (field: Field, on: Block) =>
    means(field.heading, 'product', 'job', 'family', 'label') || !on.holdsNumbers(field);
  const links = jobs.block.fields.slice(0, 40).flatMap((jobField) =>
    block.fields.slice(0, COLUMNS_TRIED).flatMap((key) => {
      const sameHeading = wordsOf(key.heading) === wordsOf(jobField.heading);
      if (means(key.heading, 'machine') && !block.layout.across) return [];
      const isSameKind = (['product', 'job'] as const).some(
        (word) => means(key.heading, word) && means(jobField.heading, word),
      );
      // Any two columns of small numbers overlap, so theirs must also agree by heading.
      const isNumbers = jobs.block.holdsNumbers(jobField);
      if (isNumbers ? !sameHeading && !isSameKind : !isKey(key, block)) return [];
      const cover = shareIn(jobs.block.keysIn(jobField), block.keysIn(key));
      const chosen = jobs.choices.get(jobField) === 'product';
      const score =
        4 * Number(chosen) +
        Number(means(jobField.heading, 'product')) +
        Number(sameHeading) +
        cover +
        Math.min(1, jobs.block.keysIn(jobField).size / 1e4);
      return cover >= (chosen || isSameKind ? 0.01 : LEAST_COVER)
        ? [{ link: { assigned, block, key, jobField }, score }]
        : [];
    }),
  );
  return links.sort((a, b) => b.score - a.score)[0]?.link;
}

/** The tables among `others` that the jobs refer to. One may list its products across the top. */
function linksOf(jobs: TableDraft, others: readonly AssignedBlock[]): Link[] {
  return others.flatMap((assigned) => {
    const { block } = assigned;
    const top = keysOf(block.fields.slice(1).map(({ heading }) => heading));
    const isAcross = jobs.block.fields.some(
      (field) => !jobs.block.holdsNumbers(field) && shareIn(jobs.block.keysIn(field), top) >= LEAST_COVER,
    );
    return linkOf(jobs, assigned, isAcross ? block.turned() : block) ?? [];
  });
}

function productsDraft({ block, key, jobField }: Link, jobs: TableDraft): TableDraft {
  const draft = new TableDraft('products', block, jobs.inquiry);
  const is = jobs.fieldsFor('job').includes(jobField) && !means(jobField.heading, 'product') ? 'job' : 'product';
  draft.assign(key, is, `it has the names in ${quote(jobField.heading)} of the jobs`);
  draft.choices.delete(key);
  return draft;
}

/** Whether a table says where its products can be made: it has little else than machines, or marks under their names. */
function limitsMachines({ block }: Link, { known }: TimesContext): boolean {
  const isMarked = (field: Field) => known.named.has(field.heading) && block.cells(field).every(markOf);
  const isPairs =
    block.having('machine').length > 0 && block.fields.filter((field) => !block.holdsFlags(field)).length === 2;
  return isPairs || block.fields.some(isMarked) || block.having('routing', 'capable', 'onlyOn').length > 0;
}

/** The products tables that are needed: one for the times if the jobs have none, and any for what setups go by. */
export function chooseProducts(
  jobs: TableDraft,
  others: readonly AssignedBlock[],
  setupsDrafts: readonly SetupsDraft[],
  context: TimesContext,
) {
  const links = linksOf(jobs, others).map((link) => ({ link, draft: productsDraft(link, jobs) }));
  const hasAnyTimes = (draft: TableDraft) =>
    machineCandidates(draft, context.known).some(({ why }) => why || !context.known.listed);
  const clear = links.filter(({ draft }) => hasClearTimes(draft, context));
  const possible = clear.length > 0 || hasAnyTimes(jobs) ? clear : links.filter(({ draft }) => hasAnyTimes(draft));
  const [timed, ...rivals] = hasClearTimes(jobs, context)
    ? []
    : possible.sort((a, b) => Number(b.link.assigned.stated) - Number(a.link.assigned.stated));
  if (rivals.length > 0 && !timed.link.assigned.stated)
    jobs.inquiry.askWhich(
      `${rivals.length > 1 ? 'several' : 'two'} tables may hold the jobs' times`,
      [timed, ...rivals].map(({ link }) => link.assigned.block),
      'products',
    );
  const unmatched = setupsDrafts.filter(
    (setupsDraft) => setupsDraft.names.size > 0 && !keyOfSetups(setupsDraft, [jobs]),
  );
  const chosen = links.filter(
    (entry) =>
      entry === timed ||
      entry.link.assigned.stated ||
      limitsMachines(entry.link, context) ||
      (entry.link.jobField === (timed ?? entry).link.jobField &&
        unmatched.some(
          (setupsDraft) =>
            (!timed || !keyOfSetups(setupsDraft, [jobs, timed.draft])) && keyOfSetups(setupsDraft, [jobs, entry.draft]),
        )),
  );
  for (const { link, draft } of chosen) {
    if (draft.has('product') && !jobs.has('product'))
      jobs.assign(link.jobField, 'product', `${quote(labelOf(link.assigned.block))} has its names`);
    draft.why = link.assigned.stated ? GIVEN : `it lists what ${quote(link.jobField.heading)} of the jobs names`;
    if (![jobs, ...chosen.map((other) => other.draft)].some((other) => other.has('family')))
      draft.take('family', draft.block.having('family'), 'its heading');
  }
  return { drafts: chosen.map(({ draft }) => draft), timed: timed?.draft };
}
