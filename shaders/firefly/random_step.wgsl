// Adds alpha * epsilon (eq. 3), then settles each coordinate: into [0, machines), on the grid, off barred machines.
// include: swarm grid texels moved_copy random problem

@group(0) @binding(1) var<storage, read_write> moved: array<vec4f>;

// Draws the first population instead.
override SCATTER = false;
// Whether any machine is barred to any job.
override BARS = true;

fn settle(coordinate: f32, job: u32, key: u32) -> f32 {
  if (job >= params.jobs) { return 0.0; }
  let bits = random_bits(key, job) >> 8u;
  let span = i32(params.machines * GRID);
  var level = i32(random_bits(key, job) % u32(span));
  if (!SCATTER) {
    let stepped = coordinate + params.alpha * (f32(bits) / 16777216.0 - 0.5);
    level = i32(floor(clamp(stepped * f32(GRID), -f32(span), 2.0 * f32(span)) + 0.5));
    // Reflect at the walls: clamping would pile jobs up on the first and the last machine.
    level = abs(level);
    level = max(0, min(level, 2 * span - 1 - level));
  }
  var machine = u32(level) / GRID;
  while (BARS && processing_time(machine, job) == BARRED) {
    machine = (machine + 1u) % params.machines;
  }
  return f32(machine * GRID + u32(level) % GRID) / f32(GRID);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = params.first_row * params.quads + invocation_index(id, 64u);
  let firefly = index / params.quads;
  if (firefly >= params.first_row + params.rows) { return; }
  let key = random_bits(params.key, firefly);
  let job = index % params.quads * 4u;
  let position = moved_at(invocation_index(id, 64u));
  moved[index] = vec4f(
    settle(position.x, job, key),
    settle(position.y, job + 1u, key),
    settle(position.z, job + 2u, key),
    settle(position.w, job + 3u, key),
  );
}
