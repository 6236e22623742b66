/** The page's state, with undo and redo. */

import { batch, computed, signal } from '@preact/signals';
import { InputError, messageOf, ScheduleError } from '../../problem/errors.js';
import type { KeptPlan, Loaded, Source } from '../engine/source.js';
import { type Board, wholeKeptOf } from './board.js';

/** The user's work. It is replaced as a whole, so undoing takes back a file as well as a move. */
export interface Work {
  source: Source;
  loaded: Loaded;
  board?: Board;
  /** The last plan, while there is no problem that it could be drawn for. */
  waiting?: KeptPlan;
  /** The plans to compare with: before the last run, and before the data last changed. */
  before?: { run?: Board; data?: Board };
}

export const VIEWS = ['Plan', 'Data', 'Compare', 'Benchmark'] as const;
export const NO_SOURCE: Source = { files: [], corrections: {}, edits: [] };
const MOST_UNDONE = 50;

export const work = signal<Work>({
  source: NO_SOURCE,
  loaded: { isMapped: false, questions: [], warnings: [], tables: [] },
});
export const past = signal<readonly Work[]>([]);
export const future = signal<readonly Work[]>([]);
export const problem = computed(() => work.value.loaded.problem);

export const view = signal<(typeof VIEWS)[number]>('Plan');
/** What the last action did, or why it was refused. */
export const notice = signal<{ lines: readonly string[]; isRefusal?: boolean }>({ lines: [] });
/** Runs would spoil each other's timings, and a change to the work would not match the run under way. */
export const busy = signal<'reading' | 'running' | undefined>('reading');
/** The aims that the user chose, with commas. */
export const chosenAim = signal<string | undefined>(undefined);
/** The best plan so far, during a run. */
export const live = signal<Board | undefined>(undefined);
/** An earlier plan, while it is looked at. */
export const recalled = signal<Board | undefined>(undefined);
export const board = computed(() => live.value ?? recalled.value ?? work.value.board);

export const keptPlan = ({ board, waiting }: Work) => (board ? wholeKeptOf(board) : waiting);

export function commit(next: Work, lines: readonly string[] = []): void {
  batch(() => {
    past.value = [...past.value, work.value].slice(-MOST_UNDONE);
    future.value = [];
    recalled.value = undefined;
    work.value = next;
    notice.value = { lines };
  });
}

function travel(from: typeof past, to: typeof past): void {
  const next = from.value.at(-1);
  if (!next || busy.value) return;
  batch(() => {
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, work.value];
    recalled.value = undefined;
    work.value = next;
    notice.value = { lines: [] };
  });
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);

export function refuse(reason: string): void {
  notice.value = { lines: [reason], isRefusal: true };
}

/** Changes the board, or says why not. */
export function edit(change: (board: Board) => Board): void {
  const before = work.value.board;
  if (!before || busy.value || recalled.value) return;
  try {
    const after = change(before);
    if (after !== before) commit({ ...work.value, board: after });
  } catch (error) {
    if (!(error instanceof ScheduleError || error instanceof InputError)) throw error;
    refuse(`Refused: ${messageOf(error)}.`);
  }
}
