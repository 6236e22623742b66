/**
 * Simulated annealing on a priority list, whose jobs each go to the machine that is free first. On like machines without
 * setups some list gives the optimum, and a move evens out all that follows it, which no move between two machines does.
 */

import { mean } from '../../problem/arithmetic.js';
import type { Dues, Problem } from '../../problem/problem.js';
import { emptySchedule, hasSetups } from '../../problem/problem.js';
import { positivePart, signMask, THRESHOLDS } from '../local-search/integer-arithmetic.js';
import { toTour } from '../local-search/tour.js';
import { THRESHOLD_FACTORS } from './scan/estimates.js';
import type { TimedSequences } from './timed-sequences.js';

/** Jobs times machines. A move takes about that long. */
const MOST_CELLS = 6000;
/** Chances in sixteenths, and how far a near move goes, in jobs per machine. */
const ODDS = { near: 5, swap: 8, nearReach: 1.5 };
/** A move is dropped once it looks this much dearer than its threshold, in mean jobs late by a mean job. */
const MARGIN = { guessed: 1, timed: 0.7 };

export function suitsListSearch(problem: Problem): boolean {
  const { jobCount, machineCount, processing, releases, dues, downtime } = problem;
  const isAlike = (values?: Int32Array) => values?.every((value, cell) => value === values[cell % jobCount]) ?? true;
  if (!dues || downtime || machineCount < 2 || jobCount * machineCount > MOST_CELLS) return false;
  return isAlike(processing) && isAlike(releases) && !hasSetups(problem);
}

