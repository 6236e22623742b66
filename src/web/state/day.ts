/** The planner's edits, and the step to the next day. */

import { keyOf } from '../../plant/names.js';
import { timeFromZero } from '../../replan/times.js';
import { describePresent } from '../../report/changes.js';
import { call } from '../engine/call.js';
import type { PlannerEdit } from '../engine/source.js';
import type { Board } from './board.js';
import { describeEdit } from './describe-edit.js';
import { withNewFiles } from './file-set.js';
import { changeSource, whileReading, whyUnread, withoutLapsed, workFrom } from './files.js';
import { commit, keptPlan, view, work } from './work.js';

const subjectOf = (edit: PlannerEdit) =>
  edit.kind === 'down'
    ? JSON.stringify(edit)
    : `${['done', 'running', 'open'].includes(edit.kind) ? 'state' : edit.kind} ${edit.order}`;

/** Each takes the place of an earlier edit of the same thing. If one cannot hold, all are refused. */
export const addEdits = (...edits: PlannerEdit[]) =>
  whileReading(async () => {
    const { source, loaded } = work.value;
    const names = new Set(loaded.problem?.jobNames.map(keyOf));
    for (const edit of edits)
      if (edit.kind === 'add' && names.has(keyOf(edit.order)))
        throw new Error(`Refused: there is an order ${edit.order} already.`);
    const kept = (source.plannerEdits ?? []).filter((other) => !edits.map(subjectOf).includes(subjectOf(other)));
    const { next, notes } = await workFrom({ ...source, plannerEdits: [...kept, ...edits] }, keptPlan(work.value));
    const reason = edits.map((_, at) => next.loaded.lapsed?.[kept.length + at]).find(Boolean) ?? whyUnread(next.loaded);
    if (reason) throw new Error(`Refused: ${reason}.`);
    commit(next, [...edits.map((edit) => `${describeEdit(edit)}.`), ...notes]);
  });

export const takeBack = (edit: PlannerEdit) =>
  changeSource(({ plannerEdits = [] }) => ({ plannerEdits: plannerEdits.filter((other) => other !== edit) }));

/** What is marked as running or not begun is in the plan by now, and a stop that is over says nothing more. */
function lasting(edits: readonly PlannerEdit[], { problem }: Board): PlannerEdit[] {
  return edits.flatMap((edit): PlannerEdit | [] => {
    if (edit.kind === 'done') return { kind: 'done', order: edit.order };
    const isOver = edit.kind === 'down' && timeFromZero(problem, edit.to) <= 0;
    return edit.kind === 'running' || edit.kind === 'open' || isOver ? [] : edit;
  });
}

/** Moves the start on to `now`, with the new export if there is one. */
export const goToNextDay = (now: string, isReportedOnly: boolean, files: File[]) =>
  whileReading(async () => {
    const { source, board } = work.value;
    if (!board) return;
    const { problem, plan } = board;
    const time = timeFromZero(problem, now, 'the new start');
    if (time < 0) throw new Error('Refused: the new start lies before the present one. Undo goes back.');
    const machines = plan.machines.map((own, machine) => ({
      ...own,
      currentFamily: problem.currentFamilies?.[machine],
    }));
    const followed = {
      plan: { machines, done: plan.done },
      now,
      isReportedOnly,
      start: source.followed?.start ?? problem.start,
    };
    const notes: string[] = [];
    const base = { ...source, followed, plannerEdits: lasting(source.plannerEdits ?? [], board) };
    const withExport = files.length > 0 ? await withNewFiles(base, await call('sort', files), notes) : base;
    const isPassed = board.freeze !== undefined && board.frozenUntil <= time;
    const { next, notes: more } = withoutLapsed(
      await workFrom(withExport, { plan: { machines }, freeze: isPassed ? undefined : board.freeze }),
    );
    if (files.length === 0 && !next.loaded.problem) throw new Error(`Refused: ${whyUnread(next.loaded)}.`);
    commit(next, [
      ...notes,
      ...(next.board ? describePresent(next.board.plan) : []),
      ...more,
      ...(isPassed ? ['The freeze has passed, and is lifted.'] : []),
    ]);
    if (!next.loaded.problem) view.value = 'Data';
  });
