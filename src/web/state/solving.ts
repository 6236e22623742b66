/** Solves with the plan live on the board, and leaves the result there. */

import type { EarlierPlan, Progress, ReplanOptions, Result } from '../../index.js';
import type { Aim } from '../../problem/aims.js';
import { definedIn } from '../../problem/collections.js';
import { describeChanges, describeHolds, NAMED_IN_PAGE } from '../../report/changes.js';
import { counted, showDuration } from '../../report/style.js';
import { firstAimOf } from '../../report/summary.js';
import { withoutFlags } from '../engine/advice.js';
import { call } from '../engine/call.js';
import type { KeptPlan } from '../engine/source.js';
import { boardOf, wholeKeptOf } from './board.js';
import { commit, keptPlan, live, work } from './work.js';

/** Redrawing takes at most about this share of the page's time, however large the plan. */
const DRAWING_SHARE = 0.1;

/** What a run starts from. One from scratch still keeps what is frozen and pinned. */
function startOf(kept: KeptPlan | undefined, fromScratch: boolean): { earlier?: EarlierPlan; holds?: ReplanOptions } {
  const { board } = work.value;
  if (!board || !fromScratch) return kept ? { earlier: kept.plan, holds: { freeze: kept.freeze } } : {};
  if (!describeHolds(board.plan)) return {};
  const { machines } = board.plan;
  return {
    earlier: {
      machines: wholeKeptOf(board).plan.machines.map(({ name, jobs }, machine) => ({
        name,
        jobs: jobs.filter((_, place) => machines[machine].jobs[place].frozen || jobs[place].remaining !== undefined),
      })),
    },
    holds: {
      freeze: board.freeze,
      pin: machines.flatMap(({ name, jobs }) =>
        jobs.flatMap((job) => (job.pinned ? { job: job.name, machine: name } : [])),
      ),
    },
  };
}

export async function solveBoard(
  { minGain: asked, ...options }: ReplanOptions,
  fromScratch: boolean,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<Result> {
  const { problem } = work.value.loaded;
  if (!problem) throw new Error('There is no problem to solve. See Data.');
  const kept = keptPlan(work.value);
  const { earlier, holds } = startOf(kept, fromScratch);
  const before = work.value.board;
  const frozen = new Set(
    before?.plan.machines.flatMap(({ jobs }) => jobs.flatMap(({ index, frozen }) => (frozen ? index : []))),
  );
  // The new plan is the promise for all that it may move.
  const promised = before?.promised?.map((time, job) => (frozen.has(job) ? time : Infinity));
  const held = { problem, pins: before?.pins ?? new Set<number>(), freeze: kept?.freeze, promised };
  const minGain = earlier && (fromScratch ? 0 : asked);
  let [drawn, nextDrawing] = ['', 0];
  const draw = (progress: Progress) => {
    onProgress(progress);
    const { schedule, makespan, tardiness, setups, lowerBound, objectiveBound = lowerBound } = progress;
    const [started, figures] = [performance.now(), [makespan, tardiness, setups, objectiveBound].join()];
    if (!schedule || figures === drawn || started < nextDrawing) return;
    drawn = figures;
    live.value = boardOf({
      ...held,
      schedule,
      bound: {
        aim: String(options.objective ?? 'makespan').split(',')[0] as Aim,
        value: objectiveBound,
        isHeld: held.pins.size > 0 || held.freeze !== undefined,
      },
    });
    // By then the chart has been drawn.
    setTimeout(() => {
      nextDrawing = started + (performance.now() - started) / DRAWING_SHARE;
    });
  };
  try {
    const result = await call(
      'solve',
      { problem, earlier, options: definedIn({ ...options, minGain, ...holds }) },
      signal,
      draw,
    );
    const run = fromScratch && before ? { ...result, changes: undefined } : result;
    const { aim, bound: value } = firstAimOf(run);
    const pins = new Set(
      run.machines.flatMap(({ jobs }) => jobs.flatMap(({ index, pinned }) => (pinned ? index : []))),
    );
    const bound = { aim, value, isHeld: describeHolds(run) !== undefined };
    const board = boardOf({ ...held, problem: run.problem ?? problem, pins, schedule: run.schedule, run, bound });
    const { forgone } = run.changes ?? {};
    commit({ ...work.value, board, waiting: undefined, before: { ...work.value.before, run: before } }, [
      ...(run.changes ? describeChanges(run.changes, NAMED_IN_PAGE) : []),
      ...(forgone
        ? [
            `With ${counted(forgone.moved, 'order')} on another machine it could be ${showDuration(firstAimOf(run).figure - forgone.figure, problem.unit)} better. To take every gain, let a move gain 0.`,
          ]
        : []),
      ...run.warnings.map(withoutFlags),
    ]);
    return run;
  } finally {
    live.value = undefined;
  }
}
