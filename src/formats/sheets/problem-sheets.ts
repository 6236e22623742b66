/** A problem as tables. */
import { toSpec } from '../../plant/to-spec.js';
import type { Problem } from '../../problem/problem.js';
import type { Sheet } from '../../table-reader/cells/table.js';

/** A crossed-out diagonal and a time of 0 read two ways, so both are spelled out. */
const forbiddenAsX = (times: readonly (number | null)[], from = -1) =>
  times.map((time, to) => time ?? (to === from ? 'forbidden' : 'x'));
const ZERO_LEGEND = 'A time of 0 means no time, and an empty cell that the job cannot run there';

/** The jobs, the machines, the setups as matrices one below the other, and the downtime. An empty Machine cell means all. */
export function problemSheets(problem: Problem): Sheet[] {
  const { jobs, machines, setups, unit, start } = toSpec(problem);
  const timed = (heading: string) => (unit ? `${heading} (${unit})` : heading);
  const family = <Value>(value: Value) => (problem.familyNames ? [value] : []);
  const released = <Value>(value: Value) => (problem.releases ? [value] : []);
  const due = <Value>(...values: Value[]) => (problem.dues ? values : []);
  const running = <Value>(...values: Value[]) => (jobs.some(({ status }) => status) ? values : []);
  const dated = <Value>(value: Value) => (start ? [value] : []);
  const stops = machines.flatMap(({ name, downtime = [] }) => downtime.map(({ from, to }) => [name, from, to]));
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
        [
          'Job',
          ...family('Family'),
          ...problem.machineNames.map(timed),
          ...released(timed('Release')),
          ...due(timed('Due'), 'Weight'),
          ...running('Status', 'Running on'),
        ],
        ...jobs.map((job) => [
          job.name,
          ...family(job.family),
          ...job.time.map((time) => time ?? undefined),
          ...released([job.release].flat()[0] ?? 0),
          ...due(job.due, job.weight ?? 1),
          ...running(job.status, job.runningOn),
        ]),
      ],
    },
    {
      name: 'machines',
      rows: [
        ['Machine', timed('Ready at'), ...dated('Plan start')],
        ...machines.map(({ name, readyAt }) => [name, readyAt, ...dated(start)]),
      ],
    },
  ];
  if (setups.length > 0)
    sheets.push({ name: 'setups', rows: [['Machine', timed('From \\ To'), ...(setups[0].names ?? [])], ...setupRows] });
  if (stops.length > 0) sheets.push({ name: 'downtime', rows: [['Machine', timed('From'), timed('To')], ...stops] });
  return sheets;
}
