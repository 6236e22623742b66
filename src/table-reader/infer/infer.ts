/** Works out how to read some tables. This is the only step that guesses, and it says why for each decision. */

import { looseKey, Names } from '../../plant/names.js';
import { InputError } from '../../problem/errors.js';
import { baseName } from '../../text/decoding.js';
import { splitNames } from '../apply/machines.js';
import { type Table, textOf } from '../cells/table.js';
import { splitUnit } from '../cells/units.js';
import { type Corrections, corrected, GIVEN } from '../mapping/corrections.js';
import type { Findings } from '../mapping/findings.js';
import { isCalendar, MAPPING_LABEL, type Mapping, type Role, type TableMapping } from '../mapping/mapping.js';
import { blocksOf, keysOf } from './blocks.js';
import { inferCalendar } from './calendars.js';
import { inferClock } from './dates.js';
import { Inquiry, TableDraft } from './draft.js';
import { assignKeys, keyOfSetups } from './families.js';
import { machinesWithout, nameJobs, settleQuantity } from './jobs.js';
import { finishMachines, hasRates, nameMachines } from './machines.js';
import { orient } from './orientation.js';
import { chooseProducts } from './products.js';
import { inferRunningOn } from './progress.js';
import { assignRoles, type Roles } from './roles.js';
import { inferSkippedRows, inferZero } from './rows.js';
import { assignOwner, keepSetups } from './setup-machines.js';
import { draftSetups, finishSetups, type SetupsDraft } from './setups.js';
import { hasClearTimes, inferTimes } from './times.js';
import { inferUnit } from './units.js';

/** The tables' mappings in the making. */
interface Drafts {
  /** The jobs, and then their products. */
  sources: TableDraft[];
  /** The one of those that has the times. */
  work: TableDraft;
  machines?: TableDraft;
  /** The names in that table. */
  listed?: string[];
  setups: SetupsDraft[];
}

function namesOf(names: readonly string[]): Names {
  const known = new Names('machine');
  for (const name of names) if (looseKey(name)) known.findOrAdd(name, {});
  return known;
}

/** The machines and setups are looked at first, since their names tell what the columns of the jobs are. */
function draftJobs(roles: Roles, inquiry: Inquiry): Drafts {
  inquiry.jobFields = roles.jobs.block.fields;
  const machines = roles.machines && new TableDraft('machines', roles.machines.block, inquiry, roles.machines.why);
  const listed = machines && nameMachines(machines);
  const setupsDrafts = roles.setups.flatMap(({ block, why, stated }) => {
    if (block.records.length > 0) return draftSetups(new TableDraft('setups', block, inquiry, why), stated);
    inquiry.findings.warn('the table has no setups in it', block.table.place);
    return [];
  });
  const bySetups = setupsDrafts.flatMap((setupsDraft) => [
    ...setupsDraft.machines,
    ...setupsDraft.owners.slice(0, setupsDraft.stated ? 1 : 0),
  ]);
  const known = { listed: listed && namesOf(listed), named: namesOf([...(listed ?? []), ...bySetups]) };

  inquiry.setupNames = new Set(setupsDrafts.flatMap(({ names }) => [...names]));
  const clues = { machines: keysOf(known.named.list), setupNames: inquiry.setupNames };
  const jobs = new TableDraft('jobs', orient(roles.jobs.block, clues, inquiry), inquiry, roles.jobs.why);
  nameJobs(jobs, known.named);
  const context = { known, hasQuantity: jobs.has('quantity'), hasSetupTables: false };
  const products = chooseProducts(jobs, roles.others, setupsDrafts, context);
  const sources = [jobs, ...products.drafts];

  for (const setupsDraft of setupsDrafts) setupsDraft.key = keyOfSetups(setupsDraft, sources);
  const labels = sources.flatMap(({ block }) => block.fields.map(({ heading }) => splitUnit(heading).label));
  const setups = keepSetups(setupsDrafts, namesOf([...known.named.list, ...labels]), inquiry);
  assignKeys(setups, sources);

  const work = products.timed ?? jobs;
  const byMachineRates = work === jobs && jobs.has('quantity') && hasRates(machines) && !hasClearTimes(jobs, context);
  for (const draft of sources) {
    inferTimes(draft, {
      ...context,
      hasSetupTables: setups.length > 0,
      timesElsewhere: draft !== work || byMachineRates,
    });
    inferSkippedRows(draft);
  }
  inferZero(work, machines);
  return { sources, work, machines, listed, setups };
}

