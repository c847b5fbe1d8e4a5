// Threefry4x32 (Salmon et al., 2011), with 20 rounds or with 13. It needs no 64-bit product, which WGSL lacks.
// Twin: src/random/threefry.ts.

// Four counters, or their four results: `a` holds the first word of each, and so on.
struct Lanes {
    a: vec4u,
    b: vec4u,
    c: vec4u,
    d: vec4u,
}

fn threefry_parity(key: vec4u) -> u32 {
    return 0x1BD11BDAu ^ key.x ^ key.y ^ key.z ^ key.w;
}

fn rotate(words: vec4u, by: u32) -> vec4u {
    return (words << vec4u(by)) | (words >> vec4u(32u - by));
}

// Two rounds, with their four rotation distances.
fn threefry_rounds(x: Lanes, by: vec4u) -> Lanes {
    let a = x.a + x.b;
    let c = x.c + x.d;
    let b = rotate(x.b, by.x) ^ a;
    let d = rotate(x.d, by.y) ^ c;
    return Lanes(a + d, rotate(b, by.w) ^ (c + b), c + b, rotate(d, by.z) ^ (a + d));
}

fn threefry_odd_rounds(x: Lanes) -> Lanes {
    return threefry_rounds(threefry_rounds(x, vec4u(10, 26, 11, 21)), vec4u(13, 27, 23, 5));
}

fn threefry_even_rounds(x: Lanes) -> Lanes {
    return threefry_rounds(threefry_rounds(x, vec4u(6, 20, 17, 11)), vec4u(25, 10, 18, 20));
}

fn threefry_inject(x: Lanes, key: vec4u) -> Lanes {
    return Lanes(x.a + key.x, x.b + key.y, x.c + key.z, x.d + key.w);
}

// Twelve rounds. Each waits for the last, so calls made side by side cost less than calls in turn. Unused lanes compile
// away. Loop-free, so it costs none of llvmpipe's loop allowance.
fn threefry_opening(counters: Lanes, key: vec4u) -> Lanes {
    let parity = threefry_parity(key);
    var x = threefry_inject(counters, key);
    x = threefry_inject(threefry_odd_rounds(x), vec4u(key.yzw, parity + 1u));
    x = threefry_inject(threefry_even_rounds(x), vec4u(key.zw, parity, key.x + 2u));
    return threefry_inject(threefry_odd_rounds(x), vec4u(key.w, parity, key.x, key.y + 3u));
}

fn threefry_13_lanes(counters: Lanes, key: vec4u) -> Lanes {
    let x = threefry_opening(counters, key);
    return Lanes(x.a + x.b, rotate(x.b, 6u) ^ (x.a + x.b), x.c + x.d, rotate(x.d, 20u) ^ (x.c + x.d));
}

fn threefry_lanes(counters: Lanes, key: vec4u) -> Lanes {
    let parity = threefry_parity(key);
    let x = threefry_inject(threefry_even_rounds(threefry_opening(counters, key)), vec4u(parity, key.xy, key.z + 4u));
    return threefry_inject(threefry_odd_rounds(x), vec4u(key.xyz, key.w + 5u));
}

fn lane_of(x: Lanes, lane: u32) -> vec4u {
    return vec4u(x.a[lane], x.b[lane], x.c[lane], x.d[lane]);
}

// Four random words, each reaching 0 and 0xFFFFFFFF.
fn threefry(counter: vec4u, key: vec4u) -> vec4u {
    return lane_of(threefry_lanes(Lanes(counter.xxxx, counter.yyyy, counter.zzzz, counter.wwww), key), 0u);
}
