/** The ways in which dates, weekdays and times of day are written. */
import { type Cell, textOf } from './table.js';

export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A date as it is written. Nothing says yet that it exists. */
export interface Spelling {
  year: number;
  /** Month and day, in that order where `isOrdered`, and otherwise as they stand. */
  numbers: [number, number];
  isOrdered: boolean;
  /** Of the day. */
  seconds?: number;
  /** An offset, a zone in brackets, or both. */
  zone?: string;
}

/** In English, German, French and Spanish, without accents. */
const MONTHS = [
  'jan(uary|uar|v|vier)?|ene(ro)?',
  'feb(ruary|ruar|rero)?|fev(r|rier)?',
  'mar(ch|z|s|zo)?|mrz',
  'apr(il)?|avr(il)?|abr(il)?',
  'mayo?|mai',
  'jun[ei]?|juin|junio',
  'jul[yi]?|juil(let)?|julio',
  'aug(ust)?|aout|ago(sto)?',
  'sep(t|tember|tembre|tiembre)?',
  'o[ck]t(ober|obre|ubre)?',
  'nov(ember|embre|iembre)?',
  'de[cz](ember|embre)?|dic(iembre)?',
].map((words) => new RegExp(`^(${words})$`));

const WEEKDAYS = [
  'mo(n|nday|ntag)?|lun?(di|es|edi)?|seg(unda)?|pzt|pazartesi|(周|星期)一',
  'tu(e|es|esday)?|di(enstag)?|mar?(di|tes|tedi)?|ter(ca)?|sal[iı]?|(周|星期)二',
  'we(d|dnesday)?|mi(ttwoch|e|ercoles)?|mer?(credi|coledi)?|qua(rta)?|car(samba)?|(周|星期)三',
  'th(u|ur|urs|ursday)?|do(nnerstag)?|jeu?(di)?|jue?(ves)?|gio(vedi)?|qui(nta)?|per(sembe)?|(周|星期)四',
  'fr(i|iday|eitag)?|ven?(dredi|erdi)?|sex(ta)?|cuma?|vie?(rnes)?|(周|星期)五',
  'sa(t|turday|mstag|m|medi|b|bado|bato)?|cmt|cumartesi|(周|星期)六',
  'su(n|nday)?|so(nntag)?|dim(anche)?|dom(ingo|enica)?|paz(ar)?|(周|星期)[日天]',
].map((words) => new RegExp(`^(${words})\\.?$`));
const WEEKS = [
  [
    /^(\*|all|daily|every ?day|all days|taglich|tous les jours|diario|todos [lo]o?s dias|ogni giorno|her gun|每天)$/,
    [0, 1, 2, 3, 4, 5, 6],
  ],
  [/^(weekdays|work(ing )?days|jours ouvres|laborables|工作日)$/, [0, 1, 2, 3, 4]],
  [/^(week-?ends?|wochenende|fin de semana|周末)$/, [5, 6]],
] as const;

const plain = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().replace(/\s+/g, ' ').trim();

/** From 0 for Monday, or -1. */
export const weekdayNamed = (text: string) => WEEKDAYS.findIndex((pattern) => pattern.test(plain(text)));

/** Reads `Mon-Fri`, `Sa, So` or `daily`. */
export function weekdaysIn(text: string): number[] | undefined {
  const parts = plain(text)
    .replace(/-feira/g, '')
    .split(/ ?[,;/+&、] ?| (?:and|und|et|y) /);
  const days = parts.map((part) => {
    const whole = WEEKS.find(([pattern]) => pattern.test(part))?.[1];
    const [first, last = first, ...more] = part.split(/ ?[-–—~至到] ?| (?:to|bis|au?) /).map(weekdayNamed);
    if (whole || first < 0 || last < 0 || more.length > 0) return whole;
    return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, step) => (first + step) % 7);
  });
  return days.includes(undefined) ? undefined : days.flatMap((some) => some ?? []);
}

/** The seconds since midnight of `6:30`, `6h30`, `6`, `2 pm`, `24:00` or a workbook's time. */
export function timeOfDay(cell: Cell): number | undefined {
  if (typeof cell === 'object' && 'seconds' in cell) return cell.seconds <= 86_400 ? cell.seconds : undefined;
  const [, hours, minutes = 0, seconds = 0, half] =
    /^(\d\d?)(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\.?|uhr|h)?$/.exec(plain(textOf(cell))) ?? [];
  if (hours === undefined || Number(minutes) > 59 || Number(seconds) > 59 || (half && Number(hours) > 12))
    return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const time = 3600 * hour + 60 * Number(minutes) + Number(seconds);
  return time <= 86_400 ? time : undefined;
}

const TIME_AND_ZONE =
  /(?:t|,? (?:at |um |a )?)(\d\d?(?:[:h]\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.? ?m\.?| uhr)?| ?[ap]m)) ?(z|utc|[+-]\d\d(?::?\d\d)?)?$/;
const fullYear = (digits: string) => Number(digits) + (digits.length === 2 ? 2000 : 0);

function dayIn(text: string): Pick<Spelling, 'year' | 'numbers' | 'isOrdered'> | undefined {
  const iso = /^(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)日?$/.exec(text) ?? /^(20\d\d)([01]\d)([0-3]\d)$/.exec(text);
  if (iso) return { year: Number(iso[1]), numbers: [Number(iso[2]), Number(iso[3])], isOrdered: true };
  const local = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})$/.exec(text);
  if (local) return { year: fullYear(local[4]), numbers: [Number(local[1]), Number(local[3])], isOrdered: false };
  const words = text.replace(/(?<=\d)(st|nd|rd|th|er)\b| de\b/g, '').split(/[-/., ]+/);
  const [day, name] = /^\d/.test(words[0]) ? words : [words[1], words[0]];
  const month = 1 + MONTHS.findIndex((pattern) => pattern.test(name));
  if (words.length !== 3 || month === 0 || !/^\d\d?$/.test(day) || !/^(\d\d){1,2}$/.test(words[2])) return undefined;
  return { year: fullYear(words[2]), numbers: [month, Number(day)], isOrdered: true };
}

/** Undefined for a cell that is no date. */
export function spellingOf(cell: Cell): Spelling | undefined {
  const whole = textOf(cell);
  if (whole.length < 6 || whole.length > 80) return undefined;
  const [bracket = ''] = /\[[^\]]*\]$/.exec(whole) ?? [];
  const text = plain(whole.slice(0, whole.length - bracket.length));
  const [ending = '', time, offset = ''] = TIME_AND_ZONE.exec(text) ?? [];
  const date = text.slice(0, text.length - ending.length);
  const [first, ...rest] = date.split(/,? /);
  const day = dayIn(date) ?? (weekdayNamed(first) < 0 ? undefined : dayIn(rest.join(' ')));
  const seconds = time === undefined ? undefined : timeOfDay(time);
  if (!day || (time !== undefined && seconds === undefined)) return undefined;
  return { ...day, seconds, zone: offset.replace(/z|utc/, 'Z') + bracket || undefined };
}

export const isDate = (cell: Cell) => spellingOf(cell) !== undefined;

/** The order that a date shows by itself. Undefined where it needs none, or could be swapped. */
export function orderShown({ numbers: [first, second], isOrdered }: Spelling): DateOrder | undefined {
  return isOrdered || first > 12 === second > 12 ? undefined : first > 12 ? 'day-first' : 'month-first';
}

export const isSwappable = ({ numbers: [first, second], isOrdered }: Spelling) =>
  !isOrdered && first !== second && first <= 12 && second <= 12;
