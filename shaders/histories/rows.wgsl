// The rows of a tile that a node may still matter to. A node's path has a byte for each row, with a bit for each child
// that the row needs. Needs: path.

// Up to 256 rows, in words that are shifted down as they are used up. Bit 8 b + w of a word is its row 4 w + b.
struct RowSet {
    early: vec4u,
    late: vec4u,
    first_row: u32, // of the leading word
}

// The bytes of the node in hand, if it is held. Otherwise they go straight to its path.
var<private> needs: array<u32, 4u * LIST_VECTORS>;

fn no_rows(rows: RowSet) -> bool {
    return all((rows.early | rows.late) == vec4u(0));
}

// A bit for each of the 16 rows of a vector of bytes whose lowest bit is set.
fn gathered(bytes: vec4u) -> u32 {
    let bits = (bytes & vec4u(0x01010101u)) << vec4u(0, 1, 2, 3);
    return bits.x | bits.y | bits.z | bits.w;
}

// The rows that need this node, as its parent found, or else all or none of them.
fn rows_for(span: Span, inherits: bool, takes_all: bool) -> RowSet {
    var words: array<vec4u, 2>;
    for (var vector = 0u; vector < LIST_VECTORS; vector++) { // unroll
        var bytes = vec4u(0);
        if inherits {
            bytes = paths[path_index(span.level + 1u, vector)] >> vec4u(child_place(span));
        }
        const counts = min(TILE_ROWS - min(vec4u(TILE_ROWS), 16u * vector + vec4u(0, 4, 8, 12)), vec4u(4));
        const every_row = select(vec4u(0), vec4u(0x01010101u) >> ((32u - 8u * counts) % 32u), counts > vec4u(0));
        words[vector / 8u][vector / 2u % 4u] |= gathered(select(bytes, every_row, takes_all)) << (4u * (vector % 2u));
    }
    return RowSet(words[0], words[1], 0u);
}

// Takes a row out of the set, and says whether there was one. An empty word costs one try.
fn take_row(rows: ptr<function, RowSet>) -> vec2u {
    let old = *rows;
    let is_spent = old.early.x == 0u;
    let early = select(old.early, vec4u(old.early.yzw, old.late.x), is_spent);
    let first_row = old.first_row + select(0u, 32u, is_spent);
    let late = select(old.late, vec4u(old.late.yzw, 0), is_spent);
    *rows = RowSet(vec4u(early.x & (early.x - 1u), early.yzw), late, first_row);
    // The lowest bit alone is a power of two, whose exponent a float shows.
    let bit = ((bitcast<u32>(f32(i32(early.x & (0u - early.x)))) >> 23u) - 127u) % 32u;
    return select(vec2u(0), vec2u(first_row + 4u * (bit % 8u) + bit / 8u, 1), early.x != 0u);
}

fn note_needs(level: u32, row: u32, children: u32) {
    let shift = 8u * (row % 4u);
    if HOLDS_NODE {
        needs[row / 4u] = (needs[row / 4u] & ~(0xFFu << shift)) | (children << shift);
    } else {
        let index = path_index(level, row / 16u);
        paths[index][row / 4u % 4u] = (paths[index][row / 4u % 4u] & ~(0xFFu << shift)) | (children << shift);
    }
}

// The bytes of rows that were not tested are left from other nodes.
fn keep_needs(level: u32, tested: RowSet) {
    for (var vector = 0u; vector < LIST_VECTORS; vector++) { // unroll
        let word = select(tested.early, tested.late, vector >= 8u)[vector / 2u % 4u];
        let kept = (vec4u(word) >> (vec4u(0, 1, 2, 3) + 4u * (vector % 2u))) & vec4u(0x01010101u);
        let at = 4u * vector;
        var bytes = vec4u(needs[at], needs[at + 1u], needs[at + 2u], needs[at + 3u]);
        if !HOLDS_NODE {
            bytes = paths[path_index(level, vector)];
        }
        paths[path_index(level, vector)] = bytes & ((kept << vec4u(8)) - kept);
    }
}
