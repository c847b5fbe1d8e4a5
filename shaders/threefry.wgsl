// Threefry4x32-20 (Salmon et al., 2011). It needs no 64-bit product, which WGSL lacks. Twin: src/random/threefry.ts.

const THREEFRY_KEY_PARITY = 0x1BD11BDAu;

fn rotate(word: u32, by: u32) -> u32 {
    return (word << by) | (word >> (32u - by));
}

// Two rounds, with their four rotation distances.
fn threefry_rounds(x: vec4u, by: vec4u) -> vec4u {
    let a = x.x + x.y;
    let b = rotate(x.y, by.x) ^ a;
    let c = x.z + x.w;
    let d = rotate(x.w, by.y) ^ c;
    return vec4u(a + d, rotate(b, by.w) ^ (c + b), c + b, rotate(d, by.z) ^ (a + d));
}

fn threefry_odd_rounds(x: vec4u) -> vec4u {
    return threefry_rounds(threefry_rounds(x, vec4u(10, 26, 11, 21)), vec4u(13, 27, 23, 5));
}

fn threefry_even_rounds(x: vec4u) -> vec4u {
    return threefry_rounds(threefry_rounds(x, vec4u(6, 20, 17, 11)), vec4u(25, 10, 18, 20));
}

// Four random words, each reaching 0 and 0xFFFFFFFF. Loop-free, so it costs none of llvmpipe's loop allowance.
fn threefry(counter: vec4u, key: vec4u) -> vec4u {
    let parity = THREEFRY_KEY_PARITY ^ key.x ^ key.y ^ key.z ^ key.w;
    var x = counter + key;
    x = threefry_odd_rounds(x) + vec4u(key.yzw, parity + 1u);
    x = threefry_even_rounds(x) + vec4u(key.zw, parity, key.x + 2u);
    x = threefry_odd_rounds(x) + vec4u(key.w, parity, key.x, key.y + 3u);
    x = threefry_even_rounds(x) + vec4u(parity, key.xy, key.z + 4u);
    return threefry_odd_rounds(x) + vec4u(key.xyz, key.w + 5u);
}
