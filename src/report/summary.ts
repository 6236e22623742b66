import { hasSetups } from '../formats/plant/to-spec.js';
import type { Plan } from '../problem/checker.js';
import type { Problem } from '../problem/problem.js';
import { gapToBound, type Result } from '../solver/result.js';
import { counted, formatNumber, formatPercent } from './style.js';

/** What was read, such as `11 jobs, 3 machines, 3 families, 3 setup tables`. */
export function describeProblem(problem: Problem): string {
  const { jobCount, machineCount, familyNames, tableCount, unit } = problem;
  return [
    counted(jobCount, 'job'),
    counted(machineCount, 'machine'),
    familyNames && counted(familyNames.length, 'family', 'families'),
    hasSetups(problem) ? counted(tableCount, 'setup table') : 'no setups',
    unit && `times in ${unit}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function describeQuality(result: Result): string {
  if (result.status === 'optimal') return 'optimal';
  return `lower bound ${formatNumber(result.lowerBound)}, gap ${formatPercent(gapToBound(result))}`;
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
