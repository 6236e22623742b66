import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dataPath } from '../../bench/data.js';
import { formatProblem, parseProblem } from '../../src/api.js';
import { readSource, sortFiles } from '../../src/web/engine/reading.js';

const folders = readdirSync(dataPath('tables'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
const textOf = (problem) => problem && formatProblem({ ...problem, name: '' }, 'json')[0].content;

function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

test.each(folders.map(({ name }) => name))(
  'the page reads %s as the library does, also with its units set again',
  async (name) => {
    const entries = readdirSync(dataPath(`tables/${name}`), { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const given = entries.map((entry) => new File([readFileSync(`${entry.parentPath}/${entry.name}`)], entry.name));
    const files = await sortFiles(given).catch(() => []);
    const source = { files, corrections: { timeZone: 'UTC' }, edits: [] };
    const { problem, tables, error, questions } = readSource(source);
    expect(textOf(problem)).toEqual(textOf(attempt(() => parseProblem(files, source.corrections))));
    expect(Boolean(problem ?? (error || questions.length > 0))).toBe(files.length > 0);
    const edits = tables.flatMap(({ key, columns }) =>
      columns.filter(({ takesUnit }) => takesUnit).map(({ key: column, unit = '' }) => ({ table: key, column, unit })),
    );
    expect(textOf(readSource({ ...source, edits }).problem)).toEqual(textOf(problem));
  },
);
