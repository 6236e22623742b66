/**
 * Draws moves of blocks of jobs: along a machine, to another, or in exchange for another block. Of a few neighbouring
 * places, a move takes the one that adds the least setup, which is far cheaper to find than a cost.
 */
import { BARRED, hasFamilies } from '../../problem/problem.js';
import {
  DRAWS,
  drawIn,
  NO_LIMIT,
  pick,
  SCRAMBLER,
  STREAM_INCREMENT,
  signMask,
} from '../local-search/integer-arithmetic.js';
import type { SearchModel } from '../local-search/look-up-tables.js';
import { type MoveEvaluation, SIDES } from './move-evaluation.js';
import type { TimedSequences } from './timed-sequences.js';

/** In sixteenths. */
const ODDS = {
  /** Of starting at a late job, or shortly before one. */
  trouble: 10,
  elsewhere: 7,
  sameMachine: 4,
  swapAlong: 4,
  swapAcross: 8,
  /** That two machines exchange all their jobs from some time on. */
  tails: 1,
  singleJob: 7,
  /** That a block is a run of one family. */
  wholeRun: 12,
  /** That a block which moves along its machine may be of any length. */
  longBlock: 6,
  farAlong: 8,
  farAcross: 4,
  earlier: 10,
};
/** A job's fastest machines are tried the most. */
const LIKELY_MACHINES = 4;
/** The most places that are looked at. */
const REACH = { block: 8, near: 8, follower: 16, cut: 32, leaver: 8, beforeLate: 12, machines: 6 };

