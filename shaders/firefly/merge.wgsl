// One pass of a merge sort: joins neighbouring runs of `params.run` jobs. An invocation finds where its piece of the
// result begins in the two runs (the merge path of Odeh et al.), and fills that piece.
// include: swarm grid texels moved_copy sorted

@group(0) @binding(1) var<storage, read_write> resorted: array<u32>;

// It divides the length of every run.
const PIECE = 64u;
const PAST_THE_END = 0x7fffffff;

struct Head {
  entry: u32,
  level: i32,
}

fn head_at(row: u32, place: u32, end: u32) -> Head {
  let entry = sorted_at(row * params.jobs + min(place, params.jobs - 1u));
  let job = job_of(entry);
  let levels = levels_at(row * params.quads + job / 4u);
  let pair = select(levels.xy, levels.zw, (job & 2u) != 0u);
  return Head(entry, select(PAST_THE_END, select(pair.x, pair.y, (job & 1u) != 0u), place < end));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let pieces = (params.jobs + PIECE - 1u) / PIECE;
  let row = invocation_index(id, 64u) / pieces;
  if (row >= params.rows) { return; }
  let first = invocation_index(id, 64u) % pieces * PIECE;
  let start = first - first % (2u * params.run);
  let middle = min(start + params.run, params.jobs);
  let end = min(middle + params.run, params.jobs);

  // The left run wins ties, since its jobs have the lower indices.
  var left = max(start, first - min(first, end - middle));
  var high = min(first, middle);
  while (left < high) {
    let probe = (left + high) / 2u;
    let goes_first = head_at(row, probe, middle).level <= head_at(row, middle + first - probe - 1u, end).level;
    if (goes_first) { left = probe + 1u; } else { high = probe; }
  }
  var right = middle + first - left;

  var left_head = head_at(row, left, middle);
  var right_head = head_at(row, right, end);
  for (var place = first; place < min(first + PIECE, end); place++) {
    let from_left = left_head.level <= right_head.level;
    resorted[row * params.jobs + place] = select(right_head.entry, left_head.entry, from_left);
    left += u32(from_left);
    right += u32(!from_left);
    let next = head_at(row, select(right, left, from_left), select(end, middle, from_left));
    if (from_left) { left_head = next; } else { right_head = next; }
  }
}
