// The second stage: each job in turn goes to its cheapest place, and the fractions are rewritten to hold the new order.
// One invocation takes a stretch of one machine. Twin of src/search/firefly/second-stage.ts.
// include: swarm grid problem sorted

@group(0) @binding(1) var<storage, read> sorted: array<u32>;
@group(0) @binding(2) var<storage, read_write> moved: array<f32>;

// Keeps an invocation at half of the 65,535 loop iterations that llvmpipe allows it.
const STRETCH = 128u;

// Where a machine's jobs begin in `sorted`.
fn first_of(firefly: u32, machine: u32) -> u32 {
  var low = firefly * params.jobs;
  var high = low + params.jobs;
  while (low < high) {
    let middle = (low + high) / 2u;
    if (sorted[middle] < sorted_entry(machine, 0u)) { low = middle + 1u; } else { high = middle; }
  }
  return low;
}

// The stretch in its present order. Each entry holds a job's family where `sorted` has its machine.
var<private> order: array<u32, STRETCH>;

fn reinsert(entry: u32, count: u32, table: u32, opening: u32, closing: u32) {
  let family = entry / JOBS_PER_MACHINE;
  let width = params.families + 1u;
  var own = count;
  var best = count;
  var least = 0x7fffffff;
  var row = opening;
  for (var place = 0u; place <= count; place++) {
    let next = select(closing * JOBS_PER_MACHINE + params.jobs, order[min(place, STRETCH - 1u)], place < count);
    if (next == entry) {
      own = place;
    } else {
      let follower = next / JOBS_PER_MACHINE;
      let added = setups[row + family] + setups[table + family * width + follower] - setups[row + follower];
      let price = 2 * added + i32(place == own + 1u);
      if (price < least) {
        least = price;
        best = place - u32(place > own);
      }
      row = table + follower * width;
    }
  }
  while (own != best) {
    let toward = select(own - 1u, own + 1u, own < best);
    order[own] = order[toward];
    own = toward;
  }
  order[best] = entry;
}

fn entry_at(place: u32) -> u32 {
  let job = job_of(sorted[place]);
  return sorted_entry(family_of(job), job);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = invocation_index(id, 64u);
  let machine = index % params.machines;
  let firefly = params.first_evaluated + index / params.machines % params.evaluated;
  let skipped = index / params.machines / params.evaluated * STRETCH;
  let first = first_of(firefly, machine);
  let length = first_of(firefly, machine + 1u) - first;
  if (skipped >= length) { return; }

  let start = first + skipped;
  let count = min(STRETCH, length - skipped);
  for (var place = 0u; place < count; place++) { order[place] = entry_at(start + place); }
  // Where another stretch follows, the last job stays, so that the two do not depend on each other.
  let goes_on = length - skipped > STRETCH;
  let movable = count - u32(goes_on);
  let opening = setup_row(machine, select(params.jobs, job_of(sorted[max(start, 1u) - 1u]), skipped > 0u));
  let closing = select(params.families, order[count - 1u] / JOBS_PER_MACHINE, goes_on);
  let table = setup_table(machine);
  for (var turn = 0u; turn < movable; turn++) { reinsert(entry_at(start + turn), movable, table, opening, closing); }

  for (var place = 0u; place < count; place++) {
    let level = machine * GRID + (2u * (skipped + place) + 1u) * (GRID / 2u) / length;
    moved[firefly * params.quads * 4u + job_of(order[place])] = f32(level) / f32(GRID);
  }
}
