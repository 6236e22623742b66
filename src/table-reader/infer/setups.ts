/** Tells the shape and the columns of a setups table. */

import type { Names } from '../../plant/names.js';
import { keyOf } from '../../plant/names.js';
import { InputError, quote } from '../../problem/errors.js';
import type { Field } from '../cells/frame.js';
import { barsMachine } from '../cells/marks.js';
import { isBlank, textOf } from '../cells/table.js';
import { looksLikeTime } from '../cells/times.js';
import { splitUnit } from '../cells/units.js';
import { isBystander, means, namesTime, rowsOfCorner, splitKind, type Word } from '../cells/vocabulary.js';
import { GIVEN } from '../mapping/corrections.js';
import { keysOf } from './blocks.js';
import { settleTheRest } from './doubts.js';
import type { Key } from './draft.js';
import { type TableDraft, valuesOf } from './draft.js';
import { SETUPS_NAME } from './roles.js';

const trimSeparators = (text: string) => text.replace(/^[\s_.:-]+|[\s_.:-]+$/g, '').replace(/^\((.*)\)$/, '$1');

/** What a setups table shows before the jobs are known. */
export interface SetupsDraft {
  draft: TableDraft;
  /** The jobs, families or values that it names. */
  names: Set<string>;
  machines: string[];
  /** What its name says beside "setups": perhaps a machine or an attribute. */
  owners: string[];
  /** It is the setups by its name or the user's word, and not by its looks alone. */
  stated: boolean;
  /** The column of the jobs that has its names, once that is known. */
  key?: Key;
}

function sketchList(draft: TableDraft): string[] | undefined {
  const { block } = draft;
  const opening = block.fields.slice(0, 8).filter(({ heading }) => !/[\\/]/.test(splitUnit(heading).label));
  const saying = (...words: Word[]) => opening.filter(({ heading }) => means(heading, ...words));
  const tos = [...saying('to'), ...saying('shortTo').filter((field) => !block.holdsNumbers(field))];
  const chosen = [...draft.choices.values()];
  const isList = (saying('from').length > 0 || chosen.includes('from')) && (tos.length > 0 || chosen.includes('to'));
  // `From, To` without those words: two columns of the same names, and then the times.
  const [first, second] = block.fields.filter((field) => !means(field.heading, 'machine', 'machineGroup'));
  const sameNames = (a: Field, b: Field) =>
    !block.holdsNumbers(b) && [...block.keysIn(b)].filter((key) => block.keysIn(a).has(key)).length > 1;
  const unworded = !isList && second && sameNames(first, second);
  // One time for any change: of an attribute, on a machine, or into the family that the row names.
  const isFlat = !isList && !unworded && block.fields.length <= 4;
  const byAttribute = isFlat && (saying('attribute').length > 0 || chosen.includes('attribute'));
  const timed = block.fields
    .slice(1)
    .filter(({ heading }) => heading.length > 2 && (namesTime(heading) || means(heading, 'setup')));
  const byEntry =
    isFlat && !byAttribute && timed.length === 1 && !/[\\/]/.test(splitUnit(block.fields[0].heading).label);
  if (!isList && !unworded && !byAttribute && !byEntry) return undefined;
  draft.take('attribute', saying('attribute'), 'its heading');
  draft.take('machine', block.having('machine', 'machineGroup'), 'its heading');
  if (byAttribute) return [];
  if (byEntry) {
    const into = draft.take('to', first === timed[0] ? [] : [first], 'there is no column for what ran before');
    draft.warn(
      timed[0],
      `is read as the time of any change${into ? ` to the ${quote(into.heading)} of its row` : ' of family'}, and not of a first job`,
    );
    return into ? [...block.keysIn(into)] : [];
  }
  if (unworded) draft.warn(first, `is read as what ran before, and ${quote(second.heading)} as what runs next`);
  const why = unworded ? 'two columns have the same names' : 'its heading';
  const ends = [
    draft.take('from', unworded ? [first] : saying('from'), why),
    draft.take('to', unworded ? [second] : tos, why),
  ];
  return ends.flatMap((field) => (field ? [...block.keysIn(field)] : []));
}

function sketchMatrix(draft: TableDraft): string[] {
  const { block } = draft;
  const [first] = block.fields;
  const stacked = means(first?.heading ?? '', 'machine', 'machineGroup') && block.fields.length > 2;
  draft.take('machine', stacked ? [first] : [], 'its heading');
  // `From` written down the side takes a column of its own, left of the names.
  const labels = first && !first.heading ? block.cells(first).map(textOf).filter(Boolean) : [];
  const label = labels.length > 0 && labels.every((text) => means(text, 'from', 'to')) ? labels[0] : undefined;
  if (label) draft.assign(first, 'note', 'it only says which way the matrix runs');
  const chosen = [...draft.choices].find(([, choice]) => choice === 'from' || choice === 'to');
  const side = chosen?.[0] ?? (label ? block.frame.fields[first.index + 1] : draft.free[0]);
  const top = draft.free.filter((field) => field !== side);
  if (!side || top.length === 0 || block.records.length === 0)
    throw new InputError('expected a matrix of setups, or the columns From, To and Time', draft.place());
  const [rows, above] = [label ?? rowsOfCorner(side.heading), top[0].under ?? ''];
  const turned = chosen ? chosen[1] === 'to' : means(rows, 'to') || (means(above, 'from') && !means(rows, 'from'));
  const worded = means(rows, 'from', 'to') || means(above, 'from', 'to');
  const why = chosen
    ? GIVEN
    : worded
      ? 'its headings say which way it runs'
      : 'the rows of a matrix are what ran before';
  if (!block.fields.includes(side)) block.fields.splice(1, 0, side);
  draft.assign(side, turned ? 'to' : 'from', why);
  const stated = [side.heading, above].map(splitUnit).find(({ unit }) => unit);
  const unit = stated?.unit ?? draft.unit;
  draft.settings.matrix = { top: turned ? 'from' : 'to', unit, clock: stated?.clock };
  return [...block.keysIn(side), ...keysOf(top.map(({ heading }) => heading))];
}

