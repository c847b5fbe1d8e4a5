// Stage 1: branch and bound, with one thread to a slot. Twin: src/histories/search/kernels/search.ts, and docs/engine.md
// explains it. Needs: enter, rows, and `effects`.
//
// Threads that run in step are each at a different place in their trees, so the recursion is flattened into turns that
// are all alike: draw a node, test some rows against it, and move on if it has no more. Loops test at their end, since
// llvmpipe would run the body of any other once more, with no thread active.

// Where a thread is. The next dispatch starts that node again. Host counterpart: BOOKMARK_BYTES.
struct Bookmark {
    waiting: vec2u, // a byte for each level from 1: the children still to visit
    slot: u32,      // counted from 1, and 0 if it has none
    dive: u32,      // DIVE_COUNT once the search itself has begun
    level: u32,
    first: i32,
}

// Host counterpart: src/histories/search/gpu/engine.ts.
struct Progress {
    taken: atomic<u32>,
    finished: atomic<u32>,
    rounds: atomic<u32>,
    cut_short: atomic<u32>,
    bookmarks: array<Bookmark>,
}

@group(0) @binding(5) var<storage, read_write> progress: Progress;
@group(0) @binding(6) var<storage, read_write> leaders: array<u32>; // two for each slot and row; see `best_of`

var<private> at: Bookmark;
var<private> inherited: RowSet;
var<private> untested: RowSet;
var<private> needed: u32; // a bit for each child that a row tested so far needs

// A bit for each child whose bound beats a row's best. At a step, that becomes the best, and since the search meets
// steps in order, a tie keeps the earlier. A dive only lifts the best to just below what it found.
fn test_row(span: Span, row: u32) -> u32 {
    let first_quad = (((at.slot - 1u) % TILES) * TILE_ROWS + row) * EFFECT_QUADS;
    // A step's own severity is summed here too, so rounding never lifts it above a bound.
    var early = vec4f(0);
    var late = vec4f(0);
    for (var place = 0u; place < LOAD_COUNT; place++) { // unroll if HOLDS_NODE
        let effect = effects[first_quad + place / 4u][place % 4u];
        early += effect * adverse_bounds(place, 0u, effect);
        late += effect * adverse_bounds(place, 1u, effect);
    }
    let index = 2u * ((at.slot - 1u) * TILE_ROWS + row);
    let best = best_of(leaders[index]);
    let severity = early.x - select(0.0, abs(early.x) * 1e-6 + 1e-30, at.dive < DIVE_COUNT);
    if (span.level == 0u) & (severity > best) {
        leaders[index] = bitcast<u32>(severity) ^ LEAST_SEVERITY_BITS;
        leaders[index + 1u] = u32(span.first);
    }
    return child_bits(early > vec4f(best), late > vec4f(best));
}

fn test_rows(span: Span) {
    var rows = untested;
    var tries = 0u;
    loop {
        let next = take_row(&rows);
        if next.y == 1u {
            let children = test_row(span, next.x);
            note_needs(span.level, next.x, children);
            needed |= children;
        }
        tries++;
        if (tries == TURN_ROWS) | no_rows(rows) {
            break;
        }
    }
    untested = rows;
}

// The bit of the open child that reaches furthest.
fn peak_child(reaches: array<vec4f, 2>, open: u32) -> u32 {
    var peak = 1u;
    var furthest = reaches[0].x;
    for (var child = 0u; child < 8u; child++) { // unroll
        let is_further = (reaches[child / 4u][child % 4u] > furthest) & ((open & (1u << child)) != 0u);
        peak = select(peak, 1u << child, is_further);
        furthest = select(furthest, reaches[child / 4u][child % 4u], is_further);
    }
    return peak;
}

// A byte in the place of a level, of those from 1 to 8.
fn at_level(level: u32, byte: u32) -> vec2u {
    let shifted = select(byte << (8u * ((level - 1u) % 4u)), 0u, level == 0u);
    return select(vec2u(shifted, 0), vec2u(0, shifted), level > 4u);
}

// Goes to the next node in order of time. After the last it starts the next dive, or the search.
fn move_on(span: Span, reaches: array<vec4f, 2>) {
    let open = (2u << min(u32(i32(STEPS) - 1 - span.first) >> (3u * child_level(span)), 7u)) - 1u;
    let is_free = (at.dive < DIVE_COUNT) | (span.level > TOP_LEVEL);
    at.waiting |= at_level(span.level, select(needed & open, peak_child(reaches, open), is_free));

    let is_low = at.waiting.x != 0u;
    let word = select(at.waiting.y, at.waiting.x, is_low);
    let bit = firstTrailingBit(word) + select(32u, 0u, is_low);
    at.waiting ^= select(vec2u(0, word & (0u - word)), vec2u(word & (0u - word), 0), is_low);
    at.level = select(bit / 8u, TOP_LEVEL, word == 0u);
    at.first = select((span.first & -steps_of(at.level + 1u)) + i32(bit % 8u) * steps_of(at.level), 0, word == 0u);
    at.dive += u32(word == 0u);
}

fn take_turn() {
    let span = Span(job.first_history + (at.slot - 1u) / TILES, at.level, at.first);
    let is_new = no_rows(untested);
    // A dive tests no row until it comes to a step, and then all of them.
    let is_diving = at.dive < DIVE_COUNT;
    let takes_all = span.level == select(TOP_LEVEL, 0u, is_diving);
    let rows = rows_for(span, is_new & !is_diving & (span.level < TOP_LEVEL), takes_all);
    if is_new {
        untested = rows;
        needed = 0u;
        inherited = rows;
    }
    let entered = enter(span, Visit(is_new, bounds_word(DIVES_AT + at.dive)));
    test_rows(span);
    if no_rows(untested) {
        needed &= entered.changing;
        if (needed != 0u) & (span.level > 0u) {
            keep_needs(span.level, inherited);
        }
        move_on(span, entered.reaches);
    }
}

@compute @workgroup_size(SEARCH_WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    own_thread = id.x;
    at = progress.bookmarks[id.x];
    var rounds = 0u;
    // Starting a slot is rare, but costs every thread of a SIMD group, so it waits for the end of a round of turns.
    for (; rounds < job.rounds; rounds++) {
        if at.slot == 0u {
            at = Bookmark(vec2u(0), atomicAdd(&progress.taken, 1u) + 1u, 0u, ROOT_LEVEL, 0);
            plant_root(job.first_history + (at.slot - 1u) / TILES);
        }
        if at.slot > job.histories * TILES {
            break;
        }
        var turns = 0u;
        loop {
            take_turn();
            turns++;
            if (turns == ROUND_TURNS) | (at.dive > DIVE_COUNT) {
                break;
            }
        }
        if at.dive > DIVE_COUNT {
            atomicAdd(&progress.finished, 1u);
            at.slot = 0u;
        }
    }
    progress.bookmarks[id.x] = at;
    atomicAdd(&progress.rounds, rounds);
    atomicOr(&progress.cut_short, u32(was_cut_short()));
}
