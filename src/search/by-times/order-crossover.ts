/** Linear order crossover: a firefly takes over the same stretch of each of his mate's machines, and keeps the order of his other jobs. */

import { NO_SCORE } from '../../problem/aims.js';
import type { Schedule } from '../../problem/problem.js';
import { timeSequence } from '../../problem/timing.js';
import { tourDistance } from '../evolution/attraction.js';
import { nodeCount, type Tour, toSchedule, toTour } from '../local-search/tour.js';
import type { IteratedLocalSearch } from './iterated-local-search.js';
import type { TimedSequences } from './timed-sequences.js';

/** In percent of a machine's jobs. */
const STRETCH = { least: 20, spread: 55 };
/** Of the jobs. A child that is nearer to the mate than this is not kept, so that the population stays varied. */
const LEAST_DISTANCE = 0.2;

/** @param from Where the stretch begins, as a share of each machine's jobs; `to` likewise. */
export function orderCrossover(own: Schedule, mate: Schedule, from: number, to: number): Schedule {
  const starts = mate.map((jobs) => Math.round(from * jobs.length));
  const stretches = mate.map((jobs, machine) => jobs.slice(starts[machine], Math.round(to * jobs.length)));
  const taken = new Set(stretches.flat());
  return own.map((jobs, machine) =>
    jobs.filter((job) => !taken.has(job)).toSpliced(starts[machine], 0, ...stretches[machine]),
  );
}

export function createCrossover(
  sequences: TimedSequences,
  below: (bound: number) => number,
  { descendFrom }: IteratedLocalSearch,
) {
  const { problem } = sequences;
  const [parent, improved] = [0, 1].map(() => new Int32Array(nodeCount(problem)));
  const score = { ...NO_SCORE };
  const isNear = (tour: Tour, mate: Tour) =>
    tourDistance(problem.jobCount, tour, mate) <= LEAST_DISTANCE * problem.jobCount;

  /** The child takes the parent's place if its descent ends at most `rise` higher in tardiness. `inspect` sees it either way. Says whether there was a child. */
  return (mate: Tour, rise: number, inspect: () => void) => {
    if (isNear(sequences.save(parent), mate)) return false;
    const width = STRETCH.least + below(STRETCH.spread);
    const from = below(100 + width) - width;
    const child = orderCrossover(
      toSchedule(problem, parent),
      toSchedule(problem, mate),
      Math.max(0, from) / 100,
      (from + width) / 100,
    );
    if (child.some((jobs, machine) => timeSequence(problem, machine, jobs).violations > 0)) return false;
    const most = sequences.measure(score).tardiness + rise;
    const tour = toTour(problem, child);
    descendFrom(tour, (job) => tour[job] !== parent[job] && tour[job] !== mate[job]);
    inspect();
    if (sequences.measure(score).tardiness > most || isNear(sequences.save(improved), mate)) sequences.open(parent);
    return true;
  };
}
