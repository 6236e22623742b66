/** Finds the unit of time in which all of a problem's times are whole numbers. */
import type { Tick } from './problem.js';

const POWERS_OF_TEN = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000];
/** Sixtieths keep durations such as 0:00:20 exact in minutes and in hours. */
const DENOMINATORS = [...POWERS_OF_TEN, 60, 600, 3_600, 6_000, 36_000, 360_000].sort((a, b) => a - b);

/** Allows for the last bits of a double, and for the 15 digits that spreadsheets store. */
const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= value * 1e-13;

function greatestCommonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}

function tickOver(denominator: number, lists: readonly ArrayLike<number>[]): Tick | undefined {
  let numerator = 0;
  for (const times of lists) {
    for (let index = 0; index < times.length; index++) {
      const scaled = times[index] * denominator;
      if (scaled <= 0) continue;
      if (!isWhole(scaled)) return undefined;
      if (numerator !== 1) numerator = greatestCommonDivisor(Math.round(scaled), numerator);
    }
  }
  return { numerator: numerator || 1, denominator };
}

/**
 * The longest tick that divides every time, so that the same plant in minutes and in seconds is the same problem.
 * Negative entries are markers, not times.
 */
export function exactTick(lists: readonly ArrayLike<number>[]): Tick | undefined {
  for (const denominator of DENOMINATORS) {
    const tick = tickOver(denominator, lists);
    if (tick) return tick;
  }
  return undefined;
}

/** The finest decimal tick with at most `ticksPerUnit` ticks to the unit. */
export function roundingTick(ticksPerUnit: number): Tick | undefined {
  const denominator = POWERS_OF_TEN.findLast((power) => power <= ticksPerUnit);
  return denominator === undefined ? undefined : { numerator: 1, denominator };
}

/** Every denominator divides it. */
const FINEST = 9e6;

/** Subtracts two times without the noise that would leave them no exact tick. */
export function difference(time: number, less: number): number {
  const scaled = (time - less) * FINEST;
  return Math.abs(scaled - Math.round(scaled)) < 0.01 ? Math.round(scaled) / FINEST : time - less;
}
