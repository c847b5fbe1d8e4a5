// Stage 3: finds each target's most severe candidate of the round. One thread, one history and one tile of targets,
// whose effects stay in registers if they fit. Twin: src/histories/screen/kernels/reduce.ts. Needs: grid, round.

@group(0) @binding(2) var<storage> slots: array<u32>;
@group(0) @binding(4) var<storage> segments: array<Segment>;
@group(0) @binding(5) var<storage> candidates: array<Candidate>;
@group(0) @binding(6) var<storage, read_write> statuses: array<Status>;
@group(0) @binding(7) var<storage> effects: array<vec4f>; // `effects` of src/histories/screen/plan.ts
@group(0) @binding(8) var<storage, read_write> leaders: array<Leader>;
@group(0) @binding(9) var<storage> open_until: array<u32>; // by slot and tile: the last pass that has to work on it

struct Best {
    severity: vec4f,
    tag: vec4u,
}

const NONE = Best(vec4f(LEAST_SEVERITY), vec4u(NO_TAG));

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let row = thread_index(thread) / TILES;
    let tile = thread_index(thread) % TILES;
    if row >= round.histories {
        return;
    }
    let is_open = open_until[slots[row] * TILES + tile] >= round.pass_index;

    var own_effects: array<array<vec4f, LOAD_COUNT>, TILE_QUADS>;
    var best: array<Best, TILE_QUADS>;
    for (var quad = 0u; quad < TILE_QUADS; quad++) { // unroll
        best[quad] = NONE;
        for (var l = 0u; l < LOAD_COUNT; l++) { // unroll
            own_effects[quad][l] = effects[l * (STRIDE / 4u) + tile * TILE_QUADS + quad];
        }
    }

    var segment = row * round.chunks;
    loop {
        // A segment is in time order, so a tie keeps the earlier step without a look at the tags.
        var local: array<Best, TILE_QUADS>;
        for (var quad = 0u; quad < TILE_QUADS; quad++) { // unroll
            local[quad] = NONE;
        }
        let count = select(0u, segments[segment].candidates, is_open);
        for (var k = 0u; k < count; k++) {
            let candidate = candidates[candidate_index(segment, k)];
            for (var quad = 0u; quad < TILE_QUADS; quad++) { // unroll
                var severity = vec4f(0);
                for (var l = 0u; l < LOAD_COUNT; l++) { // unroll
                    var effect = own_effects[quad][l];
                    if !HOLDS_EFFECTS {
                        // The sum with nothing keeps the compiler from holding them all the same.
                        effect = effects[l * (STRIDE / 4u) + tile * TILE_QUADS + quad + k * (round.two - 2u)];
                    }
                    severity = fma(effect, vec4f(candidate.intensities[l]), severity);
                }
                let better = severity > local[quad].severity;
                local[quad].severity = select(local[quad].severity, severity, better);
                local[quad].tag = select(local[quad].tag, vec4u(candidate.tag), better);
            }
        }

        for (var quad = 0u; quad < TILE_QUADS; quad++) { // unroll
            let earlier_tie = (local[quad].severity == best[quad].severity) & (local[quad].tag < best[quad].tag);
            let better = (local[quad].severity > best[quad].severity) | earlier_tie;
            best[quad].severity = select(best[quad].severity, local[quad].severity, better);
            best[quad].tag = select(best[quad].tag, local[quad].tag, better);
        }
        segment++;
        if segment == (row + 1u) * round.chunks {
            break;
        }
    }

    for (var quad = 0u; quad < TILE_QUADS; quad++) { // unroll
        for (var i = 0u; i < 4u; i++) { // unroll
            let leader = 4u * ((row * TILES + tile) * TILE_QUADS + quad) + i;
            leaders[leader].round_severity = best[quad].severity[i];
            leaders[leader].round_tag = best[quad].tag[i];
        }
    }
    atomicAdd(&statuses[row].reduced_tiles, u32(!was_cut_short()));
}
