/** Reads the page's files, in the worker. */

import { RESULT_LABEL } from '../../formats/plans/plan-json.js';
import { HEADINGS } from '../../formats/plans/plan-sheet.js';
import { planTableAmong } from '../../formats/plans/plan-tables.js';
import { checkFileSizes } from '../../formats/read-problem.js';
import { generateProblem, InputError, type InputFile, type Mapping, parseProblem } from '../../index.js';
import { keyOf, looseKey } from '../../plant/names.js';
import { firstRows, type Table, textOf } from '../../table-reader/cells/table.js';
import { jobsTableOf, listedOrders } from '../../table-reader/further-orders.js';
import { plainFrame } from '../../table-reader/infer/header.js';
import { openFile } from '../../table-reader/input-file.js';
import { besideMapping, besideNoTables, checkCorrections } from '../../table-reader/mapping/corrections.js';
import { MAPPING_LABEL } from '../../table-reader/mapping/mapping.js';
import { isMappingFile, openTables, readTables } from '../../table-reader/read-tables.js';
import { fileExtension, fileStem } from '../../text/decoding.js';
import { withoutFlags } from './advice.js';
import { addedOrders, withPlannerEdits } from './planner-edits.js';
import { edited, headerOf, previewsOf } from './previews.js';
import type { Loaded, SortedFile, Source } from './source.js';

/** The label stands at the top of a JSON file that the product wrote. */
const hasLabel = (text: string, format: string) => new RegExp(`"format"\\s*:\\s*"${format}"`).test(text.slice(0, 1000));

function sorted(file: InputFile): SortedFile {
  const opened = openFile(file, []);
  if (opened.kind === 'tables') {
    const table = planTableAmong(opened.tables);
    const [first, second, ...rest] = (table && plainFrame(table))?.fields.map(({ heading }) => heading) ?? [];
    const isPlan =
      first === 'Machine' && second === 'Job' && rest.some((heading) => heading.startsWith(HEADINGS.setupStart));
    return { ...file, kind: isPlan ? 'plan' : 'tables', headers: opened.tables.map(headerOf) };
  }
  if (isMappingFile(file) || hasLabel(opened.text, MAPPING_LABEL.format))
    return { ...file, name: 'mapping.json', kind: 'mapping', headers: [] };
  const isPlan = fileExtension(file.name) === '.sol' || hasLabel(opened.text, RESULT_LABEL.format);
  return { ...file, kind: isPlan ? 'plan' : 'problem', headers: [] };
}

export async function sortFiles(files: readonly File[]): Promise<SortedFile[]> {
  checkFileSizes(files);
  return Promise.all(
    files.map(async (file) => sorted({ name: file.name, content: new Uint8Array(await file.arrayBuffer()) })),
  );
}

/** The texts under a heading in a file's one table. */
export function namesUnder(file: InputFile, heading: string): string[] {
  const frame = plainFrame(openTables([file], []).tables[0].table);
  const field = frame?.fields.find((own) => looseKey(own.heading) === looseKey(heading));
  return frame && field ? firstRows(frame, Infinity).map(({ cells }) => textOf(cells[field.index])) : [];
}

/** Fills `loaded` as far as it gets. */
function readSet(source: Source, loaded: Loaded): void {
  const { files, edits, mapping: remembered, isExample, plannerEdits = [], followed } = source;
  const corrections = { ...source.corrections, defaultStart: followed?.start };
  checkCorrections(corrections);
  checkFileSizes(files.map(({ name, content }) => ({ name, size: content.length })));
  const all = openTables(
    files.map((file) => (file.kind === 'more orders' ? { ...file, role: 'orders' } : file)),
    loaded.warnings,
    corrections.encoding ?? remembered?.encoding,
  );
  const isReplaced = (table: Table) =>
    files.some(({ name, replaced }) => name === table.place.file && replaced?.includes(headerOf(table)));
  const opened = {
    ...all,
    tables: all.tables.filter(({ table }) => !isReplaced(table)),
    further: [...all.further, ...addedOrders(plannerEdits)],
  };
  const tables = opened.tables.map(({ table }) => table);
  loaded.tables = previewsOf(tables);
  const given = opened.saved ?? remembered;
  loaded.isMapped = given !== undefined;
  const read = (mapping: Mapping | undefined, warnings: string[]) =>
    readTables('', opened, mapping ? { ...besideMapping(corrections), mapping } : corrections, [...warnings], true);
  let reading = read(given && edited(tables, given, edits, corrections), loaded.warnings);
  let { mapping } = reading;
  if (!given && edits.length > 0) {
    mapping = edited(tables, mapping, edits, corrections);
    if (reading.questions.length === 0) reading = read(mapping, reading.warnings);
  }
  if (reading.problem && plannerEdits.some(({ kind }) => kind === 'add')) {
    const names = new Set(listedOrders(jobsTableOf(tables, mapping)).map(keyOf));
    for (const [at, edit] of plannerEdits.entries())
      if (edit.kind === 'add' && names.has(keyOf(edit.order)))
        loaded.lapsed = { ...loaded.lapsed, [at]: 'the files have that order' };
  }
  const previews = previewsOf(tables, mapping);
  const name = isExample
    ? 'Example paint plant'
    : fileStem(previews.find(({ role }) => role === 'jobs')?.file ?? files[0].name);
  const { problem, questions, warnings, error } = reading;
  Object.assign(loaded, {
    ...{ problem: problem && { ...problem, name }, mapping, questions, warnings, tables: previews },
    // The page asks the questions itself.
    error: error?.message
      .split('\n')
      .filter((line) => !questions.some(({ message }) => message === line))
      .join('\n'),
  });
}

export function readSource(source: Source): Loaded {
  const { files, generate, corrections, plannerEdits = [], followed } = source;
  const loaded: Loaded = { isMapped: false, questions: [], warnings: [], tables: [] };
  try {
    if (generate || files[0]?.kind === 'problem') {
      loaded.problem = generate ? generateProblem(generate) : parseProblem(files, besideNoTables(corrections));
      loaded.warnings = [...loaded.problem.warnings];
    } else if (files.length > 0) readSet(source, loaded);
    loaded.lapsed ??= {};
    loaded.problem &&= withPlannerEdits(loaded.problem, plannerEdits, followed, loaded.lapsed);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    loaded.error = error.message;
    loaded.problem = undefined;
  }
  return {
    ...loaded,
    warnings: loaded.warnings.map(withoutFlags),
    error: loaded.error && withoutFlags(loaded.error),
    questions: loaded.questions.map((question) => ({ ...question, about: withoutFlags(question.about) })),
  };
}
