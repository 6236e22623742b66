/** `firefly check`: times a saved plan anew. */

import type { Command } from 'commander';
import { parsePlan } from '../formats/plans/read-plan.js';
import type { EarlierJob } from '../formats/plans/saved-plan.js';
import { readInputFile } from '../node/files.js';
import type { PathOptions, Plan, Problem } from '../node/index.js';
import { checkSchedule, parseSchedule, ScheduleError } from '../node/index.js';
import { withHolds } from '../replan/changes.js';
import { presentOf } from '../replan/follow.js';
import { describePresent } from '../report/changes.js';
import { describeLateness } from '../report/lateness.js';
import { formatNumber } from '../report/style.js';
import { setupTotals } from '../report/summary.js';
import { runningNowhere } from '../solver/remainder.js';
import type { InputFile } from '../table-reader/input-file.js';
import { formatJson } from '../text/json.js';
import { loadWithPlan, nowOption } from './earlier-plan.js';
import { loadProblem, splitReadOptions, takesProblem } from './options.js';
import { machineLines, type OutputFlags, planOutputs, writesPlans } from './plan-outputs.js';
import { warn } from './terminal.js';

type Flags = PathOptions & OutputFlags & { start?: string; now?: string };

/** The plan itself tells where the running jobs are, and what was done by `now`, unless an earlier one is given. */
async function loadPresent(path: string, file: InputFile, flags: Flags): Promise<Problem> {
  const { start, now } = flags;
  const planFile = start === undefined ? file : await readInputFile(start);
  if (now === undefined) {
    const problem = await loadProblem(path, flags);
    if (runningNowhere(problem).length === 0) return problem;
    // A plan with times says itself which of its jobs it has as running.
    const tells = (job: EarlierJob) => start !== undefined || job.start === undefined || job.remaining !== undefined;
    const { machines } = parsePlan(problem, planFile);
    return presentOf(problem, { machines: machines.map(({ name, jobs }) => ({ name, jobs: jobs.filter(tells) })) });
  }
  const { problem, earlier } = await loadWithPlan(path, splitReadOptions(flags).reading, planFile, now);
  return presentOf(problem, earlier, now);
}

/** Reads a saved plan and times it anew. */
function timePlan(problem: Problem, file: InputFile, isMoved: boolean): Plan {
  const path = file.name;
  const { schedule, pinned, claimedMakespan, editable, warnings } = parseSchedule(problem, file);
  warn(warnings);
  let plan: Plan;
  try {
    plan = checkSchedule(problem, schedule);
  } catch (error) {
    throw error instanceof ScheduleError ? new ScheduleError(`${path}: ${error.message}`) : error;
  }
  if (!isMoved && Math.abs((claimedMakespan ?? plan.makespan) - plan.makespan) > 1e-9 * plan.makespan) {
    const mismatch = `${path}: the file claims a makespan of ${claimedMakespan}, but its schedule takes ${plan.makespan}`;
    if (!editable) throw new ScheduleError(mismatch);
    warn([mismatch]);
  }
  return withHolds(plan, pinned ?? []);
}

async function run(path: string, solution: string, flags: Flags): Promise<void> {
  const { say, save } = await planOutputs(flags, path, flags);
  const file = await readInputFile(solution);
  const problem = await loadPresent(path, file, flags);
  const plan = timePlan(problem, file, flags.now !== undefined);
  const lines = [
    `Valid. Makespan ${formatNumber(plan.makespan, 6)}`,
    `Setup time ${formatNumber(setupTotals(plan).setup)}`,
    describeLateness(problem, plan) ?? [],
    describePresent(plan),
    '',
    machineLines(plan),
  ];
  if (flags.json) process.stdout.write(`${formatJson(plan)}\n`);
  else say(lines.flat().join('\n'));
  await save(problem, plan);
}

export function checkCommand(program: Command): void {
  writesPlans(
    takesProblem(program.command('check').description('check a saved plan against its problem, and time it anew')),
  )
    .argument('<solution>', 'a plan as .json, .csv or .xlsx, or in the solution format')
    .addOption(nowOption('this plan, or that of --start,'))
    .option('--start <file>', 'the earlier plan that this one was made from')
    .option('--json', 'print the plan with its times as JSON')
    .action(run);
}
