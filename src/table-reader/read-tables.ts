/** The table reader's entry: bytes become cells, `infer` guesses a mapping, and `apply` follows it. */

import { InputError, locate } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { baseName, fileStem } from '../text/decoding.js';
import { applyToTables } from './apply/apply.js';
import { withRowOptions } from './apply/row-options.js';
import { firstRows, type Table } from './cells/table.js';
import { type FurtherOrders, withFurtherOrders } from './further-orders.js';
import { inferFromTables, withCalendars } from './infer/infer.js';
import { type InputFile, type OpenedFile, openFile } from './input-file.js';
import { type Corrections, corrected, flagsFor, refuseBesideMapping } from './mapping/corrections.js';
import { Findings, foldWarnings, OpenQuestions, type Question } from './mapping/findings.js';
import { checkMapping, type Mapping, parseMapping } from './mapping/mapping.js';

export const isMappingFile = ({ name }: Pick<InputFile, 'name'>) => baseName(name).toLowerCase() === 'mapping.json';

/** What the tables were taken for, and how far reading them got. */
export interface Reading {
  mapping: Mapping;
  /** While any is open, the mapping holds the likelier answer, and there is no problem. */
  questions: Question[];
  warnings: string[];
  problem?: Problem;
  /** Why there is no problem. */
  error?: InputError;
  /** The files that the mapping uses. */
  used: Set<string | undefined>;
}

function tablesOf(entry: OpenedFile, alone: boolean): { table: Table; role?: InputFile['role'] }[] {
  const { name, role } = entry.file;
  if (entry.kind !== 'tables')
    throw new InputError('this is not a table, so it cannot be read together with other files', { file: name });
  const filled = entry.tables.filter((table) => firstRows(table, 1).length > 0);
  if (filled.length === 0) throw new InputError('the file is empty', { file: name });
  // The one sheet of `setups.xlsx` goes by the file's name.
  const named = filled.length === 1 && !alone ? [{ ...filled[0], name: fileStem(name) }] : filled;
  return named.map((table) => ({ table, role }));
}

/** Opens the files, and finds a mapping among them. A file that only lies beside the others may be anything. */
export function openTables(files: readonly InputFile[], warnings: string[], encoding?: string, first?: OpenedFile) {
  const tableFiles = files.filter((file) => !isMappingFile(file));
  if (tableFiles.length === 0)
    throw new InputError('this is a mapping; give the tables, and this with --mapping', { file: files[0].name });
  const saved = files
    .filter(isMappingFile)
    .map((file) => openFile(file, warnings))
    .map((opened) => parseMapping('text' in opened ? opened.text : '', opened.file.name))
    .at(-1);
  const all = tableFiles.flatMap((file) => {
    try {
      const found = tablesOf(
        first?.file === file ? first : openFile(file, file.optional ? [] : warnings, encoding ?? saved?.encoding),
        file.role !== 'orders' && tableFiles.filter(({ role }) => role !== 'orders').length === 1,
      );
      if (file.optional) for (const { table } of found) firstRows(table, Infinity);
      return found;
    } catch (error) {
      if (!file.optional || !(error instanceof InputError)) throw error;
      warnings.push(locate(`not read: ${error.reason}`, { file: file.name }));
      return [];
    }
  });
  const tables = all.flatMap(({ table, role }) => (role === 'orders' ? [] : { table, role }));
  const further: FurtherOrders[] = all.filter(({ role }) => role === 'orders');
  if (tables.length === 0 && further.length > 0)
    throw new InputError('further orders need a table to add to', further[0].table.place);
  return { tables, saved, further };
}

/** An option that finds nothing to act on is more likely a mistake than a wish. */
function refuseIdleOptions({ tables }: Mapping, options: Corrections, file?: string): void {
  const has = (...meanings: string[]) => tables.some(({ columns }) => columns.some(({ is }) => meanings.includes(is)));
  const hasSetups = has('setup', 'family-setup') || tables.some(({ role }) => role === 'setups');
  const needs = [
    ['priority', has('priority'), 'a column of priorities beside due dates; name one with --column HEADING=priority'],
    ['setupUnit', hasSetups, 'setups'],
    ['combine', hasSetups, 'setups'],
    ['rateUnit', has('rate'), 'a column of rates'],
    ['timesAre', has('time', 'rate'), 'a column of times'],
  ] as const;
  const [name, , what] = needs.find(([option, isMet]) => options[option] !== undefined && !isMet) ?? [];
  if (name) throw new InputError(`${flagsFor({ [name]: options[name] })} would do nothing: it needs ${what}`, { file });
}

/**
 * Infers a mapping unless there is one, and applies it. Faults in the cells come back in the reading.
 * @param isLenient Passes over options that match nothing, as for those that were stored with other files.
 */
export function readTables(
  name: string,
  { tables: own, saved, further }: ReturnType<typeof openTables>,
  options: Corrections & { mapping?: Mapping },
  warnings: string[],
  isLenient = false,
): Reading {
  const findings = new Findings(warnings);
  const given = options.mapping ? checkMapping(options.mapping) : saved;
  if (given) refuseBesideMapping(options);
  const mappingOf = (from: typeof own, found: Findings) =>
    given ? corrected(withCalendars(given, from, found), options) : inferFromTables(from, options, found);
  // The further orders have a say in what the columns mean, so a first reading only finds the jobs table.
  const merged =
    further.length > 0 &&
    withFurtherOrders(
      own.map(({ table }) => table),
      mappingOf(own, new Findings([])),
      further,
      { findings, keepRows: options.keepRows },
    );
  const tables = merged ? own.map(({ role }, at) => ({ role, table: merged[at] })) : own;
  let mapping = mappingOf(tables, findings);
  const { questions, notes } = findings;
  const used = new Set<string | undefined>();
  try {
    // Faults that follow from a wrong guess would only hide the question.
    if (questions.length > 0) throw new OpenQuestions(questions);
    const cells = tables.map(({ table }) => table);
    if (!isLenient) refuseIdleOptions(mapping, options, cells[0].place.file);
    mapping = withRowOptions(cells, mapping, options, isLenient);
    const applied = applyToTables(name, cells, mapping, findings, options.defaultStart);
    for (const { place } of applied.used) used.add(place.file);
    for (const { table, role } of tables.filter((other) => !applied.used.has(other.table))) {
      if (role && (given || role === 'products') && !used.has(table.place.file))
        throw new InputError(
          `this is given as ${role}, and ${given ? 'the mapping has no such table; add it there' : 'no column of the jobs has its names'}`,
          table.place,
        );
      const reason = `not read: ${table.hidden ? 'it is hidden, and ' : ''}it is not the jobs, machines or setups table`;
      warnings.push(locate(reason, table.place));
    }
    // Rounding is found last, when the times become ticks.
    const folded = foldWarnings([...warnings, ...applied.problem.warnings]);
    const problem = { ...applied.problem, warnings: folded, ...(notes.length > 0 && { notes }) };
    return { mapping, questions, warnings: folded, problem, used };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const open = questions.length > 0 ? { questions: questions.map(({ message }) => message) } : {};
    return { mapping: { ...mapping, ...open }, questions, warnings: foldWarnings(warnings), error, used };
  }
}
