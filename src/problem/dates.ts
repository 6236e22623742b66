/** Dates and time zones, for readers and reports. The solver knows only times from zero. */
import { Temporal } from 'temporal-polyfill';
import { cached, memoized } from './collections.js';
import { InputError, type Place, quote } from './errors.js';
import { type Problem, SECONDS_IN, type TimeUnit } from './problem.js';

export type Moment = Temporal.ZonedDateTime;

type Offset = Pick<Moment, 'offset' | 'offsetNanoseconds'>;

const DAY = 1000 * SECONDS_IN.days;
const TWO_DIGITS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, '0'));

/** A POSIX `TZ` such as `CST-8`, whose offset counts westwards. Engines take many of these for UTC. */
const POSIX_ZONE = /^(?:[a-z]{3,}|<[^>]+>)([+-]?)(\d\d?)(?::(\d\d))?(.*)$/i;

/** @throws InputError for a `TZ` with rules of its own for summer time. */
export function localZone(): string {
  const setting = (globalThis as { process?: { env: { TZ?: string } } }).process?.env.TZ ?? '';
  const named: string | undefined = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const isNamed = named !== undefined && named !== 'UTC' && named !== 'Etc/Unknown';
  const [, sign, hours, minutes = '00', rules] = POSIX_ZONE.exec(setting) ?? [];
  if (hours === undefined || (rules && isNamed)) return isNamed ? Temporal.Now.timeZoneId() : 'UTC';
  if (rules)
    throw new InputError(`the rules in TZ=${setting} cannot be read; give a zone such as --time-zone Europe/Berlin`);
  return Number(hours + minutes) === 0
    ? 'UTC'
    : checkZone(`${sign === '-' ? '+' : '-'}${hours.padStart(2, '0')}:${minutes}`);
}

export function checkZone(zone: string, place: Place = {}): string {
  try {
    return Temporal.Now.zonedDateTimeISO(zone).timeZoneId;
  } catch {
    throw new InputError(`${quote(zone)} is not a time zone such as Europe/Berlin, UTC or +01:00`, place);
  }
}

/**
 * Reads ISO text. Its zone is the one in its brackets, or else `zone`, or else its offset, or else this computer's.
 * @throws InputError for other text.
 */
export function parseMoment(text: string, zone: string | undefined, place: Place): Moment {
  const offset = /[T ].*(Z|[+-]\d\d(:?\d\d)?)$/i.exec(text)?.[1].toUpperCase();
  try {
    if (text.endsWith(']')) return Temporal.ZonedDateTime.from(text);
    if (offset) return Temporal.Instant.from(text).toZonedDateTimeISO(zone ?? offset.replace('Z', 'UTC'));
    return Temporal.PlainDateTime.from(text).toZonedDateTime(zone ?? localZone());
  } catch {
    throw new InputError(`${quote(text)} is not a date and time such as 2026-03-02T06:00`, place);
  }
}

/** Turns times from zero into dates, and back. Time passes evenly, so a day on which the clocks change has 23 or 25 hours. */
export class Clock {
  private readonly offsets = new Map<number, Offset>();
  private readonly dates = new Map<number, string>();
  private readonly zero: number;

  constructor(
    readonly start: Moment,
    private readonly unit: TimeUnit,
  ) {
    this.zero = start.epochMilliseconds;
  }

  static readonly of = memoized(({ start, unit }: Pick<Problem, 'start' | 'unit'>): Clock | undefined =>
    start === undefined || !unit ? undefined : new Clock(Temporal.ZonedDateTime.from(start), unit),
  );

  timeOf(moment: Pick<Moment, 'epochMilliseconds'>): number {
    return (moment.epochMilliseconds - this.zero) / (1000 * SECONDS_IN[this.unit]);
  }

  /** To the second. */
  at(time: number): Moment {
    return this.start.add({ seconds: Math.round(time * SECONDS_IN[this.unit]) });
  }

  /** Such as `2026-03-02T06:00:00+01:00`. */
  iso(time: number): string {
    const instant = this.zero + 1000 * Math.round(time * SECONDS_IN[this.unit]);
    const day = Math.floor(instant / DAY);
    const [before, after] = [this.offsetOn(day), this.offsetOn(day + 1)];
    // Asking the zone for every time of a large plan would take seconds.
    if (before.offset !== after.offset) return this.at(time).toString({ timeZoneName: 'never' });
    return this.wallTime(instant + before.offsetNanoseconds / 1e6) + before.offset;
  }

  /** `Date` writes only the day: the page dates a whole plan at every drop, and this is about twice as fast. */
  private wallTime(milliseconds: number): string {
    const day = Math.floor(milliseconds / DAY);
    const date = cached(this.dates, day, () => new Date(day * DAY).toISOString().split('T')[0]);
    const seconds = Math.floor((milliseconds - day * DAY) / 1000);
    const minutes = Math.floor(seconds / 60);
    return `${date}T${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}:${TWO_DIGITS[seconds % 60]}`;
  }

  private offsetOn(day: number): Offset {
    return cached(this.offsets, day, () => {
      const midnight = Temporal.Instant.fromEpochMilliseconds(day * DAY).toZonedDateTimeISO(this.start.timeZoneId);
      return { offset: midnight.offset, offsetNanoseconds: midnight.offsetNanoseconds };
    });
  }
}

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

/** ISO text for people, such as `Mon 2026-03-02 06:00`. */
export const showDate = (iso: string) =>
  `${WEEKDAYS[new Date(iso.slice(0, 10)).getUTCDay()]} ${iso.slice(0, 10)} ${iso.slice(11, 16)}`.trim();

export const withoutYear = (shown: string) => shown.replace(/ \d{4}-/, ' ');

/** A due date at midnight is the end of the day before, and is written as that day. */
export const asDueDate = (iso: string) =>
  iso.slice(11, 19) === '00:00:00' ? Temporal.PlainDate.from(iso.slice(0, 10)).subtract({ days: 1 }).toString() : iso;

/** A time of day by the clock on the wall. It may lie on a later day. */
export const wallClock = (date: Temporal.PlainDate, seconds: number) => date.toPlainDateTime().add({ seconds });
