/** What the caller hears of a run: each improvement for its history, and a report before each iteration. */

import { type Aim, toUserFigure } from '../../problem/aims.js';
import type { Schedule } from '../../problem/problem.js';
import { provenBound } from '../../problem/rounding.js';
import type { Budget } from './budget.js';
import type { Incumbent } from './incumbent.js';

/** The moment at which a better schedule was found. */
export interface HistoryPoint {
  iteration: number;
  evaluations: number;
  seconds: number;
  makespan: number;
  /** These two, where they are aims. */
  tardiness?: number;
  setups?: number;
}

export interface Progress {
  iteration: number;
  seconds: number;
  /** Share of the budget used, from 0 to 1. */
  fraction: number;
  /** The best so far; undefined until a schedule avoids all forbidden changeovers. */
  makespan?: number;
  /** These two, where they are aims. */
  tardiness?: number;
  setups?: number;
  schedule?: Schedule;
  lowerBound: number;
  /** On the first aim, unless that is the makespan. */
  objectiveBound?: number;
}

export class ProgressLog {
  readonly history: HistoryPoint[] = [];

  constructor(
    private readonly incumbent: Incumbent,
    private readonly budget: Budget,
    private readonly onProgress?: (progress: Progress) => void,
  ) {
    incumbent.onImprovement = () => {
      const iteration = budget.iterations + Number(budget.isIterating);
      if (this.history.at(-1)?.iteration === iteration) this.history.pop();
      this.history.push({ iteration, evaluations: budget.evaluations, seconds: budget.seconds, ...this.figures() });
    };
  }

  report(): void {
    const { incumbent, budget } = this;
    const [aim] = incumbent.aims;
    const schedule = incumbent.schedules.at(0);
    this.onProgress?.({
      iteration: budget.iterations,
      seconds: budget.seconds,
      fraction: budget.spent,
      ...(schedule ? this.figures() : { makespan: undefined }),
      schedule,
      lowerBound: provenBound(incumbent.problem, 'makespan', incumbent.bounds.makespan),
      ...(aim !== 'makespan' && { objectiveBound: provenBound(incumbent.problem, aim, incumbent.bounds[aim]) }),
    });
  }

  private figures(): Pick<HistoryPoint, Aim> {
    const { problem, aims, score } = this.incumbent;
    const entries = aims.map((aim) => [aim, toUserFigure(problem, aim, score[aim])]);
    return Object.fromEntries(entries);
  }
}
