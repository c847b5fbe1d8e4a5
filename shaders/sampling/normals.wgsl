// Standard normal draws from random words. Twin: src/sampling/normals.ts.

// How far out a standard normal is exceeded with each chance, up to 1/2. Wichura's PPND7 (1988).
fn normal_deviates(tail: vec4f) -> vec4f {
    let q = 0.5 - tail;
    let a = 0.180625 - q * q;
    let depth = sqrt(-log(tail));
    let b = depth - 1.6;
    let c = depth - 5.0;

    let central_above = q * (((59.10937472 * a + 159.29113202) * a + 50.434271938) * a + 3.3871327179);
    let central_below = ((67.1875636 * a + 78.757757664) * a + 17.895169469) * a + 1.0;
    let near_above = ((0.17023821103 * b + 1.3067284816) * b + 2.75681539) * b + 1.4234372777;
    let near_below = (0.12021132975 * b + 0.7370016425) * b + 1.0;
    let far_above = ((0.017337203997 * c + 0.42868294337) * c + 3.081226386) * c + 6.657905115;
    let far_below = (0.012258202635 * c + 0.24197894225) * c + 1.0;

    let is_central = tail >= vec4f(0.075);
    let is_near = depth <= vec4f(5.0);
    let above = select(select(far_above, near_above, is_near), central_above, is_central);
    return above / select(select(far_below, near_below, is_near), central_below, is_central);
}

// A word's top bit is the sign and the rest the tail chance, which its neighbour's low half refines to 2^-48.
fn normals_of(words: vec4u) -> vec4f {
    let refinement = (vec4f(vec4i(words.yzwx & vec4u(0xFFFF))) + 0.5) * 0x1p-16f;
    let deviates = normal_deviates((vec4f(vec4i(words & vec4u(0x7FFFFFFF))) + refinement) * 0x1p-32f);
    return select(deviates, -deviates, words >= vec4u(0x80000000));
}
