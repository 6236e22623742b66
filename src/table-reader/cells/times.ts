/** Reads cells that hold durations. */
import { looseKey } from '../../plant/names.js';
import { InputError, locate, type Place, quote } from '../../problem/errors.js';
import { SECONDS_IN, type TimeUnit } from '../../problem/problem.js';
import { type Cell, type Table, textOf } from './table.js';
import { convertTime, unitNamed } from './units.js';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** One separator before three digits: a decimal mark, or a thousands separator. */
const TWO_WAYS = /^[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_POINT = /^(\d*|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?(e[+-]?\d+)?$/i;
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?(e[+-]?\d+)?$/i;
const CLOCK = /^(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/;
const WITH_UNIT = /^([\d., ']+?) ?(\p{L}+)\.?$/u;
const PART = /(\d+(?:[.,]\d{1,2})?) ?(\p{L}*)\.?,? ?/guy;
/** What a last part without a unit is in, as in `1h15`. */
const NEXT_UNIT: Partial<Record<TimeUnit, TimeUnit>> = { hours: 'minutes', minutes: 'seconds' };

const tidy = (cell: Cell) => textOf(cell).slice(0, 40).normalize('NFKC').replace(/’/g, "'").replace(/^\+/, '');
const isNumber = (text: string) => /^[.,]?\d/.test(text) && (WITH_POINT.test(text) || WITH_COMMA.test(text));

const numberBy = (mark: DecimalMark, text: string) =>
  Number(mark === 'point' ? text.replace(/[, ']/g, '') : text.replace(/[. ']/g, '').replace(',', '.'));

/** Digits with at most two decimals, which is nearly every cell. NaN for anything else. */
function quickNumber(text: string): number {
  let value = 0;
  let scale = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 48 && code <= 57) {
      value = value * 10 + code - 48;
      scale *= 10;
    } else if ((code === 44 || code === 46) && scale === 0 && index > 0) {
      scale = 1;
    } else {
      return Number.NaN;
    }
  }
  return text.length === 0 || text.length > 12 || scale > 100 ? Number.NaN : value / (scale || 1);
}

/** The seconds of `1h 30m`, `1h15` or `45m`. */
function secondsOfParts(text: string): number | undefined {
  let [seconds, length] = [0, 0];
  let last: TimeUnit | undefined;
  for (const [whole, amount, word] of text.matchAll(PART)) {
    const unit: TimeUnit | undefined =
      word === '' ? last && NEXT_UNIT[last] : word === 'm' ? 'minutes' : unitNamed(word);
    if (!unit || (last && SECONDS_IN[unit] >= SECONDS_IN[last])) return undefined;
    seconds += Number(amount.replace(',', '.')) * SECONDS_IN[unit];
    length += whole.length;
    last = unit;
  }
  return last && length === text.length ? seconds : undefined;
}

function ownUnitOf(text: string): { amount: string; unit: TimeUnit } | undefined {
  const [, amount, word = ''] = WITH_UNIT.exec(text) ?? [];
  const unit = unitNamed(word);
  return unit && isNumber(amount) ? { amount, unit } : undefined;
}

/** The unit that a cell brings along: its own, or minutes for a duration. */
export function unitOfCell(cell: Cell): TimeUnit | undefined {
  if (typeof cell !== 'string') return typeof cell === 'object' && 'seconds' in cell ? 'minutes' : undefined;
  if (quickNumber(cell) >= 0) return undefined;
  const text = tidy(cell);
  return ownUnitOf(text)?.unit ?? (CLOCK.test(text) || secondsOfParts(text) !== undefined ? 'minutes' : undefined);
}

export const isClock = (cell: Cell) => (typeof cell === 'object' ? 'seconds' in cell : CLOCK.test(tidy(cell)));

/** A cell's size, good enough to compare columns by. NaN where it is no time. */
export function roughValue(cell: Cell): number {
  if (typeof cell !== 'string')
    return typeof cell === 'number' ? cell : cell && 'seconds' in cell ? cell.seconds / 60 : Number.NaN;
  const quick = quickNumber(cell);
  if (quick >= 0 || !looksLikeTime(cell)) return quick;
  const text = tidy(cell);
  const [, hours, minutes] = CLOCK.exec(text) ?? [];
  if (hours) return 60 * Number(hours) + Number(minutes);
  if (!isNumber(text)) return (secondsOfParts(text) ?? Number.NaN) / 60;
  return numberBy(WITH_POINT.test(text) ? 'point' : 'comma', text);
}

/** What a workbook stores for the years 2015 to 2040. */
const SERIALS = { least: 42_005, most: 51_501 };

export const mayBeSerial = (cell: Cell) => roughValue(cell) >= SERIALS.least && roughValue(cell) <= SERIALS.most;

/** The numbers that a cell may stand for, by either decimal mark. */
function readingsOf(cell: Cell): number[] {
  if (typeof cell === 'number') return [cell];
  const text = tidy(cell);
  const fits = (mark: DecimalMark) => (mark === 'point' ? WITH_POINT : WITH_COMMA).test(text);
  return isNumber(text) ? DECIMAL_MARKS.filter(fits).map((mark) => numberBy(mark, text)) : [];
}

/** Whether two cells say the same, as `1,500` and `1500.0` do once a spreadsheet has saved them. */
export const saysTheSame = (one: Cell, other: Cell) =>
  looseKey(textOf(one)) === looseKey(textOf(other)) ||
  readingsOf(one).some((value) => readingsOf(other).includes(value));

/** Whether a cell is meant as a time, even a wrong one. */
export function looksLikeTime(cell: Cell): boolean {
  if (typeof cell !== 'string') return typeof cell === 'number' || (typeof cell === 'object' && 'seconds' in cell);
  if (quickNumber(cell) >= 0) return true;
  const text = tidy(cell).replace(/^[-−]/, '');
  return isNumber(text) || unitOfCell(text) !== undefined;
}

/** Reads the times of one problem, in one unit: the one that was asked for, or else the first that the tables name. */
export class TimeReader {
  private readonly marks = new Map<Table, DecimalMark | undefined>();
  private firstPlain?: Place;
  private assumed = false;
  private warnedOfThousands = false;

  constructor(
    private readonly warnings: string[],
    public unit?: TimeUnit,
    private readonly decimal?: DecimalMark,
  ) {}

  /** Nearly every cell is a plain positive number that needs no converting. NaN for any other, which `read` takes. */
  plain(cell: Cell, unit: TimeUnit | undefined): number {
    const value = typeof cell === 'string' ? quickNumber(cell) : Number.NaN;
    return value > 0 && (unit ? unit === this.unit : this.firstPlain !== undefined) ? value : Number.NaN;
  }

  /** @param column What the cell's heading says. */
  read(cell: Cell, table: Table, column: { unit?: TimeUnit; clock?: string }, place: () => Place): number {
    const { unit } = column;
    const quick = typeof cell === 'string' ? quickNumber(cell) : Number.NaN;
    if (quick >= 0) return this.convert(quick, unit, place);
    const text = this.textOf(cell, 'time', place);
    if (typeof cell === 'number') return this.convert(cell, unit, place);
    const own = textOf(cell).length <= 40 ? (isNumber(text) ? { amount: text, unit } : ownUnitOf(text)) : undefined;
    if (own) return this.convert(this.number(own.amount, table, place), own.unit, place);

    const [, hours, minutes, rest] = CLOCK.exec(text) ?? [];
    const clock = hours
      ? 3600 * Number(hours) + 60 * Number(minutes) + Number(rest?.replace(',', '.') ?? 0)
      : undefined;
    const stored = typeof cell === 'object' && 'seconds' in cell ? cell : undefined;
    const seconds = stored?.seconds ?? clock ?? secondsOfParts(text);
    if (seconds === undefined) {
      throw new InputError(
        `expected a time, but ${quote(textOf(cell))} is not a number or a duration such as 1:30`,
        place(),
      );
    }
    if (seconds < 0) throw new InputError('the time is negative', place());
    this.settleOn(unit ?? 'minutes');
    // A spreadsheet takes 12:30 for hours and minutes, whatever the heading says.
    const twoParts = stored ? stored.withoutSeconds : hours !== undefined && rest === undefined;
    return this.convert(twoParts && column.clock === 'mm:ss' ? seconds / 60 : seconds, 'seconds', place);
  }

  /** A quantity, rate or speed. */
  amount(cell: Cell, table: Table, place: () => Place): number {
    const text = this.textOf(cell, 'number', place);
    if (typeof cell === 'number') return cell;
    const digits = text.replace(/ ?%$/, '');
    if (textOf(cell).length > 40 || !isNumber(digits))
      throw new InputError(`expected a number, but found ${quote(textOf(cell))}`, place());
    const value = this.number(digits, table, place) / (digits === text ? 1 : 100);
    if (!(value <= 1e15)) throw new InputError('the number is too large', place());
    return value;
  }

  /** A time that the user gave beside the tables, such as `30` or `30min`. */
  option(name: string, value: number | string): number {
    if (typeof value === 'number') return value;
    try {
      return this.read(value, { name, place: {}, delimiter: ',', scan() {} }, {}, () => ({}));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${name}: ${error.reason}`) : error;
    }
  }

  inUnit(time: number, unit: TimeUnit | undefined): number {
    return unit ? convertTime(time, unit, this.settleOn(unit)) : time;
  }

  finish(): void {
    if (!this.assumed || !this.firstPlain) return;
    const reason = `some times have a unit and plain numbers such as this one do not; they are read as ${this.unit}. Give --time-unit to settle it`;
    this.warnings.push(locate(reason, this.firstPlain));
  }

  private textOf(cell: Cell, what: string, place: () => Place): string {
    if (typeof cell === 'object' && 'fault' in cell) throw new InputError(cell.fault, place());
    const text = tidy(cell);
    if (/^[-−]\s?[.,]?\d/.test(text)) throw new InputError(`the ${what} ${text} is negative`, place());
    return text;
  }

  private settleOn(unit: TimeUnit): TimeUnit {
    this.assumed ||= this.unit === undefined;
    this.unit ??= unit;
    return this.unit;
  }

  private convert(value: number, unit: TimeUnit | undefined, place: () => Place): number {
    if (!(value <= 1e15)) throw new InputError('the time is too large', place());
    if (!unit && value > 0) this.firstPlain ??= place();
    return this.inUnit(value, unit);
  }

  private number(text: string, table: Table, place: () => Place): number {
    const as = (mark: DecimalMark) => numberBy(mark, text);
    if (!TWO_WAYS.test(text)) return as(WITH_POINT.test(text) ? 'point' : 'comma');
    const own = text.includes('.') ? 'point' : 'comma';
    const mark = this.decimal ?? this.markOf(table) ?? (own === 'point' && table.delimiter === ',' ? own : undefined);
    if (!mark) {
      const readings = [as('point'), as('comma')].sort((a, b) => a - b).join(' or ');
      throw new InputError(
        `${text} reads two ways, as ${readings}; say which decimal mark is used: --decimal point or --decimal comma`,
        place(),
      );
    }
    if (mark !== own && !this.decimal && !this.warnedOfThousands) {
      this.warnedOfThousands = true;
      this.warnings.push(
        locate(`${text} is read as ${as(mark)}, since other numbers here have a decimal ${mark}`, place()),
      );
    }
    return as(mark);
  }

  /** The decimal mark that the table's other numbers agree on. */
  private markOf(table: Table): DecimalMark | undefined {
    if (this.marks.has(table)) return this.marks.get(table);
    const seen = new Set<DecimalMark>();
    table.scan(({ cells }) => {
      for (const cell of cells) {
        if (typeof cell !== 'string' || !/\d[.,]\d/.test(cell) || cell.length > 40) continue;
        const text = cell.trim();
        if (WITH_POINT.test(text) !== WITH_COMMA.test(text)) seen.add(WITH_POINT.test(text) ? 'point' : 'comma');
      }
      return seen.size < 2;
    });
    this.marks.set(table, seen.size === 1 ? [...seen][0] : undefined);
    return this.marks.get(table);
  }
}
