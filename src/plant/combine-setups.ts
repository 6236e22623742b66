/** Makes one set of setup tables from several, and from setups that belong to jobs. */

import { checkSize, NOT_ALLOWED } from '../problem/draft.js';
import { locate } from '../problem/errors.js';
import { LIMITS } from '../problem/problem.js';
import { looseKey } from './names.js';
import type { Plant, SetupTables } from './plant.js';

/** Setups that belong to a job, whatever ran before. */
export interface OwnSetups {
  /** Indexed like `processing`; NaN where none is given. */
  times: Float64Array;
  /** False when a job that follows its own family needs none. */
  withinFamily: boolean;
}

/** Gives equal keys the same number, and lists the first index that has each. */
function classify(keys: readonly string[]): { classOf: number[]; firsts: number[] } {
  const numbers = new Map<string, number>();
  const firsts: number[] = [];
  const classOf = keys.map((key, index) => {
    if (!numbers.has(key)) numbers.set(key, firsts.push(index) - 1);
    return numbers.get(key) as number;
  });
  return { classOf, firsts };
}

/** A job's own setups: one for all machines, or one for each. */
function ownRows({ jobs, machines, processing }: Plant, own: OwnSetups): number[][] {
  const rows = jobs.list.map((_, job) =>
    machines.list.map((_, machine) => {
      const at = machine * jobs.length + job;
      return processing[at] === NOT_ALLOWED ? Number.NaN : own.times[at] || 0;
    }),
  );
  const given = rows.map((row) => [...new Set(row.filter((time) => time >= 0))]);
  return given.every((times) => times.length <= 1)
    ? given.map(([time = 0]) => [time])
    : rows.map((row) => row.map((time) => time || 0));
}

function classNames(parts: readonly SetupTables[], witnesses: readonly number[], own?: number[][]): string[] {
  const plain = witnesses.map((job) =>
    [...new Set(parts.flatMap(({ familyNames, familyOf }) => familyNames?.[familyOf[job]] ?? []))].join(' / '),
  );
  const uses = new Map<string, number>();
  for (const name of plain) uses.set(looseKey(name), (uses.get(looseKey(name)) ?? 0) + 1);
  return plain.map((name, index) => {
    if (name && uses.get(looseKey(name)) === 1) return name;
    const mark = own ? `setup ${own[witnesses[index]].join('/')}` : String(index + 1);
    return name ? `${name} (${mark})` : mark;
  });
}

/**
 * One set of setups from several: jobs that agree in all of them form a family. The first part is that of the plant's
 * own families. A job's own setup comes on top.
 */
export function combineSetups(
  plant: Plant,
  parts: readonly SetupTables[],
  combine: 'sum' | 'longest',
  own?: OwnSetups,
): SetupTables {
  if (parts.length === 1 && !own) return parts[0];
  const { jobs, machines } = plant;
  const rows = own && ownRows(plant, own);
  const byJob = parts.some(({ familyNames, familyCount }) => !familyNames && familyCount > 1);
  const families = classify(
    jobs.list.map((_, job) => (byJob ? `${job}` : `${parts.map(({ familyOf }) => familyOf[job])};${rows?.[job]}`)),
  );
  const ownTables = rows !== undefined && rows[0].length > 1;
  const groups = classify(
    machines.list.map((_, machine) => (ownTables ? `${machine}` : `${parts.map(({ tableOf }) => tableOf[machine])}`)),
  );
  const witnesses = families.firsts;
  const cells = groups.firsts.length * witnesses.length ** 2;
  if (rows && own.withinFamily && cells > LIMITS.setupCells / 16) {
    // The times come out the same, without a table of every pair of jobs.
    for (let at = 0; at < own.times.length; at++)
      if (plant.processing[at] >= 0) plant.processing[at] += own.times[at] || 0;
    plant.warnings.push(locate("so many different setups are counted as part of the jobs' own times", plant.place));
    return combineSetups(plant, parts, combine);
  }
  checkSize(jobs.length, machines.length, cells, plant.place);

  /** @param from A job, or undefined for the start. */
  const setup = (machine: number, from: number | undefined, to: number) => {
    let total = 0;
    for (const { familyCount, familyOf, tables, tableOf, initial } of parts) {
      const time =
        from === undefined
          ? (initial?.[machine * familyCount + familyOf[to]] ?? 0)
          : tables[tableOf[machine]][familyOf[from] * familyCount + familyOf[to]];
      if (time === NOT_ALLOWED) return NOT_ALLOWED;
      total = combine === 'sum' ? total + time : Math.max(total, time);
    }
    if (!rows) return total;
    const before = from === undefined ? plant.families.find(plant.current[machine]?.name ?? '') : plant.familyOf[from];
    const isKin = plant.families.length > 0 && before === plant.familyOf[to];
    return isKin && !own.withinFamily ? total : total + rows[to][ownTables ? machine : 0];
  };
  const size = witnesses.length;
  return {
    familyCount: size,
    familyNames: byJob ? undefined : classNames(parts, witnesses, rows),
    familyOf: families.classOf,
    tableOf: groups.classOf,
    tables: groups.firsts.map((machine) =>
      new Float64Array(size * size).map((_, cell) =>
        setup(machine, witnesses[Math.floor(cell / size)], witnesses[cell % size]),
      ),
    ),
    initial: new Float64Array(machines.length * size).map((_, cell) =>
      setup(Math.floor(cell / size), undefined, witnesses[cell % size]),
    ),
  };
}
