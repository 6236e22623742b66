/** The optimum of a small problem by any aims: dynamic programming over subsets, with non-dominated labels. */

import type { Aim } from '../../problem/aims.js';
import { FORBIDDEN, jobsAllowedOn, NO_JOB, type Problem, type Schedule } from '../../problem/problem.js';
import { changeover, endOf, tardinessOf } from '../../problem/timing.js';

/** One order of a set of jobs on a machine. `major` and `minor` are the aims that add up, in their order. */
interface Label {
  end: number;
  major: number;
  minor: number;
  job: number;
  before?: Label;
}

/** In elementary steps. */
const WORK = { extension: 60, split: 6, labelsPerState: 3 };
const MOST_JOBS = 15;
/** At the clock. */
const STATES_BETWEEN_LOOKS = 64;

interface Allowance {
  work: number;
  isLate(): boolean;
}

const sumsBeat = (a: Label, b: Label) => a.major < b.major || (a.major === b.major && a.minor <= b.minor);
const dominates = (a: Label, b: Label) => a.end <= b.end && sumsBeat(a, b);

function withLabel(front: Label[] | undefined, label: Label): Label[] {
  if (front?.some((other) => dominates(other, label))) return front;
  const kept = front?.filter((other) => !dominates(label, other)) ?? [];
  kept.push(label);
  return kept;
}

/** For each set of jobs, the orders that no other beats in both its end and its sums. Undefined once the work is spent. */
function frontsOf(problem: Problem, machine: number, sums: readonly Aim[], budget: Allowance) {
  const { jobCount } = problem;
  const allowed = jobsAllowedOn(problem, machine);
  const byLast = new Array<Label[] | undefined>((jobCount + 1) << jobCount);
  const fronts = new Array<Label[] | undefined>(1 << jobCount);
  byLast[0] = [{ end: 0, major: 0, minor: 0, job: NO_JOB }];
  for (let state = 0; state < byLast.length; state++) {
    const set = Math.floor(state / (jobCount + 1));
    for (const label of byLast[state] ?? []) {
      fronts[set] = withLabel(fronts[set], label);
      for (const job of allowed) {
        const setup = set & (1 << job) ? FORBIDDEN : changeover(problem, machine, label.job, job);
        if (setup === FORBIDDEN) continue;
        const end = endOf(problem, machine, job, set === 0 ? problem.ready[machine] : label.end, setup);
        const added = (aim?: Aim) => (aim === 'setups' ? setup : aim ? tardinessOf(problem, job, end) : 0);
        const next = (set | (1 << job)) * (jobCount + 1) + job + 1;
        const [major, minor] = [label.major + added(sums[0]), label.minor + added(sums[1])];
        byLast[next] = withLabel(byLast[next], { end, major, minor, job, before: label });
        budget.work -= WORK.extension;
      }
    }
    byLast[state] = undefined;
    if (budget.work < 0 || (state % STATES_BETWEEN_LOOKS === 0 && budget.isLate())) return undefined;
  }
  return fronts;
}

/** Three figures in order of importance, of which the one at `longest` is a maximum and the others add up. */
type Figures = [number, number, number];

const isLess = (a: Figures, b: Figures) => (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;

/** Shares the jobs out among the machines so that the figures are least. Undefined where they cannot be, or once it is late. */
function split(
  fronts: readonly (Label[] | undefined)[][],
  figuresOf: (label: Label) => Figures | undefined,
  longest: number,
  isLate: () => boolean,
): { figures: Figures; labels: Label[] } | undefined {
  const sets = fronts[0].length;
  let best = new Array<{ figures: Figures; labels: Label[] } | undefined>(sets);
  best[0] = { figures: [0, 0, 0], labels: [] };
  for (const [machine, own] of fronts.entries()) {
    const choices = Array.from(own, (front = []) => {
      const options = front.flatMap((label) => ({ label, figures: figuresOf(label) }));
      return options.reduce<{ label: Label; figures: Figures } | undefined>(
        (least, { label, figures }) =>
          figures && (!least || isLess(figures, least.figures)) ? { label, figures } : least,
        undefined,
      );
    });
    const next: typeof best = new Array(sets);
    const joined: Figures = [0, 0, 0];
    for (let set = machine === fronts.length - 1 ? sets - 1 : 0; set < sets; set++) {
      if (set % STATES_BETWEEN_LOOKS === 0 && isLate()) return undefined;
      for (let part = set, more = true; more; more = part !== 0 && machine > 0, part = (part - 1) & set) {
        const [choice, rest, known] = [choices[part], best[set ^ part], next[set]];
        if (!choice || !rest) continue;
        for (let at = 0; at < 3; at++)
          joined[at] =
            at === longest ? Math.max(choice.figures[at], rest.figures[at]) : choice.figures[at] + rest.figures[at];
        if (!known || isLess(joined, known.figures))
          next[set] = { figures: [...joined], labels: [...rest.labels, choice.label] };
      }
    }
    best = next;
  }
  return best[sets - 1];
}

const sequenceOf = ({ job, before }: Label): number[] => (before ? [...sequenceOf(before), job] : []);

/**
 * The best schedule by all aims in their order, for the whole model, and the least makespan of any schedule.
 * Undefined where that takes more than `work` elementary steps, or once it `isLate`, which must then stay so.
 */
export function solveTimed(
  problem: Problem,
  aims: readonly Aim[],
  work: number,
  isLate: () => boolean,
): { schedule: Schedule; leastMakespan: number } | 'infeasible' | undefined {
  const { jobCount, machineCount } = problem;
  const budget = { isLate, work: work - 3 * WORK.split * Math.max(0, machineCount - 2) * 3 ** jobCount };
  const expected = (machineCount * 2 ** jobCount * jobCount ** 2 * WORK.extension * WORK.labelsPerState) / 4;
  if (jobCount > MOST_JOBS || expected > budget.work) return undefined;
  const sums = aims.filter((aim) => aim !== 'makespan');
  const fronts: (Label[] | undefined)[][] = [];
  for (let machine = 0; machine < machineCount; machine++) {
    const own = frontsOf(problem, machine, sums, budget);
    if (!own) return undefined;
    fronts.push(own);
  }

  const shortest = split(fronts, ({ end }) => [end, 0, 0], 0, isLate);
  if (!shortest) return isLate() ? undefined : 'infeasible';
  // A maximum cannot rank before a sum while machines are added, so the makespan is settled first, and then a limit.
  const rank = aims.indexOf('makespan');
  const settled =
    rank > 0 ? split(fronts, ({ end, major, minor }) => [major, rank > 1 ? minor : 0, end], 2, isLate) : shortest;
  const makespan = settled?.figures[rank > 0 ? 2 : 0] ?? Infinity;
  const { labels } =
    split(fronts, ({ end, major, minor }) => (end <= makespan ? [major, minor, 0] : undefined), 2, isLate) ?? shortest;
  // A split that the clock cut short gave nothing, and what stood in for it is no optimum.
  if (isLate()) return undefined;
  return { schedule: labels.map(sequenceOf), leastMakespan: shortest.figures[0] };
}
