import fc from 'fast-check';
import { defineProblem } from '../../src/api.js';
import { findOptimum } from '../../src/proof/exact/optimum.js';
import { anyDatedShape, datedSpec } from './problems.js';

/** Makes the second machine like the first, in all or in all but its calendar. */
function withTwin(spec, keepsCalendar) {
  const [first, second, ...others] = spec.machines;
  if (!second) return spec;
  const alike = (values) => (Array.isArray(values) ? values.with(1, values[0]) : values);
  const usedBy = ({ machines }, { name }) => machines?.includes(name);
  return {
    ...spec,
    machines: [first, { ...first, name: second.name, ...(keepsCalendar && { downtime: second.downtime }) }, ...others],
    jobs: spec.jobs.map((job) => ({
      ...job,
      time: alike(job.time.with(0, job.time[0] ?? job.time[1])),
      release: alike(job.release),
    })),
    setups: spec.setups
      .filter((table) => !usedBy(table, second))
      .map((table) => (usedBy(table, first) ? { ...table, machines: [first.name, second.name] } : table)),
  };
}

/** Problems that may use the whole model, some with machines that are alike. */
export const anyPlant = (mostJobs, mostMachines, hasDates = false) =>
  fc.tuple(anyDatedShape(mostJobs, mostMachines), fc.boolean(), fc.nat(5)).map(([shape, isDated, twin]) => {
    const spec = datedSpec({ ...shape, dates: isDated || hasDates ? shape.dates : [] });
    return defineProblem(twin < 2 ? withTwin(spec, twin === 0) : spec);
  });

/** By the exact solvers, which other tests hold to enumeration. In ticks, and infinite where there is no schedule. */
export function optimumOf(problem) {
  const optimum = findOptimum(problem, ['makespan'], Infinity);
  return optimum === 'infeasible'
    ? { makespan: Infinity, schedule: undefined }
    : { makespan: optimum.leastMakespan, schedule: optimum.schedule };
}
