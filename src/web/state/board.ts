/** A plan that is being worked on. Every edit makes a new one, which is all that undoing needs. */

import type { Aim } from '../../problem/aims.js';
import { checkPlan, type Plan, type PlannedJob, type PlannedMachine } from '../../problem/checker.js';
import { Clock } from '../../problem/dates.js';
import { quote, ScheduleError } from '../../problem/errors.js';
import type { Problem, Schedule } from '../../problem/problem.js';
import { withHolds } from '../../replan/changes.js';
import { frozenOf } from '../../replan/holds.js';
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
  /** By job: when the plan that this was taken over from had its setup start. A freeze goes by that too. */
  promised?: readonly number[];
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
export function boardOf(parts: Omit<Board, 'plan' | 'frozenUntil'>, unchanged?: (PlannedMachine | undefined)[]): Board {
  const { plan } = checkPlan(parts.problem, parts.schedule, unchanged);
  const frozenUntil = parts.freeze === undefined ? 0 : timeFromZero(parts.problem, parts.freeze);
  const frozen =
    parts.freeze === undefined
      ? []
      : plan.machines.flatMap(({ jobs }) => frozenOf(jobs, parts.promised ?? [], frozenUntil));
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

export const isHeld = ({ frozen, remaining }: PlannedJob) => frozen || remaining !== undefined;
export const heldOn = ({ plan }: Board, machine: number) => plan.machines[machine].jobs.filter(isHeld);
const holdOf = ({ frozen }: PlannedJob) => (frozen ? 'frozen' : 'running');

/**
 * @param to The place that the job has afterwards.
 * @throws ScheduleError with the rule that the move would break.
 */
export function moved(board: Board, index: number, to: Spot): Board {
  const { machine, place, job } = locate(board, index);
  if (machine === to.machine && place === to.place) return board;
  const name = quote(job.name);
  if (isHeld(job)) throw new ScheduleError(`job ${name} is ${holdOf(job)}`);
  if (job.pinned && machine !== to.machine)
    throw new ScheduleError(`job ${name} is pinned to ${quote(board.problem.machineNames[machine])}`);
  const overtaken = heldOn(board, to.machine).at(to.place);
  if (overtaken)
    throw new ScheduleError(`job ${name} may not go before ${quote(overtaken.name)}, which is ${holdOf(overtaken)}`);
  const without = board.schedule.with(machine, board.schedule[machine].toSpliced(place, 1));
  const schedule = without.with(to.machine, without[to.machine].toSpliced(to.place, 0, index));
  const unchanged = board.plan.machines.map((planned, at) =>
    schedule[at] === board.schedule[at] ? planned : undefined,
  );
  return boardOf({ ...board, schedule, promised: board.promised?.with(index, Infinity), run: undefined }, unchanged);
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

/** What must be stored of a board. A promise stands in the place of a later start, so that a freeze holds the same afterwards. */
export function keptOf({ problem, plan, freeze, promised = [] }: Board): KeptPlan {
  const clock = Clock.of(problem);
  const machines = plan.machines.map(({ name, jobs }) => ({
    name,
    jobs: jobs.map(({ index, name, setupStart, dates, pinned, remaining, details }) => {
      const promise = promised[index] < setupStart ? promised[index] : undefined;
      return {
        name,
        pinned,
        remaining,
        setupStart: promise ?? setupStart,
        dates: dates && clock && { setupStart: promise === undefined ? dates.setupStart : clock.iso(promise) },
        details: problem.progress?.[index].status === 'running' ? details : undefined,
      };
    }),
  }));
  return { plan: { machines }, freeze };
}

/** The same with all that tells what new data has changed. */
export function wholeKeptOf(board: Board): KeptPlan {
  const { plan, freeze } = keptOf(board);
  const machines = board.plan.machines.map(({ name, jobs }, machine) => ({
    name,
    jobs: jobs.map((job, place) => {
      const { setupStart, dates } = plan.machines[machine].jobs[place];
      return { ...job, setupStart, dates: job.dates && { ...job.dates, ...dates } };
    }),
  }));
  return { plan: { machines }, freeze };
}
