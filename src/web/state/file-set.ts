/** What becomes of files that are added or removed. */

import { batch, signal } from '@preact/signals';
import type { InputFile } from '../../index.js';
import { keyOf, looseKey } from '../../plant/names.js';
import { showDate } from '../../problem/dates.js';
import { call } from '../engine/call.js';
import type { KeptPlan, SortedFile, Source } from '../engine/source.js';
import { load, whileReading, withoutLapsed, withPlan, workFrom } from './files.js';
import { headersOf, recipeFor } from './storage.js';
import { commit, keptPlan, NO_SOURCE, view, work } from './work.js';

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
    const { source, loaded } = work.value;
    const files = source.files.filter((other) => other !== file);
    const wereOrders = file.name === loaded.tables.find(({ role }) => role === 'jobs')?.file;
    const heir = files.findIndex(({ kind }) => wereOrders && kind === 'more orders');
    if (heir >= 0) files[heir] = { ...files[heir], kind: 'tables' };
    const notes: string[] = [];
    await load(await withFiles(source, files, notes), keptPlan(work.value), notes);
  });

export const ordersTable = () => work.value.loaded.tables.find(({ role }) => role === 'jobs');
const headingsIn = (header = '[]'): string[] => JSON.parse(header);

/** An export may gain a column. */
function hasOrders(header: string): boolean {
  const own = headingsIn(ordersTable()?.header);
  return own.length > 0 && own.every((heading) => headingsIn(header).includes(heading));
}

/** The files that stay. New orders replace the old ones and those added to them, and a new workbook the whole of the old. */
function staying({ files }: Source, added: readonly SortedFile[], notes: string[]): SortedFile[] {
  const orders = ordersTable();
  const newOrders = added.find(({ headers }) => headers.some(hasOrders));
  return files.flatMap((file) => {
    const { name, kind, headers } = file;
    const namesake = added.find((other) => other.name === name);
    const heir = name === orders?.file || kind === 'more orders' || file.replaced ? newOrders : undefined;
    const successor = namesake ?? heir;
    if (!successor || !orders) return namesake ? [] : file;
    if (!namesake && successor.headers.length === 1 && (headers.length > 1 || file.replaced)) {
      if (file.replaced) return file;
      notes.push(`${successor.name} takes the place of the orders in ${name}, whose other sheets stay.`);
      return { ...file, headers: headers.filter((header) => header !== orders.header), replaced: [orders.header] };
    }
    notes.push(namesake ? `${name} is read anew.` : `${successor.name} takes the place of ${name}.`);
    return [];
  });
}

/** Tables add to a set of tables. Anything else replaces the files. */
export async function withNewFiles(source: Source, added: readonly SortedFile[], notes: string[]): Promise<Source> {
  const whole = added.find(({ kind }) => kind === 'problem' || kind === 'plan');
  if (whole?.kind === 'plan') throw new Error(`${whole.name}: this is a plan, and no export.`);
  if (whole && added.length > 1)
    throw new Error(`${whole.name}: this is not a table, so it cannot be read together with other files`);
  const { plannerEdits, followed } = source;
  const base =
    whole || source.generate || source.files[0]?.kind === 'problem' ? { ...NO_SOURCE, plannerEdits, followed } : source;
  return withFiles(base, [...staying(base, added, notes), ...added], notes);
}

/** A file of orders that could update the others or replace them. */
export const ordersInDoubt = signal<{ file: SortedFile; known: number; others: number } | undefined>(undefined);

async function mergeOrders(file: SortedFile): Promise<void> {
  const { source } = work.value;
  const files = [...source.files.filter(({ name }) => name !== file.name), { ...file, kind: 'more orders' as const }];
  const { next, notes } = await workFrom({ ...source, files }, keptPlan(work.value));
  if (next.loaded.error) throw new Error(`Refused: ${next.loaded.error}`);
  const warnings = next.loaded.warnings.filter((warning) => warning.startsWith(file.name));
  commit(next, [
    `The orders of ${file.name} are added to those of ${ordersTable()?.file}, or update them.`,
    ...notes,
    ...warnings,
  ]);
  showWork();
}

