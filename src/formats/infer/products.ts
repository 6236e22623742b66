import { quote } from '../../problem/errors.js';
import type { Field } from '../tables/frame.js';
import { means, wordsOf } from '../tables/vocabulary.js';
import { type Block, keysOf, shareIn } from './blocks.js';
import { Draft, GIVEN } from './draft.js';
import { keyOfSetups } from './families.js';
import { machineCandidates } from './machine-columns.js';
import { type Cast, labelOf } from './roles.js';
import type { Sketch } from './setups.js';
import { hasClearTimes, type TimesContext } from './times.js';

/** A table that the jobs refer to: by a product, or by their own names. */
interface Link {
  cast: Cast;
  block: Block;
  key: Field;
  jobField: Field;
}

const COLUMNS_TRIED = 12;
const LEAST_COVER = 0.8;

function linkOf(jobs: Draft, cast: Cast, block: Block): Link | undefined {
  const isKey = (field: Field, on: Block) =>
    means(field.heading, 'product', 'job', 'family', 'label') || !on.holdsNumbers(field);
  const links = jobs.block.fields.slice(0, 40).flatMap((jobField) =>
    block.fields.slice(0, COLUMNS_TRIED).flatMap((key) => {
      const sameHeading = wordsOf(key.heading) === wordsOf(jobField.heading);
      if (means(key.heading, 'machine') && !block.layout.across) return [];
      const kin = (['product', 'job'] as const).some(
        (word) => means(key.heading, word) && means(jobField.heading, word),
      );
      // Any two columns of small numbers overlap, so theirs must also agree by heading.
      const isNumbers = jobs.block.holdsNumbers(jobField);
      if (isNumbers ? !sameHeading && !kin : !isKey(key, block)) return [];
      const cover = shareIn(jobs.block.keysIn(jobField), block.keysIn(key));
      const chosen = jobs.choices.get(jobField) === 'product';
      const score =
        4 * Number(chosen) +
        Number(means(jobField.heading, 'product')) +
        Number(sameHeading) +
        cover +
        Math.min(1, jobs.block.keysIn(jobField).size / 1e4);
      return cover >= (chosen || kin ? 0.01 : LEAST_COVER) ? [{ link: { cast, block, key, jobField }, score }] : [];
    }),
  );
  return links.sort((a, b) => b.score - a.score)[0]?.link;
}

/** The tables among `others` that the jobs refer to. One may list its products across the top. */
function linksOf(jobs: Draft, others: readonly Cast[]): Link[] {
  return others.flatMap((cast) => {
    const { block } = cast;
    const top = keysOf(block.fields.slice(1).map(({ heading }) => heading));
    const isAcross = jobs.block.fields.some(
      (field) => !jobs.block.holdsNumbers(field) && shareIn(jobs.block.keysIn(field), top) >= LEAST_COVER,
    );
    return linkOf(jobs, cast, isAcross ? block.turned() : block) ?? [];
  });
}

function productsDraft({ block, key, jobField }: Link, jobs: Draft): Draft {
  const draft = new Draft('products', block, jobs.inquiry);
  const is = jobs.fieldsFor('job').includes(jobField) && !means(jobField.heading, 'product') ? 'job' : 'product';
  draft.assign(key, is, `it has the names in ${quote(jobField.heading)} of the jobs`);
  draft.choices.delete(key);
  return draft;
}

/** The products tables that are needed: one for the times if the jobs have none, and any for what setups go by. */
export function chooseProducts(
  jobs: Draft,
  others: readonly Cast[],
  sketches: readonly Sketch[],
  context: TimesContext,
) {
  const links = linksOf(jobs, others).map((link) => ({ link, draft: productsDraft(link, jobs) }));
  const hasAnyTimes = (draft: Draft) => machineCandidates(draft, context.known).length > 0;
  const clear = links.filter(({ draft }) => hasClearTimes(draft, context));
  const possible = clear.length > 0 || hasAnyTimes(jobs) ? clear : links.filter(({ draft }) => hasAnyTimes(draft));
  const [timed, rival] = hasClearTimes(jobs, context)
    ? []
    : possible.sort((a, b) => Number(b.link.cast.stated) - Number(a.link.cast.stated));
  if (rival && !timed.link.cast.stated) {
    const answer = ({ link }: typeof timed) =>
      [quote(labelOf(link.cast.block)), { tables: { [labelOf(link.cast.block)]: 'products' } }] as const;
    jobs.inquiry.findings.ask("two tables may hold the jobs' times", rival.draft.place(), answer(timed), answer(rival));
  }
  const unmatched = sketches.filter((sketch) => sketch.names.size > 0 && !keyOfSetups(sketch, [jobs]));
  const chosen = links.filter(
    (entry) =>
      entry === timed ||
      entry.link.cast.stated ||
      (entry.link.jobField === (timed ?? entry).link.jobField &&
        unmatched.some(
          (sketch) => (!timed || !keyOfSetups(sketch, [jobs, timed.draft])) && keyOfSetups(sketch, [jobs, entry.draft]),
        )),
  );
  for (const { link, draft } of chosen) {
    if (draft.has('product') && !jobs.has('product'))
      jobs.assign(link.jobField, 'product', `${quote(labelOf(link.cast.block))} has its names`);
    draft.why = link.cast.stated ? GIVEN : `it lists what ${quote(link.jobField.heading)} of the jobs names`;
    if (![jobs, ...chosen.map((other) => other.draft)].some((other) => other.has('family')))
      draft.take('family', draft.block.having('family'), 'its heading');
  }
  return { drafts: chosen.map(({ draft }) => draft), timed: timed?.draft };
}
