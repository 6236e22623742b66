/** Reading the files, and what the user changes in how they are read. */

import downtime from '../../../examples/plant/downtime.csv';
import jobs from '../../../examples/plant/jobs.csv';
import machines from '../../../examples/plant/machines.csv';
import setups from '../../../examples/plant/setups.csv';
import shifts from '../../../examples/plant/shifts.csv';
import type { Corrections } from '../../index.js';
import { messageOf } from '../../problem/errors.js';
import { withCorrections } from '../../table-reader/mapping/corrections.js';
import { withoutFixedStart } from '../../table-reader/mapping/mapping.js';
import { call } from '../engine/call.js';
import type { carry } from '../engine/planning.js';
import type { KeptPlan, Loaded, Source } from '../engine/source.js';
import { boardOf } from './board.js';
import { describeEdit } from './describe-edit.js';
import { keepRecipe } from './storage.js';
import { busy, commit, keptPlan, NO_SOURCE, notice, refuse, type Work, work } from './work.js';

export const EXAMPLE: Source = {
  ...NO_SOURCE,
  isExample: true,
  files: Object.entries({ jobs, machines, setups, shifts, downtime }).map(([name, content]) => ({
    name: `${name}.csv`,
    content,
    kind: 'tables',
    headers: [],
  })),
};

let queue: Promise<unknown> = Promise.resolve();
let waitingTasks = 0;

/** Tasks take turns, so that each sees the work as the last one left it. */
export function whileReading(task: () => Promise<void>): Promise<unknown> {
  if (busy.value === 'running') return Promise.resolve(refuse('Stop the run first.'));
  busy.value = 'reading';
  waitingTasks++;
  queue = queue
    .then(task)
    .catch((error: unknown) => refuse(messageOf(error)))
    .finally(() => {
      if (--waitingTasks === 0) busy.value = undefined;
    });
  return queue;
}

/** The work with a plan taken over to it. */
export function withPlan(
  base: Pick<Work, 'source' | 'loaded'>,
  kept?: KeptPlan,
  carried?: ReturnType<typeof carry>,
): Work {
  if (!base.loaded.problem || !carried)
    return { source: base.source, loaded: base.loaded, waiting: base.loaded.problem ? undefined : kept };
  const { problem, schedule, pins, freeze, promised } = carried;
  const { source, loaded } = base;
  const next = {
    source,
    loaded: { ...loaded, problem },
    before: { data: work.value.board ?? work.value.before?.data },
  };
  return schedule
    ? { ...next, board: boardOf({ problem, schedule, pins: new Set(pins), freeze, promised }) }
    : { ...next, waiting: kept && { ...kept, freeze } };
}

/** Reads a source, and takes a plan over to it. */
export async function workFrom(source: Source, kept?: KeptPlan): Promise<{ next: Work; notes: string[] }> {
  const { loaded, carried } = await call('read', { source, kept });
  const isLost = loaded.problem && kept && !carried;
  const notes = isLost ? ['The plan had none of these orders, and is gone. Undo brings it back.'] : carried?.notes;
  return { next: withPlan({ source, loaded }, kept, carried), notes: notes ?? [] };
}

export async function load(source: Source, kept?: KeptPlan, notes: readonly string[] = []): Promise<void> {
  const read = await workFrom(source, kept);
  commit(read.next, [...notes, ...read.notes]);
}

/** An edit that new files have overtaken goes, or an added order would come back once they drop it. */
export function withoutLapsed({ next, notes }: Awaited<ReturnType<typeof workFrom>>): { next: Work; notes: string[] } {
  const [{ plannerEdits = [] }, { lapsed = {} }] = [next.source, next.loaded];
  const lines = Object.entries(lapsed).map(
    ([at, reason]) => `Your edit has ended, since ${reason}: ${describeEdit(plannerEdits[Number(at)])}.`,
  );
  const source = { ...next.source, plannerEdits: plannerEdits.filter((_, at) => !(at in lapsed)) };
  return { next: { ...next, source, loaded: { ...next.loaded, lapsed: {} } }, notes: [...notes, ...lines] };
}

export const startOver = (source: Source) => whileReading(() => load(source));

export const changeSource = (change: (source: Source) => Partial<Source>) =>
  whileReading(() => load({ ...work.value.source, ...change(work.value.source) }, keptPlan(work.value)));

export const correct = (more: Corrections) =>
  changeSource(({ corrections }) => ({ corrections: withCorrections(corrections, more) }));

export const saveMapping = () =>
  whileReading(async () => {
    const { source, loaded } = work.value;
    const mapping = loaded.mapping && withoutFixedStart(loaded.mapping);
    await keepRecipe(source.files, {
      mapping,
      edits: source.edits,
      corrections: { ...source.corrections, startDate: mapping?.start },
    });
    notice.value = { lines: ['The mapping is saved in this browser, for files with the same headings.'] };
  });

/** Undefined where there is a problem. */
export const whyUnread = ({ problem, error, questions }: Loaded) =>
  problem ? undefined : error || questions[0]?.about;
