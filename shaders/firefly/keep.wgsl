// Makes the accepted positions the males'.
// include: swarm grid texels moved_copy

@group(0) @binding(1) var<storage, read> kept: array<u32>;
@group(0) @binding(2) var males: texture_storage_2d<rgba32float, write>;

override TEAM = 1u;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = invocation_index(id, 64u) / TEAM;
  if (row >= params.rows || kept[params.first_row + row] == 0u) { return; }
  for (var quad = invocation_index(id, 64u) % TEAM; quad < params.quads; quad += TEAM) {
    textureStore(males, texel((params.first_row + row) * params.quads + quad), moved_at(row * params.quads + quad));
  }
}
