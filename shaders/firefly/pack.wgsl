// Lays out the males, the males in their order and the drawn females for the distance kernel, which is bound by its
// loads: job-major, and at 16 bits a coordinate, so that one load brings two coordinates of four fireflies.
// include: swarm grid texels males females plan

@group(0) @binding(1) var packed: texture_storage_2d<rgba32uint, write>;

// Whose position a place of `packed` holds.
fn guide_in(column: u32, member: u32) -> u32 {
  let last = params.population - 1u;
  if (column < params.male_quad) { return min(column * 4u + member, last); }
  if (column < params.female_quad) { return male_at_turn(min((column - params.male_quad) * 4u + member, last)); }
  return params.population + drawn_female(((column - params.female_quad) * 4u + member) % params.population);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = invocation_index(id, 64u);
  let column = index % params.packed_quads;
  let quad = index / params.packed_quads;
  if (quad >= params.quads) { return; }

  var first_pair = vec4u();
  var second_pair = vec4u();
  for (var member = 0u; member < 4u; member++) {
    let levels = vec4u(guide_coordinates(guide_in(column, member), quad) * (65535.0 / f32(params.machines)) + 0.5);
    first_pair[member] = levels.x | (levels.y << 16u);
    second_pair[member] = levels.z | (levels.w << 16u);
  }
  textureStore(packed, texel(2u * quad * params.packed_quads + column), first_pair);
  textureStore(packed, texel((2u * quad + 1u) * params.packed_quads + column), second_pair);
}
