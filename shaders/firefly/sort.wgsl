// Sorts each firefly's jobs by coordinate, in runs of RUN, which `merge.wgsl` joins. A job's place in its run is the
// number of jobs before it.
// include: swarm grid texels moved_copy sorted

@group(0) @binding(1) var<storage, read_write> resorted: array<u32>;

// A coordinate's 24 bits and a place in the run fit one integer.
const RUN = 128u;
const RUN_QUADS = RUN / 4u;
const PAST_THE_END = 0x7fffffff;

// Ties go by job index.
fn keys_at(row: u32, quad: u32) -> vec4i {
  let jobs = 4u * quad + vec4u(0u, 1u, 2u, 3u);
  let keys = levels_at(row * params.quads + min(quad, params.quads - 1u)) * i32(RUN) + vec4i(jobs % RUN);
  return select(vec4i(PAST_THE_END), keys, jobs < vec4u(params.jobs));
}

fn count_before(own: vec4i, others: vec4i) -> vec4i {
  return vec4i(others.xxxx < own) + vec4i(others.yyyy < own) + vec4i(others.zzzz < own) + vec4i(others.wwww < own);
}

fn put(start: u32, first_job: u32, key: i32, place: i32) {
  if (key == PAST_THE_END) { return; }
  resorted[start + u32(place)] = sorted_entry(u32(key) / RUN / GRID, first_job + u32(key) % RUN);
}

fn put_quad(row: u32, first_job: u32, keys: vec4i, places: vec4i) {
  let start = row * params.jobs + first_job;
  put(start, first_job, keys.x, places.x);
  put(start, first_job, keys.y, places.y);
  put(start, first_job, keys.z, places.z);
  put(start, first_job, keys.w, places.w);
}

// An invocation places sixteen jobs.
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let parts = (params.quads + 3u) / 4u;
  let row = invocation_index(id, 64u) / parts;
  if (row >= params.rows) { return; }
  let quad = invocation_index(id, 64u) % parts * 4u;
  let own = array(keys_at(row, quad), keys_at(row, quad + 1u), keys_at(row, quad + 2u), keys_at(row, quad + 3u));
  let first_quad = quad - quad % RUN_QUADS;
  let end = min(first_quad + RUN_QUADS, params.quads);

  var places = array(vec4i(), vec4i(), vec4i(), vec4i());
  for (var other = first_quad; other < end; other++) {
    let others = keys_at(row, other);
    places[0] += count_before(own[0], others);
    places[1] += count_before(own[1], others);
    places[2] += count_before(own[2], others);
    places[3] += count_before(own[3], others);
  }
  put_quad(row, 4u * first_quad, own[0], places[0]);
  put_quad(row, 4u * first_quad, own[1], places[1]);
  put_quad(row, 4u * first_quad, own[2], places[2]);
  put_quad(row, 4u * first_quad, own[3], places[3]);
}
