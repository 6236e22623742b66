// Turns a block's attraction factors into the weights of its moves, in place.
// Moves x += a * (y - x), made one after the other, add up to a weighted sum: each y counts with its own factor a,
// times (1 - a) of every later move. So this walks the meetings backwards, and the position update is a matrix product.
// include: swarm tiles

@group(0) @binding(1) var<storage, read_write> pairs: array<f32>;
// The weight left for the position that the block starts from.
@group(0) @binding(2) var<storage, read_write> retained: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.rows) { return; }
  let firefly = params.first_row + id.x;
  let row = 4u * pair_cell(firefly / 4u, 0u) + firefly % 4u;
  let courts = params.courtship != NO_COURTSHIP;
  let shift = firefly % BAND;

  var left = 1.0;
  for (var remaining = params.count; remaining > 0u; remaining--) {
    let male_cell = row + 4u * SLAB * (remaining - 1u);
    let female_cell = male_cell + 4u * SLAB * (params.female_column + shift);
    let toward_male = pairs[male_cell];
    var toward_female = 0.0;
    if (courts) { toward_female = pairs[female_cell]; }
    if (toward_male != 0.0) { pairs[male_cell] = toward_male * left; }
    if (toward_female != 0.0) { pairs[female_cell] = toward_female * left; }
    left *= 1.0 - toward_male - toward_female;
    // Subnormal weights are slow on some devices, and far too small to matter.
    left = select(left, 0.0, abs(left) < 1e-20);
  }
  retained[firefly] = left;

  // The band's columns before and after this firefly's own females.
  for (var spare = 0u; spare < BAND - 1u && courts; spare++) {
    pairs[row + 4u * SLAB * (params.female_column + spare + select(params.count, 0u, spare < shift))] = 0.0;
  }
}
