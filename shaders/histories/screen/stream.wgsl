// The random stream: a load's intensity as a pure function of seed, history, load and step.
// Twin of src/histories/screen/stream.ts, which defines it. Needs: threefry, round.
//
// A cell holds one interval's draw, a block is up to 12 cells, and a page is 16 blocks. One call of the generator gives
// a page's heads, one a block's lead and the top byte of each of its cells, and one the rest of a cell.

// Host counterpart: LOAD_FIELDS in src/histories/screen/layout.ts. The host declares the array LOADS of these.
struct Load {
    name_hash: u32,
    column: u32,        // its place in the model's order
    cell_steps: u32,
    block_cells: u32,
    gap_steps: u32,     // length of a stretch of renewal times, a power of two; 0 for a pulse load
    folded: u32,        // whether a small draw means either tail, rather than the upper one
    reversible: u32,
    seasonal: u32,
    gaps: u32,          // this and the next three are offsets into `tables`
    leads: u32,
    spans: u32,
    quantiles: u32,     // if seasonal, of 12 further offsets
    needs_low: u32,     // 64-bit set of the loads that must be acting
    needs_high: u32,
    yields_low: u32,    // 64-bit set of the loads that suppress this one
    yields_high: u32,
    loaded_heads: u32,  // a block whose head is this or more has no loaded cell
    loaded_rarity: u32, // in 65,536ths: a cell whose uncapped rarity is this or more is not loaded
    scored: u32,        // whether it has any effect, and so counts toward a step's rarity
    calendar: u32,      // offset of a byte for each step, holding its month
}

struct Block {
    head: u32,
    lead: u32,
    bytes: vec4u, // a byte for each cell, in the first three words
    cell_words: vec4u,
}

struct Intensity {
    acting: bool,
    value: f32,
}

// In fours, so that a span is one read.
@group(0) @binding(1) var<storage> tables: array<vec4u>;

const DRAW_PAGE = 0u;
const DRAW_BLOCK = 1u;
const DRAW_CELL = 2u;
const DRAW_GAP = 3u;

const PAGE_BLOCKS = 16u;
const NO_TABLE = 0xFFFFFFFFu;
const TAIL_NODES = 63u * 128u + 2u;
const SMALLEST_TAIL = 0x1p-64f;

fn key_of(load: Load) -> vec4u {
    return vec4u(round.seed_low, round.seed_high, load.name_hash, STREAM_VERSION);
}

// Up to four draws at once, each of its own index and kind.
fn draw(load: Load, history: u32, indices: vec4u, kinds: vec4u) -> Lanes {
    return threefry_lanes(Lanes(vec4u(history), indices, kinds, vec4u(0)), key_of(load));
}

fn word_at(offset: u32) -> u32 {
    return tables[offset / 4u][offset % 4u];
}

fn float_at(offset: u32) -> f32 {
    return bitcast<f32>(word_at(offset));
}

fn byte_of(words: vec4u, index: u32) -> u32 {
    let pair = select(words.xy, words.zw, index >= 8u);
    return (select(pair.x, pair.y, (index & 4u) != 0u) >> (8u * (index & 3u))) & 0xFFu;
}

fn bytes_of(word: u32) -> vec4u {
    return (vec4u(word) >> vec4u(0, 8, 16, 24)) & vec4u(0xFF);
}

fn month_of(load: Load, step: u32) -> u32 {
    return (word_at(load.calendar + step / 4u) >> (8u * (step % 4u))) & 0xFFu;
}

fn head_of(load: Load, history: u32, block: u32) -> u32 {
    return byte_of(threefry(vec4u(history, block / PAGE_BLOCKS, DRAW_PAGE, 0), key_of(load)), block % PAGE_BLOCKS);
}