/** A square of numbers whose first row is not its first column holds no names. */
function sketchBareMatrix({ block, settings, unit }: TableDraft): string[] | undefined {
  const top = block.frame.fields.map(({ heading }) => heading);
  const side = [top[0], ...block.cells(block.fields[0]).map(textOf)];
  const isNamed = top.slice(1).join() === side.slice(1).join() && new Set(top.slice(1)).size === top.length - 1;
  if (
    block.header.header > 1 ||
    top.length !== side.length ||
    !top.every((text) => text && (looksLikeTime(text) || barsMachine(text))) ||
    isNamed
  )
    return undefined;
  Object.assign(settings, { header: 0, matrix: { top: 'to', names: 'jobs', unit } });
  return [];
}

export function draftSetups(draft: TableDraft, stated: boolean): SetupsDraft {
  const { block } = draft;
  const names = new Set(sketchBareMatrix(draft) ?? sketchList(draft) ?? sketchMatrix(draft));
  const machines = draft.fieldsFor('machine').flatMap((field) => [...new Set(block.cells(field).map(textOf))]);
  // Matrices one below the other go by their titles.
  const texts = [block.layout.before !== undefined && block.isFirst ? block.titles.at(-1) : undefined, block.name];
  const owners = texts.flatMap((text) => {
    if (!text) return [];
    const name = splitUnit(text.normalize()).label;
    const [, before = name, after = ''] = SETUPS_NAME.exec(name) ?? [];
    return [after, before].map(trimSeparators).filter(Boolean);
  });
  return { draft, names, machines: machines.filter(Boolean), owners, stated };
}

function inferListTimes(draft: TableDraft, machines: Names): void {
  const { block } = draft;
  const machineOf = ({ heading }: Field) => {
    const { label } = splitUnit(heading);
    return [label, splitKind(label)?.owner].find((name) => name && machines.has(name));
  };
  draft.take('unit', block.having('unit'), 'its heading');
  const perMachine = draft.has('machine') ? [] : draft.free.filter(machineOf);
  for (const field of perMachine)
    draft.assign(field, 'time', 'it names a machine', { machine: machineOf(field), ...draft.measureOf(field) });
  if (perMachine.length > 0) return;
  const numbers = draft.free.filter((field) => !means(field.heading, 'cost'));
  const timed = [
    numbers.filter(({ heading }) => means(heading, 'setup')),
    numbers.filter(({ heading }) => namesTime(heading)),
    numbers.filter(({ heading }) => splitUnit(heading).unit || splitKind(heading)),
    numbers.length === 1 ? numbers : [],
  ].map((fields) => (fields.length > 1 ? fields.filter((field) => block.holdsNumbers(field)) : fields));
  // A plain `Time` goes before a `Setup` that holds words.
  const fields = timed.find((fields) => fields.some((other) => block.holdsNumbers(other))) ?? timed.flat().slice(0, 1);
  const taken = draft.take('time', fields.slice(0, 1), 'its heading', draft.measureOf);
  if (!taken)
    throw new InputError(
      'the setups need a column headed Time; or say which it is with --column "setups.HEADING=time"',
      draft.place(),
    );
  if (!draft.choices.has(taken)) draft.askWhich(fields, 'time', 'changeover time');
}

export function finishSetups({ draft, key }: SetupsDraft, machines: Names): void {
  const { block, settings } = draft;
  if (settings.matrix?.names) {
    settings.by = 'job';
    return;
  }
  if (!settings.matrix) {
    inferListTimes(draft, machines);
    settleTheRest(draft);
    return;
  }
  const [side] = draft.fieldsFor('from', 'to');
  const isName = ({ heading }: Field) =>
    (key && valuesOf(key).has(keyOf(heading))) || block.keysIn(side).has(keyOf(heading));
  for (const field of draft.free) {
    if (!isName(field) && (isBystander(field.heading) || means(field.heading, 'total')))
      draft.note(field, 'its heading');
  }
  for (const field of draft.choices.keys()) if (draft.choices.get(field) === 'note') draft.note(field, GIVEN);
  // Tables that `convert` wrote before it spelled this out.
  const isOwnShape = block.fields[0].heading === 'Machine' && splitUnit(side.heading).label === 'From \\ To';
  const crossed = (field: Field) =>
    block.records.some(
      ({ cells }) =>
        cells[field.index] === 'x' && !isBlank(cells[side.index]) && textOf(cells[side.index]) === field.heading,
    );
  if (isOwnShape && !draft.inquiry.options.diagonal && draft.free.length < 200 && draft.free.every(crossed)) {
    settings.diagonal = 'forbidden';
    draft.inquiry.findings.warn(
      'the diagonal is crossed out, so no job may follow one of its own family; if it may, add --diagonal zero',
      draft.place(),
    );
  }
}
