// The stream's few functions, four at a time. Twin of src/histories/stream/arithmetic.ts, which describes them.
// Needs: job.

// Rounds a result here and now. A compiler may otherwise fuse or reorder operations, each in its own way.
fn pinned(x: vec4f) -> vec4f {
    return bitcast<vec4f>(bitcast<vec4u>(x) | vec4u(job.zero));
}

fn pinned_one(x: f32) -> f32 {
    return pinned(vec4f(x)).x;
}

fn uniform_from(coarse: vec4u, fine: vec4u) -> vec4f {
    let trailing = pinned(vec4f(vec4i(2u * fine + 1u)) * 0x1p-41f);
    return min(pinned(vec4f(vec4i(coarse)) * 0x1p-24f + trailing), vec4f(1.0 - 0x1p-24f));
}

fn uniform_of(words: vec4u) -> vec4f {
    return uniform_from(words >> vec4u(8), ((words & vec4u(0xFF)) | vec4u(1)) << vec4u(8));
}

fn horner(sum: vec4f, t: vec4f, term: f32) -> vec4f {
    return pinned(sum * t) + term;
}

fn exponential(u: vec4f) -> vec4f {
    let bits = bitcast<vec4i>(1.0 - u);
    let octaves = (bits - 0x3F3504F3) >> vec4u(23);
    let t = select(bitcast<vec4f>(bits - (octaves << vec4u(23))) - 1.0, -u, octaves == vec4i(0));
    var series = horner(horner(vec4f(-0.100823723), t, 0.161805004), t, -0.172432259);
    series = horner(horner(horner(series, t, 0.199068829), t, -0.249712288), t, 0.333347142);
    series = horner(horner(series, t, -0.500003219), t, 1.0);
    return pinned(pinned(vec4f(octaves) * -0.693147182) - pinned(series * t));
}

fn chance_within(x: f32) -> f32 {
    let t = pinned(vec4f(x * 0x1p-8f));
    var chance = pinned(t * horner(horner(horner(vec4f(-1.0 / 24.0), t, 1.0 / 6.0), t, -0.5), t, 1.0));
    for (var doubling = 0u; doubling < 8u; doubling++) { // unroll
        chance = pinned(chance * pinned(2.0 - chance));
    }
    return chance.x;
}

fn reciprocal(x: f32) -> f32 {
    var guess = bitcast<f32>(0x7EF311C7 - bitcast<i32>(x));
    for (var turn = 0u; turn < 3u; turn++) { // unroll
        guess = pinned_one(guess * pinned_one(2.0 - pinned_one(x * guess)));
    }
    return guess;
}

// The high word of a 64-bit product.
fn high_product(a: u32, b: u32) -> u32 {
    let low = (a & 0xFFFFu) * (b & 0xFFFFu);
    let middle = (a >> 16u) * (b & 0xFFFFu) + (low >> 16u);
    let other = (a & 0xFFFFu) * (b >> 16u) + (middle & 0xFFFFu);
    return (a >> 16u) * (b >> 16u) + (middle >> 16u) + (other >> 16u);
}
