// Accepts all moves, or those that leave a firefly no dimmer. `keep.wgsl` then copies the positions.
// include: swarm grid tally

@group(0) @binding(1) var<storage, read> moved_fitness: array<u32>;
@group(0) @binding(2) var<storage, read_write> fitness: array<u32>;
@group(0) @binding(3) var<storage, read_write> kept: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (invocation_index(id, 64u) >= params.rows) { return; }
  let firefly = params.first_row + invocation_index(id, 64u);
  // If the moves come from a short walk that is not over, nobody moves, and the host makes the iteration again.
  let is_whole = params.must_finish == 0u || atomicLoad(&tally.unfinished) == 0u;
  let keeps = is_whole && (params.keep_all != 0u || moved_fitness[firefly] <= fitness[firefly]);
  kept[firefly] = u32(keeps);
  if (keeps) { fitness[firefly] = moved_fitness[firefly]; }
  atomicMax(&tally.least_fitness, ~fitness[firefly]);
}
