// The hand-overs with one workgroup per firefly, which fills a GPU.
// include: swarm grid texels random problem hand_over

override TEAM = 32u;

// A complement, since workgroup memory starts at zero.
var<workgroup> least_offer: atomic<u32>;
var<workgroup> winner: u32;

fn least_of(offer: u32, member: u32) -> u32 {
  atomicMax(&least_offer, ~offer);
  workgroupBarrier();
  if (member == 0u) { winner = ~atomicExchange(&least_offer, 0u); }
  return workgroupUniformLoad(&winner);
}

fn place(index: u32, coordinate: f32, member: u32) {
  storageBarrier();
  if (member == 0u) { moved[index] = coordinate; }
  storageBarrier();
}

@compute @workgroup_size(TEAM)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) member: u32) {
  hand_over(workgroup_index(id), member);
}
