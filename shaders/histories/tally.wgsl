// Adds a finished batch's extremes to a histogram, so that a large run reads back nothing for each history.
// One thread, one extreme. It runs twice: to count, and then, with WITNESSING set, for each bin's earliest history to
// write its step and value. Twin: `add` in src/histories/histogram.ts, which describes the bins. Needs: grid, WITNESSING.

// Host counterpart: src/histories/gpu/device-histogram.ts.
struct Shape {
    values: u32,
    targets: u32,
    bits: u32,
    bins_per_side: u32,
    first_history: u32,
    // Where the steps start in `extremes`, in words.
    steps_offset: u32,
}

struct Axis {
    centre: f32,
    unit: f32,
}

struct Bin {
    count: atomic<u32>,
    inverted_low: atomic<u32>,
    high: atomic<u32>,
    inverted_history: atomic<u32>,
    step: u32,
    value: u32,
}

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> axes: array<Axis>;
@group(0) @binding(2) var<storage> extremes: array<u32>;
@group(0) @binding(3) var<storage, read_write> bins: array<Bin>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let index = thread_index(thread);
    if index >= shape.values {
        return;
    }
    let value = extremes[index];
    let aim = index % shape.targets;
    let axis = axes[aim];

    let offset = bitcast<f32>(value) - axis.centre;
    let spacings = (bitcast<u32>(abs(offset) + axis.unit) - bitcast<u32>(axis.unit)) >> (23u - shape.bits);
    let outward = i32(1u + min(spacings, shape.bins_per_side - 1u));
    let bin = aim * (2u * shape.bins_per_side + 1u) + u32(i32(shape.bins_per_side) + i32(sign(offset)) * outward);

    let key = value ^ (bitcast<u32>(bitcast<i32>(value) >> 31u) | 0x80000000u);
    let inverted_history = ~(shape.first_history + index / shape.targets);
    if !WITNESSING {
        atomicAdd(&bins[bin].count, 1u);
        atomicMax(&bins[bin].inverted_low, ~key);
        atomicMax(&bins[bin].high, key);
        atomicMax(&bins[bin].inverted_history, inverted_history);
    } else if atomicLoad(&bins[bin].inverted_history) == inverted_history {
        bins[bin].step = extremes[shape.steps_offset + index];
        bins[bin].value = key;
    }
}
