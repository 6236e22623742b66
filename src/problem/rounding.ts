/** What a bound on a problem's rounded times says of the times as they were given. */
import { type Aim, toUserFigure } from './aims.js';
import { maxOf, minOf, sumOf } from './arithmetic.js';
import { timeAfter, workBy } from './calendar.js';
import type { Problem } from './problem.js';

/** A bound in ticks that holds whichever way each time was rounded. */
function lowered({ jobCount, machineNames, downtime, dues }: Problem, aim: Aim, bound: number): number {
  const stopsOn = (machine: number) => (downtime ? downtime.first[machine + 1] - downtime.first[machine] : 0);
  // Half a tick for each time, setup and end of a stop on a machine, and for its ready time, a release and a due date.
  const slackOn = (machine: number) => jobCount + stopsOn(machine) + 2;
  const machines = [...machineNames.keys()];
  if (aim === 'setups') return bound - jobCount;
  if (aim === 'makespan')
    return (
      minOf(
        machines.map((machine) => timeAfter(downtime, machine, workBy(downtime, machine, bound) - slackOn(machine))),
      ) - 1
    );
  // That little can carry a job over a stop.
  const stopped = downtime ? maxOf(downtime.to.map((to, stop) => to - downtime.from[stop] || 0)) : 0;
  const weights = dues?.weights.filter((weight) => weight > 0) ?? [];
  const share = dues?.isRounded ? 1 - 0.5 / minOf(weights) : 1;
  return share * (bound - sumOf(weights) * (maxOf(machines.map(slackOn)) + stopped));
}

/** Then no plan is proven to be the best. */
export const isRounded = (problem: Problem, aim: Aim) =>
  Boolean(problem.isRounded || (aim === 'tardiness' && problem.dues?.isRounded));

/** In the user's units. */
export const provenBound = (problem: Problem, aim: Aim, bound: number) =>
  toUserFigure(problem, aim, isRounded(problem, aim) ? Math.max(0, lowered(problem, aim, bound)) : bound);
