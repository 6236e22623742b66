// Decodes positions and evaluates them (eq. 22, with its ties broken), one workgroup per firefly.
// Nothing is sorted: a job's predecessor is the job with the next lower coordinate, if that is on the same machine.
// With releases or downtime, a lane then walks along each machine.
// include: swarm grid problem dates

@group(0) @binding(1) var<storage, read> moved: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> moved_fitness: array<u32>;
// Per firefly, the job after each job, and then each machine's first.
@group(0) @binding(3) var<storage, read_write> successors: array<u32>;

override LANES = 32u;
override WAITS = false;
// At least the number of machines.
override MACHINE_SLOTS = 1024u;
// Each lane looks for the predecessors of this many quads of jobs at once.
const LANE_QUADS = 4u;
const INFEASIBLE = 0x80000000u;
// Reported instead of a fitness when the driver ended a loop early.
const LOOP_CUT = 0xffffffffu;

// With WAITS, the number of jobs until the machine has been walked.
var<workgroup> loads: array<atomic<u32>, MACHINE_SLOTS>;
var<workgroup> makespan: atomic<u32>;
var<workgroup> crowding: atomic<u32>;
var<workgroup> violations: atomic<u32>;
var<workgroup> jobs_done: atomic<u32>;

// Four jobs, and the best candidates for their predecessors so far.
struct Search {
  own: vec4f,
  jobs: vec4i,
  nearest: vec4f,
  previous: vec4i,
}

// Candidates come in rising index order, so among equal coordinates the last one wins.
fn consider(search: ptr<function, Search>, coordinate: f32, job: i32) {
  let other = vec4f(coordinate);
  let earlier = (other < search.own) | ((other == search.own) & (vec4i(job) < search.jobs));
  let closer = earlier & (other >= search.nearest);
  search.nearest = select(search.nearest, other, closer);
  search.previous = select(search.previous, vec4i(job), closer);
}

fn successor_at(firefly: u32, machine: u32, node: u32) -> u32 {
  return firefly * (params.jobs + params.machines) + select(params.jobs + machine, node, node < params.jobs);
}

// Times a machine's `count` jobs in its working time. Says how many it reached.
fn walk(firefly: u32, machine: u32, count: u32) -> u32 {
  var work = worked_by_ready(machine);
  // Jobs that take no time may end within a stop, but not before this.
  var earliest = ready_time(machine);
  var node = params.jobs;
  var walked = 0u;
  for (; walked < count; walked++) {
    let job = successors[successor_at(firefly, machine, node)];
    let gap = setup_between(machine, node, job);
    let setup = select(gap - select(0, ready_time(machine), walked == 0u), 0, gap == FORBIDDEN);
    let release = release_of(machine, job);
    work = max(work + setup, release.y + select(0, setup, setup_needs_job())) + processing_time(machine, job);
    earliest = max(earliest, release.x);
    node = job;
  }
  let end = time_after(machine, work);
  let load = select(0u, u32(max(end, earliest)), count > 0u);
  atomicStore(&loads[machine], load);
  atomicMax(&makespan, load);
  return select(walked, 0u, end < 0);
}

fn book(firefly: u32, job: i32, coordinate: f32, previous: i32) {
  if (u32(job) >= params.jobs) { return; }
  let machine = u32(coordinate);
  if (WAITS) {
    successors[successor_at(firefly, machine, u32(previous))] = u32(job);
    atomicAdd(&loads[machine], 1u);
  }
  let setup = setup_between(machine, u32(previous), u32(job));
  if (setup == FORBIDDEN) {
    atomicAdd(&violations, 1u);
  } else if (!WAITS) {
    let time = u32(setup + processing_time(machine, u32(job)));
    atomicMax(&makespan, atomicAdd(&loads[machine], time) + time);
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  if (workgroup_index(id) >= params.evaluated) { return; }
  let firefly = params.first_evaluated + workgroup_index(id);
  let origin = firefly * params.quads;

  for (var first = lane * LANE_QUADS; first < params.quads; first += LANES * LANE_QUADS) {
    var searches: array<Search, LANE_QUADS>;
    for (var s = 0u; s < LANE_QUADS; s++) {
      let own = moved[origin + min(first + s, params.quads - 1u)];
      searches[s] = Search(own, i32((first + s) * 4u) + vec4i(0, 1, 2, 3), floor(own), vec4i(i32(params.jobs)));
    }
    var quad = 0u;
    for (; quad < params.quads; quad++) {
      let jobs = i32(quad * 4u) + vec4i(0, 1, 2, 3);
      let others = select(vec4f(-1.0), moved[origin + quad], jobs < vec4i(i32(params.jobs)));
      for (var s = 0u; s < LANE_QUADS; s++) {
        var search = searches[s];
        consider(&search, others.x, jobs.x);
        consider(&search, others.y, jobs.y);
        consider(&search, others.z, jobs.z);
        consider(&search, others.w, jobs.w);
        searches[s] = search;
      }
    }
    var found = searches;
    var booked = 0u;
    for (; booked < min(LANE_QUADS * 4u, params.jobs - first * 4u); booked++) {
      let s = booked / 4u;
      book(firefly, found[s].jobs[booked % 4u], found[s].own[booked % 4u], found[s].previous[booked % 4u]);
    }
    atomicAdd(&jobs_done, select(0u, booked, quad == params.quads));
  }

  if (WAITS) {
    storageBarrier();
    workgroupBarrier();
    for (var machine = lane; machine < params.machines; machine += LANES) {
      atomicAdd(&jobs_done, walk(firefly, machine, atomicLoad(&loads[machine])));
    }
  }
  workgroupBarrier();
  let longest = atomicLoad(&makespan);
  let band = 1u + longest / params.closeness;
  for (var machine = lane; machine < params.machines && params.levels > 1u; machine += LANES) {
    let within = band - min(band, longest - atomicLoad(&loads[machine]));
    atomicAdd(&crowding, within * (params.levels - 1u) / band);
  }
  workgroupBarrier();
  if (lane == 0u) {
    let broken = atomicLoad(&violations);
    let feasible = longest * params.levels + atomicLoad(&crowding) / params.machines;
    let fitness = select(feasible, INFEASIBLE + broken, broken > 0u);
    moved_fitness[firefly] = select(LOOP_CUT, fitness, atomicLoad(&jobs_done) == params.jobs * (1u + u32(WAITS)));
  }
}
