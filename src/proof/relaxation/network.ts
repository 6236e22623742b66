/** The time-indexed network of one kind of machine, in which every sequence is a path. */
import { leastTimes } from '../../problem/least-times.js';
import type { Problem } from '../../problem/problem.js';
import { BARRED, FORBIDDEN, NO_JOB, processingTime, releaseOf, setupBefore } from '../../problem/problem.js';
import { changeover, endOf, loadLimit } from '../../problem/timing.js';
import { LOOK_UPS_BETWEEN_PAUSES, type Resumable } from '../resumable.js';

/** More rows than any table has. */
export const NEVER = 0x7fff;
/** An arc's word holds its rows above the node that it comes from, so that words sort by time. */
export const NODE_BITS = 16;
export const NODE_MASK = 0xffff;

/** In `afterGate`: the job is the only one of its family here. */
export const ALONE = -1;

/**
 * What one machine can run, with its working time cut into rows and rounded down. Nodes are its jobs, family by family,
 * and within a family by release. A run of one family loses nothing by keeping to that order, so it is a path through
 * some of the family's nodes. Arcs lead from one family's last node to another's first. There they end in the job, if
 * it is alone, and otherwise at a gate: the changeover and one more row.
 */
export interface Network {
  readonly machine: number;
  /** For tardiness, where the order within a run does matter: a job may follow any other of its family. */
  readonly inAnyOrder: boolean;
  readonly jobs: Int32Array;
  /** Per node, the first and the last of its family. */
  readonly familyFirst: Int32Array;
  readonly familyLast: Int32Array;
  /** The row in which it can end as the machine's first job, and the least in which it can after another. */
  readonly opening: Int32Array;
  readonly earliest: Int32Array;
  /** The rows that it takes after a job of its family, and after the family's gate. */
  readonly afterFamily: Int32Array;
  readonly afterGate: Int32Array;
  /** The arcs into each node, shortest first: `arcs[arcStart[node] .. arcStart[node + 1])`. */
  readonly arcs: Int32Array;
  readonly arcStart: Int32Array;
  /** A row is 2 to this power ticks. */
  readonly shift: number;
  /** Every job takes at least a row, so that paths end. Those that may be shorter each add one to the time allowed. */
  readonly spareRows: number;
}

/** The row within which a path must end, for its sequence to have at most this load. */
export const rowOf = ({ shift, spareRows }: Network, load: number) => (load >> shift) + spareRows;

/** The least load at which a job can end after such a setup. Waiting for its release counts as load. */
export function earliestLoad(problem: Problem, machine: number, job: number, setup: number): number {
  if (setup === FORBIDDEN) return Infinity;
  return loadLimit(problem, machine, endOf(problem, machine, job, problem.ready[machine], setup));
}

function familyRanges(families: ArrayLike<number>): Pick<Network, 'familyFirst' | 'familyLast'> {
  const [familyFirst, familyLast] = [new Int32Array(families.length), new Int32Array(families.length)];
  for (let node = 0; node < families.length; node++)
    familyFirst[node] = families[node] === families[node - 1] ? familyFirst[node - 1] : node;
  for (let node = families.length - 1; node >= 0; node--)
    familyLast[node] = families[node] === families[node + 1] ? familyLast[node + 1] : node;
  return { familyFirst, familyLast };
}

/** Whether a node has none of its family to follow. */
const leads = ({ familyFirst, familyLast }: ReturnType<typeof familyRanges>, inAnyOrder: boolean, node: number) =>
  familyFirst[node] === (inAnyOrder ? familyLast[node] : node);

