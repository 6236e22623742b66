// Puts the brightest male's position in the report, so that one read-back serves the whole iteration.
// include: swarm texels males tally

@group(0) @binding(1) var<storage, read_write> report: array<vec4f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < params.quads) { report[id.x] = male_at(~atomicLoad(&tally.brightest) * params.quads + id.x); }
}
