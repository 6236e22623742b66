/**
 * A proximal bundle method, for the maximum of a concave function. It keeps the subgradients as cutting planes, and goes to
 * where their minimum is highest, less a penalty on the distance from the best point so far.
 */

/** An upper bound on the function everywhere: `offset` plus `slope` times the point. */
interface Cut {
  offset: number;
  slope: Float64Array;
  /** Its share in the present direction. */
  weight: number;
  /** Its products with the slopes of all cuts, by their slots. */
  products: Float64Array;
  lastUsed: number;
}

const MOST_CUTS = 150;
/** The quadratic programme gets this many exchanges, or ends within this share of the promised gain. */
const [EXCHANGES, TOLERANCE] = [150, 0.1];
/** The step grows by a factor after a gain of this share of the promise, and shrinks after a loss of so many times it. */
const STEP = { gain: 0.3, growth: 1.5, loss: 5, shrinking: 0.97 };

export class ProximalBundle {
  /** The function's value at the centre. */
  value = -Infinity;
  /** What the cuts promise at the last trial point, beyond that. */
  private promise = Infinity;
  private readonly cuts: Cut[] = [];
  private round = 0;

  /** @param sizes How freely each coordinate moves. */
  constructor(
    public centre: Float64Array,
    private readonly sizes: Float64Array,
    private step: number,
  ) {}

  /** Takes the function's value and a subgradient at a point, which becomes the centre if it is better. */
  observe(point: Float64Array, value: number, slope: Float64Array): void {
    const gain = value - this.value;
    this.addCut(value - dot(slope, point), slope);
    if (gain > STEP.gain * this.promise) this.step *= STEP.growth;
    else if (gain < -STEP.loss * this.promise) this.step *= STEP.shrinking;
    if (gain > 0) [this.centre, this.value] = [point, value];
  }

  private addCut(offset: number, slope: Float64Array): void {
    const { cuts, sizes } = this;
    let slot = cuts.length;
    if (slot === MOST_CUTS)
      slot = cuts.reduce(
        (least, { weight, lastUsed }, at) =>
          (weight - cuts[least].weight || lastUsed - cuts[least].lastUsed) < 0 ? at : least,
        0,
      );
    const weight = cuts.length === 0 ? 1 : (cuts[slot]?.weight ?? 0);
    cuts[slot] = { offset, slope, weight, products: new Float64Array(MOST_CUTS), lastUsed: ++this.round };
    const scaled = slope.map((own, at) => own * sizes[at]);
    for (const [other, cut] of cuts.entries()) cut.products[slot] = cuts[slot].products[other] = dot(scaled, cut.slope);
  }

  trial(): Float64Array {
    const { cuts, centre, sizes, step } = this;
    const heights = Float64Array.from(cuts, ({ offset, slope }) => offset + dot(slope, centre));
    for (const { weight, products } of cuts)
      for (let cut = 0; cut < heights.length && weight > 0; cut++) heights[cut] += step * weight * products[cut];
    this.balance(heights);
    const trial = centre.slice();
    for (const cut of cuts.filter(({ weight }) => weight > 0)) {
      cut.lastUsed = this.round;
      for (let at = 0; at < trial.length; at++) trial[at] += step * cut.weight * sizes[at] * cut.slope[at];
    }
    this.promise = cuts.reduce((sum, { weight }, cut) => sum + weight * heights[cut], 0) - this.value;
    return trial;
  }

  /**
   * The dual quadratic programme, by sequential minimal optimisation: weight goes to the lowest cut, from where that gains most.
   * @param heights Of each cut, at the trial point that the weights give.
   */
  private balance(heights: Float64Array): void {
    const { cuts, step } = this;
    const weights = Float64Array.from(cuts, ({ weight }) => weight);
    const squares = Float64Array.from(cuts, ({ products }, cut) => products[cut]);
    for (let exchange = 0; exchange < EXCHANGES; exchange++) {
      let low = 0;
      for (let cut = 1; cut < heights.length; cut++) if (heights[cut] < heights[low]) low = cut;
      const { products } = cuts[low];
      let [high, most, amount, widest] = [-1, 0, 0, 0];
      for (let cut = 0; cut < heights.length; cut++) {
        if (weights[cut] === 0) continue;
        const excess = heights[cut] - heights[low];
        const curvature = step * (squares[cut] + squares[low] - 2 * products[cut]) + 1e-9;
        widest += weights[cut] * excess;
        if (excess * excess <= most * curvature) continue;
        most = (excess * excess) / curvature;
        high = cut;
        amount = Math.min(weights[cut], excess / curvature);
      }
      if (high < 0 || widest < TOLERANCE * (heights[low] - this.value)) break;
      weights[high] -= amount;
      weights[low] += amount;
      const others = cuts[high].products;
      for (let cut = 0; cut < heights.length; cut++) heights[cut] += step * amount * (products[cut] - others[cut]);
    }
    for (const [slot, cut] of cuts.entries()) cut.weight = weights[slot];
  }
}

function dot(some: Float64Array, others: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < some.length; at++) sum += some[at] * others[at];
  return sum;
}