/** With all jobs and arcs that a sequence ending by `horizon` could have. */
export function* networkOf(
  problem: Problem,
  machine: number,
  horizon: number,
  shift: number,
  inAnyOrder = false,
): Resumable<Network> {
  const { jobCount, familyOf } = problem;
  const { afterJob } = leastTimes(problem);
  const limit = loadLimit(problem, machine, horizon);
  const nodes = problem.jobNames
    .flatMap((_, job) => {
      const [duration, least] = [processingTime(problem, machine, job), afterJob[machine * jobCount + job]];
      if (duration === BARRED) return [];
      const first = earliestLoad(problem, machine, job, changeover(problem, machine, NO_JOB, job));
      const later = least === BARRED ? Infinity : earliestLoad(problem, machine, job, least - duration);
      return Math.min(first, later) > limit ? [] : { job, duration, least, first, later };
    })
    .sort(
      ({ job: a }, { job: b }) =>
        familyOf[a] - familyOf[b] || releaseOf(problem, machine, a) - releaseOf(problem, machine, b) || a - b,
    );
  const jobs = Int32Array.from(nodes, ({ job }) => job);
  const ranges = familyRanges(jobs.map((job) => familyOf[job]));
  const exits = ranges.familyLast.filter((last, node) => last === node);
  const rowsOf = (time: number) => (time > limit ? NEVER : time >> shift);
  const isAlone = (node: number) => ranges.familyFirst[node] === ranges.familyLast[node];
  const setupTo = (node: number, previous: number) => {
    const setup = setupBefore(problem, machine, previous, jobs[node]);
    return setup === FORBIDDEN ? Infinity : setup;
  };
  const rowsAfter = (previous: number, node: number) =>
    Math.max(1, rowsOf(setupTo(node, previous) + nodes[node].duration));
  const arcRows = (previous: number, node: number) =>
    isAlone(node) ? rowsAfter(previous, node) : 1 + rowsOf(setupTo(node, previous));
  const isShort = ({ duration, least }: (typeof nodes)[number], node: number) =>
    least !== BARRED && (isAlone(node) ? least : duration) >> shift === 0;

  const arcs = new Int32Array(exits.length ** 2);
  const arcStart = new Int32Array(nodes.length + 1);
  let lookUps = 100 * jobCount;
  for (let node = 0, count = 0; node < nodes.length; node++) {
    for (let at = 0; at < exits.length && ranges.familyFirst[node] === node; at++) {
      const rows = exits[at] === ranges.familyLast[node] ? NEVER : arcRows(jobs[exits[at]], node);
      if (rows < NEVER) arcs[count++] = (rows << NODE_BITS) | exits[at];
    }
    arcs.subarray(arcStart[node], count).sort();
    arcStart[node + 1] = count;
    lookUps += 1 + 10 * (count - arcStart[node]);
    if (lookUps < LOOK_UPS_BETWEEN_PAUSES && node + 1 < nodes.length) continue;
    yield lookUps;
    lookUps = 0;
  }
  return {
    ...{ machine, inAnyOrder, jobs, ...ranges, arcStart, shift },
    arcs: arcs.slice(0, arcStart[nodes.length]),
    opening: Int32Array.from(nodes, ({ first }) => rowsOf(first)),
    earliest: Int32Array.from(nodes, ({ later }) => rowsOf(later)),
    afterFamily: jobs.map((job, node) => (leads(ranges, inAnyOrder, node) ? NEVER : rowsAfter(job, node))),
    afterGate: Int32Array.from(nodes, ({ duration }, node) =>
      isAlone(node) ? ALONE : Math.max(0, (duration >> shift) - 1),
    ),
    spareRows: nodes.filter(isShort).length,
  };
}

/** The part of a network with only some nodes, given in rising order. */
export function restricted(
  network: Network,
  nodes: Int32Array,
  keeps: (previous: number, job: number) => boolean,
): Network {
  const pick = (values: Int32Array) => nodes.map((node) => values[node]);
  const ranges = familyRanges(pick(network.familyLast));
  const exitOf = new Int32Array(network.jobs.length).fill(-1);
  for (const [own, node] of nodes.entries()) exitOf[network.familyLast[node]] = own;
  const arcs: number[] = [];
  const arcStart = new Int32Array(nodes.length + 1);
  for (const [own, node] of nodes.entries()) {
    const first = network.familyFirst[node];
    for (let at = network.arcStart[first]; at < network.arcStart[first + 1] && ranges.familyFirst[own] === own; at++) {
      const exit = exitOf[network.arcs[at] & NODE_MASK];
      if (exit >= 0 && keeps(network.jobs[nodes[exit]], network.jobs[node]))
        arcs.push((network.arcs[at] & ~NODE_MASK) | exit);
    }
    arcStart[own + 1] = arcs.length;
  }
  return {
    ...{ ...network, ...ranges, arcStart },
    jobs: pick(network.jobs),
    opening: pick(network.opening),
    earliest: pick(network.earliest),
    afterFamily: pick(network.afterFamily).map((rows, own) => (leads(ranges, network.inAnyOrder, own) ? NEVER : rows)),
    afterGate: pick(network.afterGate),
    arcs: Int32Array.from(arcs),
  };
}
