// The random step for assignments: chains of jobs that take each other's coordinates. Twin of src/cpu/hand-over.ts.
// include: swarm grid random problem

@group(0) @binding(1) var<storage, read_write> moved: array<f32>;

const MOST_CHAINS = 4u;
const MOST_LINKS = 6u;
const MOST_DRAWS = 24u;
// Chances in 256ths.
const FIRST_LINK = 230u;
const FURTHER_LINK = 180u;
const OPEN_END = 26u;
const UNSUITED = 1 << 30;
const NOBODY = 0xffffffffu;

var<private> stream: u32;
var<private> drawn: u32;
// Where this firefly's coordinates begin.
var<private> origin: u32;

fn below(bound: u32) -> u32 {
  drawn++;
  return (random_bits(stream, drawn - 1u) >> 1u) % bound;
}

fn place_anywhere(job: u32, draws: u32) {
  var machine = u32(moved[origin + job]);
  var least = UNSUITED;
  for (var draw = 0u; draw < draws; draw++) {
    let other = below(params.machines);
    let time = processing_time(other, job);
    if (time != BARRED && time < least) {
      least = time;
      machine = other;
    }
  }
  moved[origin + job] = f32(machine * GRID + below(GRID)) / f32(GRID);
}

fn displaced_by(job: u32, home: u32, draws: u32) -> u32 {
  var displaced = NOBODY;
  var least = UNSUITED;
  for (var draw = 0u; draw < draws; draw++) {
    let other = below(params.jobs);
    let there = processing_time(u32(moved[origin + other]), job);
    var back = 0;
    if (home != NOBODY) { back = processing_time(home, other); }
    if (other != job && there != BARRED && back != BARRED && there + back < least) {
      least = there + back;
      displaced = other;
    }
  }
  return displaced;
}

fn pass_along() {
  var job = below(params.jobs);
  let vacated = moved[origin + job];
  let draws = 1u + below(MOST_DRAWS);
  var links = 0u;
  while (links < MOST_LINKS && below(256u) < select(FURTHER_LINK, FIRST_LINK, links == 0u)) { links++; }
  let closes = below(256u) >= OPEN_END && links > 0u;
  for (; links > 0u; links--) {
    let displaced = displaced_by(job, select(NOBODY, u32(vacated), closes && links == 1u), draws);
    if (displaced == NOBODY) { break; }
    moved[origin + job] = moved[origin + displaced];
    job = displaced;
  }
  if (closes && links == 0u) { moved[origin + job] = vacated; } else { place_anywhere(job, draws); }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let firefly = invocation_index(id, 64u);
  if (firefly >= params.population) { return; }
  stream = ~random_bits(params.key, firefly);
  origin = firefly * params.quads * 4u;
  for (var chain = 0u; chain < MOST_CHAINS; chain++) {
    if (chain > 0u && f32(below(65536u)) >= params.further_chain * 65536.0) { return; }
    pass_along();
  }
}
