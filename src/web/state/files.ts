import { batch } from '@preact/signals';
import downtime from '../../../examples/plant/downtime.csv';
import jobs from '../../../examples/plant/jobs.csv';
import machines from '../../../examples/plant/machines.csv';
import setups from '../../../examples/plant/setups.csv';
import shifts from '../../../examples/plant/shifts.csv';
import type { Corrections, InputFile, Problem } from '../../index.js';
import { messageOf } from '../../problem/errors.js';
import { call } from '../engine/call.js';
import type { carry } from '../engine/planning.js';
import type { KeptPlan, SortedFile, Source } from '../engine/source.js';
import { boardOf } from './board.js';
import { headersOf, keepRecipe, recipeFor } from './storage.js';
import { busy, commit, keptPlan, NO_SOURCE, notice, refuse, view, type Work, work } from './work.js';

/** What the user does to the files and to how they are read. */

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

function planParts(
  problem: Problem,
  kept: KeptPlan,
  carried: ReturnType<typeof carry>,
): Pick<Work, 'board' | 'waiting'> {
  if (!carried) return { board: undefined, waiting: undefined };
  const { schedule, pins, freeze } = carried;
  return schedule
    ? { board: boardOf({ problem, schedule, pins: new Set(pins), freeze }), waiting: undefined }
    : { board: undefined, waiting: { ...kept, freeze } };
}

/** Reads a source, and takes a plan over to it. */
export async function workFrom(source: Source, kept?: KeptPlan): Promise<{ next: Work; notes: string[] }> {
  const { loaded, carried } = await call('read', { source, kept });
  const plan = loaded.problem && kept ? planParts(loaded.problem, kept, carried) : { waiting: kept };
  return { next: { source, loaded, ...plan }, notes: carried?.notes ?? [] };
}

async function load(source: Source, kept?: KeptPlan, notes: readonly string[] = []): Promise<void> {
  const read = await workFrom(source, kept);
  commit(read.next, [...notes, ...read.notes]);
}

export const startOver = (source: Source) => whileReading(() => load(source));

export const changeSource = (change: (source: Source) => Partial<Source>) =>
  whileReading(() => load({ ...work.value.source, ...change(work.value.source) }, keptPlan(work.value)));

/** Lists and meanings add to those given before. */
export const correct = (more: Corrections) =>
  changeSource(({ corrections }) => {
    const added = (['skipRows', 'keepRows', 'fillDown'] as const).flatMap((list) =>
      more[list] ? [[list, [...(corrections[list] ?? []), ...more[list]]]] : [],
    );
    const merged = (['columns', 'tables'] as const).flatMap((map) =>
      more[map] ? [[map, { ...corrections[map], ...more[map] }]] : [],
    );
    return { corrections: { ...corrections, ...more, ...Object.fromEntries([...added, ...merged]) } };
  });

/** A mapping is for one set of headings. For another, the one saved for that serves, or else inference. */
async function withFiles(source: Source, files: SortedFile[], notes: string[]): Promise<Source> {
  if (headersOf(files) === headersOf(source.files)) return { ...source, files };
  const recipe = await recipeFor(files);
  if (recipe) notes.push('The mapping that you saved for these headings is used.');
  else if (source.mapping) notes.push('The saved mapping is for other headings, so the tables are read afresh.');
  return { ...source, mapping: undefined, ...recipe, files };
}

export const removeFile = (file: SortedFile) =>
  whileReading(async () => {
    const { source } = work.value;
    const notes: string[] = [];
    await load(
      await withFiles(
        source,
        source.files.filter((other) => other !== file),
        notes,
      ),
      keptPlan(work.value),
      notes,
    );
  });

/** Tables add to the set. A file takes the place of one with its name, or of the orders if it has their headings. */
async function addToSet(added: SortedFile[]): Promise<void> {
  const { source, loaded } = work.value;
  const isOwn = !source.isExample && !source.generate;
  const whole = added.find(({ kind }) => kind === 'problem');
  if (whole && added.length > 1)
    throw new Error(`${whole.name}: this is not a table, so it cannot be read together with other files`);
  const base = isOwn && !whole && source.files[0]?.kind !== 'problem' ? source : NO_SOURCE;
  const orders = loaded.tables.find(({ role }) => role === 'jobs');
  const notes: string[] = [];
  const staying = base.files.filter(({ name }) => {
    const heir = added.find(
      (file) => file.name === name || (name === orders?.file && file.headers.includes(orders.header)),
    );
    if (heir) notes.push(heir.name === name ? `${name} is read anew.` : `${heir.name} takes the place of ${name}.`);
    return !heir;
  });
  const { startDate = 'now' } = base.corrections;
  if (notes.length > 0 && startDate.toLowerCase() !== 'now')
    notes.push(`The plan still starts on ${startDate}: see Data.`);
  await load(await withFiles(base, [...staying, ...added], notes), isOwn ? keptPlan(work.value) : undefined, notes);
  view.value = work.value.board ? 'Plan' : 'Data';
}

async function takePlan(file: InputFile): Promise<void> {
  const { problem } = work.value.loaded;
  if (!problem)
    throw new Error(`${file.name}: a plan needs its orders. Give those first, and answer the questions about them.`);
  const { plan, warnings, carried } = await call('openPlan', { problem, file });
  if (!carried)
    throw new Error(`${file.name}: none of the jobs of this plan is in ${problem.name}. Give its orders first.`);
  batch(() => {
    commit({ ...work.value, ...planParts(problem, { plan }, carried) }, [
      `${file.name} is open.`,
      ...carried.notes,
      ...warnings,
    ]);
    view.value = 'Plan';
  });
}

export const openPlan = (file: File) => whileReading(async () => takePlan((await call('sort', [file]))[0]));

export const addFiles = (files: File[]) =>
  whileReading(async () => {
    const sorted = await call('sort', files);
    const [plan, second] = sorted.filter(({ kind }) => kind === 'plan');
    if (second) throw new Error(`${plan.name} and ${second.name} are both plans; give one of them.`);
    const others = sorted.filter((file) => file !== plan);
    if (others.length > 0) await addToSet(others);
    if (plan) await takePlan(plan);
  });

export const saveMapping = () =>
  whileReading(async () => {
    const { source, loaded } = work.value;
    // Tomorrow's plan must not start on today's date.
    const start = loaded.mapping?.start?.toLowerCase() === 'now' ? 'now' : undefined;
    const mapping = loaded.mapping && { ...loaded.mapping, start };
    await keepRecipe(source.files, {
      mapping,
      edits: source.edits,
      corrections: { ...source.corrections, startDate: start },
    });
    notice.value = { lines: ['The mapping is saved in this browser, for files with the same headings.'] };
  });
