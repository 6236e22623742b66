/** Loads a problem together with the earlier plan that says where it stands. */

import { Option } from 'commander';
import { parseProblem } from '../formats/read-problem.js';
import {
  checkSchedule,
  type EarlierPlan,
  InputError,
  type PathOptions,
  type Problem,
  parsePlan,
  ScheduleError,
} from '../node/index.js';
import { problemFiles } from '../node/read-path.js';
import { Clock } from '../problem/dates.js';
import { emptySchedule, hasRunningJobs } from '../problem/problem.js';
import { matchPlan } from '../replan/match.js';
import { statedTime } from '../replan/times.js';
import { spellingOf } from '../table-reader/cells/dates.js';
import type { InputFile } from '../table-reader/input-file.js';
import { warn } from './terminal.js';

/** With the very same jobs and machines, a broken rule is more likely a slip in editing than news from the floor. */
export function refuseSlip(problem: Problem, earlier: EarlierPlan, file: string): void {
  const { listed, dropped } = matchPlan(problem, earlier);
  const schedule = emptySchedule(problem);
  for (const { job, home } of listed) schedule[home.machine]?.push(job);
  if (hasRunningJobs(problem) || dropped.length > 0 || schedule.flat().length < problem.jobCount) return;
  try {
    checkSchedule(problem, schedule);
  } catch (error) {
    if (!(error instanceof ScheduleError)) throw error;
    throw new InputError(`${error.message}; take that job out of the plan to have it placed anew`, { file });
  }
}

export const nowOption = (plan: string) =>
  new Option('--now <time>', `take ${plan} as followed until then, such as 09:00, a date or now`);

/** When the plan started, as ISO text, if it has dates. */
function startOf(problem: Problem, { machines }: EarlierPlan): string | undefined {
  const clock = Clock.of(problem);
  const first = machines.flatMap(({ jobs }) => jobs).find(({ dates, setupStart }) => dates && setupStart !== undefined);
  const time = statedTime(clock, first, 'setupStart');
  return time === undefined ? undefined : clock?.iso(time - (first?.setupStart ?? 0));
}

/** With `now`, tables that do not say when they start do so with the earlier plan. */
export async function loadWithPlan(path: string, reading: PathOptions, planFile: InputFile, now?: string) {
  const isDate = now !== undefined && (spellingOf(now) !== undefined || now.toLowerCase() === 'now');
  const { files, warnings, options } = await problemFiles(path, reading);
  const read = (defaultStart?: string) => {
    const problem = parseProblem(files, { ...options, defaultStart });
    return { problem, earlier: parsePlan(problem, planFile) };
  };
  // The plan's dates are read in the problem's zone, so a first reading must do without them.
  const first = read(now === undefined ? undefined : isDate ? now : 'now');
  const start = now === undefined ? undefined : startOf(first.problem, first.earlier);
  const { problem, earlier } = start === undefined && (isDate || now === undefined) ? first : read(start);
  warn([...warnings, ...problem.warnings, ...earlier.warnings]);
  return { problem, earlier };
}
