/** The part of the public API that is the same code in Node and in a browser. */

export type { InputFile } from './formats/input-file.js';
export type { Corrections } from './formats/mapping/corrections.js';
export type { Question } from './formats/mapping/findings.js';
export type { ColumnMapping, Mapping, TableMapping } from './formats/mapping/mapping.js';
export {
  defineProblem,
  type JobSpec,
  type MachineSpec,
  type ProblemSpec,
  type SetupSpec,
} from './formats/plant/spec.js';
export { applyMapping, type Inference, inferMapping, parseProblem, type ReadOptions } from './formats/read-problem.js';
export { parsePlan, parseSchedule } from './formats/read-schedule.js';
export type { EarlierPlan, StoredSchedule } from './formats/saved-plan.js';
export { formatProblem, type ProblemFormat } from './formats/write-problem.js';
export type { Aim } from './problem/aims.js';
export { checkSchedule, type Plan, type PlannedJob, type PlannedMachine } from './problem/checker.js';
export { BackendError, InfeasibleError, InputError, type Place, ScheduleError } from './problem/errors.js';
export { type GenerateOptions, generateProblem } from './problem/generate.js';
export { paperViews } from './problem/paper-views.js';
export type { Problem, Schedule, TimeUnit } from './problem/problem.js';
export { formatMip } from './proof/mip.js';
export type { ReplanOptions } from './replan/replan.js';
export { formatResult, type ResultFormat } from './report/format-result.js';
export type { AlgorithmName } from './search/algorithms.js';
export type { AdapterInfo } from './search/backend.js';
export type { HistoryPoint, Progress, StopReason } from './search/monitor.js';
export type { SolveOptions } from './solver/options.js';
export type { Result } from './solver/result.js';
