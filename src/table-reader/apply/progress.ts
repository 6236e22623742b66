/** Reads how far each job has come: its status, its machine, and how much of it is left. */

import { definedIn } from '../../problem/collections.js';
import { InputError, listed, quote } from '../../problem/errors.js';
import type { JobProgress } from '../../problem/problem.js';
import { markOf } from '../cells/marks.js';
import { type Row, textOf } from '../cells/table.js';
import type { TimeReader } from '../cells/times.js';
import { OF_PROGRESS } from '../mapping/mapping.js';
import type { BoundTable } from './bind.js';
import type { JobSource } from './jobs.js';
import type { WorkContext } from './processing-times.js';
import { statusReaderOf } from './words.js';

/** A record's quantity, and the share of it that is left where the table says. */
export function amountsOf(
  table: BoundTable,
  times: TimeReader,
): (record: Row) => Pick<JobProgress, 'quantity' | 'left'> {
  const columns = (['quantity', 'done', 'remaining'] as const).map((meaning) => table.one(meaning));
  const measure = columns[2] ?? columns[1];
  if (measure && !columns[0])
    throw new InputError(
      'this needs the quantity that was ordered; say which column holds it, with --column HEADING=quantity',
      table.place(measure),
    );
  return (record) => {
    const [quantity, done, remaining] = columns.map((column) => {
      const cell = record.cells[column?.index ?? -1];
      const isEmpty = ['empty', 'dash'].includes(markOf(cell) ?? '');
      // More may have been made than was ordered.
      if (column?.is === 'remaining' && /^[-−]\d/.test(textOf(cell))) return 0;
      return isEmpty ? undefined : times.amount(cell, table.frame.table, () => table.place(column, record));
    });
    if (quantity === 0 && remaining === 0 && columns[0]?.index === columns[2]?.index) return { left: 0 };
    const rest = remaining ?? (quantity === undefined || done === undefined ? undefined : Math.max(0, quantity - done));
    if (!quantity && (done || remaining))
      throw new InputError('a part of the job is given, but not its quantity', table.place(columns[0], record));
    return definedIn({ quantity, left: quantity && rest !== undefined ? rest / quantity : undefined });
  };
}

/** Undefined where no column says anything of it. It takes what is done off the times. */
export function readProgress(
  { table, recordsOf }: JobSource,
  processing: Float64Array,
  { jobs, machines, times, findings }: WorkContext,
): JobProgress[] | undefined {
  const [status, runningOn] = [table.one('status'), table.one('running-on')];
  if (!table.one('quantity', ...OF_PROGRESS)) return undefined;
  const [amountsIn, statusOf] = [amountsOf(table, times), status && statusReaderOf(status)];
  const read = (records: readonly Row[]): JobProgress => {
    const word = table.text(status, records[0]);
    const isRunning = records.some((record) => statusOf?.(table.text(status, record)) === 'running');
    const naming =
      runningOn && records.find(({ cells }) => !['empty', 'dash'].includes(markOf(cells[runningOn.index]) ?? ''));
    const machine = naming && machines.names.require(table.text(runningOn, naming), table.place(runningOn, naming));
    return definedIn({
      status: isRunning || naming ? 'running' : word ? 'open' : undefined,
      machine,
      ...amountsIn(records[0]),
    });
  };
  const progress = recordsOf.map((records) => findings.attempt(() => read(records)) ?? {});
  for (const [job, { left = 1 }] of progress.entries())
    for (let cell = job; left !== 1 && cell < processing.length; cell += jobs.length)
      if (processing[cell] > 0) processing[cell] *= left;
  const names = (has: (own: JobProgress) => boolean) =>
    listed(jobs.list.filter((_, job) => has(progress[job])).map(quote));
  const [begun, unmeasured] = [
    names(({ left = 1 }) => left !== 1),
    names((own) => own.status === 'running' && own.left === undefined),
  ];
  if (begun) findings.notes.push(`Only what is left is planned of ${begun}.`);
  if (unmeasured) findings.notes.push(`No column says how much is left of ${unmeasured}.`);
  return progress;
}
