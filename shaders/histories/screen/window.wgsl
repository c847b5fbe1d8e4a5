// Which steps of a marked window are candidates: those that may be rare, and at which some load may change.
// It reads only each cell's top byte, so it errs toward keeping. Twin: src/histories/screen/kernels/window.ts. Needs: round, stream.

// One load over a window. Sets of steps have the first step in bit 0.
struct LoadWindow {
    rarities: array<vec4f, 3>,
    loaded: u32,
    starts: u32, // steps at which an interval starts
}

const ALL_STEPS = (1u << WINDOW_STEPS) - 1u;

// A lower bound on four cells' uncapped rarity, in 65,536ths.
fn least_rarity(load: Load, block: Block, positions: vec4u, bytes: vec4u) -> vec4u {
    let of_lead = 256u * block.head + bytes;
    let of_others = block.head * (256u - bytes) + 256u * load.block_cells * bytes;
    return select(of_others, of_lead, positions == vec4u(block.lead));
}

fn rarity_if_loaded(load: Load, least: vec4u) -> vec4f {
    return vec4f(vec4i(select(vec4u(65536), min(least, vec4u(65536)), least < vec4u(load.loaded_rarity)))) * 0x1p-16f;
}

// Packs flags for steps 4 quad to 4 quad + 3.
fn step_bits(flags: vec4<bool>, quad: u32) -> u32 {
    let bits = select(vec4u(0), vec4u(1, 2, 4, 8) << vec4u(4u * quad), flags);
    return bits.x | bits.y | bits.z | bits.w;
}

// A pulse of one step: the window is a block, and its steps are the cells.
fn single_step_window(load: Load, history: u32, window: u32) -> LoadWindow {
    let block = draw_block(load, history, window * WINDOW_STEPS);
    var result = LoadWindow(array<vec4f, 3>(), 0u, ALL_STEPS);
    for (var quad = 0u; quad < 3u; quad++) { // unroll
        let least = least_rarity(load, block, 4u * quad + vec4u(0, 1, 2, 3), bytes_of(block.bytes[quad]));
        result.rarities[quad] = rarity_if_loaded(load, least);
        result.loaded |= step_bits(least < vec4u(load.loaded_rarity), quad);
    }
    return result;
}

// Any other load: walks back through the intervals that touch the window.
fn interval_window(load: Load, history: u32, window: u32) -> LoadWindow {
    var result: LoadWindow;
    let first = window * WINDOW_STEPS;
    var end = first + WINDOW_STEPS;
    loop {
        let start = interval_start(load, history, end - 1u);
        let cell = start / load.cell_steps;
        let position = cell % load.block_cells;
        let block = draw_block(load, history, cell);
        let least = least_rarity(load, block, vec4u(position), vec4u(byte_of(block.bytes, position)));

        // Earlier intervals overwrite the steps that are theirs.
        let before_end = (1u << (end - first)) - 1u;
        for (var quad = 0u; quad < 3u; quad++) { // unroll
            let covered = first + 4u * quad + vec4u(0, 1, 2, 3) < vec4u(end);
            result.rarities[quad] = select(result.rarities[quad], rarity_if_loaded(load, least), covered);
        }
        result.loaded = select(result.loaded & ~before_end, result.loaded | before_end, least.x < load.loaded_rarity);
        result.starts |= select(0u, 1u << (start - first), start >= first);
        end = start;
        if end <= first {
            break;
        }
    }
    return result;
}

fn month_starts(load: Load, window: u32) -> u32 {
    var starts = 0u;
    var before = month_of(load, max(window * WINDOW_STEPS, 1u) - 1u);
    for (var quad = 0u; quad < 3u; quad++) { // unroll
        let months = bytes_of(word_at(load.calendar + 3u * window + quad));
        starts |= step_bits(months != vec4u(before, months.xyz), quad);
        before = months.w;
    }
    return starts;
}

fn candidate_steps(history: u32, window: u32) -> u32 {
    var rarities = array(vec4f(1), vec4f(1), vec4f(1));
    var changes = 0u;
    for (var l = 0u; l < LOAD_COUNT; l++) { // unroll if few
        let load = LOADS[l];
        var own: LoadWindow;
        if load.gap_steps == 0u && load.cell_steps == 1u {
            own = single_step_window(load, history, window);
        } else {
            own = interval_window(load, history, window);
        }
        // The step before the window is not known, and counts as loaded.
        changes |= own.starts & (own.loaded | (own.loaded << 1u) | 1u);
        if load.seasonal != 0u {
            changes |= month_starts(load, window);
        }
        if load.scored != 0u {
            for (var quad = 0u; quad < 3u; quad++) { // unroll
                rarities[quad] *= own.rarities[quad];
            }
        }
    }

    var rare = select(0u, ALL_STEPS, window < round.opening_windows);
    for (var quad = 0u; quad < 3u; quad++) { // unroll
        rare |= step_bits(rarities[quad] <= vec4f(round.rarity), quad);
    }
    let in_period = (1u << min(STEPS - window * WINDOW_STEPS, WINDOW_STEPS)) - 1u;
    return rare & changes & in_period;
}
