/** A problem, an outcome and a run, each in a line or a few. */

import type { Aim } from '../problem/aims.js';
import type { Plan } from '../problem/checker.js';
import { showDate } from '../problem/dates.js';
import type { Problem } from '../problem/problem.js';
import { hasSetups } from '../problem/problem.js';
import { isRounded } from '../problem/rounding.js';
import { gapToBound, type Result } from '../solver/result.js';
import { describeChanges, describeHolds, describePresent } from './changes.js';
import { describeLateness } from './lateness.js';
import { counted, formatNumber, formatPercent } from './style.js';

/** What was read, such as `11 jobs, 3 machines, 3 families, 3 setup tables`. */
export function describeProblem(problem: Problem): string {
  const { jobCount, machineCount, familyNames, tableCount, unit } = problem;
  return [
    counted(jobCount, 'job'),
    counted(machineCount, 'machine'),
    familyNames && counted(familyNames.length, 'family', 'families'),
    hasSetups(problem) ? counted(tableCount, 'setup table') : 'no setups',
    problem.releases && 'releases',
    problem.dues && 'due dates',
    problem.downtime && 'downtime',
    unit && `times in ${unit}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export const figureOf = (plan: Plan, aim: Aim) => (aim === 'setups' ? setupTotals(plan).setup : (plan[aim] ?? 0));

/** The first aim, the plan's figure for it, and its bound. */
export function firstAimOf(result: Plan & Pick<Result, 'lowerBound' | 'objective' | 'objectiveBound'>) {
  const [aim = 'makespan'] = result.objective ?? [];
  const figure = figureOf(result, aim);
  const bound = result.objectiveBound ?? result.lowerBound;
  const name = { makespan: 'Makespan', tardiness: 'Tardiness', setups: 'Setup time' }[aim];
  return { aim, name, figure, bound, gap: gapToBound({ makespan: figure, lowerBound: bound }) };
}

/** The figure of the first aim and how good it is, and then the end, the lateness and what has changed. */
export function describeOutcome(problem: Problem, result: Result): string[] {
  const { aim, name, figure, bound, gap } = firstAimOf(result);
  const { forgone } = result.changes ?? {};
  const proven = `lower bound ${formatNumber(bound)}, gap ${formatPercent(gap)}`;
  const isBestRounded = result.stopReason === 'optimal' && !forgone && isRounded(problem, aim);
  const quality =
    result.status === 'optimal' ? 'optimal' : `${isBestRounded ? 'the best for the rounded times; ' : ''}${proven}`;
  const setup = aim === 'setups' ? '' : `, setup time ${formatNumber(setupTotals(result).setup)}`;
  const advice = result.tardiness && aim !== 'tardiness' ? ` To put due dates first, add --objective tardiness.` : '';
  const lateness = describeLateness(problem, result);
  const holds = describeHolds(result);
  return [
    `${name} ${formatNumber(figure)} (${quality}${holds ? `, with ${holds}` : ''})`,
    aim !== 'makespan' && `Makespan ${formatNumber(result.makespan)}${setup}`,
    result.dates && `The last job ends on ${showDate(result.dates.end)}.`,
    lateness && lateness + advice,
    ...describePresent(result),
    ...(result.changes ? describeChanges(result.changes) : []),
    forgone &&
      `A plan with a ${name.toLowerCase()} of ${formatNumber(forgone.figure)} moves ${counted(forgone.moved, 'order')} to another machine. To take every gain, add --min-gain 0.`,
  ].filter((line) => typeof line === 'string');
}

function describeBackend({ backend, adapter }: Pick<Result, 'backend' | 'adapter'>): string {
  return adapter ? `${backend} (${adapter.name}${adapter.software ? ', a software adapter' : ''})` : backend;
}

export function describeRun(result: Result): string {
  const { algorithm, work = [], evaluations, iterations, seconds, seed, stopReason } = result;
  const shares = work.map(
    (part) => `${describeBackend(part)} for ${formatPercent(part.evaluations / (evaluations || 1))}`,
  );
  const where = work.length > 1 ? `${shares.join(' and ')} of the work` : describeBackend(result);
  const ending = stopReason === 'aborted' ? ', stopped early' : '';
  return `${algorithm} on ${where}, seed ${seed}, ${counted(iterations, 'iteration')} in ${seconds.toFixed(2)} s${ending}`;
}

export function setupTotals({ machines }: Plan): { setup: number; share: number } {
  const setup = machines.reduce((sum, machine) => sum + machine.setupTime, 0);
  const processing = machines.reduce((sum, machine) => sum + machine.processingTime, 0);
  return { setup: Number(setup.toPrecision(12)), share: setup / (setup + processing || 1) };
}
