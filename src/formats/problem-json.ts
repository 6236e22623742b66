/** Problem JSON, read and written. */
import * as v from 'valibot';
import { compileSpec, type ProblemSpec, specEntries } from '../plant/spec.js';
import { toSpec } from '../plant/to-spec.js';
import { InputError } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { hasDates } from '../problem/timing.js';
import { TimeReader } from '../table-reader/cells/times.js';
import type { Corrections } from '../table-reader/mapping/corrections.js';
import { fileStem } from '../text/decoding.js';
import { checkFormat, formatJson, parseJson, validate } from '../text/json.js';

const LABEL = { format: 'firefly-problem', version: 3 } as const;

/** The oldest that can hold the problem, so that earlier releases read what they can. */
function versionFor(problem: Problem): number {
  if (problem.progress?.some(({ status }) => status === 'running')) return 3;
  return hasDates(problem) || problem.start !== undefined || problem.details ? 2 : 1;
}

/** `schema/problem.schema.json` is made from this. */
export const problemSchema = v.strictObject({
  $schema: v.optional(v.string()),
  format: v.literal(LABEL.format),
  version: v.picklist([1, 2, LABEL.version]),
  ...specEntries,
});

export function parseProblemJson(
  text: string,
  file: string,
  options: Pick<Corrections, 'defaultSetup' | 'timeUnit'> = {},
): Problem {
  const document = parseJson(text, file);
  const isObject = typeof document === 'object' && document !== null && !Array.isArray(document);
  if (!isObject || !('format' in document)) {
    const reason = `this JSON is not a problem in this program's format, which starts with "format": "${LABEL.format}"`;
    throw new InputError(`${reason}; \`firefly template problem.json\` writes an example to follow`, { file });
  }
  checkFormat(document, LABEL.format, LABEL.version, file);
  const { version } = validate(problemSchema, document, { file });
  const spec = document as unknown as ProblemSpec;
  const { defaultSetup = spec.defaultSetup, timeUnit } = options;
  const unit = spec.unit ?? timeUnit;
  const times = new TimeReader([], unit);
  const time = defaultSetup === undefined ? undefined : times.option('the default setup', defaultSetup);
  if (times.unit !== unit)
    throw new InputError('the default setup has a unit, and these times have none; give --time-unit', { file });
  const problem = compileSpec({ name: fileStem(file), ...spec, defaultSetup: time }, file);
  if (version < 3 && spec.jobs.some(({ status, runningOn }) => status ?? runningOn))
    throw new InputError('"status" and "runningOn" need version 3', { file, path: 'version' });
  if (version < versionFor(problem))
    throw new InputError('dates and details need version 2', { file, path: 'version' });
  return problem;
}

export function formatProblemJson(problem: Problem): string {
  return `${formatJson({ ...LABEL, version: versionFor(problem), ...toSpec(problem) })}\n`;
}
