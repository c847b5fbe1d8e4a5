// How threads are numbered. Host counterpart: `dispatch` in src/device/gpu.ts.

const WORKGROUP_SIZE = 64u;

struct Thread {
    @builtin(global_invocation_id) id: vec3u,
    @builtin(num_workgroups) workgroups: vec3u,
}

// The grid is rounded up, so a kernel must return early for an index past its work.
fn thread_index(thread: Thread) -> u32 {
    return thread.id.y * thread.workgroups.x * WORKGROUP_SIZE + thread.id.x;
}
