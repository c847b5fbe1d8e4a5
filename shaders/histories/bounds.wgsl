// The least and the most that a load can be in each child of a node. In a node of one step, both are its intensity.
// Twin: src/histories/search/kernels/bounds.ts. Needs: stream.

// For four children.
struct Bounds {
    highs: vec4f,
    lows: vec4f,
    may: vec4<bool>,  // whether the load may act there
    must: vec4<bool>, // whether it acts throughout
}

alias ChildBounds = array<Bounds, 2>;

// `Season` in src/histories/stream/layout.ts.
struct Season {
    high: u32,
    low: u32,
    curves: u32,
    acts: u32,
}

// For each of four children, a bit for each load.
struct LoadSets {
    low: vec4u,
    high: vec4u,
}

// As in src/histories/stream/seasons.ts and intensity-tables.ts.
const WHOLE_YEAR = 144u;
const NEVER = 0u;
const ALWAYS = 2u;
const NO_CURVES = 0xFFFFFFFFu;
const DEEPEST = 255;
const DEPTH_BITS = 20u;

fn month_of(step: i32) -> u32 {
    return (tables[u32(step) / 4u] >> (8u * (u32(step) % 4u))) & 0xFFu;
}

// Which entry of a seasonal load's table serves a node.
fn months_of(span: Span) -> u32 {
    if !ANY_SEASONS {
        return 0u;
    }
    let last = min(span.first + steps_of(span.level), i32(STEPS)) - 1;
    return select(12u * month_of(span.first) + month_of(last), WHOLE_YEAR, last - span.first >= i32(SEASON_STEPS));
}

fn season_of(load: Load, months: u32) -> Season {
    let at = load.seasons + 4u * months * load.seasonal;
    return Season(bounds_word(at), bounds_word(at + 1u), bounds_word(at + 2u), bounds_word(at + 3u));
}

// A lower bound on one side's smallest mark in four children. The child with the holder has the node's own floor.
// Any other's is higher by an exponential variable, -ln(1 - u), which is at least u + u^2 / 2 + u^4.
fn least_marks(load: Load, span: Span, node: Node, side: u32, four: u32) -> vec4u {
    let hidden = node.sides[side];
    let firsts = child_firsts(span, four);
    let u = vec4f(vec4i((vec4u(hidden.leads[four]) >> vec4u(0, 8, 16, 24)) & vec4u(0xFF))) * 0x1p-8f;
    let rise = (u + u * u * (0.5 + u * u)) * (0.9999 * mean_floor(load, child_level(span)));
    let holds = firsts == vec4i(hidden.holder & -steps_of(child_level(span)));
    let floors = bitcast<vec4u>(hidden.floor + select(rise, vec4f(0), holds));
    if load.timing == TIMING_STEP {
        return floors;
    }

    // As unsigned numbers, marks of the other side are larger than any of this one.
    let starts = node.children[four];
    let before = vec4f(select(node.carried, node.children[0].marks.w, four == 1u), starts.marks.xyz);
    let last = bitcast<vec4u>(starts.marks) ^ vec4u(side << 31u);
    let carried = select(bitcast<vec4u>(before) ^ vec4u(side << 31u), last, starts.steps == firsts);
    let hides = starts.steps - load.spacing >= firsts;
    return min(min(last, carried), select(vec4u(bitcast<u32>(load.loaded)), floors, hides));
}

// How many eighths of an octave a mark lies below `loaded`, rounded up.
fn depths_of(load: Load, marks: vec4u) -> vec4i {
    let below = bitcast<i32>(load.loaded) + ((1i << DEPTH_BITS) - 1) - vec4i(marks);
    return clamp(below >> vec4u(DEPTH_BITS), vec4i(0), vec4i(DEEPEST));
}

fn reaches_at(table: u32, depths: vec4i) -> vec4f {
    let at = table + vec4u(depths);
    return bitcast<vec4f>(vec4u(bounds_word(at.x), bounds_word(at.y), bounds_word(at.z), bounds_word(at.w)));
}

fn bound_by_depth(load: Load, season: Season, span: Span, node: Node, four: u32) -> Bounds {
    var depths = depths_of(load, least_marks(load, span, node, 0u, four));
    var lows = vec4f(0);
    if load.sides == 2u {
        // A pulse of either side takes both to depth 1, whose reach allows for it.
        let low_depths = depths_of(load, least_marks(load, span, node, 1u, four));
        let either = min(depths | low_depths, vec4i(1));
        depths = max(depths, either);
        lows = -reaches_at(season.low, max(low_depths, either));
    }
    let may = (depths > vec4i(0)) & vec4(season.acts != NEVER);
    return Bounds(reaches_at(season.high, depths), lows, may, vec4(season.acts == ALWAYS));
}

