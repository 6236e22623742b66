/** What a replan changed and held, in words. */

import type { Plan } from '../problem/checker.js';
import { groupBy } from '../problem/collections.js';
import { listed } from '../problem/errors.js';
import type { Changes } from '../solver/result.js';
import { counted } from './style.js';

const NAMED = 8;
/** The page has the whole list beside its notice. */
export const NAMED_IN_PAGE = 3;

const line = (names: readonly string[], what: string, most = NAMED) =>
  names.length > 0 ? [`${counted(names.length, 'order')} ${what}: ${listed(names, most)}.`] : [];

const describeChanged = ({ what, from, to }: NonNullable<Changes['changed']>[number]) => `${what} ${from} to ${to}`;

/** A sentence for each kind of change. */
export function describeChanges({ added, dropped, moved, reordered, changed = [] }: Changes, most = NAMED): string[] {
  return [
    line(added, 'added', most),
    line(dropped, 'dropped', most),
    line(
      [...groupBy(changed, ({ job }) => job)].map(([job, own]) => `${job} (${own.map(describeChanged).join(', ')})`),
      'changed',
      most,
    ),
    line(
      moved.map(({ job, from, to }) => `${job} (${from} to ${to})`),
      'moved to another machine',
      most,
    ),
    line(reordered, 'moved along the same machine', most),
    moved.length + reordered.length === 0
      ? `No ${added.length + dropped.length > 0 ? 'other ' : ''}order has moved.`
      : [],
  ].flat();
}

/** Every change, one to a row. */
export function changesTable({
  added = [],
  dropped = [],
  changed = [],
  moved = [],
  reordered = [],
}: Partial<Changes> = {}) {
  const rows = [
    ...added.map((job) => [job, 'added', '', '']),
    ...changed.map(({ job, what, from, to }) => [job, what, from, to]),
    ...moved.map(({ job, from, to }) => [job, 'moved', from, to]),
    ...reordered.map((job) => [job, 'moved along its machine', '', '']),
    ...dropped.map((job) => [job, 'dropped', '', '']),
  ];
  return { head: ['Order', 'Change', 'From', 'To'], rows };
}

/** What is taken as done, and what is running. */
export function describePresent({ machines, done = [] }: Plan): string[] {
  const running = machines.flatMap(({ name, jobs: [first] }) =>
    first?.remaining === undefined ? [] : `${first.name} on ${name}`,
  );
  return [
    ...line(
      done.map(({ name }) => name),
      'taken as done',
    ),
    ...line(running, 'running'),
  ];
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
