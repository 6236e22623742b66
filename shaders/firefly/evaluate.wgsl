// A firefly's fitness from his machines' loads: eq. 22, with its ties broken. Twin of src/search/firefly/brightness.ts.
// include: swarm grid

@group(0) @binding(1) var<storage, read> loads: array<u32>;
@group(0) @binding(2) var<storage, read_write> moved_fitness: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = invocation_index(id, 64u);
  if (row >= params.rows) { return; }
  var makespan = 0u;
  let violations = loads[params.machines * params.rows + row];
  for (var machine = 0u; machine < params.machines; machine++) {
    makespan = max(makespan, loads[machine * params.rows + row]);
  }
  let band = 1u + makespan / params.closeness;
  var crowding = 0u;
  for (var machine = 0u; machine < params.machines && params.levels > 1u; machine++) {
    let within = band - min(band, makespan - loads[machine * params.rows + row]);
    crowding += within * (params.levels - 1u) / band;
  }
  let feasible = makespan * params.levels + crowding / params.machines;
  moved_fitness[params.first_row + row] = select(feasible, INFEASIBLE + violations, violations > 0u);
}
