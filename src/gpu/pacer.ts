/** A submission cannot be stopped, so each should take about this long at most. */
const TARGET_MILLISECONDS = 100;
const MOST_GROWTH = 4;

/** Learns from the clock how much work, in any unit, one submission may hold on this device. */
export class Pacer {
  /** @param allowance What even the slowest device does in good time. */
  constructor(public allowance: number) {}

  /** Runs a submission of `work`. Small ones are mostly round trip, so they never shrink the allowance. */
  async time<Value>(work: number, submit: () => Promise<Value>): Promise<Value> {
    const started = performance.now();
    const value = await submit();
    const fitting = (work * TARGET_MILLISECONDS) / (performance.now() - started);
    this.allowance = fitting < work ? fitting : Math.max(this.allowance, Math.min(MOST_GROWTH * work, fitting));
    return value;
  }
}
