/** What a cell may say in place of a time, such as x, yes or a dash. */
import { type Cell, isBlank, textOf } from './table.js';

const MARKS = {
  x: /^(x|×)$/i,
  dash: /^[-–—]+$/,
  na: /^(n\/?a|n\.a\.?)$/i,
  yes: /^(1([.,]0+)?|y|yes|true|ok|j|ja|wahr|oui|vrai|s[iíì]|sim|evet|✓|✔|√|是|可)$/i,
  no: /^(0([.,]0+)?|n|no|false|nein|falsch|non|faux|n[ãa]o|hay[ıi]r|✗|✘|否|不可|cannot|not (possible|allowed)|barred|forbidden|verboten|interdit|prohibido|禁止|inf|∞)$/i,
};

export type Mark = keyof typeof MARKS | 'empty';

/** What a cell says in place of a time. 1 and 0 count as yes and no. */
export function markOf(cell: Cell): Mark | undefined {
  if (isBlank(cell)) return 'empty';
  const text = textOf(cell);
  return text.length > 20
    ? undefined
    : (Object.keys(MARKS) as Mark[]).find((mark) => MARKS[mark as keyof typeof MARKS].test(text));
}

/** A quick test for nearly every cell of a table of times. */
export function startsAsNumber(cell: Cell): boolean {
  if (typeof cell !== 'string') return typeof cell === 'number';
  const code = cell.charCodeAt(0);
  return code >= 48 && code <= 57;
}

/** In a column of times: the job cannot run there. */
export function barsMachine(cell: Cell): boolean {
  if (startsAsNumber(cell)) return false;
  const mark = markOf(cell);
  return mark !== undefined && mark !== 'yes' && !startsAsNumber(textOf(cell));
}
