/** Ties the work to the browser's storage. */
import { batch, effect } from '@preact/signals';
import { messageOf } from '../../problem/errors.js';
import { EXAMPLE, whileReading, workFrom } from './files.js';
import { basisOf, forgetStored, keepWork, storedWork } from './storage.js';
import { chosenAim, future, notice, past, refuse, view, type Work, work } from './work.js';

/** What needs no storing: what was stored last, or what the page opened with. */
let settled: { work: Work; aim?: string } = { work: work.value };

function open(next: Work, lines: readonly string[], aim?: string): void {
  settled = { work: next, aim };
  batch(() => {
    work.value = next;
    chosenAim.value = aim;
    past.value = future.value = [];
    notice.value = { lines };
    view.value = next.loaded.problem ? 'Plan' : 'Data';
  });
}

async function openStored(): Promise<void> {
  const stored = await storedWork();
  const { next, notes } = await workFrom(stored?.source ?? EXAMPLE, stored?.kept);
  const bound = stored?.basis === basisOf(next) ? stored.bound : undefined;
  open({ ...next, board: next.board && { ...next.board, bound } }, notes, stored?.aim);
  // From here on it is this tab's, whatever the other goes on to do.
  if (stored && !stored.isOwn && next.loaded.problem) await keepWork(work.value, stored.aim).catch(() => undefined);
}

/** Opens the stored work, or else the example, and from then on stores every change. */
export function resume(): void {
  whileReading(() =>
    openStored().catch(async (error: unknown) =>
      open((await workFrom(EXAMPLE)).next, [`No stored work could be opened: ${messageOf(error)}`]),
    ),
  );
  effect(() => {
    const [now, aim] = [work.value, chosenAim.value];
    if (now === settled.work && aim === settled.aim) return;
    settled = { work: now, aim };
    keepWork(now, aim).catch((error: unknown) =>
      refuse(`A reload would lose this work, since the browser does not store it: ${messageOf(error)}`),
    );
  });
}

export const forget = () =>
  whileReading(async () => {
    await forgetStored();
    open((await workFrom(EXAMPLE)).next, ['Your files, plan and mappings are gone from this browser.']);
  });
