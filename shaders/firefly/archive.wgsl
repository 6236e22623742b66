// Copies the males that the host admitted into the female archive.
// include: swarm grid texels males

@group(0) @binding(1) var<storage, read> admitted: array<u32>;
@group(0) @binding(2) var females: texture_storage_2d<rgba32float, write>;

override TEAM = 1u;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let firefly = invocation_index(id, 64u) / TEAM;
  if (firefly >= params.rows || admitted[firefly] == 0u) { return; }
  for (var quad = invocation_index(id, 64u) % TEAM; quad < params.quads; quad += TEAM) {
    textureStore(females, texel(firefly * params.quads + quad), male_at(firefly * params.quads + quad));
  }
}
