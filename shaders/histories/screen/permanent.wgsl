// Draws a batch's permanent loads before its first pass. One thread, one history. Needs: grid, round, stream.

@group(0) @binding(10) var<storage, read_write> knowns: array<f32>; // `Knowns` of settle.wgsl

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let slot = thread_index(thread);
    if slot >= round.histories {
        return;
    }
    let first = TARGETS + 2u * LOAD_COUNT + slot * PERMANENT_COUNT;
    for (var p = 0u; p < PERMANENT_COUNT; p++) { // unroll if few
        knowns[first + p] = intensity_at(PERMANENT[p], round.first_history + slot, 0u).value;
    }
}
