/** How tables were read, in words. */

import { Clock, showDate } from '../problem/dates.js';
import { listed, quote } from '../problem/errors.js';
import type { Problem } from '../problem/problem.js';
import { FORBIDDEN, mayRun, processingTime, releaseOf, setupBefore, toUserTime } from '../problem/problem.js';
import { NOT_USED } from '../table-reader/mapping/findings.js';
import { type ColumnMapping, isCalendar, type Mapping, type TableMapping } from '../table-reader/mapping/mapping.js';
import { formatNumber } from './style.js';

const SHOWN = { jobs: 5, machines: 6, changeovers: 4 };

/** What was taken for certain where the tables left it unsaid. */
export const assumptionsOf = ({ notes = [] }: Problem) => notes.filter((note) => !note.startsWith(NOT_USED));

/** The assumptions, the machines and the unit, and the columns that are not used. */
export function describeReading(problem: Problem, assumptions = assumptionsOf(problem)): string {
  const { machineNames, unit, start, notes = [] } = problem;
  return [
    ...assumptions,
    `Machines: ${listed(machineNames)}. ${unit ? `Times are in ${unit}.` : 'The times have no unit.'}`,
    ...(start ? [`The plan starts on ${showDate(start)} (${/\[(.*)\]/.exec(start)?.[1]}).`] : []),
    ...notes.filter((note) => note.startsWith(NOT_USED)),
  ].join('\n');
}

export function describeColumn(
  { is, machine, unit, per, clock, attribute, first, days, words: translated = {} }: ColumnMapping,
  role: TableMapping['role'],
): string {
  const on = machine === undefined ? '' : ` on ${quote(machine)}`;
  const measure = `${unit ? `, in ${unit}` : ''}${clock ? `, written ${clock}` : ''}`;
  const words: Record<ColumnMapping['is'], string> = {
    job: "the job's name",
    product: 'the product',
    family: 'the family',
    attribute: role === 'setups' ? 'the attribute that changes' : 'an attribute that changeovers go by',
    quantity: 'the quantity',
    machine:
      role === 'machines'
        ? "the machine's name"
        : role === 'jobs' || role === 'products'
          ? 'the machines that may run it'
          : 'the machine',
    'can-run': `whether it may run${on || " on its row's machine"}`,
    time: `the time${per ? ` per ${per === 1 ? 'piece' : `${per} pieces`}` : ''}${on}${measure}`,
    rate: `pieces per ${unit?.slice(0, -1) ?? 'unit of time'}${on}`,
    setup: `the setup before the job${on}${measure}`,
    'family-setup': `the setup after another family${on}${measure}`,
    unit: "the unit of the row's time",
    step: 'the step, of which a job may have only one',
    note: role === 'jobs' ? 'not used, and goes along into the plan' : 'not used',
    group: 'another name for the machine, or its group',
    ready: `when it is ready${measure}`,
    current: `the ${attribute ?? 'family'} that it is set up for`,
    speed: `its speed${per ? ' in percent' : ''}, by which times are divided`,
    efficiency: `its efficiency${per ? ' in percent' : ''}, by which times are divided`,
    'can-make': `the values of ${quote(attribute ?? 'product')} that it can make`,
    'cannot-make': `the values of ${quote(attribute ?? 'product')} that it cannot make`,
    keep: 'whether the row counts',
    status: 'whether it is open, running or over',
    'running-on': 'the machine that it is running on',
    done: 'how much of it is done',
    remaining: 'how much of it is left',
    kind: 'whether the period is work or a stop',
    from: role === 'setups' ? 'what ran before' : 'when it begins',
    to: role === 'setups' ? 'what runs next' : 'when it ends',
    release: `when it may start${on}`,
    due: 'when it is due',
    weight: 'what its lateness counts',
    priority: `what its lateness counts, the ${first} number most`,
    start: 'when the plan starts',
    date: 'the day',
    days: 'the weekdays',
    hours: `hours of the day${days ? ` on ${days}` : ''}`,
  };
  const pairs = Object.entries(translated).map(
    ([word, value]) => `${word === '*' ? 'any other' : quote(word)} is ${value === '' ? 'nothing' : value}`,
  );
  return words[is] + (pairs.length > 0 ? `: ${listed(pairs)}` : '');
}

