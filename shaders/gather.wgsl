// Stage 2: turns marked windows into candidates, each a step with its intensities. One thread, one chunk of a history.
// Chunks take turns at the words of marks, which shares out a burst of rare steps. A thread that fills its segment or
// spends its budget stops, and goes on in the next round, so nothing can overflow. Needs: grid, round, stream, window.

@group(0) @binding(2) var<storage> slots: array<u32>;
@group(0) @binding(3) var<storage> marks: array<u32>;
@group(0) @binding(4) var<storage, read_write> segments: array<Segment>;
@group(0) @binding(5) var<storage, read_write> candidates: array<Candidate>;
@group(0) @binding(6) var<storage, read_write> statuses: array<Status>;

// The chunk's first marked window at or after `start`, or WINDOWS.
fn next_marked(row: u32, start: u32) -> u32 {
    var word = start / 32u;
    var wanted = 0xFFFFFFFFu << (start % 32u);
    var window = WINDOWS;
    loop {
        let bits = select(0u, marks[row * MARK_WORDS + min(word, MARK_WORDS - 1u)] & wanted, word < MARK_WORDS);
        window = select(WINDOWS, 32u * word + firstTrailingBit(bits), bits != 0u);
        word += round.chunks;
        wanted = 0xFFFFFFFFu;
        continuing { break if bits != 0u || word >= MARK_WORDS; }
    }
    return window;
}

fn following(window: u32) -> u32 {
    return window + 1u + select(0u, 32u * (round.chunks - 1u), window % 32u == 31u);
}

fn fill_in_intensities(history: u32, candidate: u32) {
    let step = candidates[candidate].tag >> 8u;
    var acting = vec2u(0);
    for (var l = 0u; l < LOAD_COUNT; l++) { // unroll if few
        let load = LOADS[l];
        let intensity = intensity_at(load, history, step);
        let lacking = vec2u(load.needs_low, load.needs_high) & ~acting;
        let suppressing = vec2u(load.yields_low, load.yields_high) & acting;
        let acts = intensity.acting && all((lacking | suppressing) == vec2u(0));
        acting |= select(vec2u(0), vec2u(u32(l < 32u), u32(l >= 32u)) << vec2u(l % 32u), acts);
        candidates[candidate].intensities[l] = select(0.0, intensity.value, acts);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let segment = thread_index(thread);
    let row = segment >> firstTrailingBit(round.chunks);
    let chunk = segment & (round.chunks - 1u);
    if row >= round.histories {
        return;
    }
    let history = round.first_history + slots[row];
    let base = segment * SEGMENT_CANDIDATES;

    var window = next_marked(row, select(segments[segment].next_window, 32u * chunk, round.fresh != 0u));
    var count = 0u;
    var windows_left = round.window_budget;
    if window < WINDOWS {
        loop {
            var steps = candidate_steps(history, window);
            // The slot after the last candidate is free, so a window with none may write there too.
            loop {
                candidates[base + count].tag = ((window * WINDOW_STEPS + firstTrailingBit(steps)) << 8u) | count;
                count += u32(steps != 0u);
                steps &= steps - 1u;
                continuing { break if steps == 0u; }
            }
            window = next_marked(row, following(window));
            windows_left--;
            continuing { break if window >= WINDOWS || windows_left == 0u || count + WINDOW_STEPS > round.candidate_budget; }
        }
    }

    // A loop of its own keeps neighbouring threads in step.
    if count > 0u {
        var filled = 0u;
        loop {
            fill_in_intensities(history, base + filled);
            filled++;
            continuing { break if filled == count; }
        }
    }

    segments[segment] = Segment(window, count);
    if was_cut_short() {
        atomicOr(&statuses[row].flags, CUT_SHORT);
    } else if window >= WINDOWS {
        atomicAdd(&statuses[row].finished_chunks, 1u);
    }
}
