// Between `gather` and `reduce` on hardware: finds the intensities of the queued candidates. The queue has no gaps, so
// every lane is busy however unevenly the candidates fell among the chunks. Needs: grid, round, stream, intensities.

@group(0) @binding(2) var<storage> slots: array<u32>;
@group(0) @binding(5) var<storage, read_write> candidates: array<Candidate>;
@group(0) @binding(6) var<storage, read_write> statuses: array<Status>;
@group(0) @binding(13) var<storage, read_write> queue: Queue;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let threads = thread.workgroups.x * thread.workgroups.y * WORKGROUP_SIZE;
    let length = atomicLoad(&queue.length);
    for (var place = thread_index(thread); place < length; place += threads) {
        let index = queue.candidates[place];
        let row = (index / SEGMENT_CANDIDATES) >> firstTrailingBit(round.chunks);
        candidates[index].intensities = intensities_at(round.first_history + slots[row], candidates[index].tag >> 8u);
    }
    if was_cut_short() {
        atomicOr(&statuses[0].flags, CUT_SHORT);
    }
}
