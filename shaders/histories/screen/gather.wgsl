// Stage 2: turns marked windows into candidates, each a step with its intensities. One thread, one chunk of a history.
// Chunks take turns at the sheets of marks, which shares out a burst of rare steps. A thread that fills its segment or
// spends its budget stops, and goes on in the next round, so nothing can overflow.
// Needs: grid, round, stream, intensities, window.

@group(0) @binding(2) var<storage> slots: array<u32>;
@group(0) @binding(3) var<storage> marks: array<vec4u>;
@group(0) @binding(4) var<storage, read_write> segments: array<Segment>;
@group(0) @binding(5) var<storage, read_write> candidates: array<Candidate>;
@group(0) @binding(6) var<storage, read_write> statuses: array<Status>;
@group(0) @binding(13) var<storage, read_write> queue: Queue;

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
        if window < WINDOWS || sheet >= SHEETS {
            break;
        }
    }
    return window;
}

fn following(window: u32) -> u32 {
    return window + 1u + select(0u, SHEET_WINDOWS * (round.chunks - 1u), (window + 1u) % SHEET_WINDOWS == 0u);
}

// Gives a window's steps their places from `count` on, and leaves their intensities to `measure`.
fn queue_steps(segment: u32, count: u32, window: u32, steps: u32) {
    var next = atomicAdd(&queue.length, countOneBits(steps));
    var place = count;
    for (var left = steps; left != 0u; left &= left - 1u) {
        let index = candidate_index(segment, place);
        candidates[index].tag = ((window * WINDOW_STEPS + firstTrailingBit(left)) << 8u) | place;
        queue.candidates[next] = index;
        next++;
        place++;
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

    var window = next_marked(row, select(segments[segment].next_window, SHEET_WINDOWS * chunk, round.fresh != 0u));
    var count = 0u;
    var windows_left = round.window_budget;
    if window < WINDOWS {
        loop {
            let steps = candidate_steps(history, window);
            if QUEUES_CANDIDATES {
                queue_steps(segment, count, window, steps);
            } else {
                // Notes the window and its steps in its first candidate's place. A window with none is overwritten.
                candidates[candidate_index(segment, count)].tag = (window << WINDOW_STEPS) | steps;
            }
            count += countOneBits(steps);
            window = next_marked(row, following(window));
            windows_left--;
            if window >= WINDOWS || windows_left == 0u || count + WINDOW_STEPS > round.candidate_budget {
                break;
            }
        }
    }

    // A loop of its own keeps neighbouring threads in step.
    if !QUEUES_CANDIDATES && count > 0u {
        var filled = 0u;
        var note = 0u;
        loop {
            if (note & ALL_STEPS) == 0u {
                note = candidates[candidate_index(segment, filled)].tag;
            }
            let step = (note >> WINDOW_STEPS) * WINDOW_STEPS + firstTrailingBit(note);
            candidates[candidate_index(segment, filled)] = Candidate((step << 8u) | filled, intensities_at(history, step));
            note &= note - 1u;
            filled++;
            if filled == count {
                break;
            }
        }
    }

    segments[segment] = Segment(window, count);
    if was_cut_short() {
        atomicOr(&statuses[row].flags, CUT_SHORT);
    } else if window >= WINDOWS {
        atomicAdd(&statuses[row].finished_chunks, 1u);
    }
}
