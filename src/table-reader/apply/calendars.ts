/** Reads the periods of a calendar. Each is dated or comes every week, and is work or a stop. */

import { looseKey } from '../../plant/names.js';
import { InputError, type Place, quote } from '../../problem/errors.js';
import type { WeeklySpan } from '../../problem/periods.js';
import { SECONDS_IN } from '../../problem/problem.js';
import { isDate, timeOfDay, weekdaysIn } from '../cells/dates.js';
import { barsMachine, markOf } from '../cells/marks.js';
import { type Cell, isBlank, type Row, textOf } from '../cells/table.js';
import { isClock, type TimeReader } from '../cells/times.js';
import { means } from '../cells/vocabulary.js';
import { flagsFor } from '../mapping/corrections.js';
import type { Findings } from '../mapping/findings.js';
import type { Mapping } from '../mapping/mapping.js';
import type { BoundColumn, BoundTable } from './bind.js';
import type { MachineList } from './machines.js';
import { DAY, type Edge, isMoment, type MomentReader, type When } from './moments.js';

export interface CalendarContext {
  machines: MachineList;
  times: TimeReader;
  moments: MomentReader;
  findings: Findings;
  mapping: Pick<Mapping, 'timesOfDay' | 'undated'>;
}

/** It ends at `to`, or after `length`. */
export interface DatedSpan {
  from: When;
  to?: When;
  length?: number;
}

/** One row of a calendar. Work without any span still says that its machines have a calendar. */
export interface Period {
  machines: number[];
  isWork: boolean;
  dated: DatedSpan[];
  weekly: WeeklySpan[];
  place: Place;
}

type Hours = readonly [from: number, to: number];

const EVERY_DAY = [0, 1, 2, 3, 4, 5, 6];
const NOON = DAY / 2;
const CLOSED = /^(off|closed|frei|ferme|cerrado|fechado|chiuso|kapal[ıi]|休息?)$/i;

/** Hours that end at or before their start end on the next day. */
const overMidnight = (from: number, to: number): Hours => [from, to > from ? to : to + DAY];

class PeriodReader {
  private readonly isWork: boolean;
  private readonly place: Place;

  constructor(
    private readonly table: BoundTable,
    private readonly record: Row,
    private readonly context: CalendarContext,
  ) {
    const kind = looseKey(table.text(table.one('kind'), record));
    this.isWork = kind ? kind === 'work' : table.mapping.role === 'shifts';
    this.place = this.placeOf(table.one('from') ?? table.one('date'));
  }

  read(): Period {
    const { table, isWork, place } = this;
    const [date, days, from] = (['date', 'days', 'from'] as const).map((is) => this.filled(is));
    const period = { machines: this.machines(), isWork, place, dated: [], weekly: [] };
    const cell = this.cellOf(from);
    const isByClock = isClock(cell) || (table.mapping.role === 'shifts' && !isDate(cell) && this.isTimeOfDay(cell));
    if (date || isDate(cell) || from?.serial || (from && !days && !isByClock))
      return { ...period, dated: this.dated(date) };
    if (days) this.weekdays();
    const weekly = [...this.hoursByColumn(), ...this.hours().map((hours) => ({ hours, column: undefined }))];
    if (weekly.length === 0 && !isWork && !table.one('hours')) {
      if (!days) throw new InputError('the downtime has no start', place);
      weekly.push({ hours: [0, DAY], column: undefined });
    }
    const spans = weekly.flatMap(({ hours: [start, end], column }) =>
      this.weekdays(column).map((weekday) => ({ weekday, from: start, to: end })),
    );
    return { ...period, weekly: spans };
  }

  private cellOf(column?: BoundColumn): Cell {
    return column && this.record.cells[column.index];
  }

  private placeOf(column?: BoundColumn): Place {
    return this.table.place(column, this.record);
  }

  private filled(is: BoundColumn['is']): BoundColumn | undefined {
    const column = this.table.one(is);
    return isBlank(this.cellOf(column)) ? undefined : column;
  }

  private machines(): number[] {
    const { machines } = this.context;
    const column = this.table.one('machine');
    const text = this.table.text(column, this.record);
    const isAll = !text || (machines.known(text).length === 0 && means(text, 'any'));
    return isAll ? [...machines.names.list.keys()] : machines.listedAs(text, () => this.placeOf(column));
  }

