/** Tells which machine a setups table is for. */

import { looseKey, type Names, nearestHint } from '../../plant/names.js';
import { InputError, quote } from '../../problem/errors.js';
import { GIVEN } from '../mapping/corrections.js';
import type { Offer } from '../mapping/findings.js';
import { labelOf } from './blocks.js';
import type { Inquiry } from './draft.js';
import type { SetupsDraft } from './setups.js';

const LONGEST_SHEET_NAME = 31;
const MOST_OFFERED = 8;

/** The machine that a table such as `setups Press A` is for. File and sheet names cannot hold every character. */
function ownerOf({ draft, owners }: SetupsDraft, machines: Names): string | undefined {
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

const givenOwner = ({ draft }: SetupsDraft) =>
  Object.entries(draft.inquiry.options.setupsFor ?? {}).find(
    ([name]) => looseKey(name) === looseKey(labelOf(draft.block)),
  )?.[1];

/** Of tables that only look like setups, keeps those whose names the jobs have, unless another is the setups by name. */
export function keepSetups(setupsDrafts: readonly SetupsDraft[], machines: Names, { options }: Inquiry): SetupsDraft[] {
  const labels = setupsDrafts.map(({ draft }) => labelOf(draft.block));
  const unknown = Object.keys(options.setupsFor ?? {}).find(
    (name) => !labels.some((label) => looseKey(label) === looseKey(name)),
  );
  if (unknown !== undefined)
    throw new InputError(`there is no table of setups ${quote(unknown)}${nearestHint(unknown, labels)}`);
  const slotOf = (setupsDraft: SetupsDraft) => `${setupsDraft.key?.field.heading} ${ownerOf(setupsDraft, machines)}`;
  const taken = new Set(setupsDrafts.filter(({ stated }) => stated).map(slotOf));
  return setupsDrafts.filter(
    (own) => own.stated || givenOwner(own) || (!taken.has(slotOf(own)) && (own.key || own.draft.has('attribute'))),
  );
}

/** Where several tables have the same names and no machine, they are for one each, or add up, or only one counts. */
export function assignOwner(setupsDraft: SetupsDraft, machines: Names, all: readonly SetupsDraft[]): void {
  const { draft, owners, stated, key } = setupsDraft;
  const { inquiry, block, settings } = draft;
  const isOpen = (other: SetupsDraft) =>
    !givenOwner(other) &&
    !ownerOf(other, machines) &&
    !other.draft.has('attribute') &&
    !(other.stated && other.draft.has('machine'));
  const owner = givenOwner(setupsDraft) ?? ownerOf(setupsDraft, machines);
  if (owner !== undefined && owner !== '*') settings.machine = owner;
  if (!isOpen(setupsDraft)) return;
  const rivals = all.filter((other) => isOpen(other) && other.key?.field === key?.field);
  const isAttribute = !['family', 'job'].includes(settings.by ?? 'family');
  const isOwned = stated && owners.length > 0 && !isAttribute;
  if (rivals.length > 1 && inquiry.options.combine) settings.part = labelOf(block);
  else if ((all.length > 1 && isOwned) || (rivals.length > 1 && !stated)) {
    const label = labelOf(block);
    const digits = (text: string) => text.replace(/\D/g, '');
    const likeliest = machines.list.toSorted(
      (a, b) => Number(digits(b) === digits(label)) - Number(digits(a) === digits(label)),
    );
    const forOne = (name: string): Offer => [
      name === '*' ? 'for all' : `it is for ${quote(name)}`,
      { setupsFor: { [label]: name } },
    ];
    inquiry.findings.ask(
      isOwned
        ? `unknown machine ${quote(owners[0])}${nearestHint(owners[0], machines.list)}`
        : `${quote(label)} and other tables read as the setups, and name no machine`,
      block.table.place,
      ...[...likeliest.slice(0, MOST_OFFERED), '*'].map(forOne),
      ...(rivals.length > 1 ? [['their times add up', { combine: 'sum' }] as const] : []),
      ['it is not read', { tables: { [label]: 'ignore' } }],
    );
  } else if (isOwned && draft.why !== GIVEN && !looseKey(block.name).startsWith(looseKey(owners[0]))) {
    inquiry.findings.warn('its name gives no known machine, so it is read as the setups of all', block.table.place);
  }
}
