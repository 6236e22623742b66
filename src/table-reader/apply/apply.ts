/** Reads tables as a mapping says. Where it does not say enough, this stops and asks. */

import { combineSetups } from '../../plant/combine-setups.js';
import { looseKey, Names, nearestHint } from '../../plant/names.js';
import type { SetupTables } from '../../plant/plant.js';
import { compilePlant, noSetups, type Plant } from '../../plant/plant.js';
import { SetupBook } from '../../plant/setup-book.js';
import { cached } from '../../problem/collections.js';
import { InputError, listed, type Place, quote } from '../../problem/errors.js';
import type { Table } from '../cells/table.js';
import { TimeReader } from '../cells/times.js';
import { type Findings, NOT_USED } from '../mapping/findings.js';
import type { Mapping, Role } from '../mapping/mapping.js';
import { BoundTable } from './bind.js';
import { checkOutcome, warnOfStartJob } from './checks.js';
import { readDates } from './dates.js';
import { type JobSource, joinTo, readClasses, readDetails, readJobs } from './jobs.js';
import { MachineList } from './machines.js';
import { readWork } from './processing-times.js';
import { amountsOf, readProgress } from './progress.js';
import { readSetups, type SetupsContext } from './setups.js';

const MOST_NAMED = 20;

function placeOfAll(tables: readonly BoundTable[], otherwise: Place): Place {
  const places = tables.map(({ frame }) => frame.table.place);
  const { file } = places[0] ?? otherwise;
  if (places.length === 1) return places[0];
  return { file: places.every((place) => place.file === file) ? file : `${file} and the other setups` };
}

/** The setups by family or job, and then those by each attribute. Empty when there are none. */
function readAllSetups(
  plant: Plant,
  tables: readonly BoundTable[],
  sources: readonly JobSource[],
  defaultSetup: number | undefined,
  context: Omit<SetupsContext, 'bookOf'>,
): SetupTables[] {
  const { machines, findings } = context;
  const place = placeOfAll(tables, plant.place);
  const attributes = sources.flatMap(({ table }) => table.all('attribute').map(({ heading = '' }) => heading));
  let main: { by: string; book: SetupBook } | undefined;
  const others = new Map<string, SetupBook>();
  const bookOf = (by: string, at: () => Place, part = '') => {
    const other = (open: () => SetupBook) => cached(others, JSON.stringify([looseKey(by), part]), open);
    const attribute = attributes.find((heading) => looseKey(heading) === looseKey(by));
    if (attribute !== undefined) {
      const open = () =>
        new SetupBook(
          { ...plant, ...readClasses(sources, plant.jobs, findings, attribute), current: machines.current(attribute) },
          true,
          place,
          defaultSetup,
        );
      return other(open);
    }
    if (by !== 'job' && by !== 'family')
      throw new InputError(`the jobs have no attribute ${quote(by)}${nearestHint(by, attributes)}`, at());
    const byFamily = by === 'family' && plant.families.length > 0;
    if (part) return other(() => new SetupBook(plant, byFamily, place, defaultSetup));
    main ??= { by, book: new SetupBook(plant, byFamily, place, defaultSetup) };
    if (main.by !== by) throw new InputError(`these setups are by ${by}, and others by ${main.by}`, at());
    return main.book;
  };
  for (const table of tables) readSetups(table, { ...context, bookOf });
  if (tables.length === 0 && defaultSetup !== undefined) bookOf('family', () => place);
  findings.stopIfUnsettled();
  if (!main && others.size === 0) return [];
  return [main?.book.finish() ?? noSetups(plant), ...[...others.values()].map((book) => book.finish())];
}

export function applyToTables(
  name: string,
  tables: readonly Table[],
  mapping: Mapping,
  findings: Findings,
  defaultStart?: string,
) {
  const bound = mapping.tables.map((table) => new BoundTable(tables, table, mapping.tables, findings));
  const having = (role: Role) => bound.filter((table) => table.mapping.role === role);
  for (const table of bound.filter((other) => !other.mapping.matrix)) {
    for (const field of table.others)
      findings.warn(`the column ${quote(field.heading)} is not in the mapping, and is not used`, table.place(field));
  }
  const times = new TimeReader(findings.warnings, mapping.unit, mapping.decimal);
  const [jobsTable] = having('jobs');
  const machines = new MachineList(
    having('machines')[0],
    [jobsTable, ...having('products')],
    mapping.machines ?? [],
    findings,
  );
  const amountsIn = jobsTable.one('done', 'remaining') && amountsOf(jobsTable, times);
  const { jobs, source, leftOut } = readJobs(jobsTable, findings, (record) => amountsIn?.(record).left === 0);
  const sources = [source, ...having('products').map((table) => joinTo(table, source, jobs, findings))];
  const { families = new Names('family'), familyOf = [] } = readClasses(sources, jobs, findings) ?? {};
  const context = { jobs, machines, times, findings };
  const { processing, ownSetups } = readWork(sources, context);
  const plant: Plant = {
    ...{ name, place: jobsTable.frame.table.place, jobs, machines: machines.names, families, familyOf, processing },
    ...readDates(source, having, mapping, context, defaultStart),
    progress: readProgress(source, processing, context),
    leftOut,
    current: machines.current(),
    warnings: findings.warnings,
  };
  const defaultSetup =
    mapping.defaultSetup === undefined ? undefined : times.option('the default setup', mapping.defaultSetup);
  if (jobs.length === 0 || (families.length === 0 && familyOf.length > 0)) findings.stopIfUnsettled();
  const parts = readAllSetups(plant, having('setups'), sources, defaultSetup, context);
  times.finish();
  checkOutcome(plant, machines, findings);
  warnOfStartJob(plant, having('setups'), findings);
  const listedBy = machines.table?.all('can-make', 'cannot-make').map(({ attribute }) => attribute) ?? [];
  const unused = bound.flatMap((table) =>
    table.all('note').flatMap(({ heading }) => (heading && !listedBy.includes(heading) ? quote(heading) : [])),
  );
  if (unused.length > 0) findings.notes.push(`${NOT_USED} ${listed([...new Set(unused)], MOST_NAMED)}.`);

  const hasSetups = parts.length > 0 || ownSetups !== undefined;
  const setups = hasSetups
    ? combineSetups(plant, parts.length > 0 ? parts : [noSetups(plant)], mapping.combine ?? 'sum', ownSetups)
    : undefined;
  const problem = compilePlant({ ...plant, details: readDetails(source) }, setups, times.unit);
  return { problem, used: new Set(bound.map(({ frame }) => frame.table)) };
}
