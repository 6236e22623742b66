// Turns a block's distances into attraction factors, in place, and into 0 where the firefly is not attracted.
// One invocation takes one meeting of four fireflies.
// include: swarm tiles plan attraction

@group(0) @binding(1) var<storage, read> fitness: array<u32>;
@group(0) @binding(2) var<storage, read_write> pairs: array<f32>;

@compute @workgroup_size(SLAB)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let meeting = id.y;
  let turn = params.first + meeting;
  let other = male_at_turn(turn);
  let other_fitness = fitness_at_turn(turn);
  let first = params.first_row + 4u * id.x;
  for (var firefly = first; firefly < min(first + 4u, params.first_row + params.rows); firefly++) {
    let own_fitness = fitness[firefly];
    let follows_male = other_fitness < own_fitness;
    let male_cell = 4u * pair_cell(firefly / 4u, meeting) + firefly % 4u;
    var factor = 0.0;
    if (follows_male) { factor = male_attraction(pairs[male_cell]); }
    pairs[male_cell] = factor;
    // Without courtship there are no female cells.
    if (params.courtship == NO_COURTSHIP) { continue; }
    let female_cell = male_cell + 4u * SLAB * (params.female_column + firefly % BAND);
    factor = 0.0;
    if (!follows_male && other != firefly && drawn_fitness((turn + firefly) % params.population) < own_fitness) {
      factor = female_attraction(pairs[female_cell]);
    }
    pairs[female_cell] = factor;
  }
}
