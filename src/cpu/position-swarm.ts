import { shareableBuffer } from '../problem/problem.js';
import { STRETCH } from '../search/firefly/second-stage.js';
import type { IterationPlan, PositionSwarm, SwarmSettings, SwarmState } from '../search/firefly/swarm.js';
import type { Pool } from './pool.js';

/** Rough costs, to size the slices. */
const NANOSECONDS_PER_TERM = 1.5;
const NANOSECONDS_PER_JOB = 30;
const NANOSECONDS_PER_PLACE = 5;

export function nanosecondsPerFirefly({ problem, population, neighbours, reorders }: SwarmSettings): number {
  const places = reorders ? Math.min(STRETCH, problem.jobCount / problem.machineCount) : 0;
  return (
    problem.jobCount *
    (NANOSECONDS_PER_JOB + NANOSECONDS_PER_PLACE * places + NANOSECONDS_PER_TERM * (neighbours || population))
  );
}

export class CpuPositionSwarm implements PositionSwarm {
  private readonly jobs: number;
  private readonly females: Float32Array;
  private males: Float32Array;
  private moved: Float32Array;
  private fitness: Uint32Array;

  constructor(
    private readonly settings: SwarmSettings,
    private readonly pool: Pool,
  ) {
    this.jobs = settings.problem.jobCount;
    const positions = () => new Float32Array(shareableBuffer(settings.population * this.jobs * 4));
    this.males = positions();
    this.moved = positions();
    this.females = positions();
    this.fitness = new Uint32Array(settings.population);
  }

  async place(positions: Float32Array): Promise<SwarmState> {
    const { jobs, pool, males } = this;
    males.set(positions);
    const slices = pool.slices(this.settings.population, jobs * NANOSECONDS_PER_JOB);
    const tasks = slices.map(({ first, count }) => males.subarray(first * jobs, (first + count) * jobs));
    await pool.run('evaluate', tasks, (fitness, task) => this.fitness.set(fitness, slices[task].first));
    return this.state();
  }

  async scatter(key: number): Promise<SwarmState> {
    const slices = this.pool.slices(this.settings.population, this.jobs * NANOSECONDS_PER_JOB);
    const tasks = slices.map((slice) => ({ ...slice, key }));
    await this.pool.run('scatter', tasks, ({ positions, fitness }, task) => {
      this.males.set(positions, slices[task].first * this.jobs);
      this.fitness.set(fitness, slices[task].first);
    });
    return this.state();
  }

  async iterate({ admitted, ...plan }: IterationPlan, interrupted: () => boolean): Promise<SwarmState | undefined> {
    const { settings, pool, males, females, moved, fitness } = this;
    for (let slot = 0; slot < admitted.length; slot++) if (admitted[slot]) this.copy(males, females, slot);
    await pool.broadcast('takeSnapshot', { ...plan, males, females, fitness });

    const movedFitness = new Uint32Array(settings.population);
    const slices = pool.slices(settings.population, nanosecondsPerFirefly(settings));
    const finished = await pool.run(
      'move',
      slices,
      (outcome, task) => {
        moved.set(outcome.positions, slices[task].first * this.jobs);
        movedFitness.set(outcome.fitness, slices[task].first);
      },
      interrupted,
    );
    if (!finished) return undefined;

    for (let firefly = 0; firefly < settings.population && settings.keepOnlyImprovements; firefly++) {
      if (movedFitness[firefly] <= fitness[firefly]) continue;
      movedFitness[firefly] = fitness[firefly];
      this.copy(males, moved, firefly);
    }
    this.males = moved;
    this.moved = males;
    this.fitness = movedFitness;
    return this.state();
  }

  close(): void {}

  private copy(from: Float32Array, to: Float32Array, firefly: number): void {
    to.set(from.subarray(firefly * this.jobs, (firefly + 1) * this.jobs), firefly * this.jobs);
  }

  private state(): SwarmState {
    const { fitness, jobs } = this;
    let brightest = 0;
    for (let firefly = 1; firefly < fitness.length; firefly++)
      if (fitness[firefly] < fitness[brightest]) brightest = firefly;
    return { fitness, brightest, brightestPosition: this.males.subarray(brightest * jobs, (brightest + 1) * jobs) };
  }
}
