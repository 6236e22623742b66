/** Saves problems, and keeps any output from overwriting an input. */
import { mkdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { ProblemFormat } from '../formats/write-problem.js';
import { atPath, checkWritable, STANDARD_STREAM, writeAtomically } from '../node/files.js';
import { type PathOptions, visibleEntries } from '../node/read-path.js';
import { InputError } from '../problem/errors.js';
import { roleByName } from '../table-reader/infer/roles.js';
import type { InputFile } from '../table-reader/input-file.js';
import { fileExtension, fileStem } from '../text/decoding.js';

const PROBLEM_EXTENSIONS: Record<string, ProblemFormat> = {
  '.json': 'json',
  '.xlsx': 'xlsx',
  '.txt': 'vallada',
  '.dat': 'rabadi',
  '': 'csv',
};

export function problemFormatOf(path: string): ProblemFormat {
  const format = path === STANDARD_STREAM ? 'json' : PROBLEM_EXTENSIONS[fileExtension(path)];
  if (format) return format;
  throw new InputError('use .json, .xlsx, .txt (Vallada), .dat (Rabadi), or no extension for a folder of CSV tables', {
    file: path,
  });
}

/** Refuses an output that cannot be written, or that would overwrite a part of the problem. */
export async function checkOutput(
  path: string,
  problemPath: string,
  { setups = [], machines = '', products = [], downtime = [], shifts = [], orders = [], mapping }: PathOptions,
): Promise<void> {
  const real = (other: string) => realpath(other).catch(() => undefined);
  const isFolder = (await stat(problemPath).catch(() => undefined))?.isDirectory();
  const tables = isFolder ? (await visibleEntries(problemPath)).filter((name) => roleByName(fileStem(name))) : [];
  const inputs = [
    problemPath,
    ...tables.map((name) => join(problemPath, name)),
    setups,
    machines,
    products,
    downtime,
    shifts,
    orders,
    typeof mapping === 'string' ? mapping : [],
  ].flat();
  const target = path === STANDARD_STREAM ? undefined : await real(path);
  if (target && (await Promise.all(inputs.map(real))).includes(target))
    throw new InputError('this output would overwrite the input', { file: path });
  await checkWritable(path);
}

/** Writes one file, or for `csv` a folder. Tables already in the folder would mix with the new ones, so they stop it. */
export async function saveProblemFiles(
  path: string,
  format: ProblemFormat,
  files: readonly InputFile[],
): Promise<void> {
  if (format !== 'csv') return writeAtomically(path, files[0].content);
  if (path === STANDARD_STREAM) throw new InputError('CSV tables need a folder, and cannot go to standard output');
  await atPath(path, 'write', mkdir(path, { recursive: true }));
  const old = (await visibleEntries(path)).find((name) => roleByName(fileStem(name)));
  if (old) throw new InputError(`the folder already holds ${old}; choose another, or empty it`, { file: path });
  for (const { name, content } of files) await writeAtomically(join(path, name), content);
}
