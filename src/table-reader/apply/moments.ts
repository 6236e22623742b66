/** Reads cells that hold dates or times of day. */

import { Temporal } from 'temporal-polyfill';
import { checkZone, localZone, type Moment, parseMoment, wallClock } from '../../problem/dates.js';
import { InputError, type Place, quote } from '../../problem/errors.js';
import { SECONDS_IN } from '../../problem/problem.js';
import { type DateOrder, isSwappable, orderShown, type Spelling, spellingOf } from '../cells/dates.js';
import { markOf } from '../cells/marks.js';
import { type Cell, type Row, textOf } from '../cells/table.js';
import { looksLikeTime, mayBeSerial, type TimeReader } from '../cells/times.js';
import type { Findings } from '../mapping/findings.js';
import type { Mapping } from '../mapping/mapping.js';
import { dateText } from '../workbook/read-sheet.js';
import type { BoundColumn, BoundTable } from './bind.js';

/** A date, or a time from zero. */
export type When = Moment | number;
/** Which end of its day a date without a time stands for. */
export type Edge = 'start' | 'end';

export const DAY = SECONDS_IN.days;
/** A plan that starts now does so at the next full quarter of an hour. */
const NOW_MINUTES = 15;

export const isMoment = (when: When | undefined): when is Moment => typeof when === 'object';

/** Reads the dates of one problem, in one zone and one order of day and month. */
export class MomentReader {
  /** The first date whose own offset is not the zone's. */
  foreign?: { text: string; place: Place };
  private ownZone?: string;
  /** The first date in the tables. */
  first?: { moment: Moment; place: Place };
  private readonly known = new Map<string, Moment>();
  private readonly order?: DateOrder;
  private hasAsked = false;
  /** By column of plain numbers: where they begin, for as long as all could be a workbook's dates. */
  private readonly serials = new Map<BoundColumn, Place | false>();

  constructor(
    { timeZone, dateOrder }: Pick<Mapping, 'timeZone' | 'dateOrder'>,
    private readonly findings: Findings,
  ) {
    this.ownZone = timeZone === undefined ? undefined : checkZone(timeZone);
    this.order = dateOrder;
  }

  /** Tables without dates never need this computer's. */
  get zone(): string {
    this.ownZone ??= localZone();
    return this.ownZone;
  }

  /** The start that the user gave. */
  option(text: string): Moment {
    if (text.toLowerCase() === 'now') {
      const rounding = { smallestUnit: 'minute', roundingIncrement: NOW_MINUTES, roundingMode: 'ceil' } as const;
      return Temporal.Now.zonedDateTimeISO(this.zone).round(rounding);
    }
    const spelling = spellingOf(text);
    if (!spelling || (isSwappable(spelling) && !this.order))
      throw new InputError(`the start date must be now, or read like 2026-03-02 06:00, and not ${quote(text)}`);
    return this.momentOf(spelling, text, 'start', () => ({}));
  }

  /** Undefined for a cell that is no date. */
  date(cell: Cell, edge: Edge, place: () => Place, seconds?: number): Moment | undefined {
    const text = textOf(cell);
    const key = `${edge} ${seconds} ${text}`;
    const spelling = this.known.has(key) ? undefined : spellingOf(cell);
    if (spelling) {
      const moment = this.momentOf({ ...spelling, seconds: seconds ?? spelling.seconds }, text, edge, place);
      this.first ??= { moment, place: place() };
      this.known.set(key, moment);
    }
    return this.known.get(key);
  }

  /** A date or a time from zero, which may be negative. Undefined for a cell that is empty or crossed out. */
  when(table: BoundTable, column: BoundColumn, record: Row, edge: Edge, times: TimeReader): When | undefined {
    const cell = record.cells[column.index];
    const place = () => table.place(column, record);
    if (['empty', 'dash', 'na'].includes(markOf(cell) ?? '')) return undefined;
    const isSerial = column.serial && looksLikeTime(cell);
    const moment = this.date(isSerial ? dateText(times.amount(cell, table.frame.table, place)) : cell, edge, place);
    if (moment) return moment;
    if (!looksLikeTime(cell) || column.serial) {
      const cause = typeof cell === 'object' && 'fault' in cell ? cell.fault : `${quote(textOf(cell))} is neither`;
      throw new InputError(`expected a date such as 2026-03-02 06:00, or a time from the start, but ${cause}`, place());
    }
    if (column.serial === undefined && !column.unit)
      this.serials.set(column, mayBeSerial(cell) && (this.serials.get(column) ?? place()));
    const isNegative = /^[-−]/.test(textOf(cell));
    const size = !isNegative ? cell : typeof cell === 'number' ? -cell : textOf(cell).slice(1);
    return (isNegative ? -1 : 1) * times.read(size, table.frame.table, column, place);
  }

  /** A mapping from a day on which the dates still had their format says nothing of these. */
  warnOfSerials(): void {
    const reason = `the numbers in this column are read as times from the start; if they are dates that have lost their format, give it "serial": true in the mapping`;
    for (const place of this.serials.values()) if (place) this.findings.warn(reason, place);
  }

  private momentOf(spelling: Spelling, text: string, edge: Edge, place: () => Place): Moment {
    const { year, numbers, isOrdered, seconds = edge === 'end' ? DAY : 0, zone } = spelling;
    if (isSwappable(spelling) && !this.order && !this.hasAsked) {
      this.hasAsked = true;
      this.findings.ask(
        `the date ${quote(text)} reads two ways`,
        place(),
        ['the day comes first', { dateOrder: 'day-first' }],
        ['the month does', { dateOrder: 'month-first' }],
      );
    }
    const [month, day] =
      isOrdered || (this.order ?? orderShown(spelling)) === 'month-first' ? numbers : numbers.toReversed();
    let date: Temporal.PlainDate;
    try {
      date = new Temporal.PlainDate(year, month, day);
    } catch {
      const how = isOrdered || !this.order ? '' : `, read with the ${this.order.replace('-', ' ')}`;
      throw new InputError(`there is no date ${quote(text)}${how}`, place());
    }
    const local = wallClock(date, seconds);
    if (zone) {
      const stated = parseMoment(`${local}${zone}`, this.zone, place());
      if (!stated.toPlainDateTime().equals(local)) this.foreign ??= { text, place: place() };
      return stated;
    }
    const moment = local.toZonedDateTime(this.zone);
    const isOdd = () =>
      !local
        .toZonedDateTime(this.zone, { disambiguation: 'earlier' })
        .equals(local.toZonedDateTime(this.zone, { disambiguation: 'later' }));
    if (spelling.seconds !== undefined && seconds < DAY / 4 && isOdd())
      this.findings.warn(
        `the clocks change at ${quote(text)}; it is read as ${moment.toString({ timeZoneName: 'never' })}`,
        place(),
      );
    return moment;
  }
}
