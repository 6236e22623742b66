// Lists each firefly's jobs by coordinate, for the second stage. A job's place is the number of jobs before it.
// include: swarm grid sorted

@group(0) @binding(1) var<storage, read> moved: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> sorted: array<u32>;

fn comes_before(coordinate: f32, job: u32, own: vec4f, jobs: vec4u) -> vec4u {
  return vec4u((vec4f(coordinate) < own) | ((vec4f(coordinate) == own) & (vec4u(job) < jobs)));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = invocation_index(id, 64u);
  if (index / params.quads >= params.evaluated) { return; }
  let firefly = params.first_evaluated + index / params.quads;
  let origin = firefly * params.quads;
  let own = moved[origin + index % params.quads];
  let jobs = index % params.quads * 4u + vec4u(0u, 1u, 2u, 3u);

  var places = vec4u();
  for (var quad = 0u; quad < params.quads; quad++) {
    let others = quad * 4u + vec4u(0u, 1u, 2u, 3u);
    let coordinates = select(vec4f(f32(params.machines)), moved[origin + quad], others < vec4u(params.jobs));
    places += comes_before(coordinates.x, others.x, own, jobs) + comes_before(coordinates.y, others.y, own, jobs);
    places += comes_before(coordinates.z, others.z, own, jobs) + comes_before(coordinates.w, others.w, own, jobs);
  }
  for (var member = 0u; member < 4u && jobs[member] < params.jobs; member++) {
    sorted[firefly * params.jobs + places[member]] = sorted_entry(u32(own[member]), jobs[member]);
  }
}
