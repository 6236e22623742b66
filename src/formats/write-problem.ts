/** Writes a problem in any format. */

import { toSpec } from '../plant/to-spec.js';
import { InputError, quote } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import {
  BARRED,
  FORBIDDEN,
  mayRun,
  NO_JOB,
  processingTime,
  runningJobs,
  setupBefore,
  toUserTime,
} from '../problem/problem.js';
import { hasDates } from '../problem/timing.js';
import { formatCsv } from '../table-reader/cells/csv.js';
import type { Sheet } from '../table-reader/cells/table.js';
import type { InputFile } from '../table-reader/input-file.js';
import { formatRabadi } from './benchmarks/rabadi.js';
import { formatVallada } from './benchmarks/vallada.js';
import { formatProblemJson } from './problem-json.js';
import { parseProblem } from './read-problem.js';
import { problemSheets } from './sheets/problem-sheets.js';
import { writeWorkbook } from './sheets/write-workbook.js';

export const PROBLEM_FORMATS = ['json', 'xlsx', 'csv', 'vallada', 'rabadi'] as const;
export type ProblemFormat = (typeof PROBLEM_FORMATS)[number];

export function sheetFiles(sheets: readonly Sheet[], format: 'xlsx' | 'csv'): InputFile[] {
  if (format === 'xlsx') return [{ name: 'problem.xlsx', content: writeWorkbook(sheets) }];
  return sheets.map((sheet) => ({ name: `${sheet.name}.csv`, content: formatCsv(sheet) }));
}

function datesOf(problem: Problem): string {
  if (!hasDates(problem)) return problem.start ?? '';
  const { start, setupNeedsJob, jobs, machines } = toSpec(problem);
  const ofJobs = jobs.map(({ release, due, weight }) => [release, due, weight]);
  return JSON.stringify([start, setupNeedsJob, ofJobs, machines.map(({ downtime }) => downtime)]);
}

/** The first thing in which two problems differ, other than their names and how they store setups. */
export function firstDifference(a: Problem, b: Problem): string | undefined {
  if (a.jobCount !== b.jobCount || a.machineCount !== b.machineCount) return 'the number of jobs or machines';
  if (datesOf(a) !== datesOf(b)) return 'the dates';
  if (runningJobs(a).join(';') !== runningJobs(b).join(';')) return 'the running jobs';
  const time = (problem: Problem, ticks: number) =>
    ticks === BARRED || ticks === FORBIDDEN ? -1 : toUserTime(problem, ticks);
  for (const machine of a.machineNames.keys()) {
    if (time(a, a.ready[machine]) !== time(b, b.ready[machine]))
      return `the ready time of ${quote(a.machineNames[machine])}`;
    // Two jobs of each family show all of its setups.
    const seen = new Map<number, number>();
    const witnesses: number[] = [];
    for (const job of a.jobNames.keys()) {
      if (time(a, processingTime(a, machine, job)) !== time(b, processingTime(b, machine, job)))
        return `the times of ${quote(a.jobNames[job])}`;
      if (!mayRun(a, machine, job)) continue;
      const pair = a.familyOf[job] * b.familyCount + b.familyOf[job];
      seen.set(pair, (seen.get(pair) ?? 0) + 1);
      if ((seen.get(pair) ?? 0) <= 2) witnesses.push(job);
    }
    for (const from of [NO_JOB, ...witnesses]) {
      const job = witnesses.find(
        (to) =>
          to !== from && time(a, setupBefore(a, machine, from, to)) !== time(b, setupBefore(b, machine, from, to)),
      );
      if (job !== undefined) return `the setups of ${quote(a.jobNames[job])}`;
    }
  }
  return undefined;
}

/** Tables go by words, and a job or machine may be named like one of them. Reading them back is the sure test. */
function refuseUnlessReadBack(problem: Problem, files: InputFile[]): void {
  let difference: string | undefined;
  try {
    const copy = parseProblem(files);
    const namesOf = ({ jobNames, machineNames, familyNames, familyOf }: Problem) => [
      ...jobNames,
      ...machineNames,
      ...Array.from(familyOf, (family) => familyNames?.[family] ?? ''),
    ];
    const names = namesOf(copy);
    const changed = namesOf(problem).find((name, index) => name.trim() !== names[index]);
    difference = firstDifference(problem, copy) ?? (changed === undefined ? undefined : `the name ${quote(changed)}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    difference = error.message;
  }
  if (difference)
    throw new InputError(`tables cannot hold this problem, as they would not read back (${difference}); use JSON`);
}

/**
 * The problem as one file, or for `csv` as the files of a folder. The benchmark formats keep no names.
 * @throws InputError when the format cannot hold the problem.
 */
export function formatProblem(problem: Problem, format: ProblemFormat): InputFile[] {
  if (format === 'json') return [{ name: 'problem.json', content: formatProblemJson(problem) }];
  if (format === 'vallada') return [{ name: 'problem.txt', content: formatVallada(problem) }];
  if (format === 'rabadi') return [{ name: 'problem.dat', content: formatRabadi(problem) }];
  if (!PROBLEM_FORMATS.includes(format))
    throw new InputError(`the format must be one of ${PROBLEM_FORMATS.join(', ')}`);
  const files = sheetFiles(problemSheets(problem), format);
  refuseUnlessReadBack(problem, files);
  return files;
}
