// Stage 1: marks the windows that may hold a rare step, from the blocks' heads alone. One thread, 32 windows.
// A block with head h has no cell rarer than h / 256. Twin: src/histories/screen/kernels/screen.ts. Needs: grid, round, stream.

@group(0) @binding(2) var<storage> slots: array<u32>; // each row's place in the batch
@group(0) @binding(3) var<storage, read_write> marks: array<u32>;

const MARK_WORDS = 4u * SHEETS;
const WORD_STEPS = 32u * WINDOW_STEPS;

alias Heads = array<vec4u, 8>;

// A block is a window, so two pages cover the word.
fn aligned_heads(load: Load, history: u32, word: u32) -> Heads {
    let pages = draw(load, history, 2u * word + vec4u(0, 1, 0, 0), vec4u(DRAW_PAGE));
    var heads: Heads;
    for (var half = 0u; half < 2u; half++) { // unroll
        let page = lane_of(pages, half);
        for (var i = 0u; i < 4u; i++) { // unroll
            heads[4u * half + i] = bytes_of(page[i]);
        }
    }
    return heads;
}

// Walks back through the blocks in use, and gives each window the smallest head among those that touch it.
fn overlapping_heads(load: Load, history: u32, word: u32) -> Heads {
    const NONE = vec4u(256);
    var heads = Heads(NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE);
    let block_steps = load.cell_steps * load.block_cells;
    // A renewal interval may run on into the first steps of the next block in use.
    let overhang = u32(load.gap_steps != 0u && load.block_cells > 1u);
    var end = (word + 1u) * WORD_STEPS;
    loop {
        let block = interval_start(load, history, end - 1u) / block_steps;
        let head = vec4u(head_of(load, history, block));
        let start = block * block_steps;
        for (var i = 0u; i < 8u; i++) { // unroll
            let first = word * WORD_STEPS + (4u * i + vec4u(0, 1, 2, 3)) * WINDOW_STEPS;
            let touched = (first < vec4u(end + overhang)) & (first + WINDOW_STEPS > vec4u(start));
            heads[i] = select(heads[i], min(heads[i], head), touched);
        }
        end = start;
        if end == 0u || end + overhang <= word * WORD_STEPS {
            break;
        }
    }
    return heads;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let index = thread_index(thread);
    let row = index / MARK_WORDS;
    let word = index % MARK_WORDS;
    if row >= round.histories {
        return;
    }
    let history = round.first_history + slots[row];

    const ONE = vec4f(1);
    var rarities = array(ONE, ONE, ONE, ONE, ONE, ONE, ONE, ONE);
    for (var l = 0u; l < LOAD_COUNT; l++) { // unroll if few
        let load = LOADS[l];
        if load.scored != 0u {
            var heads: Heads;
            if load.gap_steps == 0u && load.cell_steps * load.block_cells == WINDOW_STEPS {
                heads = aligned_heads(load, history, word);
            } else {
                heads = overlapping_heads(load, history, word);
            }
            for (var i = 0u; i < 8u; i++) { // unroll
                let head = vec4i(heads[i]);
                rarities[i] *= select(ONE, vec4f(head) * 0x1p-8f, head < vec4i(i32(load.loaded_heads)));
            }
        }
    }

    var marked = bits_before(round.opening_windows, vec4u(32u * word)).x;
    for (var i = 0u; i < 8u; i++) { // unroll
        let bits = select(vec4u(0), vec4u(1, 2, 4, 8) << vec4u(4u * i), rarities[i] <= vec4f(round.rarity));
        marked |= bits.x | bits.y | bits.z | bits.w;
    }
    // Keeping a window is always safe.
    marks[index] = select(marked, 0xFFFFFFFFu, was_cut_short()) & bits_before(WINDOWS, vec4u(32u * word)).x;
}
