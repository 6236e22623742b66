/** Lays the planner's edits, and the plan that was followed, over a problem. */

import { Names, NOT_FOUND } from '../../plant/names.js';
import { type Amendments, amend, type JobAmendment, noAmendments } from '../../problem/amend.js';
import { definedIn } from '../../problem/collections.js';
import { Clock, parseMoment } from '../../problem/dates.js';
import { mayRun, type Problem, runningJobs } from '../../problem/problem.js';
import { follow } from '../../replan/follow.js';
import { timeFromZero } from '../../replan/times.js';
import type { Table } from '../../table-reader/cells/table.js';
import type { FurtherOrders } from '../../table-reader/further-orders.js';
import type { Followed, PlannerEdit } from './source.js';
import { WHOLE } from './source.js';

type Edit<Kind> = Extract<PlannerEdit, { kind: Kind }>;

/** The added orders, each as a table of its own. */
export const addedOrders = (edits: readonly PlannerEdit[]): FurtherOrders[] =>
  edits.flatMap((edit) => {
    if (edit.kind !== 'add') return [];
    const rows = [0, 1].map((part) => ({ number: part + 1, cells: edit.cells.map((cell) => cell[part]) }));
    const scan: Table['scan'] = (visit) => void rows.every((row) => visit(row) !== false);
    return { table: { name: edit.order, place: { file: `the added order ${edit.order}` }, scan }, isForNewOnly: true };
  });

function dueTime(problem: Problem, text: string): number {
  const clock = Clock.of(problem);
  if (!clock || !text) return Number(text || Infinity);
  const start = parseMoment(text, clock.start.timeZoneId, {});
  return clock.timeOf(text.includes('T') ? start : start.add({ days: 1 }));
}

/** Gives the reason where an edit does not apply. */
type Applier = (edit: PlannerEdit, job: number, machine: number) => string | undefined;

function applyAll(
  problem: Problem,
  edits: readonly PlannerEdit[],
  kinds: PlannerEdit['kind'][],
  lapsed: Record<number, string>,
  apply: Applier,
): void {
  const [jobs, machines] = [Names.of('job', problem.jobNames), Names.of('machine', problem.machineNames)];
  for (const [at, edit] of edits.entries()) {
    if (!kinds.includes(edit.kind)) continue;
    const job = 'order' in edit ? jobs.lookUp(edit.order) : 0;
    const machine = 'machine' in edit ? machines.lookUp(edit.machine ?? '') : NOT_FOUND;
    const reason =
      (job === NOT_FOUND && 'the files no longer have the order as open') ||
      (machine === NOT_FOUND &&
        (edit.kind === 'down' || edit.kind === 'running') &&
        'the files no longer have the machine') ||
      apply(edit, job, machine);
    if (reason) lapsed[at] = reason;
  }
}

function resized(problem: Problem, job: number, wanted: number): JobAmendment {
  const { quantity = WHOLE, left } = problem.progress?.[job] ?? {};
  const heading = problem.details?.quantity;
  const rest = wanted - quantity * (1 - (left ?? 1));
  return {
    factor: rest / (quantity * (left ?? 1)),
    progress: { quantity: wanted, ...(left !== undefined && { left: rest / wanted }) },
    details: heading === undefined ? undefined : { [heading]: wanted },
  };
}

/** What the edits say of the orders and the machines, whatever has been made. */
function withData(problem: Problem, edits: readonly PlannerEdit[], lapsed: Record<number, string>): Problem {
  const amendments = noAmendments(problem);
  const { jobs, machines } = amendments;
  applyAll(problem, edits, ['quantity', 'due', 'weight', 'down'], lapsed, (edit, job, machine) => {
    if (edit.kind === 'due') jobs[job].due = dueTime(problem, edit.due);
    else if (edit.kind === 'weight') jobs[job].weight = edit.weight;
    else if (edit.kind === 'down') {
      const [from, to] = [edit.from, edit.to].map((time) => timeFromZero(problem, time, 'the time'));
      if (to <= from) return 'it ends before it begins';
      machines[machine].breaks = [...(machines[machine].breaks ?? []), { from, to }];
    } else if (edit.kind === 'quantity') {
      const { factor = 0, ...rest } = resized(problem, job, edit.quantity);
      if (!Number.isFinite(factor)) return 'the order has no time to go by';
      if (factor <= 0) return 'that much is made already';
      Object.assign(jobs[job], { factor, ...rest });
    }
    return undefined;
  });
  return [...jobs, ...machines].some((own) => Object.keys(own).length > 0) ? amend(problem, amendments) : problem;
}

function markRunning(
  problem: Problem,
  { jobs, machines }: Amendments,
  { done }: Edit<'running'>,
  job: number,
  machine: number,
) {
  const { quantity = WHOLE, left: reported = 1, machine: stated = machine } = problem.progress?.[job] ?? {};
  const [rival] = runningJobs(problem)[machine].filter((other) => other !== job && !jobs[other].isDone);
  if (stated !== machine) return `the files have it running on ${problem.machineNames[stated]}`;
  if (rival !== undefined) return `the files have ${problem.jobNames[rival]} running there; mark that as done first`;
  if (!mayRun(problem, machine, job)) return 'it may not run there';
  if (done >= quantity) return 'nothing would be left of it';
  // What the plan had running there is interrupted.
  for (const other of jobs)
    if (other.progress?.machine === machine) other.progress = { left: other.progress.left, status: 'open' };
  const left = Math.min(reported, 1 - done / quantity);
  jobs[job] = { factor: left / reported, progress: { status: 'running', machine, left } };
  machines[machine].busyUntil = undefined;
  return undefined;
}

/** The marks go before what the plan says. */
function withPresent(
  problem: Problem,
  edits: readonly PlannerEdit[],
  followed: Followed | undefined,
  lapsed: Record<number, string>,
): Problem {
  const amendments = followed
    ? follow(problem, followed.plan, { ...followed, now: timeFromZero(problem, followed.now, 'the new start') })
    : noAmendments(problem);
  const { jobs, machines } = amendments;
  let isMarked = false;
  // An order that is done leaves its machine to the next.
  for (const kind of ['done', 'open', 'running'] as const) {
    applyAll(problem, edits, [kind], lapsed, (edit, job, machine) => {
      const name = problem.jobNames[job];
      const reason = edit.kind === 'running' ? markRunning(problem, amendments, edit, job, machine) : undefined;
      if (reason) return reason;
      if (kind === 'open' && problem.progress?.[job].machine !== undefined) return 'the files have it running';
      isMarked = true;
      amendments.done = amendments.done.filter((other) => other.name !== name);
      if (kind !== 'running') jobs[job] = { isDone: kind === 'done' };
      if (kind === 'done') amendments.done.push(definedIn({ name, machine: problem.machineNames[machine] }));
      if (kind === 'done' && machine !== NOT_FOUND) machines[machine] = { family: problem.familyOf[job] };
      return undefined;
    });
  }
  return followed || isMarked ? amend(problem, amendments) : problem;
}

export function withPlannerEdits(
  problem: Problem,
  edits: readonly PlannerEdit[],
  followed: Followed | undefined,
  lapsed: Record<number, string>,
): Problem {
  return withPresent(withData(problem, edits, lapsed), edits, followed, lapsed);
}
