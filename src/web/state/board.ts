/** A plan that is being worked on. Every edit makes a new one, which is all that undoing needs. */

import type { Aim } from '../../problem/aims.js';
import { checkSchedule, type Plan, type PlannedJob } from '../../problem/checker.js';
import { quote, ScheduleError } from '../../problem/errors.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import { withHolds } from '../../replan/changes.js';
import { timeFromZero } from '../../replan/times.js';
import type { Result } from '../../solver/result.js';
import type { KeptPlan } from '../engine/source.js';

/** No plan is below this by that aim. */
export interface Bound {
  aim: Aim;
  value: number;
  /** It is only for plans that keep the pins and the freeze. */
  isHeld: boolean;
}

export interface Board {
  problem: Problem;
  schedule: Schedule;
  pins: ReadonlySet<number>;
  freeze?: string;
  bound?: Bound;
  /** The run that made it, until it is edited. */
  run?: Result;
  plan: Plan;
  /** The freeze as a time from zero. */
  frozenUntil: number;
}

export interface Spot {
  machine: number;
  place: number;
}

/** @throws ScheduleError when the schedule breaks a rule. */
export function boardOf(parts: Omit<Board, 'plan' | 'frozenUntil'>): Board {
  const plan = checkSchedule(parts.problem, parts.schedule);
  const frozenUntil = parts.freeze === undefined ? 0 : timeFromZero(parts.problem, parts.freeze);
  const frozen = plan.machines.flatMap(({ jobs }) =>
    jobs.flatMap((job) => (job.setupStart < frozenUntil ? job.index : [])),
  );
  return { ...parts, frozenUntil, plan: withHolds(plan, parts.pins, frozen) };
}

export function locate({ schedule, plan }: Board, index: number): Spot & { job: PlannedJob } {
  const machine = schedule.findIndex((sequence) => sequence.includes(index));
  const place = schedule[machine].indexOf(index);
  return { machine, place, job: plan.machines[machine].jobs[place] };
}

/** Where among a machine's other jobs one goes that is put down at `time`. */
export const placeAt = ({ plan }: Board, machine: number, time: number, index: number) =>
  plan.machines[machine].jobs.filter((job) => job.index !== index && job.start + job.end < 2 * time).length;

export const frozenOn = ({ plan }: Board, machine: number) =>
  plan.machines[machine].jobs.filter(({ frozen }) => frozen);

/**
 * @param to The place that the job has afterwards.
 * @throws ScheduleError with the rule that the move would break.
 */
export function moved(board: Board, index: number, to: Spot): Board {
  const { machine, place, job } = locate(board, index);
  if (machine === to.machine && place === to.place) return board;
  const name = quote(job.name);
  if (job.frozen) throw new ScheduleError(`job ${name} is frozen`);
  if (job.pinned && machine !== to.machine)
    throw new ScheduleError(`job ${name} is pinned to ${quote(board.problem.machineNames[machine])}`);
  const overtaken = frozenOn(board, to.machine).at(to.place);
  if (overtaken) throw new ScheduleError(`job ${name} may not go before ${quote(overtaken.name)}, which is frozen`);
  const without = board.schedule.with(machine, board.schedule[machine].toSpliced(place, 1));
  const schedule = without.with(to.machine, without[to.machine].toSpliced(to.place, 0, index));
  return boardOf({ ...board, schedule, run: undefined });
}

/** A bound that counted on a hold goes with it. */
const loosened = ({ bound }: Board) => (bound?.isHeld ? undefined : bound);

export function withPinToggled(board: Board, index: number): Board {
  const pins = new Set(board.pins);
  const wasPinned = pins.delete(index);
  if (!wasPinned) pins.add(index);
  return boardOf({ ...board, pins, run: undefined, bound: wasPinned ? loosened(board) : board.bound });
}

export const withFreeze = (board: Board, freeze?: string) =>
  boardOf({ ...board, freeze, run: undefined, bound: loosened(board) });

export function keptOf({ plan, freeze }: Board): KeptPlan {
  const machines = plan.machines.map(({ name, jobs }) => ({
    name,
    jobs: jobs.map(({ name, setupStart, dates, pinned }) => ({
      name,
      setupStart,
      dates: dates && { setupStart: dates.setupStart },
      pinned,
    })),
  }));
  return { plan: { machines }, freeze };
}