export function createMoves(
  { problem, choices, choiceStart }: SearchModel,
  sequences: TimedSequences,
  { begin, append, rearrange, exchange }: MoveEvaluation,
) {
  const { jobCount, familyOf, setups } = problem;
  const { stride, order, length, machineOf, placeOf, due, setupAfter, rowAfter, duration, incoming, placeAt } =
    sequences;
  const { end, tardiness } = sequences.sums;
  const hasRuns = hasFamilies(problem);
  const stream = new Int32Array(1);
  const { own, other } = SIDES;

  const draw = () => {
    stream[0] = Math.imul(stream[0], SCRAMBLER) + STREAM_INCREMENT;
    return drawIn(stream[0]);
  };
  const below = (bound: number) => pick(draw(), bound);
  const chance = (sixteenths: number) => below(16) < sixteenths;
  /** Below `bound`, and mostly small. */
  const skewed = (bound: number) => {
    const value = draw();
    return pick(pick(value, value), bound);
  };

  /** The place after the block that starts at `first`. */
  const blockStop = (machine: number, first: number) => {
    if (chance(ODDS.singleJob)) return first + 1;
    if (!hasRuns || !chance(ODDS.wholeRun)) return Math.min(length[machine], first + 1 + skewed(REACH.block)) + 1;
    return runStop(machine, first);
  };

  const runStop = (machine: number, place: number) => {
    const base = Math.imul(machine, stride);
    let stop = place + 1;
    while (stop <= length[machine] && familyOf[order[base + stop]] === familyOf[order[base + place]]) stop++;
    return stop;
  };

  const runStart = (machine: number, place: number) => {
    const base = Math.imul(machine, stride);
    let first = place;
    while (first > 1 && familyOf[order[base + first - 1]] === familyOf[order[base + place]]) first--;
    return first;
  };

  /** Of the cuts before the places `from` to `to`, that which adds the least setup with a block from `head` to `tail` in it. */
  const cheapestCut = (machine: number, head: number, tail: number, from: number, to: number) => {
    const base = Math.imul(machine, stride);
    const leaving = rowAfter(tail, machine);
    const last = Math.min(to, length[machine]);
    let best = to;
    let lowest = to > last ? setupAfter(order[base + last], head) : NO_LIMIT;
    for (let cut = from, node = order[base + from - 1]; cut <= last; cut++) {
      const follower = order[base + cut];
      const added = (setupAfter(node, head) + setups[(leaving + familyOf[follower]) | 0] - incoming[follower]) | 0;
      const wins = signMask(added - lowest);
      lowest ^= (lowest ^ added) & wins;
      best ^= (best ^ cut) & wins;
      node = follower;
    }
    return best;
  };

  /** The same within a window around one, between `from` and `to`. */
  const cutNear = (machine: number, head: number, tail: number, around: number, from: number, to: number) => {
    const width = skewed(REACH.cut);
    const first = Math.max(from, Math.min(to, around) - (width >> 1));
    return cheapestCut(machine, head, tail, first, Math.min(to, first + width));
  };

  /** Of some places from `from` on, that of the job which follows a node most cheaply. */
  const cheapestFollower = (base: number, node: number, from: number, to: number) => {
    let best = from;
    let lowest = NO_LIMIT;
    for (let place = from; place <= to; place++) {
      const setup = setupAfter(node, order[base + place]);
      const wins = signMask(setup - lowest);
      lowest ^= (lowest ^ setup) & wins;
      best ^= (best ^ place) & wins;
    }
    return best;
  };

  /** Takes out a block whose gap closes cheaply, and puts it elsewhere on its machine. */
  const shift = (machine: number, first: number) => {
    const base = Math.imul(machine, stride);
    const size = length[machine];
    const nearest = first + 1 + (chance(ODDS.longBlock) ? skewed(size - first + 1) : 0);
    const stop =
      nearest > size
        ? nearest
        : cheapestFollower(base, order[base + first - 1], nearest, Math.min(size, nearest + skewed(REACH.follower)));
    const [before, after] = [first - 1, size + 1 - stop];
    if (before + after === 0) return 0;
    const head = order[base + first];
    const tail = order[base + stop - 1];
    const isForward = below(before + after) >= before;
    const reach = isForward ? after : before;
    const distance = skewed(chance(ODDS.farAlong) ? reach : Math.min(REACH.near, reach));
    if (!isForward)
      return rearrange(machine, cutNear(machine, head, tail, before - distance, 1, before), first, first, stop);
    const cut = cutNear(machine, head, tail, stop + 1 + distance, stop + 1, size + 1);
    return rearrange(machine, first, stop, stop, cut);
  };

  const swap = (machine: number, first: number, stop: number) => {
    const after = length[machine] + 1 - stop;
    if (after === 0) return 0;
    const nearest = stop + skewed(after);
    const base = Math.imul(machine, stride);
    const farthest = Math.min(length[machine], nearest + skewed(REACH.follower));
    const second = cheapestFollower(base, order[base + first - 1], nearest, farthest);
    return rearrange(machine, first, stop, second, blockStop(machine, second));
  };

  /** Of a few places, that of the job which gains most by going from one machine to the other. */
  const likeliestLeaver = (from: number, to: number, around: number) => {
    const width = skewed(REACH.leaver);
    const first = Math.max(1, Math.min(length[from], around) - (width >> 1));
    let best = first;
    let lowest = NO_LIMIT;
    for (let place = first, last = Math.min(length[from], first + width); place <= last; place++) {
      const job = order[Math.imul(from, stride) + place];
      const loss = duration(job, to) === BARRED ? NO_LIMIT : duration(job, to) - duration(job, from) - incoming[job];
      const wins = signMask(loss - lowest);
      lowest ^= (lowest ^ loss) & wins;
      best ^= (best ^ place) & wins;
    }
    return best;
  };

  /** A machine loses the jobs from `first` to before `stop`, and gains a block of another's near there. */
  const trade = (side: number, taker: number, first: number, stop: number, giver: number, from: number, to: number) => {
    const head = order[Math.imul(giver, stride) + from];
    const tail = order[Math.imul(giver, stride) + to - 1];
    const size = length[taker];
    const found = cutNear(taker, head, tail, first, 1, size + 1);
    const cut = found > first && found <= stop ? first : found;
    begin(side, taker, Math.min(cut, first) - 1);
    if (cut > first) append(side, taker, stop, cut);
    append(side, giver, from, to);
    append(side, taker, cut, first);
    append(side, taker, Math.max(cut, stop), size + 1);
  };

  const across = (machine: number, first: number, stop: number, target: number) => {
    const head = order[Math.imul(machine, stride) + first];
    const size = length[target];
    const spread = skewed(1 + (chance(ODDS.farAcross) ? size : Math.min(REACH.near, size)));
    const near = 1 + placeAt(target, end, Math.min(end[head], due[head])) + (chance(ODDS.earlier) ? -spread : spread);
    if (size > 0 && chance(ODDS.swapAcross)) {
      const from = likeliestLeaver(target, machine, near);
      const to = blockStop(target, from);
      trade(own, machine, first, stop, target, from, to);
      trade(other, target, from, to, machine, first, stop);
    } else {
      const cut = Math.max(1, Math.min(size + 1, near));
      begin(own, machine, first - 1);
      append(own, machine, stop, length[machine] + 1);
      trade(other, target, cut, cut, machine, first, stop);
    }
    return 2;
  };

  /** The first place on a machine that starts no sooner than a job. */
  const placeBeside = (job: number, target: number) =>
    1 + placeAt(target, end, end[order[Math.imul(machineOf[job], stride) + placeOf[job] - 1]]);

  const exchangeTails = (job: number, target: number, later: number) =>
    exchange(
      machineOf[job],
      placeOf[job],
      length[machineOf[job]] + 1,
      target,
      Math.min(length[target] + 1, placeBeside(job, target) + later),
      length[target] + 1,
    );

  /** The runs of one family around a job, and around the same time on another machine. */
  const exchangeRuns = (job: number, target: number) => {
    const [machine, place] = [machineOf[job], placeOf[job]];
    const there = Math.min(length[target], placeBeside(job, target));
    const [from, to] = there > 0 ? [runStart(target, there), runStop(target, there)] : [1, 1];
    return exchange(machine, runStart(machine, place), runStop(machine, place), target, from, to);
  };

  /** One of a job's machines, mostly a fast one. */
  const machineFor = (job: number) => {
    const options = choiceStart[job + 1] - choiceStart[job];
    return choices[choiceStart[job] + skewed(Math.min(options, LIKELY_MACHINES + skewed(options)))];
  };

  /** A job shortly before a late one, on its machine or on another that could make room. */
  const jobInTrouble = () => {
    const job = below(jobCount);
    let machine = machineOf[job];
    for (let tries = REACH.machines; tries > 0 && tardiness[sequences.lastOf(machine)] === 0; tries--)
      machine = below(length.length);
    const total = tardiness[sequences.lastOf(machine)];
    if (total === 0) return job;
    let place = 1 + placeAt(machine, tardiness, (total * draw()) / DRAWS);
    if (chance(ODDS.elsewhere)) {
      const time = end[order[Math.imul(machine, stride) + place]];
      machine = machineOf[job];
      place = Math.min(length[machine], 1 + placeAt(machine, end, time));
    }
    return order[Math.imul(machine, stride) + place - skewed(Math.min(place, REACH.beforeLate))];
  };

  /** Fills the edits, and gives how many sides the move has. */
  const propose = () => {
    const job = problem.machineCount > 1 && chance(ODDS.trouble) ? jobInTrouble() : below(jobCount);
    const machine = machineOf[job];
    const first = hasRuns && chance(ODDS.wholeRun) ? runStart(machine, placeOf[job]) : placeOf[job];
    const options = choiceStart[job + 1] - choiceStart[job];
    const target = options === 1 || chance(ODDS.sameMachine) ? machine : machineFor(job);
    if (target !== machine && chance(ODDS.tails)) return exchangeTails(job, target, below(2));
    if (target !== machine) return across(machine, first, blockStop(machine, first), target);
    return chance(ODDS.swapAlong) ? swap(machine, first, blockStop(machine, first)) : shift(machine, first);
  };

  return { stream, below, chance, jobInTrouble, machineFor, exchangeTails, exchangeRuns, propose };
}

export type Moves = ReturnType<typeof createMoves>;
