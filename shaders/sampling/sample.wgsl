// Draws samples of a limit state and tallies them, a run of consecutive samples to a thread.
// Twin: src/sampling/draw.ts. Needs: grid, threefry, normals, limit_state, tally, and from the host
// `fn limit_state(z: Point) -> Outcome` and the constants in capitals.

// Four coordinates to a group. Those past DIMENSION are zero.
alias Point = array<vec4f, GROUPS>;

// One normal density of the mixture. Host counterpart: Component in src/sampling/plan.ts.
struct Component {
    centre: Point,
    spread: f32,
    log_height: f32, // of its density at its centre, over the standard normal's at the origin, scaled
    last_word: u32,  // the highest word that chooses this component or an earlier one
}

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage, read_write> tallies: array<Tally>;
@group(0) @binding(2) var<storage> mixture: array<Component>;
@group(0) @binding(3) var<storage> factor: array<mat4x4f>; // L in GROUPS x GROUPS blocks, by rows
@group(0) @binding(4) var<storage> tables: array<f32>;
@group(0) @binding(5) var<storage> given: array<Point>; // the host's points, in place of those drawn

// A variable's value at z, between the nodes of its table.
fn looked_up(table: u32, z: f32) -> f32 {
    let position = clamp(z * f32(NODES_PER_UNIT) + f32(TABLE_NODES / 2u), 0.0, f32(TABLE_NODES - 1u));
    let node = min(u32(position), TABLE_NODES - 2u);
    let below = tables[table * TABLE_NODES + node];
    return below + (tables[table * TABLE_NODES + node + 1u] - below) * (position - f32(node));
}

fn draw(sample: vec2u) -> Point {
    var chosen = 0u;
    if COMPONENTS > 1u {
        let word = threefry(vec4u(sample, 0, 0), batch.key).x;
        for (var k = 0u; k < COMPONENTS; k++) {
            chosen += u32(word > mixture[k].last_word);
        }
    }
    var u: Point;
    for (var i = 0u; i < GROUPS; i++) { // unroll if few
        let normals = normals_of(threefry(vec4u(sample, i + 1u, 0), batch.key));
        u[i] = select(vec4f(), normals, 4u * i + vec4u(0, 1, 2, 3) < vec4u(DIMENSION));
        if WEIGHTED {
            u[i] = mixture[chosen].centre[i] + mixture[chosen].spread * u[i];
        }
    }
    return u;
}

// The standard normal density over the mixture's.
fn weight_of(point: Point) -> f32 {
    var u = point;
    var ratio = 0.0;
    for (var k = 0u; k < COMPONENTS; k++) {
        let sharpness = 1.0 / (mixture[k].spread * mixture[k].spread);
        var exponent = vec4f();
        for (var i = 0u; i < GROUPS; i++) { // unroll if few
            let offset = u[i] - mixture[k].centre[i];
            exponent += u[i] * u[i] - sharpness * offset * offset;
        }
        ratio += exp(min(mixture[k].log_height + dot(exponent, vec4f(0.5)), 60.0));
    }
    // The host refuses a tally that holds a weight this large.
    return 1.0 / max(ratio, 1e-17);
}

fn correlated(point: Point) -> Point {
    if !CORRELATED {
        return point;
    }
    var u = point;
    var z: Point;
    for (var row = 0u; row < GROUPS; row++) { // unroll if few
        for (var column = 0u; column <= row; column++) {
            z[row] += u[column] * factor[row * GROUPS + column];
        }
    }
    return z;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    // Every buffer stays in the layout, whichever the plan leaves idle.
    _ = &tables;
    let index = thread_index(thread);
    let start = index * batch.per_thread;
    if start >= batch.samples {
        return;
    }
    var tally = Tally();
    let end = min(start + batch.per_thread, batch.samples);
    for (var offset = start; offset < end; offset++) {
        let low = batch.first_low + offset;
        var u = draw(vec2u(low, batch.first_high + u32(low < offset)));
        if GIVEN {
            u = given[offset];
        }
        let outcome = limit_state(correlated(u));
        let fails = outcome.outside | (outcome.value <= 0.0);
        let is_hit = fails != COUNTS_SURVIVAL;
        var weight = 1.0;
        if WEIGHTED {
            weight = weight_of(u);
        }
        tally.hits += u32(is_hit);
        tally.outside += u32(outcome.outside);
        tally.weights += select(0.0, weight, is_hit);
        tally.squares += select(0.0, weight * weight, is_hit);
        tally.outside_weights += select(0.0, weight, outcome.outside);
        tally.values += select(outcome.value, 0.0, outcome.outside);
        tally.value_squares += select(outcome.value * outcome.value, 0.0, outcome.outside);
        tally.samples++;
    }
    tallies[index] = tally;
}
