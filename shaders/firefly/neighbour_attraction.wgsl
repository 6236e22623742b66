// Random attraction (Wang et al. 2016): picks each firefly's neighbours, with their distances and attraction factors.
// include: swarm grid texels males females plan random attraction meetings neighbours

@group(0) @binding(1) var<storage, read> fitness: array<u32>;
@group(0) @binding(2) var<storage, read_write> meetings: array<Meeting>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let meeting = invocation_index(id, 64u) / params.rows;
  if (meeting >= params.count) { return; }
  let firefly = params.first_row + invocation_index(id, 64u) % params.rows;
  let index = meeting * params.population + firefly;
  let guide = guide_at(firefly, fitness[firefly], params.first + meeting);
  if (guide == NOBODY) {
    meetings[index] = Meeting(firefly, 0.0);
    return;
  }
  var squares = vec4f();
  for (var quad = 0u; quad < params.quads; quad++) {
    let difference = guide_coordinates(guide, quad) - male_at(firefly * params.quads + quad);
    squares += difference * difference;
  }
  meetings[index] = Meeting(guide, factor_toward(guide, dot(squares, vec4f(params.distance_scale))));
}