  /** @param own A column of hours, which may name its days. */
  private weekdays(own?: BoundColumn): (number | undefined)[] {
    const { findings, mapping } = this.context;
    const column = own?.days === undefined ? this.table.one('days') : own;
    if (column?.is === 'days' && column.days) {
      const marked = this.table.all('days').filter((day) => ['yes', 'x'].includes(markOf(this.cellOf(day)) ?? ''));
      return marked.flatMap(({ days = '' }) => weekdaysIn(days) ?? []);
    }
    if (!column && !this.isWork && !mapping.undated) {
      findings.ask(
        'stops here have times of day, and no date or weekday',
        this.table.place(this.table.one('from', 'hours')),
        ['they come daily', { undated: 'daily' }],
        ["they are on the plan's first day", { undated: 'first-day' }],
      );
    }
    if (!column) return !this.isWork && mapping.undated === 'first-day' ? [undefined] : EVERY_DAY;
    const text = own?.days ?? this.table.text(column, this.record);
    const found = weekdaysIn(text);
    if (found) return found;
    const flag = flagsFor({ words: { [`${this.table.mapping.role}.${column.heading}:${text}`]: 'Mon' } });
    throw new InputError(
      `expected weekdays such as Mon-Fri, but found ${quote(text)}; say what it stands for, as with ${flag}`,
      this.placeOf(column),
    );
  }

  private isTimeOfDay(cell: Cell): boolean {
    return timeOfDay(cell) !== undefined || /^([01]?\d|2[0-4])[.,]\d+$/.test(textOf(cell));
  }

  /** In seconds. */
  private timeOfDay(cell: Cell, column: BoundColumn): number {
    const { findings, mapping } = this.context;
    if (!this.isTimeOfDay(cell))
      throw new InputError(
        `expected a time of day such as 06:00, but found ${quote(textOf(cell))}`,
        this.placeOf(column),
      );
    const [hours, decimals = ''] = textOf(cell).split(/[.,]/);
    const number = Number(`${hours}.${decimals}`);
    if (mapping.timesOfDay === 'day-share' && number <= 1) return 60 * Math.round((number * DAY) / 60);
    const plain = timeOfDay(cell) ?? (Number.isInteger(number) ? 3600 * number : undefined);
    if (plain !== undefined) return plain;
    const byMinutes = timeOfDay(`${hours}:${decimals.padEnd(2, '0')}`);
    if (mapping.timesOfDay === 'h.mm') return byMinutes ?? this.timeOfDay(`${hours}:${decimals}`, column);
    if (!mapping.timesOfDay && !findings.questions.some(({ answers }) => answers[0].options.timesOfDay)) {
      findings.ask(
        `the time of day ${textOf(cell)} reads several ways`,
        this.placeOf(column),
        ['it is hours with decimals', { timesOfDay: 'decimal' }],
        ['the minutes follow the point', { timesOfDay: 'h.mm' }],
        ...(number < 1 ? [['it is a share of the day', { timesOfDay: 'day-share' }] as const] : []),
      );
    }
    return Math.round(3600 * number);
  }

  private length(): number | undefined {
    const column = this.filled('time');
    return (
      column && this.context.times.read(this.cellOf(column), this.table.frame.table, column, () => this.placeOf(column))
    );
  }

  /** From the columns of start and end. */
  private hours(): Hours[] {
    const { times, findings } = this.context;
    const [from, to] = [this.table.one('from'), this.table.one('to')];
    if (!from || [from, to].every((column) => barsMachine(this.cellOf(column)))) return [];
    const start = this.timeOfDay(this.cellOf(from), from);
    const length = this.filled('to') ? undefined : this.length();
    const seconds = length === undefined ? undefined : length * SECONDS_IN[times.unit ?? 'minutes'];
    if (seconds && seconds > 7 * DAY)
      throw new InputError('a period that comes every week cannot last longer than that', this.place);
    if (seconds !== undefined) return [[start, start + seconds]];
    if (!to) throw new InputError(`the ${this.isWork ? 'shift' : 'downtime'} has no end`, this.place);
    const end = this.timeOfDay(this.cellOf(to), to);
    if (end < start && start <= NOON && end >= 3600 && start - end >= 3600 && end <= 7 * 3600) {
      const [first, last] = [from, to].map((column) => textOf(this.cellOf(column)));
      findings.warn(
        `${first} to ${last} is read as lasting until the next morning; if it ends in the afternoon, write ${last} pm`,
        this.placeOf(to),
      );
    }
    return [overMidnight(start, end)];
  }

