/** Jobs and machines by name, as tables and JSON give them. Times are in the user's units. */
import { definedIn } from '../problem/collections.js';
import type { Draft } from '../problem/draft.js';
import { compileDraft } from '../problem/draft.js';
import type { DraftDates } from '../problem/draft-dates.js';
import { locate, type Place } from '../problem/errors.js';
import type { JobDetails, JobProgress, Problem, TimeUnit } from '../problem/problem.js';
import type { Names } from './names.js';

export interface Plant {
  name: string;
  place: Place;
  jobs: Names;
  machines: Names;
  /** Empty when the jobs have none. */
  families: Names;
  familyOf: number[];
  /** Indexed `machine * jobs + job`. */
  processing: Float64Array;
  ready: number[];
  /** What each machine is set up for at the start, and what to do if the setups do not know it. */
  current: ({ name: string; place: Place; advice?: string } | undefined)[];
  dates?: DraftDates;
  details?: JobDetails;
  progress?: readonly JobProgress[];
  /** Jobs that are over. Setups may still name them. */
  leftOut?: readonly string[];
  warnings: string[];
}

/** @param setups Absent when there are none. */
export function compilePlant(plant: Plant, setups: SetupTables | undefined, unit?: TimeUnit): Problem {
  const { jobs, machines, warnings } = plant;
  const current = plant.current.find(Boolean);
  if (!setups && current) warnings.push(locate('there are no setups, so current families are not used', current.place));
  const problem = compileDraft({
    ...(setups ?? noSetups(plant)),
    name: plant.name,
    jobNames: jobs.list,
    machineNames: machines.list,
    processing: plant.processing,
    ready: plant.ready,
    dates: plant.dates,
    progress: plant.progress,
    unit,
    warnings,
    place: plant.place,
    placeOfJob: (job) => jobs.places[job],
  });
  const currentFamilies = current && plant.current.map((own) => own?.name);
  return {
    ...problem,
    ...definedIn({ details: plant.details, knownFamilies: setups?.knownFamilies, currentFamilies }),
  };
}

export type SetupTables = Pick<Draft, 'familyCount' | 'familyNames' | 'familyOf' | 'tables' | 'tableOf' | 'initial'> &
  Pick<Problem, 'knownFamilies'>;

/** Families that no setups go by: they still name and colour the jobs. */
export function noSetups({ jobs, machines, families, familyOf }: Plant): SetupTables {
  const familyCount = Math.max(1, families.length);
  return {
    familyCount,
    familyNames: families.length > 0 ? families.list : undefined,
    familyOf: families.length > 0 ? familyOf : jobs.list.map(() => 0),
    tables: [new Uint8Array(familyCount ** 2)],
    tableOf: machines.list.map(() => 0),
  };
}