/** Now that the machines are known, the rest of their table and of the setups can be told. Gives any that no table names. */
function draftMachines({ sources, work, machines, listed, setups }: Drafts): string[] | undefined {
  const owners = sources.flatMap(({ columns }) => columns.flatMap(({ machine }) => machine ?? []));
  const cells = sources.flatMap((draft) => draft.fieldsFor('machine').flatMap((field) => draft.block.cells(field)));
  const known = namesOf(listed ?? []);
  const mentioned = [...new Set(cells.map(textOf))].flatMap((text) => (known.has(text) ? text : splitNames(text)));
  const given = owners.length + mentioned.length > 0 || machines ? undefined : machinesWithout(sources[0], work);
  const all = namesOf(owners.length > 0 ? owners : (listed ?? given ?? mentioned));
  for (const setupsDraft of setups) {
    assignOwner(setupsDraft, all, setups);
    finishSetups(setupsDraft, all);
  }
  if (machines) {
    finishMachines(machines, sources, work, [...mentioned, ...setups.flatMap((table) => table.machines)]);
  }
  return given;
}

function inferCombining({ sources, setups }: Drafts, { options, findings }: Inquiry): Mapping['combine'] {
  const attributes = sources.flatMap((draft) => draft.fieldsFor('attribute')).length;
  const byFamily = setups.some(({ draft }) => ['family', 'job'].includes(draft.settings.by ?? ''));
  if (attributes + Number(byFamily) < 2) return undefined;
  const reason =
    'where several attributes change, their times are added up; if only the longest counts, add --combine longest';
  if (!options.combine) findings.warn(reason, setups[0].draft.place());
  return 'sum';
}

function warnOfTables(roles: Roles, drafts: readonly TableDraft[], { options, findings }: Inquiry): void {
  for (const { block } of [...roles.setups, ...roles.others]) {
    // Whole files and sheets that are not read are named when the mapping is applied.
    if (block.isFirst || drafts.some((draft) => draft.block.header === block.header)) continue;
    const reason = 'the table here is not read: it is not the jobs, machines or setups';
    findings.warn(reason, block.frame.place(block.fields[0]?.index));
  }
  for (const { block } of drafts.filter((draft) => draft.block.table.hidden && !options.hidden))
    findings.warn('this sheet is hidden, and is read; to leave it out, add --hidden skip', block.table.place);
}

export function inferFromTables(
  tables: readonly { table: Table; role?: Role }[],
  options: Corrections,
  findings: Findings,
): Mapping {
  const inquiry = new Inquiry(options, findings);
  const roles = assignRoles(tables, inquiry);
  const drafts = draftJobs(roles, inquiry);
  const { sources, work, machines, setups } = drafts;
  const given = draftMachines(drafts);
  const machineNames = namesOf([...(drafts.listed ?? []), ...work.columns.flatMap(({ machine }) => machine ?? [])]);
  inferRunningOn(sources[0], namesOf([...machineNames.list, ...(given ?? [])]));
  const calendars = roles.calendars
    .map(({ role, block, why }) => new TableDraft(role, block, inquiry, why))
    .filter((draft) => inferCalendar(draft, (cell) => machineNames.has(textOf(cell))));
  inquiry.refuseUnknownHeadings(roles.jobs.block.table.place.file);
  if (options.machineCount && !given)
    throw new InputError('--machine-count is for tables that name no machines, and these do', work.place());
  const all = [...sources, ...(machines ? [machines] : []), ...setups.map(({ draft }) => draft), ...calendars];
  settleQuantity(sources[0], all);
  const unit = inferUnit([work, ...all.filter((draft) => draft !== work)]);
  const combine = inferCombining(drafts, inquiry);
  const clock = inferClock(all, unit);
  warnOfTables(roles, all, inquiry);
  const mapping = {
    ...MAPPING_LABEL,
    unit,
    machines: given,
    combine,
    ...clock,
    tables: all.map((draft) => draft.toMapping()),
  };
  // Without what is undefined, as it would come back from a file.
  return JSON.parse(JSON.stringify(corrected(mapping, options)));
}

/** A mapping with the calendars that are given beside it, such as today's breakdowns. */
export function withCalendars(
  mapping: Mapping,
  tables: readonly { table: Table; role?: Role }[],
  findings: Findings,
): Mapping {
  const isMapped = (table: Table) => mapping.tables.some(({ file }) => file === baseName(table.place.file ?? ''));
  const drafts = tables
    .filter(({ table, role }) => isCalendar(role) && !isMapped(table))
    .map(({ table, role }) => new TableDraft(role as Role, blocksOf(table)[0], new Inquiry({}, findings), GIVEN));
  const names = namesOf([
    ...(mapping.machines ?? []),
    ...mapping.tables.flatMap(({ columns }) => columns.flatMap(({ machine }) => machine ?? [])),
  ]);
  const added = drafts
    .filter((draft) => inferCalendar(draft, (cell) => names.has(textOf(cell))))
    .map((draft) => draft.toMapping());
  const isReplaced = ({ role, file }: TableMapping) =>
    added.some((table) => table.role === role) &&
    !tables.some(({ table }) => file === baseName(table.place.file ?? ''));
  return { ...mapping, tables: [...mapping.tables.filter((table) => !table.file || !isReplaced(table)), ...added] };
}
