// Squared distances (eq. 2) from every male to a block of males and of drawn females.
// include: swarm texels tiles

@group(0) @binding(1) var packed: texture_storage_2d<rgba32uint, read>;
@group(0) @binding(2) var<storage, read_write> pairs: array<vec4f>;

// Two coordinates of four fireflies.
struct Quad {
  even: vec4f,
  odd: vec4f,
}

fn load_quad(index: u32) -> Quad {
  let bits = textureLoad(packed, texel(index));
  // Signed integers convert faster than unsigned ones on software drivers.
  return Quad(vec4f(vec4i(bits & vec4u(0xffffu))), vec4f(vec4i(bits >> vec4u(16u))));
}

fn add_squares(sum: vec4f, rows: Quad, even: f32, odd: f32) -> vec4f {
  let along_even = rows.even - even;
  let along_odd = rows.odd - odd;
  return sum + (along_even * along_even + along_odd * along_odd);
}

fn add_patch(sums: mat4x4f, rows: Quad, others: Quad) -> mat4x4f {
  return mat4x4f(
    add_squares(sums[0], rows, others.even.x, others.odd.x),
    add_squares(sums[1], rows, others.even.y, others.odd.y),
    add_squares(sums[2], rows, others.even.z, others.odd.z),
    add_squares(sums[3], rows, others.even.w, others.odd.w),
  );
}

fn add_strip(sums: Strip, rows: array<Quad, 4>, index: u32) -> Strip {
  let others = load_quad(index);
  var strip = Strip(add_patch(sums[0], rows[0], others), add_patch(sums[1], rows[1], others), mat4x4f(), mat4x4f());
  if (ROW_QUADS > 2u) {
    strip[2] = add_patch(sums[2], rows[2], others);
    strip[3] = add_patch(sums[3], rows[3], others);
  }
  return strip;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (4u * id.x * ROW_QUADS >= params.rows) { return; }
  let row_quad = params.first_row / 4u + id.x * ROW_QUADS;
  // z is 0 for males and 1 for females.
  let column = id.y * COLUMN_QUADS * 4u;
  if (column >= params.count + id.z * (BAND - 1u)) { return; }
  let first_quad = select(params.male_quad, params.female_quad + band_start(row_quad * 4u) / 4u, id.z == 1u);
  let column_quad = first_quad + (params.first + column) / 4u;

  var sums: Tile;
  for (var pair = 0u; pair < (params.jobs + 1u) / 2u; pair++) {
    let own = pair * params.packed_quads + row_quad;
    let other = pair * params.packed_quads + column_quad;
    var rows = array(load_quad(own), load_quad(own + 1u), Quad(), Quad());
    if (ROW_QUADS > 2u) {
      rows[2] = load_quad(own + 2u);
      rows[3] = load_quad(own + 3u);
    }
    sums[0] = add_strip(sums[0], rows, other);
    sums[1] = add_strip(sums[1], rows, other + 1u);
    if (COLUMN_QUADS > 2u) {
      sums[2] = add_strip(sums[2], rows, other + 2u);
      sums[3] = add_strip(sums[3], rows, other + 3u);
    }
    if (COLUMN_QUADS > 4u) {
      sums[4] = add_strip(sums[4], rows, other + 4u);
      sums[5] = add_strip(sums[5], rows, other + 5u);
    }
  }

  let level = f32(params.machines) / 65535.0;
  let scale = level * level * params.distance_scale;
  for (var c = 0u; c < opaque(COLUMN_QUADS); c++) {
    var strip = sums[0];
    sums = without_first_strip(sums);
    for (var r = 0u; r < opaque(ROW_QUADS); r++) {
      let cell = pair_cell(row_quad + r, id.z * params.female_column + column + 4u * c);
      pairs[cell] = strip[0][0] * scale;
      pairs[cell + SLAB] = strip[0][1] * scale;
      pairs[cell + 2u * SLAB] = strip[0][2] * scale;
      pairs[cell + 3u * SLAB] = strip[0][3] * scale;
      strip = without_first_patch(strip);
    }
  }
}