export function createListSearch(sequences: TimedSequences, below: (bound: number) => number) {
  const { problem, due } = sequences;
  const { jobCount, machineCount, processing } = problem;
  const { weights } = problem.dues as Dues;
  const releases = problem.releases ?? new Int32Array(jobCount);
  const unit = mean(weights) * mean(processing);
  const nearReach = Math.ceil(ODDS.nearReach * machineCount);
  /** By place: its job and that job's end, and before it the machines' free times in rising order, the tardiness and the late jobs' weight. */
  const newTable = () => ({
    jobs: new Int32Array(jobCount),
    ends: new Int32Array(jobCount),
    free: new Int32Array((jobCount + 1) * machineCount),
    tardiness: new Float64Array(jobCount + 1),
  });
  const { jobs, ends, free, tardiness } = newTable();
  const { jobs: trialJobs, ends: trialEnds, free: trialFree, tardiness: trialTardiness } = newTable();
  const lateWeight = new Float64Array(jobCount + 1);
  const bestJobs = new Int32Array(jobCount);
  const least = new Float64Array(1);

  const lateCost = (job: number, end: number) => (end > due[job] ? weights[job] * (end - due[job]) : 0);

  /** Times `trialJobs` from `first` to `last` and then `jobs`, until it is back in step. Gives the next place, or -1 for too dear. */
  const time = (first: number, last: number, most: number) => {
    let row = Math.imul(first, machineCount);
    for (let machine = 0; machine < machineCount; machine++) trialFree[row + machine] = free[row + machine];
    let sum = tardiness[first];
    for (let place = first; place < jobCount; place++, row += machineCount) {
      const job = place <= last ? trialJobs[place] : jobs[place];
      const idle = releases[job] - trialFree[row];
      let carried = (trialFree[row] + positivePart(idle) + processing[job]) | 0;
      const lateBy = carried - due[job];
      trialEnds[place] = carried;
      if (lateBy > 0) sum += weights[job] * lateBy;
      trialTardiness[place + 1] = sum;
      const next = row + machineCount;
      for (let machine = 1; machine < machineCount; machine++) {
        const other = trialFree[row + machine];
        const lead = (carried - other) & signMask(carried - other);
        trialFree[next + machine - 1] = other + lead;
        carried = (carried - lead) | 0;
      }
      trialFree[next + machineCount - 1] = carried;
      if (place < last) continue;
      if (sum - tardiness[place + 1] > most) return -1;
      if (carried !== free[next + machineCount - 1]) continue;
      let same = 0;
      while (same < machineCount && trialFree[next + same] === free[next + same]) same++;
      if (same === machineCount) return place + 1;
    }
    return jobCount;
  };

  const adopt = (first: number, last: number, stop: number) => {
    const change = trialTardiness[stop] - tardiness[stop];
    for (let place = first; place <= last; place++) jobs[place] = trialJobs[place];
    for (let at = (first + 1) * machineCount; at < (stop + 1) * machineCount; at++) free[at] = trialFree[at];
    for (let place = first; place < jobCount; place++) {
      if (place < stop) ends[place] = trialEnds[place];
      tardiness[place + 1] = place < stop ? trialTardiness[place + 1] : tardiness[place + 1] + change;
      lateWeight[place + 1] = lateWeight[place] + (ends[place] > due[jobs[place]] ? weights[jobs[place]] : 0);
    }
    if (tardiness[jobCount] >= least[0]) return;
    least[0] = tardiness[jobCount];
    bestJobs.set(jobs);
  };

  /** Swaps two jobs, or moves one to the other's place. */
  const move = (threshold: number) => {
    const one = below(jobCount);
    const other = below(16) < ODDS.near ? one + 1 + below(nearReach) : below(jobCount);
    if (other >= jobCount || other === one) return;
    const first = Math.min(one, other);
    const last = Math.max(one, other);
    const [early, late] = [jobs[first], jobs[last]];
    const kind = below(16) < ODDS.swap ? 0 : 2 * below(2) - 1;
    const earlyTime = kind >= 0 ? processing[early] : 0;
    const lateTime = kind <= 0 ? processing[late] : 0;
    // A guess, as if the jobs in between all shifted alike.
    const shift = (lateTime - earlyTime) / machineCount;
    let guess = shift * (lateWeight[kind > 0 ? last + 1 : last] - lateWeight[kind < 0 ? first : first + 1]);
    if (kind >= 0)
      guess += lateCost(early, free[last * machineCount] + shift + earlyTime) - lateCost(early, ends[first]);
    if (kind <= 0)
      guess +=
        lateCost(late, Math.max(free[first * machineCount], releases[late]) + lateTime) - lateCost(late, ends[last]);
    if (guess > threshold + MARGIN.guessed * unit) return;
    for (let place = first + Number(kind <= 0), stop = last + Number(kind < 0); place < stop; place++)
      trialJobs[place] = jobs[place + kind];
    if (kind <= 0) trialJobs[first] = late;
    if (kind >= 0) trialJobs[last] = early;
    const stop = time(first, last, threshold + MARGIN.timed * unit);
    if (stop >= 0 && trialTardiness[stop] - tardiness[stop] <= threshold) adopt(first, last, stop);
  };

  const open = (list: Int32Array) => {
    const ready = Array.from(problem.ready);
    const schedule = emptySchedule(problem);
    for (const job of list) {
      const machine = ready.indexOf(Math.min(...ready));
      ready[machine] = Math.max(ready[machine], releases[job]) + processing[job];
      schedule[machine].push(job);
    }
    sequences.open(toTour(problem, schedule));
  };

  /**
   * Goes on from the sequences, and leaves its end there. Before that it shows them its best, if that is below `record`.
   * @param work In the time of so many moves of a block.
   */
  return (work: number, temperature: number, record: number, onRecord: () => void) => {
    const { end } = sequences.sums;
    for (const job of trialJobs.keys()) trialJobs[job] = job;
    trialJobs.sort((a, b) => end[a] - processing[a] - end[b] + processing[b] || end[a] - end[b] || a - b);
    free.set(problem.ready.toSorted());
    least[0] = record;
    adopt(0, jobCount - 1, time(0, jobCount - 1, Infinity));
    for (let left = (work * 800) / (jobCount * (2 + machineCount)); left > 0; left--)
      move(temperature * THRESHOLD_FACTORS[below(THRESHOLDS)]);
    if (least[0] < record) {
      open(bestJobs);
      onRecord();
    }
    open(jobs);
  };
}
