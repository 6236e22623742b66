/** Raises the bound on the makespan or the tardiness beside the search, for as long as that gains. */

import type { Aim } from '../problem/aims.js';
import type { Sequence } from '../problem/problem.js';
import type { CheapBound } from '../proof/cheap/lower-bound.js';
import type { ProofReport } from '../proof/prover.js';
import type { PricingRequest } from '../proof/relaxation/full-pricing.js';
import type { PricingTable } from '../proof/relaxation/pricing.js';
import type { TimeSlice } from '../proof/resumable.js';
import type { CpuBackend } from './backend.js';
import type { Budget } from './control/budget.js';
import type { Incumbent } from './control/incumbent.js';
import { type BackgroundTask, LOOK_UPS_PER } from './evolution/background-tasks.js';

/** Of a thread: as a rule, and when a gap was asked for. */
const SHARES = { usual: 0.5, asked: 1.5 };
/** A shorter run needs its time for the search. */
const SECONDS_FOR_USUAL_SHARE = 2;
/** What a run under a count is deemed to have, since its steps are not known beforehand. */
const COUNTED_SECONDS = 10;
const COMPILING_SECONDS = 1;

interface PassDevice {
  /** Gives undefined if `interrupted` says so. */
  pricingTables(request: PricingRequest, interrupted: () => boolean): Promise<PricingTable[] | undefined>;
}

interface ProofMeans {
  cpu: CpuBackend;
  /** Where the aim is the makespan. */
  cheap?: CheapBound;
  /** A GPU for the passes over all arcs, from the moment that there is one. */
  device(): PassDevice | undefined;
  /** Whether to settle small gaps exactly. */
  closes: boolean;
}

export class BackgroundProof implements BackgroundTask {
  private state: 'new' | 'working' | 'waiting' | 'done' = 'new';
  private sequences: Sequence[] = [];
  private answer?: PricingTable[];
  private devicePasses = 0;
  private devicePays = true;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly budget: Budget,
    private readonly means: ProofMeans,
  ) {}

  private get aim(): Aim {
    return this.incumbent.aims[0];
  }

  get share(): number {
    const { limits, timed } = this.budget;
    if (this.incumbent.makespan === Infinity || this.state === 'waiting' || this.state === 'done') return 0;
    if (limits.gap !== undefined) return SHARES.asked;
    return SHARES.usual * Math.min(1, ((timed && limits.timeLimit) || Infinity) / SECONDS_FOR_USUAL_SHARE);
  }

  /** Sequences that could be part of a better schedule, found since the last call. */
  takeSequences(): Sequence[] {
    return this.sequences.splice(0);
  }

  async run(allowance: TimeSlice): Promise<TimeSlice | undefined> {
    const { incumbent, budget, means, answer, aim } = this;
    // When a device answers depends on the clock.
    const device = budget.timed && this.devicePays && aim === 'makespan' ? means.device() : undefined;
    const findings = await means.cpu.prove(
      {
        ...{
          bound: incumbent.bounds[aim],
          record: incumbent.score[aim],
          allowance,
          hasDevice: device !== undefined,
          answer,
        },
        opening: this.state === 'new' ? this.opening() : undefined,
      },
      () => budget.interrupted(),
    );
    if (!findings) return undefined;
    this.answer = undefined;
    this.state = findings.isDone ? 'done' : 'working';
    incumbent.bounds[aim] = findings.bound;
    if (findings.schedule) incumbent.consider(findings.schedule);
    if (findings.sequences.length > 0) this.sequences = findings.sequences;
    if (device && findings.request && !findings.isDone) void this.delegate(device, findings.request);
    return findings.spent;
  }

  private opening() {
    const { problem, schedules } = this.incumbent;
    const { counted, stageSeconds, limits } = this.budget;
    const { cheap, closes } = this.means;
    const budget = Math.min(1, this.share) * (counted ? COUNTED_SECONDS : stageSeconds.left) * LOOK_UPS_PER.second;
    return {
      problem,
      budget,
      from: cheap ? { cheap } : { schedule: schedules[0] },
      closes,
      persists: limits.gap !== undefined,
    };
  }

  /** The search does not wait for this. A device that fails, or is no faster than a thread, gets no more passes. */
  private async delegate(device: PassDevice, request: NonNullable<ProofReport['request']>): Promise<void> {
    const { budget } = this;
    // The first pass also compiles.
    const due =
      budget.seconds + request.lookUps / LOOK_UPS_PER.second + (this.devicePasses++ === 0 ? COMPILING_SECONDS : 0);
    this.state = 'waiting';
    this.answer = await device
      .pricingTables(request, () => budget.seconds > due || budget.interrupted())
      .catch(() => undefined);
    this.devicePays = this.answer !== undefined && budget.seconds <= due;
    this.state = 'working';
  }
}
