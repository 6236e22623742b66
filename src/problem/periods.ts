/** When machines work and stop, as the input says it. Times are in the user's units. */
import type { Place } from './errors.js';

/** A time in which a machine does not work. */
export interface Stop {
  from: number;
  to: number;
}

/** In seconds from the midnight that begins its weekday. Without one, it is on the plan's first day only. */
export interface WeeklySpan {
  weekday?: number;
  from: number;
  to: number;
}

/** What takes a machine's time away again and again. */
export interface Routine {
  /** Undefined where it works around the clock. */
  weeklyWork?: WeeklySpan[];
  datedWork: Stop[];
  weeklyStops: WeeklySpan[];
  /** After which dated work begins again, where there is no other. */
  cycle?: number;
}

export interface Calendar {
  /** Each machine's stops that happen once, such as holidays and breakdowns. */
  breaks: readonly (readonly Stop[])[];
  routines?: {
    byMachine: readonly Routine[];
    /** Their zero as ISO text, and how long that is before the problem's. */
    start?: string;
    elapsed: number;
    place: Place;
  };
}
