import type { Findings, ProofTask } from '../proof/prover.js';
import type { PositionSwarm, SwarmSettings } from './firefly/swarm.js';
import type { Birth, BreedingTask } from './memetic/breeder.js';
import type { SearchModel } from './memetic/model.js';
import type { ChainRunner } from './memetic/runner.js';
import type { TimelinePlan } from './timeline/chain.js';

export interface AdapterInfo {
  name: string;
  /** True for a driver that runs shaders on the CPU, such as SwiftShader or llvmpipe. */
  software: boolean;
}

/** Where population-wide operations run. The search owns this interface; `cpu` and `gpu` implement it. */
export interface Backend {
  readonly name: 'cpu' | 'webgpu';
  readonly adapter?: AdapterInfo;
  positionSwarm(settings: SwarmSettings): Promise<PositionSwarm>;
  chainRunner(model: SearchModel): Promise<ChainRunner>;
  /** Frees workers and devices. Swarms and runners are closed by whoever opened them. */
  close(): Promise<void>;
}

/**
 * Also does what has no shaders. `prove` and `breed` each keep their state on one thread, and give undefined if
 * interrupted.
 */
export interface CpuBackend extends Backend {
  readonly threads: number;
  /** Starts the threads, so that they are ready when the first generation is. */
  warmUp(): void;
  prove(task: ProofTask, interrupted: () => boolean): Promise<Findings | undefined>;
  breed(model: SearchModel, task: BreedingTask, interrupted: () => boolean): Promise<Birth | undefined>;
  timelineRunner(model: SearchModel): Promise<ChainRunner<TimelinePlan>>;
}

/** A second back end that may share the work. The run neither waits for it nor depends on it. */
export interface Helper {
  /** The threads that the CPU must leave idle while it works. */
  readonly spared: number;
  /** Undefined where there turns out to be none. */
  backend(): Promise<Backend | undefined>;
  worked(evaluations: number): void;
  failed(error: unknown): void;
}

/** The device was lost, ran out of memory, or cannot compile or run a shader. The run can go on elsewhere. */
export class DeviceFailure extends Error {
  override readonly name = 'DeviceFailure';
}
