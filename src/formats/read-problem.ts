/** Tells what some files hold, and hands them to the reader for that. */
import { InputError } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { MomentReader } from '../table-reader/apply/moments.js';
import { type InputFile, type OpenedFile, openFile, TABLE_EXTENSIONS } from '../table-reader/input-file.js';
import { type Corrections, checkCorrections, refuseWithoutTables } from '../table-reader/mapping/corrections.js';
import { Findings, type Question } from '../table-reader/mapping/findings.js';
import type { Mapping } from '../table-reader/mapping/mapping.js';
import { isMappingFile, openTables, type Reading, readTables } from '../table-reader/read-tables.js';
import { checkFileSize, fileExtension, fileStem, SIZE_LIMITS } from '../text/decoding.js';
import { parseRabadi } from './benchmarks/rabadi.js';
import { looksLikeVallada, parseVallada } from './benchmarks/vallada.js';
import { parseProblemJson } from './problem-json.js';

export interface ReadOptions extends Corrections {
  /** The problem's name. Default: from the first file. */
  name?: string;
  /** How to read the tables. Default: a `mapping.json` among the files, or else it is inferred. */
  mapping?: Mapping;
}

type Input = InputFile | readonly InputFile[];

/** Refuses files beyond the limits, before they are read. */
export function checkFileSizes(files: readonly { name: string; size: number }[]): void {
  let total = 0;
  for (const { name, size } of files) {
    total += size;
    if (files.length > 1) checkFileSize(total, SIZE_LIMITS.tables, name, 'with this file the tables are');
    else
      checkFileSize(size, TABLE_EXTENSIONS.includes(fileExtension(name)) ? SIZE_LIMITS.tables : SIZE_LIMITS.file, name);
  }
}

function parseText(opened: OpenedFile & { text: string }, options: ReadOptions, warnings: string[]): Problem {
  const { kind } = opened;
  const text = kind === 'json' ? opened.text : opened.text.replace(/#.*/g, '');
  const file = opened.file.name;
  if (options.mapping) throw new InputError('a mapping is for tables, and this is not one', { file });
  refuseWithoutTables(options, file);
  const problem =
    kind === 'json'
      ? parseProblemJson(text, file, options)
      : (looksLikeVallada(text) ? parseVallada : parseRabadi)(text, file);
  if (options.timeUnit && problem.unit && options.timeUnit !== problem.unit)
    throw new InputError(`its times are in ${problem.unit}, not ${options.timeUnit}`, { file });
  const unit = problem.unit ?? options.timeUnit;
  const { startDate, setupNeedsJob = problem.setupNeedsJob } = options;
  if (startDate !== undefined && !unit)
    throw new InputError('a start date needs a unit for the times; give --time-unit', { file });
  const start =
    startDate === undefined
      ? problem.start
      : new MomentReader(options, new Findings(warnings)).option(startDate).toString();
  const given = {
    name: options.name ?? problem.name,
    unit,
    ...(start && { start }),
    ...(problem.releases && { setupNeedsJob }),
  };
  return { ...problem, ...given, warnings: [...warnings, ...problem.warnings] };
}

/** A problem that needs no mapping, or else the reading of its tables. */
export function readInput(input: Input, options: ReadOptions): Reading | { problem: Problem } {
  const files: readonly InputFile[] = 'name' in input ? [input] : input;
  if (files.length === 0) throw new InputError('there is no file to read');
  checkCorrections(options);
  checkFileSizes(files.map(({ name, content }) => ({ name, size: content.length })));
  const warnings: string[] = [];
  const encoding = options.encoding ?? options.mapping?.encoding;
  const lone = files.length === 1 && !isMappingFile(files[0]) ? openFile(files[0], warnings, encoding) : undefined;
  if (lone && lone.kind !== 'tables') return { problem: parseText(lone, options, warnings) };
  const name = options.name ?? fileStem((files.find((file) => !isMappingFile(file)) ?? files[0]).name);
  return readTables(name, openTables(files, warnings, encoding, lone), options, warnings);
}

/**
 * Reads a problem from the contents of a benchmark file, a JSON file, a workbook, or a set of tables.
 * @throws InputError with the file, the place and the cause.
 */
export function parseProblem(input: Input, options: ReadOptions = {}): Problem {
  const reading = readInput(input, options);
  if (reading.problem) return reading.problem;
  throw (reading as Reading).error;
}

export interface Inference {
  mapping: Mapping;
  /** What the tables leave open. Each answer has the options that settle it. */
  questions: Question[];
  warnings: string[];
}

/**
 * Works out how to read a set of tables, with a reason for each decision.
 * @throws InputError when the files hold no tables, or no jobs.
 */
export function inferMapping(input: Input, options: Corrections = {}): Inference {
  const files = ('name' in input ? [input] : input).filter((file) => !isMappingFile(file));
  const reading = readInput(files, { ...options, mapping: undefined });
  if (!('mapping' in reading))
    throw new InputError('this is not a table, and needs no mapping', { file: files[0].name });
  const { mapping, questions, warnings } = reading;
  return { mapping, questions, warnings };
}

/**
 * Reads tables as a mapping says, and guesses nothing.
 * @throws InputError with the file, the place and the cause.
 */
export function applyMapping(input: Input, mapping: Mapping, options: Pick<ReadOptions, 'name'> = {}): Problem {
  return parseProblem(input, { ...options, mapping });
}

/** From a browser's `File` objects. */
export async function readFiles(source: File | Iterable<File>, options?: ReadOptions): Promise<Problem> {
  if (typeof source === 'string')
    throw new InputError('a browser cannot read a path; pass a File, or use parseProblem');
  const files = Symbol.iterator in source ? [...source] : [source];
  checkFileSizes(files);
  const contents = files.map(async (file) => ({ name: file.name, content: new Uint8Array(await file.arrayBuffer()) }));
  return parseProblem(await Promise.all(contents), options);
}
