import type { Problem } from '../../problem/problem.js';
import { toSpec } from '../plant/to-spec.js';
import type { Sheet } from './table.js';

/** A crossed-out diagonal and a time of 0 read two ways, so both are spelled out. */
const forbiddenAsX = (times: readonly (number | null)[], from = -1) =>
  times.map((time, to) => time ?? (to === from ? 'forbidden' : 'x'));
const ZERO_LEGEND = 'A time of 0 means no time, and an empty cell that the job cannot run there';

/** The jobs, the machines, and the setups as matrices one below the other. An empty Machine cell means all. */
export function problemSheets(problem: Problem): Sheet[] {
  const { jobs, machines, setups, unit } = toSpec(problem);
  const timed = (heading: string) => (unit ? `${heading} (${unit})` : heading);
  const family = <Value>(value: Value) => (problem.familyNames ? [value] : []);
  const setupRows = setups.flatMap(({ machines: owners = [''], names = [], matrix = [], initial }) =>
    owners.flatMap((owner) => [
      ...matrix.map((row, from) => [owner, names[from], ...forbiddenAsX(row, from)]),
      ...(initial ? [[owner, '(start)', ...forbiddenAsX(initial)]] : []),
    ]),
  );
  const sheets: Sheet[] = [
    {
      name: 'jobs',
      rows: [
        ...(jobs.some(({ time }) => time.includes(0)) ? [[ZERO_LEGEND]] : []),
        ['Job', ...family('Family'), ...problem.machineNames.map(timed)],
        ...jobs.map((job) => [job.name, ...family(job.family), ...job.time.map((time) => time ?? undefined)]),
      ],
    },
    {
      name: 'machines',
      rows: [['Machine', timed('Ready at')], ...machines.map(({ name, readyAt }) => [name, readyAt])],
    },
  ];
  if (setups.length > 0) {
    sheets.push({ name: 'setups', rows: [['Machine', timed('From \\ To'), ...(setups[0].names ?? [])], ...setupRows] });
  }
  return sheets;
}
