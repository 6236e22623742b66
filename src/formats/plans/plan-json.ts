/** Reads the order of each machine's jobs from a result. Names count; indices serve where there are none. */
import * as v from 'valibot';
import { Names } from '../../plant/names.js';
import { InputError } from '../../problem/errors.js';
import type { Problem } from '../../problem/problem.js';
import { checkFormat, parseJson, validate } from '../../text/json.js';
import type { SavedPlan } from './saved-plan.js';

export const RESULT_LABEL = { format: 'firefly-result', version: 2 } as const;

/** Times are worked out anew, so a plan is not refused for them. */
const ifSound = <Schema extends v.GenericSchema>(schema: Schema) => v.fallback(v.optional(schema), undefined);
const [time, date] = [ifSound(v.number()), ifSound(v.string())];

const job = v.object({
  index: v.optional(v.pipe(v.number(), v.integer())),
  name: v.optional(v.string()),
  pinned: v.optional(v.boolean()),
  ...{ setupStart: time, start: time, end: time, due: time, remaining: time },
  family: ifSound(v.string()),
  details: ifSound(v.record(v.string(), v.union([v.string(), v.number()]))),
  dates: ifSound(v.object({ setupStart: v.string(), start: date, end: date, due: date })),
});
const planSchema = v.looseObject({
  makespan: v.optional(v.number()),
  done: v.optional(v.array(v.object({ name: v.string(), machine: v.optional(v.string()) }))),
  machines: v.array(v.looseObject({ name: v.optional(v.string()), jobs: v.array(job) })),
});

export function parsePlanJson(problem: Problem, text: string, file: string): SavedPlan {
  const document = parseJson(text, file);
  checkFormat(document, RESULT_LABEL.format, RESULT_LABEL.version, file);
  const plan = validate(planSchema, document, { file });
  const listed = new Names('machine');
  const machines = plan.machines.map((entry, position) => {
    const path = `machines[${position}]`;
    const name = entry.name ?? problem.machineNames[position] ?? `number ${position}`;
    listed.add(name, { file, path });
    const jobs = entry.jobs.map((saved, order) => {
      const place = { file, path: `${path}.jobs[${order}]` };
      if ((saved.name ?? saved.index) === undefined) throw new InputError('the job needs a name or an index', place);
      return { ...saved, place };
    });
    return { name, place: { file, path }, jobs };
  });
  return { machines, done: plan.done, claimedMakespan: plan.makespan, editable: true, warnings: [] };
}
