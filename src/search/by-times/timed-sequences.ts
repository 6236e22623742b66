/**
 * A schedule as one array per machine, with what has added up by the end of each job. Place 0 of a machine holds its
 * head, as in a tour.
 */

import type { Score } from '../../problem/aims.js';
import { clamp } from '../../problem/arithmetic.js';
import { workBy } from '../../problem/calendar.js';
import { familyRow, initialRow, type Problem } from '../../problem/problem.js';
import { nextIn, nodeCount, type Tour, UNASSIGNED, wordOf } from '../local-search/tour.js';
import { createTimingCursor } from './timing-cursor.js';

const FAR = 2 ** 30 - 1;

export type TimedSequences = ReturnType<typeof createTimedSequences>;

export function createTimedSequences(problem: Problem) {
  const { jobCount, machineCount, setups, processing, familyOf, dues } = problem;
  const rules = createTimingCursor(problem);
  const stride = jobCount + 1;
  const order = new Int16Array(machineCount * stride);
  const length = new Int32Array(machineCount);
  const [machineOf, placeOf, row, stopAt, incoming] = [0, 1, 2, 3, 4].map(() => new Int32Array(nodeCount(problem)));
  /** A head's row of setups includes this. */
  const delay = new Int32Array(nodeCount(problem));
  delay.set(problem.ready, jobCount);
  const perNode = () => new Float64Array(nodeCount(problem));
  /** `worked` is the end in working time. The others are sums, from the head on. */
  const sums = {
    end: perNode(),
    worked: perNode(),
    setups: perNode(),
    processing: perNode(),
    tardiness: perNode(),
    lateWeight: perNode(),
    trueTardiness: perNode(),
  };
  /** In working time: how much later a job may end and be on time, how long its machine waits for it, and how much sooner it could start. */
  const [slack, idle, lead] = [0, 1, 2].map(() => new Int32Array(nodeCount(problem)));
  const due = dues?.times ?? new Float64Array(jobCount).fill(Infinity);
  const trueWeight = dues?.weights ?? new Float64Array(jobCount);
  /** The search may count a job for more than it weighs. */
  const weight = trueWeight.slice();
  const rowLength = problem.familyCount + 1;
  const tableStart = length.map((_, machine) => familyRow(problem, machine, 0));
  /** Machines that have changed since the last `saveChanges`. */
  const changed = new Uint8Array(machineCount);

  for (let machine = 0, head = jobCount; machine < machineCount; machine++, head++) {
    order[machine * stride] = head;
    machineOf[head] = machine;
    row[head] = initialRow(problem, machine);
    rules.rewind(machine, delay[head]);
    stopAt[head] = rules.cursor[0];
    sums.end[head] = delay[head];
    sums.worked[head] = rules.workedBy(delay[head]);
  }

  const { downtime, releases } = problem;
  const dueTicks = Int32Array.from(due, (time) => clamp(time, -FAR, FAR));
  /** Filled as they are asked for, with 1 added. */
  const [workedDues, workedReleases] = [0, 1].map(() => new Int32Array(downtime ? jobCount * machineCount : 0));
  const inWorkingTime = (known: Int32Array, job: number, machine: number, time: number) => {
    const cell = (Math.imul(machine, jobCount) + job) | 0;
    if (known[cell] === 0) known[cell] = 1 + workBy(downtime, machine, time);
    return known[cell] - 1;
  };
  const dueOn = (job: number, machine: number) =>
    downtime ? inWorkingTime(workedDues, job, machine, dueTicks[job]) : dueTicks[job];
  const releaseOn = (job: number, machine: number) => {
    const release = releases ? releases[(Math.imul(machine, jobCount) + job) | 0] : 0;
    return downtime ? inWorkingTime(workedReleases, job, machine, release) : release;
  };
  const rowAfter = (job: number, machine: number) => (tableStart[machine] + Math.imul(familyOf[job], rowLength)) | 0;
  const duration = (job: number, machine: number) => processing[(Math.imul(machine, jobCount) + job) | 0];
  /** Far above any time where the changeover is forbidden. */
  const setupAfter = (node: number, job: number) => (setups[(row[node] + familyOf[job]) | 0] - delay[node]) | 0;
  const lastOf = (machine: number) => order[(Math.imul(machine, stride) + length[machine]) | 0];

  /** For how many of a machine's jobs a rising figure is at most `value`. */
  const placeAt = (machine: number, figures: Float64Array, value: number) => {
    const base = Math.imul(machine, stride);
    let low = 0;
    for (let size = length[machine] + 1; size > 1; size -= size >> 1)
      low += (size >> 1) & -Number(figures[order[base + low + (size >> 1)]] <= value);
    return low;
  };

  /** Times a machine anew after its first `kept` jobs. */
  const retime = (machine: number, kept: number) => {
    const base = Math.imul(machine, stride);
    let node = order[base + kept];
    rules.cursor[0] = stopAt[node];
    for (let place = kept + 1; place <= length[machine]; place++) {
      const job = order[base + place];
      const setup = setupAfter(node, job);
      const end = rules.endOf(machine, job, sums.end[node], setup, duration(job, machine));
      const isLate = end > due[job];
      machineOf[job] = machine;
      placeOf[job] = place;
      incoming[job] = setup;
      row[job] = rowAfter(job, machine);
      stopAt[job] = rules.cursor[0];
      sums.end[job] = end;
      sums.worked[job] = rules.workedBy(end);
      slack[job] = dueOn(job, machine) - sums.worked[job];
      idle[job] = sums.worked[job] - sums.worked[node] - setup - duration(job, machine);
      lead[job] =
        sums.worked[job] - duration(job, machine) - releaseOn(job, machine) - (problem.setupNeedsJob ? setup : 0);
      sums.setups[job] = sums.setups[node] + setup;
      sums.processing[job] = sums.processing[node] + duration(job, machine);
      sums.tardiness[job] = sums.tardiness[node] + (isLate ? weight[job] * (end - due[job]) : 0);
      sums.lateWeight[job] = sums.lateWeight[node] + (isLate ? weight[job] : 0);
      sums.trueTardiness[job] = sums.trueTardiness[node] + (isLate ? trueWeight[job] * (end - due[job]) : 0);
      node = job;
    }
    changed[machine] = 1;
  };

  const open = (tour: Tour) => {
    machineOf.fill(UNASSIGNED, 0, jobCount);
    for (let machine = 0; machine < machineCount; machine++) {
      length[machine] = 0;
      for (let job = nextIn(tour[jobCount + machine]); job < jobCount; job = nextIn(tour[job]))
        order[machine * stride + ++length[machine]] = job;
      retime(machine, 0);
    }
  };

  const saveMachine = (tour: Tour, machine: number) => {
    let follower = jobCount + machine;
    for (let at = machine * stride + length[machine]; at >= machine * stride; at--) {
      tour[order[at]] = wordOf(follower, machine);
      follower = order[at];
    }
  };

  const save = (tour: Tour) => {
    for (let machine = 0; machine < machineCount; machine++) saveMachine(tour, machine);
    return tour;
  };

  /** Brings a tour up to date that has had every such call since `open`. */
  const saveChanges = (tour: Tour) => {
    for (let machine = 0; machine < machineCount; machine++) if (changed[machine]) saveMachine(tour, machine);
    changed.fill(0);
  };

  const measure = (score: Score) => {
    score.makespan = score.tardiness = score.setups = 0;
    for (let machine = 0; machine < machineCount; machine++) {
      if (length[machine] === 0) continue;
      const last = lastOf(machine);
      score.makespan = Math.max(score.makespan, sums.end[last]);
      score.tardiness += sums.trueTardiness[last];
      score.setups += sums.setups[last];
    }
    return score;
  };

  return {
    ...{
      problem,
      rules,
      stride,
      order,
      length,
      machineOf,
      placeOf,
      incoming,
      stopAt,
      sums,
      due,
      weight,
      slack,
      idle,
      lead,
    },
    ...{
      row,
      delay,
      placeAt,
      dueOn,
      releaseOn,
      rowAfter,
      duration,
      setupAfter,
      lastOf,
      retime,
      open,
      save,
      saveChanges,
      measure,
    },
  };
}
