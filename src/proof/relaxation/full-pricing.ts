/** Exact pricing: a pass over all arcs, here or on a device. A bound rests on it, so a device's first is checked. */
import { type Resumable, WAITING } from '../resumable.js';
import type { Network } from './network.js';
import { Pricing, type PricingTable } from './pricing.js';

export interface PricingRequest {
  networks: readonly Network[];
  multipliers: Int32Array;
  /** For each network. */
  lastRows: readonly number[];
}

/** A shorter pass would not repay the way to a device and back. */
const LEAST_LOOK_UPS = 2e7;
/** Its tables and arcs then fit the smallest buffer that WebGPU promises. */
const MOST_WORDS = 2 ** 23;

export const fitsADevice = ({ networks, lastRows }: PricingRequest) =>
  networks.reduce((sum, { jobs, arcs }, kind) => sum + jobs.length * (lastRows[kind] + 1) + arcs.length, 0) <=
  MOST_WORDS;

export class FullPricing {
  /** These two are set from outside, between time slices. A request that gets no answer is done here. */
  hasDevice = false;
  answer?: readonly PricingTable[];
  /** With what the pass takes here. */
  request?: PricingRequest & { lookUps: number };
  pricing = new Pricing();
  private lookUps = 0;
  private isTrusted?: boolean;

  /** Calls `visit` for each network, while the table is its own. That gives its look-ups. */
  *make(request: PricingRequest, visit: (kind: number) => number): Resumable {
    const { pricing } = this;
    const { networks, multipliers, lastRows } = request;
    if (this.hasDevice && this.isTrusted !== false && this.lookUps >= LEAST_LOOK_UPS && fitsADevice(request)) {
      this.request = { ...request, lookUps: this.lookUps };
      yield WAITING;
    }
    const { answer, isTrusted } = this;
    this.answer = this.request = undefined;
    let [lookUps, agrees] = [0, true];
    for (const [kind, network] of networks.entries()) {
      if (answer && isTrusted) {
        pricing.adopt(network, multipliers, answer[kind]);
      } else {
        for (const made of pricing.fill(network, multipliers, lastRows[kind])) {
          lookUps += made;
          yield made;
        }
        agrees &&= pricing.maxima.every((most, row) => most === answer?.[kind].maxima[row]);
      }
      yield visit(kind);
    }
    if (answer) this.isTrusted ??= agrees;
    this.lookUps = lookUps || this.lookUps;
  }
}
