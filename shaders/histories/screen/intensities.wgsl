// Every variable load at one step, once each has had its say on those that depend on it. Needs: stream.

fn intensities_at(history: u32, step: u32) -> array<f32, LOAD_COUNT> {
    var intensities: array<f32, LOAD_COUNT>;
    var acting = vec2u(0);
    for (var l = 0u; l < LOAD_COUNT; l++) { // unroll if few
        let load = LOADS[l];
        let intensity = intensity_at(load, history, step);
        let lacking = vec2u(load.needs_low, load.needs_high) & ~acting;
        let suppressing = vec2u(load.yields_low, load.yields_high) & acting;
        let acts = intensity.acting && all((lacking | suppressing) == vec2u(0));
        acting |= select(vec2u(0), vec2u(u32(l < 32u), u32(l >= 32u)) << vec2u(l % 32u), acts);
        intensities[l] = select(0.0, intensity.value, acts);
    }
    return intensities;
}
