// What the kernels of FA, FACL and IFACL share.
// Positions are stored firefly by firefly, `quads` vec4s each, with zeros past the last job.

struct Params {
  // What this submission covers: a block of meetings, the fireflies that have them, and those to evaluate.
  first: u32,
  count: u32,
  first_row: u32,
  rows: u32,
  first_evaluated: u32,
  evaluated: u32,
  jobs: u32,
  machines: u32,
  families: u32,
  tables: u32,
  quads: u32,
  population: u32,
  // Where the drawn females begin: in `packed` as a quad, and in the pair matrices as a column.
  female_quad: u32,
  female_column: u32,
  columns: u32,
  packed_quads: u32,
  courtship: u32,
  keep_all: u32,
  // As in src/search/firefly/brightness.ts.
  levels: u32,
  closeness: u32,
  key: u32,
  iteration: f32,
  // Alpha, as the width of the uniform random step or as the chance of a further chain of hand-overs.
  alpha: f32,
  further_chain: f32,
  beta0: f32,
  gamma: f32,
  distance_scale: f32,
}

// A female that the roulette drew.
struct Draw {
  female: u32,
  fitness: u32,
}

const NO_COURTSHIP = 0u;
const LOGISTIC_COURTSHIP = 1u;

// Coordinates are multiples of 1 / GRID.
const GRID = 16384u;

@group(0) @binding(0) var<uniform> params: Params;
