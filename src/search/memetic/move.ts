import { randomBits } from '../../problem/random.js';
import type { Chain } from './chain.js';
import { type Batch, DISTANCE_STEPS, FOLLOWS, type GenerationPlan, type Outcome, sizeOf } from './runner.js';
import { attract, nodeCount, tourDistance } from './tour.js';

/** One generation of a batch, on this thread. The reference for the kernels in `shaders/memetic`. */
export function moveTours(chain: Chain, plan: GenerationPlan, batch: Batch): Outcome {
  const { rings } = chain;
  const { problem } = rings.model;
  const { jobCount, machineCount } = problem;
  const nodes = nodeCount(problem);
  const outcome: Outcome = {
    first: batch.first,
    tours: new Int32Array(batch.tours.length),
    loads: new Int32Array(sizeOf(batch) * machineCount),
    violations: new Int32Array(sizeOf(batch)),
  };
  rings.weights.set(plan.weights);
  for (const [slot, follows] of batch.follows.entries()) {
    const key = randomBits(plan.key, batch.first + slot);
    const tourIn = (tours: Int32Array) => tours.subarray(slot * nodes, (slot + 1) * nodes);
    if (follows === FOLLOWS.nobody) {
      rings.open(tourIn(batch.tours), plan.target, plan.aim);
    } else {
      const [own, guide] = [tourIn(batch.tours), tourIn(batch.guideTours)];
      const distance = Math.floor((tourDistance(jobCount, own, guide) * DISTANCE_STEPS) / jobCount);
      const share = plan.shares[distance + (follows === FOLLOWS.female ? DISTANCE_STEPS + 1 : 0)];
      rings.open(attract(own, guide, share, key), plan.target, plan.aim);
      chain.adoptOrphans(key);
    }
    chain.run(key, plan.steps, plan.thresholds);

    rings.save(tourIn(outcome.tours));
    outcome.loads.set(rings.load, slot * machineCount);
    outcome.violations[slot] = rings.state.violations;
    const makespan = rings.state.target + 1;
    if (makespan < (outcome.record?.makespan ?? plan.target + 1))
      outcome.record = { makespan, tour: chain.record.slice() };
  }
  return outcome;
}
