/** The present: what is done and what is running, by the input's reports or else by the earlier plan. */

import {
  type EarlierJob,
  type EarlierMachine,
  type EarlierPlan,
  machineNameToday,
} from '../formats/plans/saved-plan.js';
import { NOT_FOUND } from '../plant/names.js';
import { type Amendments, amend, noAmendments } from '../problem/amend.js';
import { finish, workBy } from '../problem/calendar.js';
import { type PlannedJob, planMachine } from '../problem/checker.js';
import { definedIn } from '../problem/collections.js';
import { Clock } from '../problem/dates.js';
import { mayRun, NO_JOB, type Problem, processingTime, runningJobs, toTicks, toUserTime } from '../problem/problem.js';
import { changeover } from '../problem/timing.js';
import { runningNowhere } from '../solver/remainder.js';
import { keptOrder, type Match, matchPlan } from './match.js';
import { hasBegun, hasNews, isNewerThanPlan, isReported } from './reports.js';
import { secondOf, statedTime, timeFromZero } from './times.js';

export interface Following {
  /** From the problem's zero. */
  now: number;
  /** Nothing is taken as done for being planned. */
  isReportedOnly?: boolean;
}

type Times = Pick<PlannedJob, 'setupStart' | 'start' | 'end'>;

/** Each job's times as the plan states them. Where it does not, or its rows were moved, they are timed on today's data. */
function timesOf(problem: Problem, { jobs }: EarlierMachine, timed: readonly (Times | undefined)[]) {
  const clock = Clock.of(problem);
  const stated = jobs.map((saved, place) => {
    const [setupStart, start, end] = (['setupStart', 'start', 'end'] as const).map((key) => {
      const [time = Number.NaN, today = Infinity] = [statedTime(clock, saved, key), timed[place]?.[key]];
      return Math.abs(time - today) <= secondOf(problem) ? today : time;
    });
    return { setupStart, start, end };
  });
  const isSound = stated.every(
    ({ setupStart, start, end }, place) => setupStart <= start && start <= end && !(end < stated[place - 1]?.end),
  );
  return isSound ? stated : timed;
}

