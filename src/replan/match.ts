/** Matches an earlier plan to today's problem by names. */

import { type EarlierJob, type EarlierPlan, machineNameToday } from '../formats/plans/saved-plan.js';
import { Names, NOT_FOUND } from '../plant/names.js';
import { InputError, quote } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { FORBIDDEN, mayRun, NO_JOB, runningJobs, type Schedule, setupBefore } from '../problem/problem.js';

/** Where a job stood in the earlier plan. */
export interface Home {
  /** NOT_FOUND for a machine that is gone. */
  machine: number;
  machineName: string;
  /** Rises along the machine. */
  rank: number;
  saved: EarlierJob;
}

/** An earlier plan beside today's problem. */
export interface Match {
  /** Today's. */
  names: { machines: Names; jobs: Names };
  /** By job. Undefined for a new one. */
  homes: (Home | undefined)[];
  /** The jobs that are still there, in the plan's order. */
  listed: { job: number; home: Home }[];
  /** The names that the problem no longer has. */
  dropped: string[];
}

/** @throws InputError where the plan has a job twice. */
export function matchPlan(problem: Problem, earlier: EarlierPlan): Match {
  const [machines, jobs] = [Names.of('machine', problem.machineNames), Names.of('job', problem.jobNames)];
  const match: Match = {
    names: { machines, jobs },
    homes: problem.jobNames.map(() => undefined),
    listed: [],
    dropped: [],
  };
  for (const { name: machineName, jobs: sequence } of earlier.machines) {
    const machine = machines.lookUp(machineNameToday(machines, machineName));
    for (const saved of sequence) {
      const job = jobs.lookUp(saved.name);
      if (job === NOT_FOUND) match.dropped.push(saved.name);
      else if (match.homes[job]) throw new InputError(`job ${quote(saved.name)} is scheduled twice`, saved.place);
      else {
        const home = { machine, machineName, rank: match.listed.length, saved };
        match.homes[job] = home;
        match.listed.push({ job, home });
      }
    }
  }
  return match;
}

/** The earlier order behind the running jobs, without those that today's rules take out of it. A warning names each of those. */
export function keptOrder(
  problem: Problem,
  { listed }: Match,
  stays: (job: number, home: Home) => boolean = () => true,
  warnings: string[] = [],
): Schedule {
  const kept = runningJobs(problem).map((running) => [...running]);
  for (const { job, home } of listed) {
    if (!stays(job, home) || problem.progress?.[job].machine !== undefined) continue;
    const { machine, machineName, saved } = home;
    const previous = kept[machine]?.at(-1) ?? NO_JOB;
    const when = previous === NO_JOB ? 'run first' : `follow ${quote(problem.jobNames[previous])}`;
    const fault =
      (machine === NOT_FOUND && 'there is no machine') ||
      (!mayRun(problem, machine, job) && 'it may not run on') ||
      (setupBefore(problem, machine, previous, job) === FORBIDDEN && `it may not ${when} on`);
    if (fault) warnings.push(`job ${quote(saved.name)} cannot keep its place: ${fault} ${quote(machineName)}`);
    else kept[machine].push(job);
  }
  return kept;
}
