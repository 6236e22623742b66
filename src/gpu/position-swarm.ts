import { hasWaits } from '../problem/timing.js';
import { DeviceFailure } from '../search/backend.js';
import { GRID } from '../search/firefly/encoding.js';
import { STRETCH } from '../search/firefly/second-stage.js';
import {
  COURTSHIPS,
  type IterationPlan,
  type PositionSwarm,
  type SwarmSettings,
  type SwarmState,
} from '../search/firefly/swarm.js';
import { Pacer } from './pacer.js';
import { BAND, type PositionLayout, positionLayout, SLAB_ROWS } from './position-layout.js';
import { uploadProblem } from './problem-buffers.js';
import { folded, type Kernel, largestBuffer, type Session } from './session.js';
import { SHADERS } from './shaders.generated.js';
import type { Tiles, Tuning } from './tuning.js';

const LOOP_CUT = 0xffffffff;
/** A neighbour's coordinates are loaded for one use, where a tile's serve many. */
const TERMS_PER_NEIGHBOUR = 8;
/** The second stage looks each place up in the setups. */
const TERMS_PER_PLACE = 16;
/** Keeps a slice within the 65,535 workgroups of one dimension. */
const MOST_ROWS = 2 ** 18;
const powerOfTwoFrom = (value: number) => 2 ** Math.ceil(Math.log2(value));

type KernelName = keyof typeof SHADERS.firefly | 'scatter';
type Constants = Partial<Record<KernelName, Record<string, number>>>;

/** A population of positions that stays on the device. */
export class GpuPositionSwarm implements PositionSwarm {
  readonly layout: PositionLayout;
  private readonly kernels = {} as Record<KernelName, Kernel>;
  private readonly draws: Uint32Array;
  /** Counts terms: pairs of fireflies times jobs, or pairs of jobs. */
  private readonly pacer: Pacer;
  /** Terms in what has been recorded and not yet submitted. */
  private pending = 0;
  private tiles!: Tiles;

  constructor(
    readonly session: Session,
    private readonly settings: SwarmSettings,
    private readonly tuning: Tuning,
  ) {
    this.layout = positionLayout(settings, largestBuffer(session.device));
    this.draws = new Uint32Array(2 * settings.population);
    this.pacer = new Pacer(tuning.firstTerms);
  }

  async open(): Promise<this> {
    const { session, settings, layout, tuning } = this;
    uploadProblem(session, settings.problem);
    for (const [name, bytes] of Object.entries(layout.bytes)) session.storage(name, bytes);
    session.reserveReadBack(layout.bytes.report);
    session.set({
      quads: layout.quads,
      population: settings.population,
      female_quad: layout.femaleQuad,
      female_column: layout.block,
      columns: layout.columns,
      packed_quads: layout.packedQuads,
      courtship: COURTSHIPS.indexOf(settings.courtship),
      beta0: settings.beta0,
      gamma: settings.gamma,
      distance_scale: settings.distanceScale,
      ...settings.brightness,
    });
    const constants: Constants = {
      ...(settings.neighbours > 0
        ? { neighbour_attraction: {}, neighbour_move: {} }
        : { pack: {}, attraction: { WORKGROUP_SIZE: tuning.lanes } }),
      archive: {},
      scatter: { SCATTER: 1 },
      random_step: {},
      ...(settings.handsOver && { hand_over: {} }),
      ...(settings.reorders && { sort: {}, sequence: {} }),
      evaluate: {
        LANES: Math.max(tuning.lanes, Math.min(128, powerOfTwoFrom(layout.quads / 4))),
        MACHINE_SLOTS: Math.max(32, powerOfTwoFrom(settings.problem.machineCount)),
        WAITS: Number(hasWaits(settings.problem)),
      },
      accept: {},
      brightest: {},
    };
    await Promise.all([this.compile(constants), settings.neighbours === 0 && this.useTiles(tuning.tiles[0])]);
    if (settings.neighbours === 0 && tuning.tiles.length > 1) await this.useFastestTiles();
    await session.finish();
    return this;
  }

