/** A planner's edit in words. */
import { showDate, withoutYear } from '../../problem/dates.js';
import type { PlannerEdit } from '../engine/source.js';

const showWhen = (text: string) => (/^\d{4}-/.test(text) ? withoutYear(showDate(text)) : text);

export function describeEdit(edit: PlannerEdit): string {
  switch (edit.kind) {
    case 'done':
      return `${edit.order} is done`;
    case 'running':
      return `${edit.order} is running on ${edit.machine}`;
    case 'open':
      return `${edit.order} has not begun`;
    case 'quantity':
      return `${edit.order} has the quantity ${edit.quantity}`;
    case 'due':
      return edit.due ? `${edit.order} is due ${showWhen(edit.due)}` : `${edit.order} has no due date`;
    case 'weight':
      return `${edit.order} has the priority ${edit.weight}`;
    case 'add':
      return `${edit.order} is added`;
    case 'down':
      return `${edit.machine} is down from ${showWhen(edit.from)} until ${showWhen(edit.to)}`;
  }
}
