import { quote } from '../../problem/errors.js';
import { looseKey, type Names } from '../plant/names.js';
import { GIVEN } from './draft.js';
import { labelOf } from './roles.js';
import type { Sketch } from './setups.js';

const LONGEST_SHEET_NAME = 31;

/** The machine that a table such as `setups Press A` is for. File and sheet names cannot hold every character. */
function ownerOf({ draft, owners }: Sketch, machines: Names): string | undefined {
  const { table } = draft.block;
  const letters = (text: string) => looseKey(text).replace(/[^\p{L}\p{N}]/gu, '');
  const cutOff = table.name.length === LONGEST_SHEET_NAME && table.place.sheet !== undefined;
  for (const owner of owners) {
    if (machines.has(owner)) return machines.list[machines.find(owner)];
    const alike = machines.list.filter((name) =>
      cutOff ? letters(name).startsWith(letters(owner)) : letters(name) === letters(owner),
    );
    if (alike.length === 1) return alike[0];
  }
  return undefined;
}

/** Of tables that only look like setups, keeps those whose names the jobs have, unless another is the setups by name. */
export function keepSetups(sketches: readonly Sketch[], machines: Names): Sketch[] {
  const slotOf = (sketch: Sketch) => `${sketch.key?.field.heading} ${ownerOf(sketch, machines)}`;
  const taken = new Map(sketches.filter(({ stated }) => stated).map((sketch) => [slotOf(sketch), sketch]));
  return sketches.filter((sketch) => {
    const { stated, key, draft } = sketch;
    if (stated) return true;
    const rival = taken.get(slotOf(sketch));
    if (rival && !rival.stated) {
      const answer = (other: Sketch) =>
        [quote(labelOf(other.draft.block)), { tables: { [labelOf(other.draft.block)]: 'setups' } }] as const;
      draft.inquiry.findings.ask('two tables read as the setups', draft.place(), answer(rival), answer(sketch));
    }
    if (rival || !(key || draft.has('attribute'))) return false;
    taken.set(slotOf(sketch), sketch);
    return true;
  });
}

export function assignOwner(sketch: Sketch, machines: Names, alone: boolean): void {
  const { draft, owners } = sketch;
  const owner = ownerOf(sketch, machines);
  const isAttribute = draft.has('attribute') || !['family', 'job'].includes(draft.settings.by ?? 'family');
  if (owner !== undefined) draft.settings.machine = owner;
  if (owner !== undefined || owners.length === 0 || !sketch.stated || isAttribute) return;
  if (!alone && !draft.has('machine')) machines.require(owners[0], draft.block.table.place);
  if (alone && draft.why !== GIVEN && !looseKey(draft.block.name).startsWith(looseKey(owners[0]))) {
    draft.inquiry.findings.warn(
      'its name gives no known machine, so it is read as the setups of all',
      draft.block.table.place,
    );
  }
}
