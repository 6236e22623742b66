/** Choosing and moving orders on the chart by keys. */

import { quote, ScheduleError } from '../../problem/errors.js';
import { mayRun } from '../../problem/problem.js';
import { type Board, heldOn, locate, moved, placeAt, withPinToggled } from '../state/board.js';
import { select, selection } from '../state/selection.js';
import { edit } from '../state/work.js';

export const KEYS_HELP =
  "Drag an order to move it, and click a machine's name when it is down. By keyboard: arrows choose an order, Shift and arrows move it, P pins it, + and − zoom. Ctrl and the wheel zoom too.";

const ARROWS: Record<string, { across: number; along: number } | undefined> = {
  ArrowLeft: { across: 0, along: -1 },
  ArrowRight: { across: 0, along: 1 },
  ArrowUp: { across: -1, along: 0 },
  ArrowDown: { across: 1, along: 0 },
};

function nextMachine(
  { problem }: Board,
  from: number,
  step: number,
  suits: (machine: number) => boolean,
): number | undefined {
  for (let machine = from + step; machine >= 0 && machine < problem.machineCount; machine += step)
    if (suits(machine)) return machine;
  return undefined;
}

/** To another machine, at about the time that the job has now. */
export function movedAcross(board: Board, index: number, machine: number): Board {
  const { job } = locate(board, index);
  const place = Math.max(heldOn(board, machine).length, placeAt(board, machine, job.start, index));
  return moved(board, index, { machine, place });
}

function stepped(board: Board, index: number, { across, along }: { across: number; along: number }): Board {
  const { machine, place, job } = locate(board, index);
  if (across === 0)
    return moved(board, index, {
      machine,
      place: Math.max(0, Math.min(board.schedule[machine].length - 1, place + along)),
    });
  const next = nextMachine(board, machine, across, (other) => mayRun(board.problem, other, index));
  if (next === undefined)
    throw new ScheduleError(`job ${quote(job.name)} may run on no machine ${across < 0 ? 'above' : 'below'}`);
  return movedAcross(board, index, next);
}

function neighbour(board: Board, index: number, { across, along }: { across: number; along: number }): number {
  const { machine, place, job } = locate(board, index);
  if (across === 0) return board.schedule[machine][place + along] ?? index;
  const next = nextMachine(board, machine, across, (other) => board.schedule[other].length > 0);
  if (next === undefined) return index;
  return board.schedule[next][Math.min(board.schedule[next].length - 1, placeAt(board, next, job.start, index))];
}

/** Says whether the key was one of the chart's. */
export function pressOnChart(board: Board, { key, shiftKey }: KeyboardEvent): boolean {
  const [index, arrow] = [selection.value, ARROWS[key]];
  if (arrow) {
    if (index !== undefined && shiftKey) edit((now) => stepped(now, index, arrow));
    select(index === undefined ? board.schedule.flat()[0] : shiftKey ? index : neighbour(board, index, arrow), 'pan');
  }
  const pins = key.toLowerCase() === 'p' && index !== undefined;
  if (pins) edit((now) => withPinToggled(now, index));
  return pins || arrow !== undefined;
}
