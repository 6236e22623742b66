/** The time for keeping close to the earlier plan. */

/** About this many jobs are timed in a second. A run under a count goes by that, and not by the clock. */
const WORK_PER_SECOND = 2e6;

export interface RestoringTime {
  seconds: number;
  byClock: boolean;
}

/** Counts jobs that were timed, and gives the part of its share of the time that is spent. */
export function spending({ seconds, byClock }: RestoringTime, share: number): (work: number) => number {
  const started = performance.now();
  let done = 0;
  return (work) => {
    done += work;
    return (byClock ? (performance.now() - started) / 1000 : done / WORK_PER_SECOND) / (share * seconds);
  };
}

/** The same, but it only says whether more jobs may be timed. */
export function allowance(effort: RestoringTime, share: number): (work: number) => boolean {
  const spend = spending(effort, share);
  return (work) => spend(work) < 1;
}
