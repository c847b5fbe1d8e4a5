// What the stages of a simulation share. A pass tries one setting of the screen on a batch's unsettled histories:
// `screen` runs once, then rounds of `gather`, `reduce` and `settle` until every kept step has been seen.
// The host declares the constants in capitals that no file defines: see src/histories/screen/gpu/kernels.ts.

// Host counterpart: `Rounds.encodeRound` in src/histories/screen/gpu/rounds.ts.
struct Round {
    seed_low: u32,
    seed_high: u32,
    first_history: u32,
    capacity: u32,        // slots in the batch's buffers
    histories: u32,       // how many this pass works on; a "row" is an index among them
    chunks: u32,          // threads that share a history in `gather`, a power of two
    opening_windows: u32, // every step of these is kept
    rarity: f32,          // and any other step that is this rare
    pass_index: u32,
    fresh: u32,           // whether this is the pass's first round
    window_budget: u32,   // most windows and candidates that a thread of `gather` takes in a round
    candidate_budget: u32,
    two: u32,             // a loop bound that the compiler cannot see
}

// Cleared before each round. The host trusts a history only when these counts add up.
struct Status {
    finished_chunks: atomic<u32>,
    reduced_tiles: atomic<u32>,
    settled_targets: atomic<u32>,
    flags: atomic<u32>,
}

// A thread of `gather` writes its candidates, in time order, to a segment of its own.
struct Segment {
    next_window: u32,
    candidates: u32,
}

struct Candidate {
    tag: u32, // step << 8 | its place in the segment, so that an earlier step has a smaller tag
    intensities: array<f32, LOAD_COUNT>,
}

// The candidates whose intensities `measure` has yet to find, in no order.
struct Queue {
    length: atomic<u32>,
    candidates: array<u32>,
}

struct Leader {
    round_severity: f32,
    round_tag: u32,
    severity: f32,   // the best of the pass so far
    at_ceiling: u32, // whether no dropped step could beat it or come before it
}

@group(0) @binding(0) var<uniform> round: Round;

// As `Unsettled` in src/histories/screen/ladder.ts.
const BELOW_BOUND = 1u;
const BELOW_CEILING = 2u;
const CUT_SHORT = 4u;

const WINDOW_STEPS = 12u;
const NO_TAG = 0xFFFFFFFFu;
const LEAST_SEVERITY = -3.2e38;
// A mark is a bit that keeps a window. A sheet is four words of them.
const SHEET_WINDOWS = 128u;
const SHEETS = (WINDOWS + SHEET_WINDOWS - 1u) / SHEET_WINDOWS;

// On hardware a history's segments are interleaved, so that neighbouring threads write neighbouring candidates.
fn candidate_index(segment: u32, place: u32) -> u32 {
    if !QUEUES_CANDIDATES {
        return segment * SEGMENT_CANDIDATES + place;
    }
    let chunk = segment & (round.chunks - 1u);
    return (segment - chunk) * SEGMENT_CANDIDATES + place * round.chunks + chunk;
}

// For words of marks that start at `firsts`, the bits that stand for windows before this one.
fn bits_before(window: u32, firsts: vec4u) -> vec4u {
    let counts = window - min(vec4u(window), firsts);
    return select((vec4u(1) << counts) - 1u, vec4u(0xFFFFFFFFu), counts >= vec4u(32));
}

// llvmpipe silently gives a thread 65,535 loop iterations in all, and then runs each loop once. This sees that.
fn was_cut_short() -> bool {
    var laps = 0u;
    loop {
        laps++;
        if laps >= round.two {
            break;
        }
    }
    return laps < 2u;
}