/** Walks along each machine of the earlier plan, and notes what has become of its jobs. */
class Follower {
  readonly amendments: Amendments;
  /** By machine. */
  private readonly running: (number | undefined)[];
  private readonly isNewer: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly earlier: EarlierPlan,
    private readonly match: Match,
    private readonly following?: Following,
  ) {
    this.amendments = { ...noAmendments(problem), now: Math.max(0, following?.now ?? 0) };
    this.running = runningJobs(problem).map(([job]) => job);
    this.isNewer = !following || isNewerThanPlan(problem, earlier, match, following.now);
  }

  follow(): Amendments {
    const { problem, earlier, match, following } = this;
    for (const { name, machine = '' } of following ? (earlier.done ?? []) : []) {
      const job = match.names.jobs.lookUp(name);
      if (job !== NOT_FOUND && !match.homes[job] && !this.isToldOf(job))
        this.markDone(job, match.names.machines.lookUp(machine));
    }
    if (this.isNewer) this.placeRunning();
    if (!following) return this.amendments;
    const timed = new Map(
      keptOrder(problem, match).flatMap((sequence, machine) =>
        planMachine(problem, machine, sequence).map((job) => [job.index, job] as const),
      ),
    );
    for (const own of earlier.machines) {
      const jobs = own.jobs.map(({ name }) => match.names.jobs.lookUp(name));
      this.walk(
        own,
        jobs,
        timesOf(
          problem,
          own,
          jobs.map((job) => timed.get(job)),
        ),
        following,
      );
    }
    this.placeRunning();
    return this.amendments;
  }

  private isToldOf(job: number): boolean {
    return this.isNewer && isReported(this.problem.progress?.[job]);
  }

  /** A job that is running, and of which no column says where, is on its machine in the plan. */
  private placeRunning(): void {
    const { problem, match, amendments } = this;
    for (const { job, home } of match.listed) {
      // A plan that was made without knowing where does not know it either.
      const isKnown = home.saved.remaining !== undefined || hasNews(problem, job, home.saved);
      if (problem.progress?.[job].status === 'running' && isKnown && !amendments.jobs[job].isDone)
        this.run(job, home.machine);
    }
  }

  /** Says whether the machine has room for it. */
  private run(job: number, machine: number): boolean {
    const { problem, running, amendments } = this;
    if (machine === NOT_FOUND || !mayRun(problem, machine, job) || (running[machine] ?? job) !== job) return false;
    running[machine] = job;
    if (problem.progress?.[job].machine === undefined)
      amendments.jobs[job].progress = { ...amendments.jobs[job].progress, status: 'running', machine };
    return true;
  }

  private markDone(job: number, machine: number): void {
    const { problem, running, amendments } = this;
    amendments.jobs[job].isDone = true;
    amendments.done.push(
      definedIn({ name: problem.jobNames[job], machine: problem.machineNames.at(machine < 0 ? Infinity : machine) }),
    );
    if (running.includes(job)) running[running.indexOf(job)] = undefined;
    if (machine !== NOT_FOUND) amendments.machines[machine] = { family: problem.familyOf[job] };
  }

  private walk(
    own: EarlierMachine,
    jobs: readonly number[],
    times: readonly (Times | undefined)[],
    following: Following,
  ): void {
    const { problem, match, amendments } = this;
    const machine = match.names.machines.lookUp(machineNameToday(match.names.machines, own.name));
    const now = following.isReportedOnly ? -Infinity : following.now;
    for (const [place, saved] of own.jobs.entries()) {
      const [job, at] = [jobs[place], times[place]];
      if (!at) continue;
      const wasRunning = saved.remaining !== undefined;
      if (at.setupStart >= now && !wasRunning) break;
      if (job === NOT_FOUND) this.leaveSetUp(machine, own, saved.family);
      else if (this.isToldOf(job)) {
        // What stands behind it waits for it.
        const progress = problem.progress?.[job];
        if (
          hasBegun(progress) &&
          progress?.status !== 'open' &&
          this.run(job, machine) &&
          progress?.left === undefined &&
          at.end > now
        )
          this.shorten(job, machine, saved, at, now);
        break;
      } else if (at.end <= now) this.markDone(job, machine);
      else if (at.start < now || wasRunning) {
        if (this.run(job, machine)) this.shorten(job, machine, saved, at, now);
        break;
      } else if (machine !== NOT_FOUND) {
        const busyUntil = this.endOfSetup(job, jobs[place - 1], machine, at);
        if (this.running[machine] === undefined)
          amendments.machines[machine] = { family: problem.familyOf[job], isPrepared: true, busyUntil };
        break;
      }
    }
  }

  /** By a job that the input no longer has, unless the input has news of what the machine is set up for. */
  private leaveSetUp(machine: number, { currentFamily }: EarlierMachine, name = ''): void {
    const { familyNames = [], currentFamilies } = this.problem;
    const [family, stated] = [familyNames.indexOf(name), currentFamilies?.[machine]];
    if (machine !== NOT_FOUND)
      this.amendments.machines[machine] =
        family >= 0 && (stated === undefined || stated === currentFamily) ? { family } : {};
  }

  /** A job may wait for its release once its setup is made. */
  private endOfSetup(job: number, previous: number | undefined, machine: number, { setupStart, start }: Times): number {
    const { problem } = this;
    if (previous === NOT_FOUND) return start;
    const setup = changeover(problem, machine, previous ?? NO_JOB, job);
    return Math.min(
      start,
      toUserTime(problem, finish(problem.downtime, machine, toTicks(problem, Math.max(0, setupStart)), setup)),
    );
  }

  /** Leaves a running job the time that it has not yet had. */
  private shorten(job: number, machine: number, { remaining }: EarlierJob, { start, end }: Times, now: number): void {
    const { problem } = this;
    const whole = processingTime(problem, machine, job);
    const workUntil = (time: number) => workBy(problem.downtime, machine, toTicks(problem, Math.max(0, time)));
    const planned = remaining === undefined ? whole : toTicks(problem, remaining);
    let left = planned - Math.max(0, workUntil(now) - workUntil(start));
    if (start < 0 && now > start) {
      // The stops before zero are not known, and those after now may be new. Each of these errs on the short side only.
      const least = Math.max(left - toTicks(problem, Math.min(0, now) - start), workUntil(end) - workUntil(now));
      left = least > 0 ? Math.min(left, least) : (planned * (end - now)) / (end - start);
    }
    const factor = whole > 0 ? Math.max(0, left) / whole : 1;
    const amended = this.amendments.jobs[job];
    Object.assign(amended, {
      factor,
      progress: { ...amended.progress, left: factor * (problem.progress?.[job].left ?? 1) },
    });
  }
}

/** Without `following`, the plan only tells on which machines the running jobs are. */
export const follow = (problem: Problem, earlier: EarlierPlan, following?: Following): Amendments =>
  new Follower(problem, earlier, matchPlan(problem, earlier), following).follow();

/** The problem as it stands, which is the very same where the earlier plan has nothing to add. */
export function presentOf(problem: Problem, earlier: EarlierPlan, now?: number | string): Problem {
  if (now !== undefined) return amend(problem, follow(problem, earlier, { now: timeFromZero(problem, now, 'now') }));
  if (runningNowhere(problem).length === 0) return problem;
  const amendments = follow(problem, earlier);
  return amendments.jobs.some(({ progress }) => progress) ? amend(problem, amendments) : problem;
}
