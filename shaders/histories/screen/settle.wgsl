// Stage 4: keeps each target's best of the pass, with its step and contributions, and after the last round proves that
// no dropped step could have beaten it. One thread, one history and target. Twin: src/histories/screen/kernels/settle.ts.
// Needs: grid, round.

// What the host knows of the pass. One buffer, since a stage may bind only eight.
struct Knowns {
    bounds: array<f32, TARGETS>, // with `reaches`, the `limits` of src/histories/screen/rungs.ts
    reaches: array<array<f32, 2>, LOAD_COUNT>,
    permanent_intensities: array<f32>, // by slot, then load
}

@group(0) @binding(2) var<storage> slots: array<u32>;
@group(0) @binding(5) var<storage> candidates: array<Candidate>;
@group(0) @binding(6) var<storage, read_write> statuses: array<Status>;
@group(0) @binding(7) var<storage> effects: array<f32>;
@group(0) @binding(8) var<storage, read_write> leaders: array<Leader>;
@group(0) @binding(9) var<storage, read_write> open_until: array<atomic<u32>>;
@group(0) @binding(10) var<storage> knowns: Knowns;
@group(0) @binding(11) var<storage, read_write> extremes: array<u32>; // values, then steps, then contributions

const SIGN_ROW = LOAD_COUNT + PERMANENT_COUNT;
const CAPPED_ROW = SIGN_ROW + 1u;

// Makes the round's best the leader. `aim` is the target; that word is reserved in WGSL.
fn promote(row: u32, slot: u32, aim: u32, leader: u32) {
    let result = slot * TARGETS + aim;
    let contributions = 2u * round.capacity * TARGETS + result * COLUMNS;
    let direction = effects[SIGN_ROW * STRIDE + aim];
    let tag = leaders[leader].round_tag;
    let step = tag >> 8u;
    let chunk = (step / (SHEET_WINDOWS * WINDOW_STEPS)) & (round.chunks - 1u);
    let candidate = candidate_index(row * round.chunks + chunk, tag & 0xFFu);

    var at_ceiling = step < WINDOW_STEPS * round.opening_windows;
    for (var l = 0u; l < LOAD_COUNT; l++) { // unroll
        let effect = effects[l * STRIDE + aim];
        let intensity = candidates[candidate].intensities[l];
        let at_reach = select(intensity <= knowns.reaches[l][0], (intensity >= knowns.reaches[l][1]), (effect > 0.0));
        at_ceiling &= at_reach | (effect == 0.0);
        if CONTRIBUTIONS {
            extremes[contributions + COLUMN_OF[l]] = bitcast<u32>(direction * effect * intensity);
        }
    }

    var severity = leaders[leader].round_severity;
    leaders[leader].severity = severity;
    leaders[leader].at_ceiling = u32(at_ceiling);
    for (var p = 0u; p < PERMANENT_COUNT; p++) { // unroll
        let part = effects[(LOAD_COUNT + p) * STRIDE + aim] * knowns.permanent_intensities[slot * PERMANENT_COUNT + p];
        severity += part;
        if CONTRIBUTIONS {
            extremes[contributions + COLUMN_OF[LOAD_COUNT + p]] = bitcast<u32>(direction * part);
        }
    }
    // The sign of a zero would depend on the order in which tied candidates were met.
    extremes[result] = select(bitcast<u32>(direction * severity), 0u, severity == 0.0);
    extremes[round.capacity * TARGETS + result] = step;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let row = thread_index(thread) / TARGETS;
    let aim = thread_index(thread) % TARGETS;
    if row >= round.histories {
        return;
    }
    let slot = slots[row];
    let tile = slot * TILES + aim / (4u * TILE_QUADS);
    let leader = row * TILES * 4u * TILE_QUADS + aim;
    if round.fresh != 0u {
        leaders[leader].severity = LEAST_SEVERITY;
        leaders[leader].at_ceiling = 0u;
    }

    // A tile that an earlier pass settled has no candidates now, and keeps its result.
    let contest = leaders[leader];
    let earlier = (contest.round_tag >> 8u) < extremes[(round.capacity + slot) * TARGETS + aim];
    let better = contest.round_severity > contest.severity || (contest.round_severity == contest.severity && earlier);
    if contest.round_tag != NO_TAG && better {
        promote(row, slot, aim, leader);
    }

    if atomicLoad(&statuses[row].finished_chunks) < round.chunks {
        return;
    }
    let proven = leaders[leader].severity > knowns.bounds[aim] || leaders[leader].at_ceiling != 0u;
    if proven || atomicLoad(&open_until[tile]) < round.pass_index {
        atomicAdd(&statuses[row].settled_targets, 1u);
    } else {
        atomicStore(&open_until[tile], round.pass_index + 1u);
        atomicOr(&statuses[row].flags, select(BELOW_BOUND, BELOW_CEILING, effects[CAPPED_ROW * STRIDE + aim] != 0.0));
    }
}
