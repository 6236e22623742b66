import * as v from 'valibot';
import { InputError, locate, quote } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { checkFormat, parseJson, validate } from './json.js';
import { Names } from './plant/names.js';
import { requireSaved, type StoredSchedule } from './solution.js';

export const RESULT_LABEL = { format: 'firefly-result', version: 2 } as const;

const job = v.looseObject({ index: v.optional(v.pipe(v.number(), v.integer())), name: v.optional(v.string()) });
const planSchema = v.looseObject({
  makespan: v.optional(v.number()),
  machines: v.array(v.looseObject({ name: v.optional(v.string()), jobs: v.array(job) })),
});

/** Reads the order of each machine's jobs from a result. Names count; indices serve where there are none. */
export function parsePlanJson(problem: Problem, text: string, file: string): StoredSchedule {
  const document = parseJson(text, file);
  checkFormat(document, RESULT_LABEL.format, RESULT_LABEL.version, file);
  const plan = validate(planSchema, document, { file });
  const [machines, jobs] = [Names.of('machine', problem.machineNames), Names.of('job', problem.jobNames)];
  const listed = new Names('machine');
  const schedule = problem.machineNames.map((): number[] => []);
  const warnings: string[] = [];
  plan.machines.forEach((entry, position) => {
    const path = `machines[${position}]`;
    const name = entry.name ?? problem.machineNames[position] ?? `number ${position}`;
    listed.add(name, { file, path });
    schedule[requireSaved(machines, name, { file, path })] = entry.jobs.map(({ index, name: jobName }, order) => {
      const place = { file, path: `${path}.jobs[${order}]` };
      if (jobName === undefined && index === undefined) throw new InputError('the job needs a name or an index', place);
      const found = jobName === undefined ? (index as number) : jobs.require(jobName, place);
      if (index !== undefined && index !== found && warnings.length === 0) {
        warnings.push(
          locate(
            `${quote(jobName ?? '')} has index ${found} in this problem, not ${index}; jobs are taken by name`,
            place,
          ),
        );
      }
      return found;
    });
  });
  return { schedule, claimedMakespan: plan.makespan, editable: true, warnings };
}
