/** Colours, and numbers and lists for people. */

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

/** Families that are all named for colours get those: a family called red, drawn green, would mislead. */
export function familyColours(names: readonly string[]): string[] {
  const named = names.flatMap((name) => NAMED_COLOURS.get(name.toLowerCase()) ?? []);
  return named.length === names.length ? named : names.map((_, family) => seriesColour(family));
}

export const SVG_FONT = 'system-ui, "Segoe UI", "Liberation Sans", Arial, sans-serif';
/** A generous mean width of a character at 11 px, for fitting labels without measuring them. */
export const CHARACTER_WIDTH = 6.4;

/** For people: at most `decimals` decimals, and no float noise. */
export const formatNumber = (value: number, decimals = 4): string => String(Number(value.toFixed(decimals)));

export const formatPercent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? singular : plural}`;
}

export function shorten(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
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
