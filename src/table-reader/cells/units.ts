/** Units of time in headings and titles. */
import { SECONDS_IN, TIME_UNITS, type TimeUnit } from '../../problem/problem.js';

const UNIT_WORDS: Record<TimeUnit, RegExp> = {
  seconds: /^(s|secs?|seconds?|sek|sekunden?|secondes?|seg|segundos?|second[oi]|sn|saniye|秒钟?)$/i,
  minutes: /^(mins?|minutes?|minuten|minutos?|minuti|mn|dk|dakika|分钟?)$/i,
  hours: /^(h|hrs?|hours?|std|stunden?|heures?|horas?|or[ae]|saat|小?时)$/i,
  days: /^(d|days?|tag|tagen?|jours?|d[ií]as?|giorn[oi]|g[üu]n|天)$/i,
};

export const unitNamed = (word: string): TimeUnit | undefined => TIME_UNITS.find((unit) => UNIT_WORDS[unit].test(word));

export function convertTime(time: number, from: TimeUnit, to: TimeUnit): number {
  return from === to ? time : (time * SECONDS_IN[from]) / SECONDS_IN[to];
}

/** What a heading says of the numbers below it. */
export interface Measure {
  unit?: TimeUnit;
  /** The time is for this many pieces. */
  per?: number;
  /** Pieces per unit of time. */
  isRate?: boolean;
  clock?: 'mm:ss';
}

const PER = /\s*[/每]\s*|[\s_](?:per|pro|par|por|je)[\s_]/i;
const WHOLE_JOB = /^(job|order|batch|lot|run|change(over)?|setup|auftrag|los|charge|commande|orden|lote|单|批|次)$/i;

/** What is counted per hour or day, and is not what a machine makes. */
const NO_OUTPUT =
  /[\s_€$£]|cost|price|penalt|fine|fee|wage|revenue|profit|demand|usage|kosten|preis|co[uû]t|custo|^(eur|usd|gbp|kwh?)$/i;

function measureOf(text: string): Measure | undefined {
  const bare = text.trim().replace(/^(in|en)[\s_]|^单位[:：]?/i, '');
  if (/^(mm?|min):(ss?|sec)$/i.test(bare)) return { unit: 'minutes', clock: 'mm:ss' };
  if (/^hh?:mm(:ss)?$/i.test(bare)) return {};
  if (/^[upb]ph$/i.test(bare)) return { unit: 'hours', isRate: true };
  const [above, below, ...more] = bare.split(PER).map((part) => part.replace(/\.$/, ''));
  const unit = unitNamed(above);
  if (below === undefined || more.length > 0) return unit && below === undefined ? { unit } : undefined;
  if (unitNamed(below)) return unit || NO_OUTPUT.test(above) ? undefined : { unit: unitNamed(below), isRate: true };
  const [, count, thing] = /^([\d,. ]*)[\s_]*(\p{L}*)$/u.exec(below) ?? [];
  if (!unit || thing === undefined) return undefined;
  return WHOLE_JOB.test(thing) ? { unit } : { unit, per: Number(count.replace(/\D/g, '')) || 1 };
}

/** One letter at the end is more often part of a name, as in `Line D`, and `Std` may be "standard". */
const TAKES_ANY_SUFFIX = /time|dur|setup|changeover|rate|speed|zeit|dauer|temps|tiempo|ready/i;

/** Splits a heading such as `Press A (min)`, `setup_hours` or `Line 1 (units/h)`. `Press (D)` has no unit. */
export function splitUnit(heading: string): Measure & { label: string } {
  if (heading.length > 300) return { label: heading };
  const [, before, bracketed] = /^(.*?)[\s_]*[([（]([^([（]*)[)\]）]$/s.exec(heading) ?? [];
  const inBrackets = bracketed !== undefined && !/^\s*[DS]\s*$/.test(bracketed) && measureOf(bracketed);
  if (inBrackets) return { ...inBrackets, label: before };
  const whole = heading.length > 2 || /\p{Script=Han}/u.test(heading) ? measureOf(heading) : undefined;
  if (whole) return { ...whole, label: '' };
  for (const { index, 0: gap } of heading.matchAll(/[\s_,-]+|(?<=[a-z])(?=[A-Z])|(?=分钟$|小时$)/g)) {
    const [label, suffix] = [heading.slice(0, index), heading.slice(index + gap.length)];
    const measure = label && !/(^|[\s_])(per|pro|par|por|je)$/i.test(label) && measureOf(suffix);
    if (measure && (!/^([a-z]|std)$/i.test(suffix) || TAKES_ANY_SUFFIX.test(label))) return { ...measure, label };
  }
  return { label: heading };
}

/** The one unit that a title or a table's name mentions, as in `All times in minutes`. */
export function unitMentioned(text: string): TimeUnit | undefined {
  const stated = [...text.slice(0, 300).matchAll(/[([（]([^([（]*)[)\]）]|\b(?:in|en)[ _](\p{L}+)|(分钟|小时)/gu)];
  const units = new Set(stated.flatMap((match) => measureOf(match[1] ?? match[2] ?? match[3])?.unit ?? []));
  if (units.size === 1) return [...units][0];
  // "Next 5 days" and "Plan for 48 hours" say nothing of the cells.
  const { unit, label } = splitUnit(text);
  return units.size === 0 && TAKES_ANY_SUFFIX.test(label) && !/\d$/.test(label) ? unit : undefined;
}