  async place(positions: Float32Array): Promise<SwarmState> {
    const { jobCount } = this.settings.problem;
    const stride = this.layout.quads * 4;
    const padded = new Float32Array((positions.length / jobCount) * stride);
    for (let row = 0; row * jobCount < positions.length; row++) {
      padded.set(positions.subarray(row * jobCount, (row + 1) * jobCount), row * stride);
    }
    this.session.write('males', padded);
    this.session.copy('males', 'moved');
    return this.evaluateAll(false);
  }

  scatter(key: number): Promise<SwarmState> {
    this.session.set({ key });
    this.overPositions('scatter');
    return this.evaluateAll(this.settings.reorders);
  }

  async iterate(plan: IterationPlan, interrupted: () => boolean): Promise<SwarmState | undefined> {
    const { session, settings, draws } = this;
    const { population, neighbours } = settings;
    session.set({ key: plan.key, iteration: plan.iteration, alpha: plan.alpha, further_chain: plan.furtherChain });
    if (settings.courtship !== 'none') {
      for (let draw = 0; draw < population; draw++) {
        draws[2 * draw] = plan.draws[draw];
        draws[2 * draw + 1] = plan.drawnFitness[draw];
      }
      session.write('draws', draws);
      session.write('admitted', plan.admitted);
      this.overPositions('archive');
    }
    session.copy('males', 'moved');
    if (neighbours === 0)
      session.dispatch(this.kernels.pack, folded((this.layout.packedQuads * this.layout.quads) / 64));

    const meetings = population === 1 ? 0 : neighbours || population;
    for (let first = 0; first < meetings; first += this.layout.block) {
      if (first > 0 && (await this.pause(interrupted))) return undefined;
      const count = Math.min(this.layout.block, meetings - first);
      session.set({ first, count });
      const terms = count * settings.problem.jobCount * (neighbours > 0 ? TERMS_PER_NEIGHBOUR : 1);
      const record = (firstRow: number, rows: number) => this.meet(count, firstRow, rows);
      if (!(await this.inSlices(terms, SLAB_ROWS, record, interrupted))) return undefined;
    }
    this.overPositions('random_step');
    if (settings.handsOver) session.dispatch(this.kernels.hand_over, folded(population / 64));
    return (await this.evaluate(settings.reorders, interrupted))
      ? this.report(!settings.keepOnlyImprovements)
      : undefined;
  }

  /** Every male's position, for the kernels' verifier. */
  async positions(): Promise<Float32Array> {
    const { jobCount } = this.settings.problem;
    const padded = new Float32Array(await this.session.read('males'));
    return padded.filter((_, cell) => cell % (this.layout.quads * 4) < jobCount);
  }

  close(): void {
    this.session.close();
  }

  private async compile(constants: Constants): Promise<void> {
    await Promise.all(
      (Object.keys(constants) as KernelName[]).map(async (name) => {
        const source = SHADERS.firefly[name === 'scatter' ? 'random_step' : name];
        this.kernels[name] = await this.session.kernel(name, source, constants[name]);
      }),
    );
  }

  private useTiles(tiles: Tiles): Promise<void> {
    const constants = { ...tiles, WORKGROUP_SIZE: this.tuning.lanes };
    this.tiles = tiles;
    return this.compile({ distances: constants, move: constants });
  }

  /** Where loads are dear the large tile wins, although it spills registers. Only a timing tells. */
  private async useFastestTiles(): Promise<void> {
    const { session, settings, tuning } = this;
    const count = Math.min(this.layout.block, settings.population);
    const rows = this.sliceSize(count * settings.problem.jobCount, SLAB_ROWS, settings.population);
    const once = async () => {
      const started = performance.now();
      this.meet(count, 0, rows);
      await session.finish();
      return performance.now() - started;
    };
    session.set({ first: 0, count });
    const times: number[] = [];
    for (const tiles of tuning.tiles) {
      await this.useTiles(tiles);
      times.push(Math.min(await once(), await once(), await once()));
    }
    await this.useTiles(tuning.tiles[times.indexOf(Math.min(...times))]);
  }