// Where a child keeps one of the node's own two marks throughout, its bounds become that mark's intensity. Without
// this, the search could not rule out any step of a long interval.
fn with_steady(load: Load, season: Season, span: Span, node: Node, mark: f32, given: ChildBounds) -> ChildBounds {
    var both = given;
    var steady = array(vec4(span.level == 0u), vec4(span.level == 0u));
    let is_known = season.curves != NO_CURVES && abs(mark) < load.loaded;
    for (var four = 0u; four < 2u; four++) { // unroll
        if load.timing != TIMING_STEP {
            let starts = node.children[four];
            let keeps = (starts.steps <= child_firsts(span, four)) & (starts.marks == vec4f(mark));
            steady[four] = select(keeps, vec4(mark == node.last.mark), steady[four]);
        }
        steady[four] &= vec4(is_known);
    }
    var value = 0.0;
    if any(steady[0] | steady[1]) {
        value = intensity_of(load, season.curves, mark);
    }
    for (var four = 0u; four < 2u; four++) { // unroll
        let lanes = steady[four];
        let old = both[four];
        let highs = select(old.highs, vec4f(value), lanes);
        both[four] = Bounds(highs, select(old.lows, vec4f(value), lanes), old.may | lanes, old.must | lanes);
    }
    return both;
}

fn bound_node(load: Load, season: Season, span: Span, node: Node) -> ChildBounds {
    var both = array(bound_by_depth(load, season, span, node, 0u), bound_by_depth(load, season, span, node, 1u));
    // Only the first child of a step counts.
    let has_children = span.level > 0u;
    both[0].highs.x = select(0.0, both[0].highs.x, has_children);
    both[0].lows.x = select(0.0, both[0].lows.x, has_children);
    both[0].may.x &= has_children;
    if load.timing != TIMING_STEP {
        both = with_steady(load, season, span, node, node.carried, both);
    }
    return with_steady(load, season, span, node, node.last.mark, both);
}

// Where in four children a load may differ from the step before the child. `before` is whether it may act there.
fn changes_of(load: Load, season: Season, starts: Starts, may: vec4<bool>, before: bool) -> vec4<bool> {
    let starting = (starts.steps != vec4i(NOWHERE)) | vec4((load.timing == TIMING_STEP) | (season.curves == NO_CURVES));
    return starting & (may | vec4(before, may.xyz));
}

// A bit for each of eight children.
fn child_bits(early: vec4<bool>, late: vec4<bool>) -> u32 {
    let bits = select(vec4u(0), vec4u(1, 2, 4, 8), early) | select(vec4u(0), vec4u(16, 32, 64, 128), late);
    return bits.x | bits.y | bits.z | bits.w;
}

fn with_load(sets: LoadSets, place: u32, lanes: vec4<bool>) -> LoadSets {
    let bits = select(vec4u(0), vec4u(1u << (place % 32u)), lanes);
    return LoadSets(sets.low | select(vec4u(0), bits, place < 32u), sets.high | select(bits, vec4u(0), place < 32u));
}

// Whether a load's needs are all among `present`, and none that it yields to is among `rivals`.
fn is_allowed(load: Load, present: LoadSets, rivals: LoadSets) -> vec4<bool> {
    let lacking = (vec4u(load.needs.x) & ~present.low) | (vec4u(load.needs.y) & ~present.high);
    return (lacking | (vec4u(load.yields.x) & rivals.low) | (vec4u(load.yields.y) & rivals.high)) == vec4u(0);
}

// Lets the loads that this one depends on have their say on where it acts.
fn restricted(load: Load, own: Bounds, may_act: LoadSets, must_act: LoadSets) -> Bounds {
    let may = own.may & is_allowed(load, may_act, must_act);
    let must = own.must & is_allowed(load, must_act, may_act);
    let highs = select(max(own.highs, vec4f(0)), own.highs, must);
    let lows = select(min(own.lows, vec4f(0)), own.lows, must);
    return Bounds(select(vec4f(0), highs, may), select(vec4f(0), lows, may), may, must);
}
