/** The paper's mixed-integer model (eq. 4 to 12) as a CPLEX LP file. `docs/algorithms.md` lists the corrections. */

import { groupBy } from '../problem/collections.js';
import { InputError } from '../problem/errors.js';
import {
  FORBIDDEN,
  hasRunningJobs,
  jobsAllowedOn,
  NO_JOB,
  type Problem,
  processingTime,
  releaseOf,
  setupBefore,
  toUserTime,
} from '../problem/problem.js';
import { changeover } from '../problem/timing.js';

const MOST_ARCS = 2_000_000;
const TERMS_PER_LINE = 6;

/** Job `to` directly after `from` on a machine. In names, jobs and machines count from 1, and job 0 is the dummy. */
interface Arc {
  name: string;
  from: number;
  to: number;
  machine: number;
  /** Setup plus processing (eq. 21), in ticks. */
  time: number;
}

function arcsOf(problem: Problem): Arc[] {
  const arcs: Arc[] = [];
  for (const machine of problem.machineNames.keys()) {
    const nodes = [NO_JOB, ...jobsAllowedOn(problem, machine)];
    for (const from of nodes) {
      for (const to of nodes) {
        const setup = to === NO_JOB ? 0 : setupBefore(problem, machine, from, to);
        if (from === to || setup === FORBIDDEN) continue;
        const time = to === NO_JOB ? 0 : setup + processingTime(problem, machine, to);
        arcs.push({ name: `x_${from + 1}_${to + 1}_${machine + 1}`, from, to, machine, time });
      }
    }
  }
  return arcs;
}

function lookUp(arcs: readonly Arc[], keyOf: (arc: Arc) => string): (key: string) => Arc[] {
  const groups = groupBy(arcs, keyOf);
  return (key) => groups.get(key) ?? [];
}

/** LP readers limit the length of a line. */
function wrapped(terms: readonly string[]): string {
  return terms.map((term, index) => (index > 0 && index % TERMS_PER_LINE === 0 ? `\n   ${term}` : term)).join(' ');
}

export function formatMip(problem: Problem): string {
  const { jobCount, machineCount } = problem;
  if (problem.downtime) throw new InputError('the model cannot hold downtime or shifts');
  if (hasRunningJobs(problem)) throw new InputError('the model cannot hold running jobs');
  if (machineCount * jobCount * (jobCount + 1) > MOST_ARCS) {
    throw new InputError(
      `the model would have ${machineCount * jobCount * (jobCount + 1)} binary variables, beyond the limit of ${MOST_ARCS}`,
    );
  }
  const arcs = arcsOf(problem);
  const into = lookUp(arcs, ({ to }) => `${to}`);
  const outOf = lookUp(arcs, ({ from, machine }) => `${from} ${machine}`);
  const between = lookUp(arcs, ({ from, to }) => `${from} ${to}`);
  const on = lookUp(arcs, ({ machine }) => `${machine}`);
  const jobs = [...problem.jobNames.keys()];
  const time = (ticks: number) => toUserTime(problem, ticks);
  const lastRelease = problem.releases?.reduce((a, b) => Math.max(a, b)) ?? 0;
  // The paper's V: no job of a schedule without needless waiting ends later.
  const horizon = jobs.reduce(
    (sum, job) => sum + into(`${job}`).reduce((most, arc) => Math.max(most, arc.time), 0),
    lastRelease,
  );

  const rows: string[] = [];
  const row = (name: string, terms: readonly string[], bound: string) =>
    rows.push(` ${name}: ${wrapped(terms.length > 0 ? terms : ['0 Cmax'])} ${bound}`);
  const plus = (list: readonly Arc[]) => list.map(({ name }) => `+ ${name}`);
  for (const job of jobs) row(`once_${job + 1}`, plus(into(`${job}`)), '= 1');
  for (const machine of problem.machineNames.keys()) {
    row(`first_${machine + 1}`, plus(outOf(`${NO_JOB} ${machine}`)), '<= 1');
    for (const job of jobs) {
      const entering = into(`${job}`).filter((arc) => arc.machine === machine);
      row(
        `flow_${job + 1}_${machine + 1}`,
        [...plus(entering), ...outOf(`${job} ${machine}`).map(({ name }) => `- ${name}`)],
        '= 0',
      );
    }
    const work = on(`${machine}`).filter((arc) => arc.time > 0);
    row(`load_${machine + 1}`, ['Cmax', ...work.map((arc) => `- ${time(arc.time)} ${arc.name}`)], '>= 0');
  }
  for (const to of jobs) {
    row(`last_${to + 1}`, ['Cmax', `- C_${to + 1}`], '>= 0');
    const released = into(`${to}`).filter(({ machine }) => releaseOf(problem, machine, to) > 0);
    if (released.length > 0) {
      const setupOf = ({ machine, from }: Arc) => (problem.setupNeedsJob ? changeover(problem, machine, from, to) : 0);
      const endOf = (arc: Arc) =>
        releaseOf(problem, arc.machine, to) + setupOf(arc) + processingTime(problem, arc.machine, to);
      row(`release_${to + 1}`, [`C_${to + 1}`, ...released.map((arc) => `- ${time(endOf(arc))} ${arc.name}`)], '>= 0');
    }
    for (const from of [NO_JOB, ...jobs]) {
      const choices = between(`${from} ${to}`);
      if (choices.length === 0) continue;
      const slack = from === NO_JOB ? 0 : horizon;
      const ends = from === NO_JOB ? [`C_${to + 1}`] : [`C_${to + 1}`, `- C_${from + 1}`];
      row(
        `after_${from + 1}_${to + 1}`,
        [...ends, ...choices.map((arc) => `- ${time(arc.time + slack)} ${arc.name}`)],
        `>= ${time(-slack) || 0}`,
      );
      // Completion times alone would let jobs form a ring: at no time, or within a solver's tolerance times V.
      if (from === NO_JOB) continue;
      row(
        `order_${from + 1}_${to + 1}`,
        [`u_${to + 1}`, `- u_${from + 1}`, ...choices.map(({ name }) => `- ${jobCount} ${name}`)],
        `>= ${1 - jobCount}`,
      );
    }
  }
  const legend =
    '\\ x_i_j_k = 1: job j directly follows job i on machine k. Both count from 1; job 0 starts and ends a machine.';
  return [
    legend,
    'Minimize',
    ' makespan: Cmax',
    'Subject To',
    rows.join('\n'),
    'Binary',
    ` ${wrapped(arcs.map(({ name }) => name))}`,
    'End',
    '',
  ].join('\n');
}
