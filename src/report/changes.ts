/** What a replan changed and held, in words. */
import type { Plan } from '../problem/checker.js';
import { listed } from '../problem/errors.js';
import type { Changes } from '../solver/result.js';
import { counted } from './style.js';

const NAMED = 8;

/** A sentence for each kind of change. */
export function describeChanges({ added, dropped, moved, reordered }: Changes): string[] {
  const line = (names: readonly string[], what: string) =>
    names.length > 0 ? `${counted(names.length, 'order')} ${what}: ${listed(names, NAMED)}.` : [];
  return [
    line(added, 'added'),
    line(dropped, 'dropped'),
    line(
      moved.map(({ job, from, to }) => `${job} (${from} to ${to})`),
      'moved to another machine',
    ),
    line(reordered, 'moved along the same machine'),
    moved.length + reordered.length === 0
      ? `No ${added.length + dropped.length > 0 ? 'other ' : ''}order has moved.`
      : [],
  ].flat();
}

/** Such as `3 orders frozen and 1 pinned`. Undefined where nothing is held. */
export function describeHolds({ machines }: Plan): string | undefined {
  const jobs = machines.flatMap((machine) => machine.jobs);
  const held = (['frozen', 'pinned'] as const)
    .map((hold) => ({ hold, count: jobs.filter((job) => job[hold]).length }))
    .filter(({ count }) => count > 0);
  return (
    held.map(({ hold, count }, index) => `${index === 0 ? counted(count, 'order') : count} ${hold}`).join(' and ') ||
    undefined
  );
}
