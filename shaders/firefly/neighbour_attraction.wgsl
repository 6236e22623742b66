// Random attraction (Wang et al. 2016): picks each firefly's neighbours, with their distances and attraction factors.
// include: swarm grid random attraction meetings

@group(0) @binding(3) var<storage, read> fitness: array<u32>;
@group(0) @binding(4) var<storage, read> draws: array<Draw>;
@group(0) @binding(5) var<storage, read_write> meetings: array<Meeting>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let order = invocation_index(id, 64u) / params.rows;
  if (order >= params.count) { return; }
  let firefly = params.first_row + invocation_index(id, 64u) % params.rows;
  let index = order * params.population + firefly;
  let bits = random_bits(random_bits(~params.key, firefly), params.first + order);
  let other = (firefly + 1u + bits % (params.population - 1u)) % params.population;
  let draw = draws[(other + firefly) % params.population];

  let follows_male = fitness[other] < fitness[firefly];
  if (!follows_male && (params.courtship == NO_COURTSHIP || draw.fitness >= fitness[firefly])) {
    meetings[index] = Meeting(firefly, 0.0);
    return;
  }
  let guide = select(params.population + draw.female, other, follows_male);
  var squares = vec4f();
  for (var quad = 0u; quad < params.quads; quad++) {
    let difference = guide_coordinates(guide, quad) - males[firefly * params.quads + quad];
    squares += difference * difference;
  }
  let squared = dot(squares, vec4f(params.distance_scale));
  meetings[index] = Meeting(guide, select(female_attraction(squared), male_attraction(squared), follows_male));
}
