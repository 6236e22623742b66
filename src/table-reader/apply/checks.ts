/** Signs that a plant was misread, whatever its mapping. */
import type { Plant } from '../../plant/plant.js';
import { NOT_ALLOWED } from '../../problem/draft.js';
import { quote } from '../../problem/errors.js';
import { flagsFor } from '../mapping/corrections.js';
import type { Findings } from '../mapping/findings.js';
import type { BoundTable } from './bind.js';
import type { MachineList } from './machines.js';

/** A machine this many times as fast as any other, on nearly every job, is more often some other number. */
const FAR_FASTER = 5;
const JOBS_COMPARED = 1000;
const FEWEST_JOBS_TO_TELL = 3;

export function checkOutcome(
  { jobs, machines, processing, place }: Plant,
  list: MachineList,
  findings: Findings,
): void {
  const [least, second] = [1, 2].map(() => new Float64Array(Math.min(jobs.length, JOBS_COMPARED)).fill(Infinity));
  const timesOn = (machine: number) => processing.subarray(machine * jobs.length, (machine + 1) * jobs.length);
  // What the machines table lists is a machine, however it behaves.
  const doubtful = [...machines.list.keys()].filter((machine) => !list.isListed(machine));
  if (doubtful.length === 0) return;
  for (const machine of machines.list.keys()) {
    const times = timesOn(machine);
    for (let job = 0; job < least.length; job++) {
      if (times[job] === NOT_ALLOWED || times[job] >= second[job]) continue;
      second[job] = Math.max(least[job], times[job]);
      least[job] = Math.min(least[job], times[job]);
    }
  }
  for (const machine of doubtful) {
    const times = timesOn(machine);
    let [shared, far] = [0, 0];
    for (let job = 0; job < least.length; job++) {
      if (times[job] === NOT_ALLOWED) continue;
      if (second[job] < Infinity) shared++;
      if (second[job] < Infinity && second[job] > FAR_FASTER * times[job]) far++;
    }
    const warn = (reason: string) =>
      findings.warn(`${quote(machines.list[machine])} is read as a machine, but ${reason}`, machines.places[machine]);
    if (times.every((time) => time === NOT_ALLOWED)) warn('no job has a time on it');
    else if (shared >= FEWEST_JOBS_TO_TELL && far >= 0.8 * shared)
      warn('it is far faster than all others; check that its numbers are times');
  }
  if (least.every((time) => time === 0)) {
    findings.warn(
      'every job takes no time on some machine, so the makespan may be 0; check that these numbers are times',
      place,
    );
  }
}

/** Models in papers often open with a job that takes no time, and stands for the state in which every machine starts. */
export function warnOfStartJob(
  { jobs, machines, processing }: Plant,
  setups: readonly BoundTable[],
  findings: Findings,
): void {
  const from = setups.find(({ mapping }) => mapping.by === 'job')?.one('from');
  const isIdle = (job: number) => machines.list.every((_, machine) => processing[machine * jobs.length + job] <= 0);
  if (!from || jobs.length < 2 || !isIdle(0) || isIdle(1)) return;
  const [name] = jobs.list;
  const flags = flagsFor({ skipRows: [name], words: { [`setups.${from.heading}:${name}`]: '(start)' } });
  findings.warn(
    `job ${quote(name)} takes no time, and is planned like any other; if it stands for the start of every machine, add ${flags}`,
    jobs.places[0],
  );
}