// The block that holds a cell, with that cell's own words.
fn draw_block(load: Load, history: u32, cell: u32) -> Block {
    let block = cell / load.block_cells;
    let drawn = draw(load, history, vec4u(block / PAGE_BLOCKS, block, cell, 0), vec4u(DRAW_PAGE, DRAW_BLOCK, DRAW_CELL, 0));
    let head = byte_of(lane_of(drawn, 0u), block % PAGE_BLOCKS);
    let words = lane_of(drawn, 1u);
    // Early positions are a little likelier than late ones, so the uniform guess is right or too high.
    let scaled = ((words.w >> 16u) + 1u) * load.block_cells - 1u;
    var lead = scaled >> 16u;
    // It is right unless the word lies just above an edge: the table is within 1 / (2 (256 - head)) of uniform.
    let in_doubt = (scaled & 0xFFFFu) * (256u - head) < load.block_cells * 0x10000u;
    if load.block_cells > 1u && in_doubt && head < load.loaded_heads {
        loop {
            let too_high = words.w < word_at(load.leads + head * load.block_cells + lead);
            lead -= u32(too_high);
            if !too_high {
                break;
            }
        }
    }
    return Block(head, lead, words, lane_of(drawn, 2u));
}

// How many steps pass before the next renewal, up to a whole stretch: a binary search of a falling table.
fn quiet_steps(load: Load, word: u32) -> u32 {
    var quiet = 0u;
    for (var stride = load.gap_steps / 2u; stride > 0u; stride /= 2u) {
        quiet += select(0u, stride, word < word_at(load.gaps + quiet + stride - 1u));
    }
    return quiet + u32(word < word_at(load.gaps + quiet));
}

// The first step of the interval that holds this one. Each stretch draws its renewals back from its end.
fn interval_start(load: Load, history: u32, step: u32) -> u32 {
    if !ANY_RENEWAL || load.gap_steps == 0u {
        return step - step % load.cell_steps;
    }
    var stretch = step >> firstTrailingBit(load.gap_steps);
    var left = load.gap_steps;
    var draws = 0u;
    var start = 0u;
    loop {
        let gap = 1u + quiet_steps(load, threefry(vec4u(history, stretch, DRAW_GAP, draws), key_of(load)).x);
        let inside = gap <= left;
        start = select(0u, stretch * load.gap_steps + left - gap, inside);
        let found = select(stretch == 0u, start <= step, inside);
        stretch -= u32(!inside);
        left = select(load.gap_steps, left - gap, inside);
        draws = select(0u, draws + 1u, inside);
        if found {
            break;
        }
    }
    return start;
}

// Interpolates between the nodes of src/histories/common/quantile-table.ts, which the tail chance's own bits index.
fn quantile(table: u32, tail: f32, low: bool) -> f32 {
    let bits = bitcast<u32>(clamp(tail, SMALLEST_TAIL, 0.5)) - bitcast<u32>(SMALLEST_TAIL);
    let node = table + select(0u, TAIL_NODES, low) + (bits >> 16u);
    let outer = float_at(node);
    return outer + (float_at(node + 1u) - outer) * (f32(bits & 0xFFFFu) * 0x1p-16f);
}

// A load's intensity, before any other load has its say.
fn intensity_at(load: Load, history: u32, step: u32) -> Intensity {
    let cell = interval_start(load, history, step) / load.cell_steps;
    let block = draw_block(load, history, cell);
    let position = cell % load.block_cells;
    let span = tables[load.spans / 4u + 3u * block.head + u32(position >= block.lead) + u32(position > block.lead)];

    let words = block.cell_words;
    let whole = (byte_of(block.bytes, position) << 23u) | (words.x >> 9u);
    let loaded_below = span.x;

    // The rank and its complement are each built up from their own end, so that both tails keep their digits.
    let width = bitcast<f32>(span.z) / f32(max(loaded_below, 1u));
    let rank = bitcast<f32>(span.y) + width * (f32(whole) + (f32(words.y) + 0.5) * 0x1p-32f);
    var tail = 0.5 * rank;
    var low = (words.z & 2u) != 0u;
    if load.folded == 0u {
        let rest = bitcast<f32>(span.w) + width * (f32(loaded_below - 1u - whole) + (f32(~words.y) + 0.5) * 0x1p-32f);
        tail = min(rank, rest);
        low = rest < rank;
    }

    var table = load.quantiles;
    if load.seasonal != 0u {
        table = word_at(load.quantiles + month_of(load, step));
    }
    let value = quantile(select(table, 0u, table == NO_TABLE), tail, low);
    return Intensity(whole < loaded_below && table != NO_TABLE, select(value, -value, (words.z & load.reversible) != 0u));
}