  /** Records one block of `count` meetings for a slice of the fireflies. */
  private meet(count: number, firstRow: number, rows: number): void {
    const { session, kernels, layout, tuning } = this;
    const { neighbours, courtship } = this.settings;
    session.set({ first_row: firstRow, rows });
    if (neighbours > 0) {
      session.dispatch(kernels.neighbour_attraction, folded((count * rows) / 64));
      session.dispatch(kernels.neighbour_move, folded((rows * layout.quads) / 64));
      return;
    }
    const { ROW_QUADS, COLUMN_QUADS } = this.tiles;
    const rowGroups = rows / 4 / ROW_QUADS / tuning.lanes;
    const courts = courtship !== 'none';
    const columns = count + (courts ? BAND - 1 : 0);
    session.dispatch(kernels.distances, [rowGroups, columns / 4 / COLUMN_QUADS, courts ? 2 : 1]);
    session.dispatch(kernels.attraction, [rows / tuning.lanes]);
    session.dispatch(kernels.move, [rowGroups, layout.quads / COLUMN_QUADS]);
  }

  private overPositions(kernel: KernelName): void {
    this.session.dispatch(this.kernels[kernel], folded((this.settings.population * this.layout.quads) / 64));
  }

  private submit<Value>(send: () => Promise<Value>): Promise<Value> {
    const work = this.pending;
    this.pending = 0;
    return this.pacer.time(work, send);
  }

  /** Ends a submission, so that the next may have other parameters. Says whether to give up. */
  private async pause(interrupted: () => boolean): Promise<boolean> {
    await this.submit(() => this.session.finish());
    return interrupted();
  }

  private sliceSize(termsEach: number, unit: number, left: number): number {
    return Math.min(left, MOST_ROWS, unit * Math.max(1, Math.floor(this.pacer.allowance / termsEach / unit)));
  }

  /** Records work on all fireflies, in slices of whole `unit`s with a look at the clock between. Says whether it did. */
  private async inSlices(
    termsEach: number,
    unit: number,
    record: (first: number, count: number) => void,
    interrupted: () => boolean,
  ): Promise<boolean> {
    const { population } = this.settings;
    for (let first = 0, count = 0; first < population; first += count) {
      if (first > 0 && (await this.pause(interrupted))) return false;
      count = this.sliceSize(termsEach, unit, population - first);
      this.pending += count * termsEach;
      record(first, count);
    }
    return true;
  }

  private evaluate(reorders: boolean, interrupted: () => boolean): Promise<boolean> {
    const { session, kernels, layout } = this;
    const { jobCount, machineCount } = this.settings.problem;
    const record = (first: number, count: number) => {
      session.set({ first_evaluated: first, evaluated: count });
      if (reorders) {
        session.dispatch(kernels.sort, folded((count * layout.quads) / 64));
        session.dispatch(kernels.sequence, folded((count * machineCount * Math.ceil(jobCount / STRETCH)) / 64));
      }
      session.dispatch(kernels.evaluate, folded(count));
    };
    const secondStage = jobCount + TERMS_PER_PLACE * Math.min(STRETCH, jobCount / machineCount);
    return this.inSlices(jobCount * (jobCount + (reorders ? secondStage : 0)), 1, record, interrupted);
  }

  private async evaluateAll(reorders: boolean): Promise<SwarmState> {
    await this.evaluate(reorders, () => false);
    return this.report(true);
  }

  private async report(keepAll: boolean): Promise<SwarmState> {
    const { session, layout } = this;
    const { population } = this.settings;
    session.set({ keep_all: Number(keepAll) });
    this.overPositions('accept');
    session.copy('report', 'fitness', population * 4);
    session.dispatch(this.kernels.brightest, [1]);
    const report = new Uint32Array(await this.submit(() => session.read('report', layout.bytes.report)));
    const fitness = report.subarray(0, population);
    if (fitness.includes(LOOP_CUT)) throw new DeviceFailure('the driver ended a loop early');
    return {
      fitness,
      brightest: report[population],
      brightestPosition: Float32Array.from(report.subarray(population + 1), (level) => level / GRID),
    };
  }
}
