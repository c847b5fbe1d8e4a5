// What is kept of a run of samples. Host counterpart: `totalOf` in src/sampling/gpu-sampler.ts.

struct Tally {
    samples: u32, // proves that the threads finished
    hits: u32,
    outside: u32,
    weights: f32, // this and the next are over the hits
    squares: f32,
    outside_weights: f32,
    values: f32,  // this and the next are over the samples inside the domain
    value_squares: f32,
}

// Host counterpart: `submit` in src/sampling/gpu-sampler.ts.
struct Batch {
    key: vec4u,
    first_low: u32, // the first sample's 64-bit number
    first_high: u32,
    samples: u32,
    per_thread: u32,
}