  /** From cells such as `06:00-14:00, 14:30-22:00`. */
  private hoursByColumn(): { hours: Hours; column?: BoundColumn }[] {
    return this.table.all('hours').flatMap((column) => {
      const cell = this.cellOf(column);
      const ranges = barsMachine(cell) || CLOSED.test(textOf(cell)) ? [] : textOf(cell).split(/[,;\n]/);
      return ranges.map((range) => {
        const ends = range.split(/[-–—~]| to | bis /);
        if (ends.length !== 2 || !ends.every((end) => this.isTimeOfDay(end)))
          throw new InputError(
            `expected working hours such as 06:00-14:00, but found ${quote(range)}`,
            this.placeOf(column),
          );
        return { hours: overMidnight(this.timeOfDay(ends[0], column), this.timeOfDay(ends[1], column)), column };
      });
    });
  }

  private onDay(edge: Edge, seconds?: number) {
    const day = this.table.one('date');
    const cell =
      day?.serial && !isDate(this.cellOf(day))
        ? this.context.moments.when(this.table, day, this.record, 'start', this.context.times)
        : undefined;
    const written = isMoment(cell) ? cell.toPlainDate().toString() : this.cellOf(day);
    const moment = day && this.context.moments.date(written, edge, () => this.placeOf(day), seconds);
    if (moment) return moment;
    const found = day ? `, but found ${quote(textOf(written))}` : ' with this time of day';
    throw new InputError(`expected a date${found}`, day ? this.placeOf(day) : this.place);
  }

  private dated(date?: BoundColumn): DatedSpan[] {
    const { table, record, isWork } = this;
    const { moments, times } = this.context;
    const [from, to] = [this.filled('from'), this.filled('to')];
    const days = this.filled('days');
    if (days && (weekdaysIn(table.text(days, record))?.length ?? 0) > 1)
      throw new InputError(
        'this row has both a date and several weekdays; give each period one or the other',
        this.placeOf(days),
      );
    const onDay = ([start, end]: Hours) => ({ from: this.onDay('start', start), to: this.onDay('end', end) });
    const isClockOfDay = (column?: BoundColumn) =>
      isClock(this.cellOf(column)) || (date && this.isTimeOfDay(this.cellOf(column)));
    if (date && table.one('hours')) return this.hoursByColumn().map(({ hours }) => onDay(hours));
    if (isWork && table.one('from') && [from, to].every((column) => barsMachine(this.cellOf(column)))) return [];
    if (isClockOfDay(from) && isClockOfDay(to)) return this.hours().map(onDay);
    const edgeOf = (column: BoundColumn | undefined, edge: Edge) =>
      column &&
      (isClockOfDay(column)
        ? this.onDay(edge, this.timeOfDay(this.cellOf(column), column))
        : moments.when(table, column, record, edge, times));
    const begin = edgeOf(from, 'start') ?? this.onDay('start');
    const [end, length] = [edgeOf(to, 'end'), to ? undefined : this.length()];
    if (end !== undefined || length !== undefined) return [{ from: begin, to: end, length }];
    // A date alone is a whole day.
    const dayEnd = from ? moments.date(this.cellOf(from), 'end', () => this.place) : this.onDay('end');
    if (dayEnd && isMoment(begin) && !dayEnd.equals(begin)) return [{ from: begin, to: dayEnd }];
    throw new InputError(
      `the ${isWork ? 'shift' : 'downtime'} has no end`,
      this.placeOf(table.one('to') ?? table.one('time') ?? from),
    );
  }
}

export function readPeriods(tables: readonly BoundTable[], context: CalendarContext): Period[] {
  const periods: Period[] = [];
  for (const table of tables) table.scan((record) => periods.push(new PeriodReader(table, record, context).read()));
  return periods;
}
