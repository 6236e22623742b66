/** Gathers the files of the problem at a path, which may be a folder. */
import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { checkFileSizes, parseProblem, type ReadOptions } from '../formats/read-problem.js';
import { InputError, locate } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { roleByName } from '../table-reader/infer/roles.js';
import { type InputFile, TABLE_EXTENSIONS } from '../table-reader/input-file.js';
import { type Mapping, parseMapping } from '../table-reader/mapping/mapping.js';
import { isMappingFile } from '../table-reader/read-tables.js';
import { decodeText, fileExtension, fileStem } from '../text/decoding.js';
import { atPath, readInputFile, STANDARD_STREAM } from './files.js';

export interface PathOptions extends Omit<ReadOptions, 'mapping'> {
  /** Paths of the setups table, or of one for each machine. */
  setups?: string | readonly string[];
  /** Path of the machines table. */
  machines?: string;
  /** Paths of tables of products, with their times or families. */
  products?: string | readonly string[];
  /** Paths of tables of downtime or holidays. */
  downtime?: string | readonly string[];
  /** Paths of tables of working time. */
  shifts?: string | readonly string[];
  /** Paths of tables of further orders, which add to the jobs or update them. */
  orders?: string | readonly string[];
  /** A mapping, or the path of one. */
  mapping?: Mapping | string;
}

type Source = Omit<InputFile, 'content'>;

/** Files that only lie in the folder are looked into while they take no more than this in all. */
const MOST_OPTIONAL_BYTES = 2 ** 24;

const sizeOf = async (name: string) => (name === STANDARD_STREAM ? 0 : (await atPath(name, 'read', stat(name))).size);

/** Leaves out hidden files and the lock files of spreadsheets. */
export async function visibleEntries(folder: string): Promise<string[]> {
  const names = await atPath(folder, 'read', readdir(folder));
  return names.filter((name) => !/^(\.|~\$)/.test(name)).sort(new Intl.Collator('en', { numeric: true }).compare);
}

/** @param wanted Files that a mapping names, whatever they are called. */
async function tablesIn(folder: string, wanted: readonly string[], warnings: string[]): Promise<Source[]> {
  const names = await visibleEntries(folder);
  const isTable = (name: string) => TABLE_EXTENSIONS.includes(fileExtension(name));
  const hasRole = (name: string) => roleByName(fileStem(name)) !== undefined;
  const named = names.filter(
    (name) => wanted.includes(name) || (hasRole(name) && (isTable(name) || fileExtension(name) === '.txt')),
  );
  // Beside a jobs table, other files may be plans, or anything else.
  const chosen = named.some((name) => roleByName(fileStem(name)) === 'jobs')
    ? named
    : names.filter((name) => isTable(name) || wanted.includes(name));
  const sources: Source[] = [];
  let room = MOST_OPTIONAL_BYTES;
  for (const name of names) {
    const path = join(folder, name);
    if (chosen.includes(name)) {
      sources.push({ name: path });
    } else if (isTable(name)) {
      const size = await stat(path).then(
        (file) => (file.isFile() ? file.size : Infinity),
        () => Infinity,
      );
      const fits = size <= room;
      if (fits) room -= size;
      if (fits) sources.push({ name: path, optional: true });
      else warnings.push(locate('not read: it is not the jobs, machines or setups table', { file: path }));
    } else if (hasRole(name) || /^\.(ods|xls)$/.test(fileExtension(name))) {
      warnings.push(locate('not read: only CSV, TSV and .xlsx files are', { file: path }));
    }
  }
  if (chosen.length === 0)
    throw new InputError(['the folder has no jobs table, such as jobs.csv', ...warnings].join('\n'), { file: folder });
  return sources.sort((a, b) => Number(a.optional ?? false) - Number(b.optional ?? false));
}

async function loadMapping(path: string): Promise<{ file: InputFile; mapping: Mapping }> {
  const file = await readInputFile(path);
  return { file, mapping: parseMapping(decodeText(file.content, file.name), file.name) };
}

/** The files that make up the problem at `path`, and the options with which to read them. */
export async function problemFiles(path: string, options: PathOptions = {}) {
  const {
    setups = [],
    products = [],
    machines = [],
    downtime = [],
    shifts = [],
    orders = [],
    mapping: wanted,
    ...rest
  } = options;
  const warnings: string[] = [];
  const isFolder = path !== STANDARD_STREAM && (await atPath(path, 'read', stat(path))).isDirectory();
  const inFolder =
    isFolder && wanted === undefined ? (await visibleEntries(path)).find((name) => isMappingFile({ name })) : undefined;
  const saved = inFolder ? await loadMapping(join(path, inFolder)) : undefined;
  const { mapping } = await withMapping(options);

  const given = Object.entries({ setups, machines, products, downtime, shifts, orders }).flatMap(([role, names]) =>
    [names].flat().map((name) => ({ name, role }) as Source),
  );
  const mapped = (mapping ?? saved?.mapping)?.tables?.flatMap(({ file }) => file ?? []) ?? [];
  const own = isFolder ? await tablesIn(path, mapped, warnings) : [{ name: path }];
  const sources = [
    ...own.filter(({ name }) => !isFolder || !given.some((other) => resolve(other.name) === resolve(name))),
    ...given,
  ];
  checkFileSizes(await Promise.all(sources.map(async ({ name }) => ({ name, size: await sizeOf(name) }))));
  const files: InputFile[] = [];
  for (const source of sources) {
    const file = await readInputFile(source.name).catch((error: InputError) => {
      if (!source.optional) throw error;
      warnings.push(error.message);
    });
    if (file) files.push({ ...source, ...file });
  }
  if (saved) files.push(saved.file);
  const name = options.name ?? (isFolder ? basename(resolve(path)) : undefined);
  return { files, warnings, options: { ...rest, mapping, name } satisfies ReadOptions };
}

/** Options whose mapping is loaded, if it was given as a path. */
export async function withMapping({ mapping, ...rest }: PathOptions = {}): Promise<ReadOptions> {
  return { ...rest, mapping: typeof mapping === 'string' ? (await loadMapping(mapping)).mapping : mapping };
}

export async function readPath(path: string, given: PathOptions = {}): Promise<Problem> {
  const { files, warnings, options } = await problemFiles(path, given);
  const problem = parseProblem(files, options);
  return { ...problem, warnings: [...warnings, ...problem.warnings] };
}
