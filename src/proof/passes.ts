import type { Network } from './network.js';
import { Walks, type WalkTable } from './walks.js';
import { WAITING, type Work } from './work.js';

export interface PassRequest {
  networks: readonly Network[];
  prizes: Int32Array;
  /** For each network. */
  lastRows: readonly number[];
}

/** A shorter pass would not repay the way to a device and back. */
const LEAST_LOOK_UPS = 2e7;
/** Its tables and arcs then fit the smallest buffer that WebGPU promises. */
const MOST_WORDS = 2 ** 23;

export const fitsADevice = ({ networks, lastRows }: PassRequest) =>
  networks.reduce((sum, { jobs, arcs }, kind) => sum + jobs.length * (lastRows[kind] + 1) + arcs.length, 0) <=
  MOST_WORDS;

/**
 * Makes the passes over all arcs, or has them made on a device. A bound rests on them, so the device's first is
 * checked.
 */
export class Passes {
  /** These two are set from outside, between stints. A request that gets no answer is done here. */
  hasDevice = false;
  answer?: readonly WalkTable[];
  /** With what the pass takes here. */
  request?: PassRequest & { lookUps: number };
  readonly walks = new Walks();
  private lookUps = 0;
  private isTrusted?: boolean;

  /** Calls `visit` for each network, while the walks are its own. That gives its look-ups. */
  *make(request: PassRequest, visit: (kind: number) => number): Work {
    const { walks } = this;
    const { networks, prizes, lastRows } = request;
    if (this.hasDevice && this.isTrusted !== false && this.lookUps >= LEAST_LOOK_UPS && fitsADevice(request)) {
      this.request = { ...request, lookUps: this.lookUps };
      yield WAITING;
    }
    const { answer, isTrusted } = this;
    this.answer = this.request = undefined;
    let [lookUps, agrees] = [0, true];
    for (const [kind, network] of networks.entries()) {
      if (answer && isTrusted) {
        walks.adopt(network, prizes, answer[kind]);
      } else {
        for (const made of walks.fill(network, prizes, lastRows[kind])) {
          lookUps += made;
          yield made;
        }
        agrees &&= walks.collected.every((most, row) => most === answer?.[kind].collected[row]);
      }
      yield visit(kind);
    }
    if (answer) this.isTrusted ??= agrees;
    this.lookUps = lookUps || this.lookUps;
  }
}
