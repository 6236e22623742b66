/** How a plan differs from the earlier one. */

import { keyOf } from '../plant/names.js';
import { firstWhere } from '../problem/arithmetic.js';
import type { Plan } from '../problem/checker.js';
import { asDueDate, Clock, showDate } from '../problem/dates.js';
import type { Problem, Schedule } from '../problem/problem.js';
import { toUserTime } from '../problem/problem.js';
import { formatNumber } from '../report/style.js';
import type { Changes } from '../solver/result.js';
import { saysTheSame } from '../table-reader/cells/times.js';
import { means } from '../table-reader/cells/vocabulary.js';
import type { Match } from './match.js';
import { secondOf, statedTime } from './times.js';

/** The jobs of a sequence that were on this machine before, but for a longest run of them that is still in order. */
export function outOfOrder(homes: Match['homes'], machine: number, sequence: readonly number[]): number[] {
  const jobs = sequence.filter((job) => homes[job]?.machine === machine);
  const ranks = jobs.map((job) => homes[job]?.rank ?? 0);
  /** For each length, the place at which the rising run with the lowest end ends. */
  const ends: number[] = [];
  const before = ranks.map((rank, place) => {
    const low = firstWhere((length) => ranks[ends[length]] >= rank, ends.length);
    ends[low] = place;
    return low > 0 ? ends[low - 1] : -1;
  });
  for (let place = ends.at(-1) ?? -1; place >= 0; place = before[place]) jobs[place] = -1;
  return jobs.filter((job) => job >= 0);
}

/** Quantities and due dates that are not what the earlier plan had. A bare plan says nothing of either. */
function changedIn(problem: Problem, { listed }: Match): NonNullable<Changes['changed']> {
  const { details, dues, jobNames } = problem;
  const clock = Clock.of(problem);
  const quantities = (details?.headings ?? []).filter(
    (heading) => heading === details?.quantity || (means(heading, 'quantity') && !means(heading, 'progress')),
  );
  const knowsDues = listed.some(({ home }) => statedTime(clock, home.saved, 'due') !== undefined);
  const showDue = (due: number) =>
    due === Infinity ? 'none' : clock ? showDate(asDueDate(clock.iso(due))) : formatNumber(due);
  return listed.flatMap(({ job, home: { saved } }) => {
    const values = quantities.map((what) => [
      what,
      saved.details?.[what],
      details?.rows[job][details.headings.indexOf(what)],
    ]);
    const [was, is] = [statedTime(clock, saved, 'due') ?? Infinity, toUserTime(problem, dues?.times[job] ?? Infinity)];
    // Rounding may take a due date at midnight to either side of it.
    if (knowsDues && Math.abs(was - is) > toUserTime(problem, problem.isRounded ? 1 : 1e-3) + secondOf(problem))
      values.push(['Due', showDue(was), showDue(is)]);
    return values.flatMap(([what, from, to]) =>
      from === undefined || saysTheSame(from, to)
        ? []
        : { job: jobNames[job], what: String(what), from: String(from), to: String(to) },
    );
  });
}

export function changesIn(problem: Problem, match: Match, schedule: Schedule): Changes {
  const [{ jobNames, machineNames }, { homes }] = [problem, match];
  const done = new Set(problem.done?.map(({ name }) => keyOf(name)));
  const changed = changedIn(problem, match);
  return {
    added: jobNames.filter((_, job) => !homes[job]),
    dropped: match.dropped.filter((name) => !done.has(keyOf(name))),
    moved: schedule.flatMap((sequence, machine) =>
      sequence.flatMap((job) => {
        const home = homes[job];
        return home && home.machine !== machine
          ? { job: jobNames[job], from: home.machineName, to: machineNames[machine] }
          : [];
      }),
    ),
    reordered: schedule.flatMap((sequence, machine) =>
      outOfOrder(homes, machine, sequence).map((job) => jobNames[job]),
    ),
    ...(changed.length > 0 && { changed }),
  };
}

/** Says in a plan which jobs are held. */
export function withHolds<Held extends Plan>(
  plan: Held,
  pinned: Iterable<number>,
  frozen: Iterable<number> = [],
): Held {
  const [pins, ice] = [new Set(pinned), new Set(frozen)];
  const machines = plan.machines.map((machine) => ({
    ...machine,
    jobs: machine.jobs.map((job) => {
      // A running job stays without being frozen.
      const [isPinned, isFrozen] = [pins.has(job.index), ice.has(job.index) && job.remaining === undefined];
      return isPinned || isFrozen
        ? { ...job, ...(isPinned && { pinned: true }), ...(isFrozen && { frozen: true }) }
        : job;
    }),
  }));
  return { ...plan, machines };
}
