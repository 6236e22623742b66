/** Tells whether the jobs run down or across. */

import { keyOf } from '../../plant/names.js';
import { InputError, quote } from '../../problem/errors.js';
import type { Field } from '../cells/frame.js';
import { textOf } from '../cells/table.js';
import { looksLikeTime } from '../cells/times.js';
import { splitUnit } from '../cells/units.js';
import { isBystander, means, namesTime, rowsOfCorner, stemOf } from '../cells/vocabulary.js';
import type { Block } from './blocks.js';
import type { Inquiry } from './draft.js';

/** Names from the other tables, which tell which way the jobs run. */
export interface Clues {
  machines: ReadonlySet<string>;
  setupNames: ReadonlySet<string>;
}

/** More machines than this, and several to each job, are more likely the jobs. */
const MANY_MACHINES = 50;

const isNumber = (name: string) => /^\d+$/.test(name);
const asJob = (name: string) => /^(j|job|order|wo)[\s_-]*\d+$/i.test(name);
const asMachine = (name: string) =>
  Boolean(stemOf(name)) && means(stemOf(name) ?? '', 'machineWord') && !isBystander(name);
const hasUnit = (name: string) => /[)\]）]$|_/.test(name) && splitUnit(name).unit !== undefined;
const share = (names: string[], test: (name: string) => boolean) =>
  names.filter(test).length / Math.max(1, names.length);

function edgesOf(block: Block) {
  const [corner, ...fields] = block.fields;
  return {
    top: fields.map(({ heading }) => heading),
    side: block.cells(corner, block.records.slice(0, 200)).map(textOf),
  };
}

/** Each is positive for across and negative for down. The first that leans decides. */
function signsOf(block: Block, { machines, setupNames }: Clues): number[] {
  const [corner, ...fields] = block.fields;
  const { top, side } = edgesOf(block);
  const lean = (test: (name: string) => boolean) => Number(side.some(test)) - Number(top.some(test));
  // Jobs and machines may both be numbered from 1, so a bare number shows nothing yet.
  const among = (keys: ReadonlySet<string>, numbers: boolean) => (name: string) =>
    [name, splitUnit(name).label].some((text) => keys.has(keyOf(text)) && isNumber(text) === numbers);
  const rows = rowsOfCorner(corner.heading);
  const sayRowsAreJobs = means(rows, 'job', 'label');
  const isWorded = (field: Field) => block.records.length > 3 && !block.holdsNumbers(field);
  return [
    top.some((name) => namesTime(name) || means(name, 'job', 'family', 'quantity', 'product')) ? -1 : 0,
    lean((name) => means(name, 'family') || namesTime(name)),
    lean(among(machines, false)),
    -lean(among(setupNames, false)),
    share(top, isBystander) > 1 / 3 || fields.filter(isWorded).length > fields.length / 3 ? -1 : 0,
    share(side, hasUnit) >= 1 / 3 && !top.some(hasUnit) ? 1 : 0,
    // `Job, 1, 2, 3` above `Machine 1` names the columns, and not the rows.
    sayRowsAreJobs &&
    top.every((name) => isNumber(name) || asJob(name)) &&
    side.some((name) => asMachine(name) && /^\p{L}{2}|^m ?\d\d?$/iu.test(name))
      ? 1
      : 0,
    top.some(asMachine) && !side.some(asMachine) && !means(rows, 'machine') ? -1 : 0,
    Number(means(rows, 'machine')) - Number(sayRowsAreJobs),
    lean(among(machines, true)),
    -lean(among(setupNames, true)),
    share(side, asMachine) - share(top, asMachine) - share(side, asJob) + share(top, asJob),
  ];
}

/** The jobs table, turned if its jobs run across. */
export function orient(block: Block, clues: Clues, { options, findings }: Inquiry): Block {
  const [corner, ...others] = block.fields;
  const rows = rowsOfCorner(corner?.heading ?? '');
  const labelled = !rows || namesTime(rows) || means(rows, 'job', 'label', 'machine', 'product');
  const isData =
    others.some(({ heading }) => looksLikeTime(heading)) &&
    block.having('job', 'family', 'time').length === 0 &&
    !options.columns;
  if (others.length === 0 || (!labelled && isData && !options.jobsRun))
    throw new InputError('expected a header with Job and a column for each machine', block.frame.place());
  if (options.jobsRun) return options.jobsRun === 'across' ? block.turned() : block;
  const sign = signsOf(block, clues).find((value) => value !== 0);
  const across = (sign ?? -1) > 0;
  const [jobs, machines] = across ? [others.length, block.records.length] : [block.records.length, others.length];
  const place = block.frame.place(corner.index);
  if ((across || sign === undefined) && machines > MANY_MACHINES && machines > 3 * jobs && clues.machines.size === 0) {
    const answer = (jobsRun: 'down' | 'across') =>
      [`each ${jobsRun === 'down' ? 'row' : 'column'} is a job`, { jobsRun }] as const;
    const about = `read this way there would be ${jobs} jobs on ${machines} machines`;
    findings.ask(about, place, answer(across ? 'down' : 'across'), answer(across ? 'across' : 'down'));
  } else if (sign === undefined) {
    findings.warn(
      'each row is read as a job; write Job in this cell to confirm that, or Machine if the rows are machines',
      place,
    );
  } else if (!across && clues.machines.size === 0) {
    const { top, side } = edgesOf(block);
    const suspect = top.some(asMachine) ? undefined : side.find((name) => asMachine(name) && /^\p{L}{2}/u.test(name));
    if (suspect)
      findings.warn(`${quote(suspect)} is read as a job; if the rows are machines, add --jobs-run across`, place);
  }
  return across ? block.turned() : block;
}
