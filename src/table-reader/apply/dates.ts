/** Everything that has a date, as times from the start of the plan. The source is the jobs table. */

import { Clock, type Moment, showDate } from '../../problem/dates.js';
import type { DraftDates } from '../../problem/draft-dates.js';
import { InputError, type Place, quote } from '../../problem/errors.js';
import { barsMachine } from '../cells/marks.js';
import { isBlank, type Row, textOf } from '../cells/table.js';
import { flagsFor } from '../mapping/corrections.js';
import type { Mapping, Role } from '../mapping/mapping.js';
import type { BoundColumn, BoundTable } from './bind.js';
import { readPeriods } from './calendars.js';
import type { JobSource } from './jobs.js';
import { type Edge, isMoment, MomentReader, type When } from './moments.js';
import { eachCell, located, type WorkContext } from './processing-times.js';
import { calendarFrom } from './stops.js';

type Context = WorkContext & { moments: MomentReader };

/** Some systems write 9999-12-31 for no due date. */
const NEVER = 9999;

/** A figure that each job has once, however many records it takes. */
function perJob<Value>(
  { table, recordsOf }: JobSource,
  column: BoundColumn | undefined,
  { jobs, findings }: Context,
  read: (column: BoundColumn, record: Row) => Value,
): (Value | undefined)[] {
  return recordsOf.map((records, job) =>
    findings.attempt(() => {
      const [first, ...rest] = column ? records.filter(({ cells }) => !isBlank(cells[column.index])) : [];
      if (!column || !first) return undefined;
      const other = rest.find(({ cells }) => textOf(cells[column.index]) !== textOf(first.cells[column.index]));
      if (!other) return read(column, first);
      throw new InputError(`job ${quote(jobs.list[job])} has another ${column.is} above`, table.place(column, other));
    }),
  );
}

function readWeights(source: JobSource, context: Context): number[] {
  const { table } = source;
  const column = table.one('weight', 'priority');
  const values = perJob(source, column, context, (own, record) => {
    const cell = record.cells[own.index];
    if (barsMachine(cell)) return undefined;
    if (own.is === 'priority' && typeof cell === 'string' && !/\d/.test(cell)) {
      const flag = flagsFor({ words: { [`${own.heading}:${textOf(cell)}`]: 'NUMBER' } });
      throw new InputError(`the priority ${quote(textOf(cell))} needs its rank; add ${flag}`, table.place(own, record));
    }
    return context.times.amount(cell, table.frame.table, () => table.place(own, record));
  });
  const given = values.filter((value) => value !== undefined);
  // The least important job still counts.
  const weightOf = (value: number) =>
    column?.is !== 'priority'
      ? value
      : 1 + (column.first === 'lowest' ? Math.max(...given) - value : value - Math.min(...given));
  const weights = new Map([...new Set(given)].map((value) => [value, weightOf(value)]));
  return values.map((value) => weights.get(value ?? Number.NaN) ?? 1);
}

const earliest = (whens: Iterable<When | undefined>) =>
  [...whens].filter(isMoment).sort((a, b) => a.epochMilliseconds - b.epochMilliseconds)[0];

/** Undefined where there are no dates, or where a question must be answered first. */
function clockFor(
  start: Moment | undefined,
  weekly: Place | undefined,
  firstDue: Moment | undefined,
  { moments, times, findings }: Context,
) {
  const { first } = moments;
  const place = first?.place ?? weekly;
  if (!start && !place) return undefined;
  if (!times.unit) {
    const answers = (['minutes', 'hours'] as const).map((timeUnit) => [`they are ${timeUnit}`, { timeUnit }] as const);
    findings.ask('dates need a unit for the times, and these have none', place ?? {}, ...answers);
  }
  if (!start) {
    // A start after a due date would make that order late for nothing.
    const day = firstDue?.subtract({ seconds: 1 }) ?? first?.moment ?? moments.option('now');
    const startDate = showDate(day.startOfDay().toString()).slice(4);
    const answers = [
      ['it starts now', { startDate: 'now' }],
      ['at a date such as this', { startDate }],
    ] as const;
    findings.ask('nothing says when the plan starts', place ?? {}, ...answers);
  }
  return start && times.unit && new Clock(start, times.unit);
}

export function readDates(
  source: JobSource,
  having: (role: Role) => BoundTable[],
  mapping: Mapping,
  work: WorkContext,
  defaultStart?: string,
): { ready: number[]; dates: DraftDates } {
  const { jobs, machines, times, findings } = work;
  const moments = new MomentReader(mapping, findings);
  const context = { ...work, moments, mapping };
  const { table } = source;
  const whenIn = (from: BoundTable, edge: Edge) => (column: BoundColumn, record: Row) =>
    moments.when(from, column, record, edge, times);
  const ready = machines.each(machines.table?.one('ready'), (from, column, record) => {
    const when = whenIn(from, 'start')(column, record);
    if (typeof when === 'number' && when < 0)
      throw new InputError(`the time ${when} is negative`, from.place(column, record));
    return when;
  });
  const [stated] = machines
    .each(machines.table?.one('start'), (from, column, record) => whenIn(from, 'start')(column, record))
    .filter(isMoment);
  const released = new Map(table.all('release').map((column) => [column, new Map<Row, When | undefined>()]));
  for (const [column, whens] of released)
    for (const record of source.recordsOf.flat())
      whens.set(
        record,
        findings.attempt(() => whenIn(table, 'start')(column, record)),
      );
  const due = perJob(source, table.one('due'), context, whenIn(table, 'end'));
  const periods = readPeriods([...having('downtime'), ...having('shifts')], context);

  const given = mapping.start?.toLowerCase() === 'now' ? (defaultStart ?? mapping.start) : mapping.start;
  const start =
    (given === undefined ? undefined : moments.option(given)) ??
    stated ??
    earliest(ready) ??
    (defaultStart === undefined || !times.unit ? undefined : moments.option(defaultStart)) ??
    earliest([...released.values()].flatMap((whens) => [...whens.values()]));
  const clock = clockFor(start, periods.find(({ weekly }) => weekly.length > 0)?.place, earliest(due), context);
  if (clock) moments.warnOfSerials();
  const timeOf = (when: When) => (isMoment(when) ? (clock?.timeOf(when) ?? 0) : when);
  const releases = new Float64Array(released.size > 0 ? jobs.length * machines.names.length : 0);
  if (released.size > 0) {
    eachCell(located(source, work), [...released.keys()], work, (job, machine, column, record) => {
      releases[machine * jobs.length + job] = Math.max(0, timeOf(released.get(column)?.get(record) ?? 0));
    });
  }
  return {
    ready: ready.map((when) => Math.max(0, timeOf(when ?? 0))),
    dates: {
      start: clock?.start.toString(),
      releases,
      setupNeedsJob: mapping.setupNeedsJob,
      due: due.map((when) => (isMoment(when) && when.year >= NEVER ? Infinity : timeOf(when ?? Infinity))),
      weights: readWeights(source, context),
      calendar: calendarFrom(periods, clock, timeOf, context),
    },
  };
}
