// The position update for a block of meetings with random neighbours.
// include: swarm grid texels males females neighbours

@group(0) @binding(1) var<storage, read> meetings: array<Meeting>;
@group(0) @binding(2) var<storage, read_write> moved: array<vec4f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = params.first_row * params.quads + invocation_index(id, 64u);
  let firefly = index / params.quads;
  if (firefly >= params.first_row + params.rows) { return; }
  var position = moved[index];
  for (var order = 0u; order < params.count; order++) {
    let meeting = meetings[order * params.population + firefly];
    if (meeting.factor != 0.0) {
      position += meeting.factor * (guide_coordinates(meeting.guide, index % params.quads) - position);
    }
  }
  moved[index] = position;
}
