// What a generated limit state calls. Host counterparts: src/expression/operations.ts and wgsl.ts.

struct Outcome {
    value: f32,
    outside: bool, // of the domain, in which case the value means nothing
}

// WGSL leaves pow undefined for a base of zero or below.
fn limit_pow(base: f32, exponent: f32) -> f32 {
    let size = select(pow(abs(base), exponent), f32(exponent == 0.0), base == 0.0);
    return select(size, -size, (base < 0.0) & (fract(exponent * 0.5) != 0.0));
}

fn limit_pow_outside(base: f32, exponent: f32) -> bool {
    return ((base < 0.0) & (fract(exponent) != 0.0)) | ((base == 0.0) & (exponent < 0.0));
}

// Some drivers compute tanh from exponentials, which overflow.
fn limit_tanh(x: f32) -> f32 {
    return tanh(clamp(x, -15.0, 15.0));
}
