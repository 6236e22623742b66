/** Colours, and numbers and lists for people. */
import { keyOf } from '../plant/names.js';
import { type Problem, SECONDS_IN, type TimeUnit } from '../problem/problem.js';

/** Colours that stay apart for most colour-blind readers, on light and on dark. */
const PALETTE = [
  '#3b82c4',
  '#e8912d',
  '#3aa776',
  '#d1605e',
  '#8f7ad1',
  '#c9b037',
  '#4fb6c9',
  '#d182b5',
  '#8c9c4a',
  '#a8795c',
];

export function seriesColour(index: number): string {
  // Past the palette, the golden angle keeps neighbours apart.
  return PALETTE[index] ?? `hsl(${Math.round((index * 137.508) % 360)} 48% ${60 + (index % 3) * 7}%)`;
}

/** Light enough for dark labels. */
const NAMED_COLOURS = new Map(
  Object.entries({
    white: '#dfe3ea',
    cream: '#efdfb4',
    yellow: '#e6c93c',
    orange: '#ec9a3c',
    red: '#dc6661',
    pink: '#e8a0c0',
    purple: '#a58bd9',
    blue: '#5b9bd9',
    green: '#52b380',
    brown: '#b08a68',
    grey: '#aab1bb',
    gray: '#aab1bb',
    black: '#7b828d',
  }),
);

/** For families that no setups name. */
const SPARE_COLOURS = 30;

const hashOf = (text: string) => [...text].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 65_521, 7);

/**
 * A family's colour does not depend on today's orders: it goes by its rank among all that the setups name, or else by its
 * name. Families that are all named for colours get those, since one called red, drawn green, would mislead.
 */
export function familyColours({
  familyNames = [],
  knownFamilies = [],
}: Pick<Problem, 'familyNames' | 'knownFamilies'>): string[] {
  const [keys, known] = [familyNames.map(keyOf), [...new Set(knownFamilies.map(keyOf))].sort()];
  if ([...keys, ...known].every((key) => NAMED_COLOURS.has(key)))
    return keys.map((key) => NAMED_COLOURS.get(key) ?? '');
  const ranks = new Map(known.map((key, rank) => [key, rank]));
  const taken = new Set<number>();
  for (const key of keys.filter((own) => !ranks.has(own)).sort()) {
    let spare = hashOf(key) % SPARE_COLOURS;
    while (taken.has(spare)) spare++;
    taken.add(spare);
    ranks.set(key, known.length + spare);
  }
  return keys.map((key) => seriesColour(ranks.get(key) ?? 0));
}

export const SVG_FONT = 'system-ui, "Segoe UI", "Liberation Sans", Arial, sans-serif';
/** A generous mean width of a character at 11 px, for fitting labels without measuring them. */
export const CHARACTER_WIDTH = 6.4;

/** For people: at most `decimals` decimals, and no float noise. */
export const formatNumber = (value: number, decimals = 4): string => String(Number(value.toFixed(decimals)));

/** Such as `1 h 46 min`. Seconds show below ten minutes, and days only in a plan that counts in them. */
export function showDuration(time: number, unit?: TimeUnit): string {
  if (!unit) return formatNumber(time, 2);
  const exact = time * SECONDS_IN[unit];
  if (exact < 10) return exact === 0 ? '0 min' : `${Number(exact.toPrecision(2))} s`;
  let seconds = exact < 600 ? Math.round(exact) : 60 * Math.round(exact / 60);
  const sizes = { ...(unit === 'days' && { d: SECONDS_IN.days }), h: SECONDS_IN.hours, min: SECONDS_IN.minutes, s: 1 };
  const parts = Object.entries(sizes).flatMap(([name, size]) => {
    const count = Math.floor(seconds / size);
    seconds -= count * size;
    return count > 0 ? `${count.toLocaleString('en')} ${name}` : [];
  });
  return parts.join(' ');
}

export const formatPercent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? singular : plural}`;
}

export function shorten(text: string, length: number, ending = 0): string {
  const characters = [...text];
  if (characters.length <= length) return text;
  return [...characters.slice(0, length - 1 - ending), '…', ...characters.slice(characters.length - ending)].join('');
}

/** Round values between `low` and `high`, about `wanted` of them. */
export function niceTicks(low: number, high: number, wanted: number): number[] {
  if (!(high > low)) return [low];
  const rough = (high - low) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}
