// Adds the threads' tallies into a few, which the host totals in f64. No sum here is long enough to lose many digits.
// Needs: grid, tally, and from the host FOLDED.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> tallies: array<Tally>;
@group(0) @binding(2) var<storage, read_write> folded: array<Tally, FOLDED>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let index = thread_index(thread);
    if index >= FOLDED {
        return;
    }
    let threads = (batch.samples + batch.per_thread - 1u) / batch.per_thread;
    var total = Tally();
    // Neighbouring threads read neighbouring tallies.
    for (var i = index; i < threads; i += FOLDED) {
        let part = tallies[i];
        total.samples += part.samples;
        total.hits += part.hits;
        total.outside += part.outside;
        total.weights += part.weights;
        total.squares += part.squares;
        total.outside_weights += part.outside_weights;
        total.values += part.values;
        total.value_squares += part.value_squares;
    }
    folded[index] = total;
}
