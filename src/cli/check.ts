import type { Command } from 'commander';
import { formatJson } from '../formats/json.js';
import { type PathOptions, ScheduleError } from '../node/index.js';
import { describeLateness } from '../report/lateness.js';
import { formatNumber } from '../report/style.js';
import { loadProblem, takesProblem } from './options.js';
import { loadPlan, machineLines } from './plans.js';
import { say, warn } from './terminal.js';

export function checkCommand(program: Command): void {
  takesProblem(program.command('check').description('check a saved plan against its problem, and time it anew'))
    .argument('<solution>', 'a plan as .json, .csv or .xlsx, or in the solution format')
    .option('--json', 'print the plan with its times as JSON')
    .action(async (path: string, solution: string, flags: PathOptions & { json?: boolean }) => {
      const problem = await loadProblem(path, flags);
      const { plan, claimedMakespan = plan.makespan, editable } = await loadPlan(problem, solution);
      if (Math.abs(claimedMakespan - plan.makespan) > 1e-9 * plan.makespan) {
        const mismatch = `${solution}: the file claims a makespan of ${claimedMakespan}, but its schedule takes ${plan.makespan}`;
        if (!editable) throw new ScheduleError(mismatch);
        warn([mismatch]);
      }
      if (flags.json) process.stdout.write(`${formatJson(plan)}\n`);
      else
        say(
          [
            `Valid. Makespan ${formatNumber(plan.makespan, 6)}`,
            describeLateness(problem, plan) ?? [],
            '',
            machineLines(plan),
          ]
            .flat()
            .join('\n'),
        );
    });
}
