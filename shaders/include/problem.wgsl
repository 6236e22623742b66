// The problem, laid out as in src/problem/problem.ts. The including shader's `params` gives its sizes.

const BARRED = -1;
const FORBIDDEN = 1 << 28;

// `familyOf`, `tableOf`, `ready` and `processing`, one after the other, since bindings are scarce.
@group(0) @binding(30) var<storage, read> problem: array<i32>;
@group(0) @binding(31) var<storage, read> setups: array<i32>;

fn family_of(job: u32) -> u32 {
  return u32(problem[job]);
}

fn ready_time(machine: u32) -> i32 {
  return problem[params.jobs + params.machines + machine];
}

fn processing_time(machine: u32, job: u32) -> i32 {
  return problem[params.jobs + 2u * params.machines + machine * params.jobs + job];
}

// Where a machine's table begins.
fn setup_table(machine: u32) -> u32 {
  return u32(problem[params.jobs + machine]) * params.families * (params.families + 1u);
}

// Where the setups after `node` begin. Nodes past the last job stand for the start of the machine.
fn setup_row(machine: u32, node: u32) -> u32 {
  var row = params.tables * params.families + machine;
  if (node < params.jobs) {
    row = u32(problem[params.jobs + machine]) * params.families + family_of(node);
  }
  return row * (params.families + 1u);
}

// The column of the setups before `node`. Past the last job it is the column of zeros.
fn setup_column(node: u32) -> u32 {
  return select(params.families, family_of(min(node, params.jobs - 1u)), node < params.jobs);
}

fn setup_between(machine: u32, previous: u32, node: u32) -> i32 {
  return setups[setup_row(machine, previous) + setup_column(node)];
}