function describeCells({ role, zero, x, empty, diagonal, hidden, skip, columns }: TableMapping): string[] {
  const isSetups = role === 'setups';
  const words = isSetups
    ? { barred: 'forbids the changeover', allowed: 'is no time', missing: 'is not given' }
    : { barred: 'bars the machine', allowed: 'allows the machine', missing: 'is an error' };
  const hasCells = isSetups || columns.some(({ is }) => is === 'time' || is === 'rate' || is === 'can-run');
  const crossed = x ?? (columns.some(({ is }) => is === 'can-run') ? 'allowed' : 'barred');
  return [
    hasCells &&
      role !== 'machines' &&
      !isCalendar(role) &&
      `An x ${words[crossed]}, and an empty cell ${words[empty ?? (isSetups ? 'missing' : 'barred')]}.`,
    zero && `A 0 ${zero === 'time' ? 'is a time' : words.barred}.`,
    diagonal && `An x on the diagonal ${diagonal === 'zero' ? words.allowed : words.barred}.`,
    hidden && `What is hidden is ${hidden === 'skip' ? 'left out' : 'read'}.`,
    skip && `Rows named ${skip.map(quote).join(', ')} are left out.`,
  ].filter((line) => typeof line === 'string');
}

function describeTable(table: TableMapping): string {
  const { role, file, sheet, header, range, across, matrix, by, machine, why, columns } = table;
  const where = [file, sheet !== undefined && `sheet ${quote(sheet)}`, range && `from column ${range.split(':')[0]}`]
    .filter(Boolean)
    .join(', ');
  const owner = `${by ? ` by ${by}` : ''}${machine === undefined ? '' : ` of ${quote(machine)}`}`;
  const rows = columns.map((column) => [
    [column.under, column.heading ?? `column ${column.column}`].filter(Boolean).join(' / '),
    describeColumn(column, role) + (column.why ? ` (${column.why})` : ''),
  ]);
  if (matrix)
    rows.push([
      'the others',
      `${matrix.top === 'to' ? 'what runs next' : 'what ran before'}, with times${matrix.unit ? ` in ${matrix.unit}` : ''}`,
    ]);
  const width = Math.min(32, Math.max(...rows.map(([heading]) => heading.length)));
  return [
    `${where || 'A table'}: the ${role}${owner}${why ? ` (${why})` : ''}`,
    header !== undefined &&
      `  ${header === 0 ? 'There is no header' : `The header is in row ${header}`}${across ? ', and the records run across' : ''}.`,
    ...rows.map(([heading, meaning]) => `    ${heading.padEnd(width)}  ${meaning}`),
    ...describeCells(table).map((line) => `  ${line}`),
  ]
    .filter(Boolean)
    .join('\n');
}

/** A mapping in plain words. */
export function describeMapping({
  tables,
  machines,
  defaultSetup,
  combine,
  dateOrder,
  setupNeedsJob,
}: Mapping): string {
  const whole = [
    machines && `The machines are ${listed(machines)}.`,
    defaultSetup !== undefined && `Changeovers that are not given take ${defaultSetup}.`,
    dateOrder && `Dates are read with the ${dateOrder.replace('-', ' ')}.`,
    setupNeedsJob && "A job's setup waits for its release.",
    combine &&
      `Where several attributes change, ${combine === 'sum' ? 'their times add up' : 'the longest time counts'}.`,
  ];
  return [...tables.map(describeTable), whole.filter(Boolean).join('\n')].filter(Boolean).join('\n\n');
}

/** The first jobs and changeovers, as the solver will see them. */
export function describeSample(problem: Problem): string {
  const { jobNames, machineNames, familyNames, familyOf } = problem;
  const time = (ticks: number) => formatNumber(toUserTime(problem, ticks));
  const clock = Clock.of(problem);
  const when = (ticks: number) => (clock ? showDate(clock.iso(toUserTime(problem, ticks))) : time(ticks));
  const datesOf = (job: number) => {
    const release = Math.max(...machineNames.map((_, machine) => releaseOf(problem, machine, job)));
    const due = problem.dues?.times[job] ?? Infinity;
    return (release > 0 ? `; from ${when(release)}` : '') + (due < Infinity ? `; due ${when(due)}` : '');
  };
  const jobs = jobNames.slice(0, SHOWN.jobs).map((name, job) => {
    const times = machineNames.flatMap((machine, index) =>
      !mayRun(problem, index, job) ? [] : `${time(processingTime(problem, index, job))} on ${machine}`,
    );
    return `  ${name}${familyNames ? ` (${familyNames[familyOf[job]]})` : ''}: ${listed(times, SHOWN.machines)}${datesOf(job)}`;
  });
  const runnable = [...jobNames.keys()].filter((job) => mayRun(problem, 0, job));
  const kinds = [...new Map(runnable.toReversed().map((job) => [familyOf[job], job])).values()]
    .sort((a, b) => a - b)
    .slice(0, 3);
  const nameOf = (job: number) => familyNames?.[familyOf[job]] ?? jobNames[job];
  const changeovers = kinds.flatMap((from) =>
    kinds
      .filter((to) => to !== from)
      .map((to) => {
        const ticks = setupBefore(problem, 0, from, to);
        return `  ${nameOf(from)} to ${nameOf(to)} on ${machineNames[0]}: ${ticks === FORBIDDEN ? 'forbidden' : time(ticks)}`;
      }),
  );
  return [...jobs, ...changeovers.slice(0, SHOWN.changeovers)].join('\n');
}
