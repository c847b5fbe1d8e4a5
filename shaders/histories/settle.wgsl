// Stage 2: adds the permanent loads, which do not move the governing step, and gives each extreme its sign.
// One thread, one history and target. Needs: grid, job, draw.

struct Permanent {
    name_hash: u32,
    column: u32,
    quantiles: u32,
}

@group(0) @binding(6) var<storage> leaders: array<vec2u>;
@group(0) @binding(7) var<storage, read_write> extremes: array<u32>;

fn permanent_intensity(load: Permanent, history: u32) -> f32 {
    let words = lane_of(draw(load.name_hash, Span(history, 0u, 0), DRAW_PERMANENT), 0u);
    return read_tail(load.quantiles + (words.z & 1u) * TAIL_NODES, (f32(words.x) + (f32(words.y) + 0.5) * 0x1p-32f) * 0x1p-33f);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let history = thread_index(thread) / TARGETS;
    let aim = thread_index(thread) % TARGETS;
    if history >= job.histories {
        return;
    }
    // This keeps the binding where there is no permanent load.
    _ = tables[0];
    let leader = leaders[history * TILES * TILE_ROWS + aim];
    let direction = sign_of(aim);
    var severity = best_of(leader.x);
    for (var p = 0u; p < PERMANENT_COUNT; p++) { // unroll if few
        let part = fixed_effects[aim * (1u + PERMANENT_COUNT) + 1u + p] * permanent_intensity(PERMANENT[p], job.first_history + history);
        severity += part;
        if CONTRIBUTIONS {
            extremes[contributions_of(history, aim) + PERMANENT[p].column] = bitcast<u32>(direction * part);
        }
    }
    extremes[history * TARGETS + aim] = select(bitcast<u32>(direction * severity), 0u, severity == 0.0);
    extremes[(job.capacity + history) * TARGETS + aim] = leader.y;
}
