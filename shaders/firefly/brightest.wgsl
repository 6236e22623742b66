// Finds the lowest index among the fittest males.
// include: swarm grid tally

@group(0) @binding(1) var<storage, read> fitness: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let firefly = invocation_index(id, 64u);
  if (firefly < params.population && fitness[firefly] == ~atomicLoad(&tally.least_fitness)) {
    atomicMax(&tally.brightest, ~firefly);
  }
}
