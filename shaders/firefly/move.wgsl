// The position update (eq. 3, 15, 19, without the random step) for a block of meetings, as weights times positions.
// include: swarm texels males females plan tiles

@group(0) @binding(1) var<storage, read> pairs: array<vec4f>;
@group(0) @binding(2) var<storage, read> retained: array<f32>;
@group(0) @binding(3) var<storage, read_write> moved: array<vec4f>;

// A patch's columns are four fireflies.
fn add_patch(sums: mat4x4f, guide: vec4f, weights: vec4f) -> mat4x4f {
  return sums + mat4x4f(guide * weights.x, guide * weights.y, guide * weights.z, guide * weights.w);
}

fn add_strip(sums: Strip, guide: vec4f, weights: mat4x4f) -> Strip {
  var strip = Strip(add_patch(sums[0], guide, weights[0]), mat4x4f(), mat4x4f(), mat4x4f());
  if (ROW_QUADS > 1u) { strip[1] = add_patch(sums[1], guide, weights[1]); }
  if (ROW_QUADS > 2u) {
    strip[2] = add_patch(sums[2], guide, weights[2]);
    strip[3] = add_patch(sums[3], guide, weights[3]);
  }
  return strip;
}

fn add_guide(before: Tile, guide: array<vec4f, 6>, cell: u32) -> Tile {
  var weights = mat4x4f(pairs[cell], vec4f(), vec4f(), vec4f());
  if (ROW_QUADS > 1u) { weights[1] = pairs[cell + 1u]; }
  if (ROW_QUADS > 2u) {
    weights[2] = pairs[cell + 2u];
    weights[3] = pairs[cell + 3u];
  }
  var sums = before;
  sums[0] = add_strip(sums[0], guide[0], weights);
  if (COLUMN_QUADS > 1u) { sums[1] = add_strip(sums[1], guide[1], weights); }
  if (COLUMN_QUADS > 2u) {
    sums[2] = add_strip(sums[2], guide[2], weights);
    sums[3] = add_strip(sums[3], guide[3], weights);
  }
  if (COLUMN_QUADS > 4u) {
    sums[4] = add_strip(sums[4], guide[4], weights);
    sums[5] = add_strip(sums[5], guide[5], weights);
  }
  return sums;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (4u * id.x * ROW_QUADS >= params.rows) { return; }
  let row_quad = params.first_row / 4u + id.x * ROW_QUADS;
  let quad = id.y * COLUMN_QUADS;

  // A tile that overhangs the last quad repeats it, and those sums are never stored. The compiler drops the loads that
  // a narrow tile ignores.
  let low = min(quad + vec3u(0u, 1u, 2u), vec3u(params.quads - 1u));
  let high = min(quad + vec3u(3u, 4u, 5u), vec3u(params.quads - 1u));
  var sums: Tile;
  for (var meeting = 0u; meeting < params.count; meeting++) {
    let at = male_at_turn(params.first + meeting) * params.quads;
    let guide = array(
      male_at(at + low.x), male_at(at + low.y), male_at(at + low.z),
      male_at(at + high.x), male_at(at + high.y), male_at(at + high.z),
    );
    sums = add_guide(sums, guide, pair_cell(row_quad, meeting));
  }
  let female_columns = select(params.count + BAND - 1u, 0u, params.courtship == NO_COURTSHIP);
  var draw = (params.first + band_start(row_quad * 4u)) % params.population;
  for (var column = 0u; column < female_columns; column++) {
    let at = drawn_female(draw) * params.quads;
    let guide = array(
      female_at(at + low.x), female_at(at + low.y), female_at(at + low.z),
      female_at(at + high.x), female_at(at + high.y), female_at(at + high.z),
    );
    sums = add_guide(sums, guide, pair_cell(row_quad, params.female_column + column));
    draw = select(draw + 1u, 0u, draw + 1u == params.population);
  }

  for (var own_quad = quad; own_quad < min(quad + COLUMN_QUADS, params.quads); own_quad++) {
    var strip = sums[0];
    sums = without_first_strip(sums);
    for (var r = 0u; r < opaque(ROW_QUADS); r++) {
      var steps = strip[0];
      strip = without_first_patch(strip);
      for (var firefly = (row_quad + r) * 4u; firefly < min((row_quad + r + 1u) * 4u, params.population); firefly++) {
        let cell = firefly * params.quads + own_quad;
        moved[cell] = retained[firefly] * moved[cell] + steps[0];
        steps = mat4x4f(steps[1], steps[2], steps[3], vec4f());
      }
    }
  }
}
