/** Tells the columns that say what a job is. */

import type { Names } from '../../plant/names.js';
import { numberedNames } from '../../problem/draft.js';
import { quote } from '../../problem/errors.js';
import { means, type Word } from '../cells/vocabulary.js';
import { inferJobDates } from './dates.js';
import type { TableDraft } from './draft.js';
import { inferProgress } from './progress.js';

/** The columns that say what a job is, and not how long it takes. */
export function nameJobs(draft: TableDraft, machines: Names): void {
  const { block } = draft;
  const own = (...words: Word[]) => block.having(...words).filter(({ heading }) => !machines.has(heading));
  const [corner] = block.fields;
  const headed = block.layout.across ? [corner] : [...own('job'), ...own('label')];
  const isUnique = block.keysIn(corner).size === block.records.length;
  const repeats = block.having('machine').length > 0 && !means(corner.heading, 'machine');
  const fallback =
    means(corner.heading, 'machine') || (!isUnique && !repeats && means(corner.heading, 'product', 'family'))
      ? []
      : [corner];
  if (!draft.take('job', headed, 'its heading') && !draft.take('job', fallback, 'it comes first'))
    draft.inquiry.findings.warn('no column names the jobs, so they are named by their rows', draft.place());
  const [family, second] = own('family').filter((field) => draft.isFree(field));
  if (second && !draft.inquiry.options.columns)
    draft.warn(family, `is read as the family, and not ${quote(second.heading)}`);
  draft.take('family', family ? [family] : [], 'its heading');
  inferProgress(draft, own);
  const quantities = own('quantity').filter((field) => block.holdsNumbers(field));
  if (!draft.has('quantity')) draft.take('quantity', quantities, 'its heading');
  draft.take('product', [], '');
  inferJobDates(draft, own);
}

/** A quantity that no rate, time per piece or progress needs is only carried along. */
export function settleQuantity(jobs: TableDraft, all: readonly TableDraft[]): void {
  const fields = jobs.fieldsFor('quantity');
  if (all.some(({ columns }) => columns.some(({ is, per }) => is === 'rate' || per))) {
    if (!jobs.choices.has(fields[0]))
      jobs.askWhich([...fields, ...jobs.secondQuantities], 'quantity', 'quantity to be made');
    return;
  }
  if (jobs.has('done', 'remaining')) return;
  jobs.withdraw('quantity');
  for (const field of fields) jobs.note(field, 'the times are for whole jobs, unless --times-are says otherwise');
}

/** The machines for tables that name none. */
export function machinesWithout(jobs: TableDraft, work: TableDraft): string[] | undefined {
  const { options, findings } = jobs.inquiry;
  const [time] = work.fieldsFor('time', 'rate');
  if (options.machineCount) return numberedNames('Machine ', options.machineCount + 1).slice(1);
  if (!time) return undefined;
  const about = `${quote(time.heading)} is one time for all machines, and no machines are given. Give a table of them with --machines, or say what holds`;
  const numbers = work
    .fieldsFor('note')
    .filter((field) => work.block.holdsNumbers(field) && work.block.keysIn(field).size > 0);
  const machineColumns = numbers.slice(0, 5).map(({ heading }) => heading);
  findings.ask(
    about,
    work.place(time),
    ['there is one machine', { machineCount: 1 }],
    ['there are two or more alike', { machineCount: 2 }],
    ...(numbers.length > 0 ? [['other columns are the machines', { machineColumns }] as const] : []),
  );
  return ['Machine 1'];
}
