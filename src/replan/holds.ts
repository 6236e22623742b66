/** Which jobs are pinned to a machine, and which are frozen in their place. */

import { NOT_FOUND } from '../plant/names.js';
import type { PlannedJob } from '../problem/checker.js';
import { Clock } from '../problem/dates.js';
import { InputError, quote } from '../problem/errors.js';
import { mayRun, type Problem } from '../problem/problem.js';
import type { Match } from './match.js';
import { statedTime } from './times.js';

/** A job's name, to stay on its machine, or a job with the machine that it must run on. */
export type Pin = string | { job: string; machine: string };

/** The machine of each pinned job: those given, and then the others that the earlier plan pins. */
export function pinsOf(
  problem: Problem,
  { homes, names: { machines, jobs } }: Match,
  given: readonly Pin[],
  warnings: string[],
): Map<number, number> {
  const isAllowed = (machine: number, job: number) => machine !== NOT_FOUND && mayRun(problem, machine, job);
  const pins = new Map<number, number>();
  for (const pin of given) {
    const job = jobs.require(typeof pin === 'string' ? pin : pin.job, {});
    const name = quote(problem.jobNames[job]);
    const machineName = typeof pin === 'string' ? homes[job]?.machineName : pin.machine;
    if (machineName === undefined)
      throw new InputError(`job ${name} has no machine yet to be pinned to; name one, as in JOB=MACHINE`);
    const machine = typeof pin === 'string' ? (homes[job]?.machine ?? NOT_FOUND) : machines.require(machineName, {});
    if (!isAllowed(machine, job))
      throw new InputError(`job ${name} cannot be pinned to ${quote(machineName)}: it may not run there`);
    if ((pins.get(job) ?? machine) !== machine) throw new InputError(`job ${name} is pinned to two machines`);
    pins.set(job, machine);
  }
  for (const [job, home] of homes.entries()) {
    if (!home?.saved.pinned || pins.has(job)) continue;
    if (isAllowed(home.machine, job)) pins.set(job, home.machine);
    else warnings.push(`job ${quote(home.saved.name)} is no longer pinned to ${quote(home.machineName)}`);
  }
  return pins;
}

/** By job: when the earlier plan had its setup start. Infinite where it does not say. */
export function promisedStarts(problem: Problem, { homes }: Match): number[] {
  const clock = Clock.of(problem);
  return homes.map((home) => statedTime(clock, home?.saved, 'setupStart') ?? Infinity);
}

/** A machine's first jobs, as far as their setups start before `time`: as timed today, or as was promised. A running job counts anyway. */
export function frozenOf(
  jobs: readonly Pick<PlannedJob, 'index' | 'setupStart' | 'remaining'>[],
  promised: readonly number[],
  time: number,
): number[] {
  const free = jobs.findIndex(
    ({ index, setupStart, remaining }) =>
      remaining === undefined && Math.min(setupStart, promised[index] ?? Infinity) >= time,
  );
  return jobs.slice(0, free < 0 ? undefined : free).map(({ index }) => index);
}
