/** How far a schedule is from the earlier plan, and moves that mostly lead back to it. */

import type { Problem } from '../problem/problem.js';
import type { Random } from '../problem/random.js';
import { randomMachineFor, randomMove } from '../search/random-moves.js';
import { outOfOrder } from './changes.js';
import type { Match } from './match.js';

/** A job on another machine upsets the floor more than one that runs earlier or later. */
export const MOVE_WEIGHT = 2;

/** Each is drawn as often as it is listed. */
const MOVES = ['swap machines', 'old order', 'swap', 'shift', 'home', 'home', 'two home', 'exchange'] as const;

export type Homes = Match['homes'];

/** How far a machine's sequence is from the earlier plan. New jobs count for nothing. */
export function upsetOn(homes: Homes, machine: number, sequence: readonly number[]): number {
  const strangers = sequence.filter((job) => homes[job] && homes[job].machine !== machine).length;
  return MOVE_WEIGHT * strangers + outOfOrder(homes, machine, sequence).length;
}

/** Takes a job, and the next ones from the same home, back to their old neighbours. Gives their home. */
function sendHome(schedule: number[][], homes: Homes, from: number, place: number, most: number): number {
  const home = homes[schedule[from][place]];
  if (!home || home.machine < 0) return from;
  const source = schedule[from].slice();
  let count = 1;
  while (count < most && homes[source[place + count]]?.machine === home.machine) count++;
  const run = source.splice(place, count);
  schedule[from] = source;
  const destination = schedule[home.machine].slice();
  for (const job of run) {
    const rank = homes[job]?.rank ?? 0;
    const wasBefore = (other: number) => homes[other]?.machine === home.machine && (homes[other]?.rank ?? 0) < rank;
    destination.splice(destination.findLastIndex(wasBefore) + 1, 0, job);
  }
  schedule[home.machine] = destination;
  return home.machine;
}

/** Changes a schedule toward the earlier plan, or at random. Sequences are replaced, not edited. */
export function tryMove(problem: Problem, schedule: number[][], homes: Homes, from: number, random: Random): void {
  const place = random.below(schedule[from].length);
  const kind = MOVES[random.below(MOVES.length)];
  if (kind === 'swap machines') {
    // Like machines may have changed roles.
    const { machine = from } = homes[schedule[from][place]] ?? {};
    if (machine >= 0) [schedule[from], schedule[machine]] = [schedule[machine], schedule[from]];
  } else if (kind === 'old order') {
    const natives = schedule[from].filter((job) => homes[job]?.machine === from);
    natives.sort((a, b) => (homes[b]?.rank ?? 0) - (homes[a]?.rank ?? 0));
    schedule[from] = schedule[from].map((job) => (homes[job]?.machine === from ? (natives.pop() as number) : job));
  } else if (kind === 'swap' || kind === 'shift') {
    randomMove(problem, schedule, from, kind === 'swap', random);
  } else {
    const home = sendHome(schedule, homes, from, place, random.below(2) ? 1 : Infinity);
    // A stranger there may have to make room.
    const strangers = schedule[home].flatMap((job, at) => (homes[job]?.machine === home ? [] : at));
    if (kind === 'home' || strangers.length === 0) return;
    const at = strangers[random.below(strangers.length)];
    if (kind === 'two home') sendHome(schedule, homes, home, at, random.below(2) ? 1 : Infinity);
    else {
      const job = schedule[home][at];
      schedule[home] = schedule[home].toSpliced(at, 1);
      schedule[from] = schedule[from].toSpliced(place, 0, job);
    }
  }
}

/** Moves a job, or it and the next of its family, to where two families meet or beside its own. Others may go back in exchange. */
export function moveBlock(problem: Problem, schedule: number[][], from: number, random: Random): void {
  const { familyOf } = problem;
  const blockAt = (sequence: readonly number[], place: number) => {
    let end = place + 1;
    if (random.below(3) === 0)
      while (end < sequence.length && familyOf[sequence[end]] === familyOf[sequence[place]]) end++;
    return end - place;
  };
  const source = schedule[from].slice();
  const place = random.below(source.length);
  const block = source.splice(place, blockAt(source, place));
  const to = random.below(3) === 0 ? from : randomMachineFor(problem, block[0], random);
  const destination = to === from ? source : schedule[to].slice();
  let at = random.below(destination.length + 1);
  const isExchange = to !== from && at < destination.length && random.below(3) === 0;
  // In the midst of another family it would cost two changeovers.
  const splits = () =>
    familyOf[destination[at]] === familyOf[destination[at - 1]] && familyOf[destination[at]] !== familyOf[block[0]];
  if (!isExchange && random.below(4) > 0) while (at > 0 && splits()) at--;
  const back = destination.splice(at, isExchange ? blockAt(destination, at) : 0, ...block);
  source.splice(place, 0, ...back);
  [schedule[from], schedule[to]] = [source, destination];
}
