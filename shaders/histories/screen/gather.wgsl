// Stage 2: turns marked windows into candidates, each a step with its intensities. One thread, one chunk of a history.
// Chunks take turns at the sheets of marks, which shares out a burst of rare steps. A thread that fills its segment or
// spends its budget stops, and goes on in the next round, so nothing can overflow. Needs: grid, round, stream, window.

@group(0) @binding(2) var<storage> slots: array<u32>;
@group(0) @binding(3) var<storage> marks: array<vec4u>;
@group(0) @binding(4) var<storage, read_write> segments: array<Segment>;
@group(0) @binding(5) var<storage, read_write> candidates: array<Candidate>;
@group(0) @binding(6) var<storage, read_write> statuses: array<Status>;

// The chunk's first marked window at or after `start`, or WINDOWS.
fn next_marked(row: u32, start: u32) -> u32 {
    var sheet = start / SHEET_WINDOWS;
    var window = WINDOWS;
    loop {
        let firsts = sheet * SHEET_WINDOWS + vec4u(0, 32, 64, 96);
        let bits = marks[row * SHEETS + min(sheet, SHEETS - 1u)] & ~bits_before(start, firsts);
        let found = select(vec4u(WINDOWS), firsts + firstTrailingBit(bits), bits != vec4u(0));
        window = min(min(min(found.x, found.y), min(found.z, found.w)), WINDOWS);
        sheet += round.chunks;
        continuing { break if window < WINDOWS || sheet >= SHEETS; }
    }
    return window;
}

fn following(window: u32) -> u32 {
    return window + 1u + select(0u, SHEET_WINDOWS * (round.chunks - 1u), (window + 1u) % SHEET_WINDOWS == 0u);
}

fn intensities_at(history: u32, step: u32) -> array<f32, LOAD_COUNT> {
    var intensities: array<f32, LOAD_COUNT>;
    var acting = vec2u(0);
    for (var l = 0u; l < LOAD_COUNT; l++) { // unroll if few
        let load = LOADS[l];
        let intensity = intensity_at(load, history, step);
        let lacking = vec2u(load.needs_low, load.needs_high) & ~acting;
        let suppressing = vec2u(load.yields_low, load.yields_high) & acting;
        let acts = intensity.acting && all((lacking | suppressing) == vec2u(0));
        acting |= select(vec2u(0), vec2u(u32(l < 32u), u32(l >= 32u)) << vec2u(l % 32u), acts);
        intensities[l] = select(0.0, intensity.value, acts);
    }
    return intensities;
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

    var window = next_marked(row, select(segments[segment].next_window, SHEET_WINDOWS * chunk, round.fresh != 0u));
    var count = 0u;
    var windows_left = round.window_budget;
    if window < WINDOWS {
        loop {
            // Notes the window and its steps in its first candidate's place. A window with none is overwritten.
            let steps = candidate_steps(history, window);
            candidates[base + count].tag = (window << WINDOW_STEPS) | steps;
            count += countOneBits(steps);
            window = next_marked(row, following(window));
            windows_left--;
            continuing { break if window >= WINDOWS || windows_left == 0u || count + WINDOW_STEPS > round.candidate_budget; }
        }
    }

    // A loop of its own keeps neighbouring threads in step.
    if count > 0u {
        var filled = 0u;
        var note = 0u;
        loop {
            if (note & ALL_STEPS) == 0u {
                note = candidates[base + filled].tag;
            }
            let step = (note >> WINDOW_STEPS) * WINDOW_STEPS + firstTrailingBit(note);
            candidates[base + filled] = Candidate((step << 8u) | filled, intensities_at(history, step));
            note &= note - 1u;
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
