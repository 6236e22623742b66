/** Keeps each tab's work in this browser. `test/fixtures/page-v1.json` and `page-v2.json` are frozen samples. */
import { clear, createStore, getMany, promisifyRequest, set } from 'idb-keyval';
import { VERSION } from '../../version.generated.js';
import type { KeptPlan, Recipe, SortedFile, Source } from '../engine/source.js';
import { type Bound, keptOf } from './board.js';
import type { Work } from './work.js';

const FORMAT_VERSION = 2;
/** Nothing tells that a tab was closed, so the work of those that changed longest ago is dropped. */
const MOST_TABS = 10;
const LEFT_TAB = 'firefly-scheduler tab';

interface StoredPlan {
  kept?: KeptPlan;
  aim?: string;
  bound?: Bound;
  /** What the bound was proven for. */
  basis?: string;
}

/** They name the entries `plan TAB` and `source SOURCE`. The latest change comes last. */
type StoredTabs = { tab: string; source: string }[];

const store = createStore('firefly-scheduler', 'work');
const newId = () => String(Math.random());
const ids = new WeakMap<Source, string>();

/** A tab leaves its name only while it reloads, so a duplicate of it gets another. */
function nameOfTab(): string {
  try {
    const name = sessionStorage.getItem(LEFT_TAB) ?? newId();
    sessionStorage.removeItem(LEFT_TAB);
    addEventListener('pagehide', () => sessionStorage.setItem(LEFT_TAB, name));
    addEventListener('pageshow', () => sessionStorage.removeItem(LEFT_TAB));
    return name;
  } catch {
    return newId();
  }
}
const tab = nameOfTab();

/** A plan that starts `now` is another problem after a reload. */
export const basisOf = ({ source, loaded }: Work) => [VERSION, ids.get(source), loaded.problem?.start].join();

/** In one transaction, so that no plan is ever stored beside another tab's files. */
export function keepWork(work: Work, aim?: string): Promise<void> {
  const { source, board, waiting } = work;
  const id = ids.get(source) ?? newId();
  ids.set(source, id);
  return store('readwrite', (entries) => {
    const reading: IDBRequest<StoredTabs | undefined> = entries.get('tabs');
    reading.onsuccess = () => {
      const stored = reading.result ?? [];
      const tabs = [...stored.filter((other) => other.tab !== tab), { tab, source: id }].slice(-MOST_TABS);
      for (const other of stored) {
        if (!tabs.some((kept) => kept.tab === other.tab)) entries.delete(`plan ${other.tab}`);
        if (!tabs.some((kept) => kept.source === other.source)) entries.delete(`source ${other.source}`);
      }
      // Files may be large, and are written only when they change.
      if (!stored.some((other) => other.source === id)) entries.put({ ...source, id }, `source ${id}`);
      const plan: StoredPlan = {
        kept: board ? keptOf(board) : waiting,
        aim,
        bound: board?.bound,
        basis: basisOf(work),
      };
      entries.put(plan, `plan ${tab}`);
      entries.put(tabs, 'tabs');
      entries.put(FORMAT_VERSION, 'version');
      for (const key of ['source', 'plan']) entries.delete(key);
    };
    return promisifyRequest(entries.transaction);
  });
}

/** This tab's own, or else the latest of any. */
export async function storedWork(): Promise<(StoredPlan & { source: Source; isOwn: boolean }) | undefined> {
  const [version, listed] = await getMany(['version', 'tabs'], store);
  if (version > FORMAT_VERSION) throw new Error('it was stored by a later release of this page');
  const tabs: StoredTabs = version === FORMAT_VERSION ? listed : [];
  const chosen = tabs.find((other) => other.tab === tab) ?? tabs.at(-1);
  // Version 1 had one work for all tabs.
  const [stored, plan] = await getMany(
    chosen ? [`source ${chosen.source}`, `plan ${chosen.tab}`] : ['source', 'plan'],
    store,
  );
  if (!stored) return undefined;
  const { id, ...source } = stored;
  ids.set(source, id);
  return { ...plan, source, isOwn: chosen?.tab === tab };
}

export const headersOf = (files: readonly SortedFile[]) =>
  files
    .flatMap(({ kind, headers }) => (kind === 'more orders' ? [] : headers))
    .sort()
    .join();
const keyFor = (files: readonly SortedFile[]) => `mapping ${headersOf(files)}`;

export const keepRecipe = (files: readonly SortedFile[], recipe: Recipe) => set(keyFor(files), recipe, store);

/** The one that was saved for files with the same headings. */
export const recipeFor = (files: readonly SortedFile[]) =>
  getMany<Recipe | undefined>([keyFor(files)], store).then(
    ([recipe]) => recipe,
    () => undefined,
  );

export const forgetStored = () => clear(store);
