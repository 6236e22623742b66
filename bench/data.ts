import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { type Problem, readProblem } from '../src/node/index.js';

/** A path in the reference data, which `docs/development.md` describes. */
export function dataPath(path: string): string {
  const folder = process.env.FIREFLY_DATA;
  if (!folder) throw new Error('set FIREFLY_DATA to the folder of reference data');
  return join(folder, path);
}

export function dataTable(path: string): Record<string, string>[] {
  return Papa.parse<Record<string, string>>(readFileSync(dataPath(path), 'utf8'), {
    header: true,
    skipEmptyLines: true,
  }).data;
}

/** The large Vallada instances whose names match, with their best known makespans. */
export async function largeInstances(names = /./): Promise<{ problem: Problem; best: number }[]> {
  const instances = [];
  for (const { instance, best_known: best } of dataTable('vallada/large.csv')) {
    if (!names.test(instance)) continue;
    instances.push({ problem: await readProblem(dataPath(`vallada/large/${instance}.txt`)), best: Number(best) });
  }
  return instances;
}

/** Runs the parts that the command line names, or all. */
export async function runParts(parts: Record<string, () => Promise<void>>): Promise<void> {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  const unknown = names.find((name) => !(name in parts));
  if (unknown) throw new Error(`there is no part ${unknown}, only ${Object.keys(parts).join(', ')}`);
  for (const name of names) await parts[name]();
}
