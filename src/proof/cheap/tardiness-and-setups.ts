/** Bounds on tardiness and on setups, from each job's earliest end and least setup. */
import { memoized } from '../../problem/collections.js';
import { computeLeastTimes, leastTimes } from '../../problem/least-times.js';
import { BARRED, FORBIDDEN, NO_JOB, type Problem, processingTime } from '../../problem/problem.js';
import { changeover, endOf, tardinessOf } from '../../problem/timing.js';

/** For each job, its earliest end if it runs first, and after any other job. Infinite where it cannot. */
export function earliestEnds(problem: Problem): { first: number; later: number }[] {
  const { afterJob } = leastTimes(problem);
  return problem.jobNames.map((_, job) => {
    const ends = { first: Infinity, later: Infinity };
    for (let machine = 0, cell = job; machine < problem.machineCount; machine++, cell += problem.jobCount) {
      if (problem.processing[cell] === BARRED) continue;
      const endAfter = (setup: number) => endOf(problem, machine, job, problem.ready[machine], setup);
      const initial = changeover(problem, machine, NO_JOB, job);
      if (initial !== FORBIDDEN) ends.first = Math.min(ends.first, endAfter(initial));
      if (afterJob[cell] !== BARRED)
        ends.later = Math.min(ends.later, endAfter(afterJob[cell] - problem.processing[cell]));
    }
    return ends;
  });
}

/** The jobs that are late even with the plant to themselves. */
export const lateEvenAlone = memoized((problem: Problem): ReadonlySet<number> => {
  const isLate = earliestEnds(problem).map(
    ({ first, later }, job) => (first < Infinity ? first : later) > (problem.dues?.times[job] ?? Infinity),
  );
  return new Set([...isLate.keys()].filter((job) => isLate[job]));
});

/** Each job is at least as late as at its earliest end. */
export function tardinessBound(problem: Problem): number {
  return earliestEnds(problem).reduce(
    (sum, { first, later }, job) => sum + tardinessOf(problem, job, Math.min(first, later)),
    0,
  );
}

/** Each job has its least setup, and each family is entered once: from another, or on at most one machine each as its first. */
export function setupsBound(problem: Problem): number {
  const { familyCount, machineCount, familyOf } = problem;
  const [within, fromOthers] = [leastTimes(problem).afterJob, computeLeastTimes(problem, false).afterJob];
  const [entry, opening] = [0, 1].map(() => new Float64Array(familyCount).fill(Infinity));
  let total = 0;
  for (const job of problem.jobNames.keys()) {
    const least = { within: Infinity, entry: Infinity, opening: Infinity };
    for (let machine = 0, cell = job; machine < machineCount; machine++, cell += problem.jobCount) {
      const duration = processingTime(problem, machine, job);
      if (duration === BARRED) continue;
      const initial = changeover(problem, machine, NO_JOB, job);
      if (within[cell] !== BARRED) least.within = Math.min(least.within, within[cell] - duration);
      if (fromOthers[cell] !== BARRED) least.entry = Math.min(least.entry, fromOthers[cell] - duration);
      if (initial !== FORBIDDEN) least.opening = Math.min(least.opening, initial);
    }
    const floor = Math.min(least.within, least.opening);
    total += floor;
    entry[familyOf[job]] = Math.min(entry[familyOf[job]], least.entry - floor);
    opening[familyOf[job]] = Math.min(opening[familyOf[job]], least.opening - floor);
  }
  const saving = (family: number) =>
    opening[family] < entry[family] ? Math.min(2 ** 40, entry[family] - opening[family]) : 0;
  const families = [...new Set(familyOf)].sort((a, b) => saving(b) - saving(a));
  return families.reduce(
    (sum, family, rank) => sum + Math.min(entry[family], rank < machineCount ? opening[family] : Infinity),
    total,
  );
}
