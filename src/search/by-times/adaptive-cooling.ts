/**
 * An adaptive cooling schedule, by the rate of uphill moves. What a move costs depends on how many jobs are late behind
 * it, which no scale of the problem tells beforehand.
 */
import { clamp } from '../../problem/arithmetic.js';
import { NO_JOB, type Problem, type Schedule } from '../../problem/problem.js';
import { changeover } from '../../problem/timing.js';
import type { Search } from '../algorithm.js';
import type { AnnealingCycle } from './annealing-cycle.js';

/** The share of moves that are kept at a cost, hot and cold, in a problem of up to SMALL jobs. */
const CLIMBS = { tardiness: [0.15, 0.01], makespan: [0.05, 0.003], setups: [0.05, 0.003] } as const;
const SMALL = 60;
/** Moves within a family are many and cheap, and would hide that the families' order is frozen. In mean changeovers. */
const LEAST = { tardiness: [0.6, 0.2], makespan: [0.2, 0.05], setups: [0.4, 0.08] } as const;
const HOT_PHASE = 0.2;
const REHEATING = 3;

export function meanChangeover(problem: Problem, schedule: Schedule): number {
  const setups = schedule
    .flatMap((jobs, machine) => jobs.map((job, place) => changeover(problem, machine, jobs[place - 1] ?? NO_JOB, job)))
    .filter((setup) => setup > 0);
  return setups.reduce((sum, setup) => sum + setup / setups.length, 0);
}

export class AdaptiveCooling {
  private hot: number;

  /** @param temperature The first, in ticks of work. */
  constructor(
    private readonly search: Search,
    private readonly cycle: AnnealingCycle,
    readonly changeover: number,
    public temperature: number,
  ) {
    this.hot = temperature;
  }

  /** @param most Where few moves keep the rules at all, no heat brings enough of them. */
  observe(climbs: number, moves: number, most: number): void {
    const { cycle, search } = this;
    const { aim } = search;
    const wanted = moves * cycle.anneal(CLIMBS[aim]) * Math.min(1, SMALL / search.problem.jobCount) ** 0.7;
    const change = Math.max(0.5, Math.min(2, ((wanted + 1) / (climbs + 1)) ** 0.7));
    const least = cycle.anneal(LEAST[aim]) * this.changeover;
    this.temperature = clamp(change * this.temperature, least, most);
    if (cycle.phase < HOT_PHASE) this.hot = this.temperature / Math.sqrt(cycle.penaltyScale);
  }

  reheat(): void {
    this.temperature = REHEATING * this.hot * this.cycle.penaltyScale;
  }
}