async function replaceBy(base: Source, added: readonly SortedFile[], kept?: KeptPlan): Promise<void> {
  const notes: string[] = [];
  const { next, notes: more } = withoutLapsed(await workFrom(await withNewFiles(base, added, notes), kept));
  // What was done at one plant says nothing of another.
  const isStrange = kept && next.loaded.problem && !next.board && !next.waiting;
  if (isStrange && base.followed) return replaceBy({ ...base, followed: undefined }, added, kept);
  const start = next.loaded.problem?.start;
  if (kept && start && start === work.value.loaded.problem?.start && notes.length > 0)
    notes.push(`The plan still starts on ${showDate(start)}. "Next day" moves that on.`);
  commit(next, [...notes, ...more]);
  showWork();
}

function showWork(): void {
  view.value = work.value.board ? 'Plan' : 'Data';
}

export const settleOrders = (file: SortedFile, replaces: boolean) =>
  whileReading(() => (replaces ? replaceBy(work.value.source, [file], keptPlan(work.value)) : mergeOrders(file)));

/** Takes one table with the orders' headings, or some of them, unless it is plainly the next export. */
async function tookAsOrders([file, second]: readonly SortedFile[]): Promise<boolean> {
  const [{ source, loaded }, orders] = [work.value, ordersTable()];
  const heading = orders?.columns.find(({ is }) => is === 'job')?.heading;
  // Orders that cannot be read are rather being corrected than added to.
  if (
    second ||
    file.headers.length !== 1 ||
    !loaded.problem ||
    !orders ||
    heading === undefined ||
    file.name === orders.file
  )
    return false;
  const [own, theirs] = [headingsIn(file.headers[0]), headingsIn(orders.header)];
  const shared = own.filter((other) => theirs.includes(other)).length;
  if (!own.includes(looseKey(heading)) || 2 * shared <= own.length) return false;
  const names = new Set((await call('namesUnder', { file, heading })).map(keyOf));
  const known = loaded.problem.jobNames.filter((name) => names.has(keyOf(name))).length;
  const [others, isWhole] = [loaded.problem.jobCount - known, hasOrders(file.headers[0])];
  // A table about the same orders with columns of its own is another table, and so are a user's first orders.
  if ((known > 0 && shared < own.length && !isWhole) || (source.isExample && known === 0)) return false;
  if (isWhole && (others === 0 || (known > 0 && shared < own.length))) return false;
  const isAgain = source.files.some(({ name, kind }) => name === file.name && kind === 'more orders');
  if (isWhole && known > 0 && !isAgain) ordersInDoubt.value = { file, known, others };
  else await mergeOrders(file);
  return true;
}

async function addToSet(added: SortedFile[]): Promise<void> {
  if (await tookAsOrders(added)) return;
  const { source } = work.value;
  const isOwn = !source.isExample && !source.generate;
  const isAnother = added.some(({ kind }) => kind === 'problem') && source.files[0]?.kind !== 'problem';
  await replaceBy(isOwn && !isAnother ? source : NO_SOURCE, added, isOwn ? keptPlan(work.value) : undefined);
}

async function takePlan(file: InputFile): Promise<void> {
  const { problem } = work.value.loaded;
  if (!problem)
    throw new Error(`${file.name}: a plan needs its orders. Give those first, and answer the questions about them.`);
  const { plan, warnings, carried } = await call('openPlan', { problem, file });
  if (!carried)
    throw new Error(`${file.name}: none of the jobs of this plan is in ${problem.name}. Give its orders first.`);
  batch(() => {
    commit(withPlan(work.value, { plan }, carried), [`${file.name} is open.`, ...carried.notes, ...warnings]);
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
