// Steps one pier per thread through a stretch of its own ground motion by the linear acceleration method.
// src/piers/oscillator.ts explains the units: every force is in metres, and "stretch" is displacement + force / 6.
// Twin: src/piers/pier-history.ts. Needs: grid, and one of the hysteresis_*.wgsl.

// The steps of one dispatch, in blocks of 8. Host counterpart: `windowsOf` in src/piers/gpu-solver.ts.
struct Window {
    trials: u32,   // those that still move, which come first
    first_block: u32,
    blocks: u32,
}

// Host counterpart: `coefficientsOf`. Each branch of the skeleton is intercept + slope * stretch.
struct Pier {
    ground_gain: f32,
    drag: f32,
    yield_stretch: f32,
    stiffness: f32,
    hardening_intercept: f32,
    hardening_slope: f32,
    falling_intercept: f32,
    falling_slope: f32,
    pivot_stretch: f32,
    pivot_force: f32,
    loss_per_work: f32,
    collapse_force: f32,
}

// Host counterpart: `pack` in src/piers/gpu-solver.ts.
struct Trial {
    pier: Pier,
    motion: u32,
    blocks: u32,
}

struct State {
    spring: Spring,
    load: f32,     // from the ground and the dashpot
    travel: f32,   // per step
    peak_displacement: f32,
    peak_force: f32,
}

struct Outcome {
    peak_displacement: f32,
    peak_force: f32,
    residual_displacement: f32,
    strength_left: f32,
    steps_done: u32,   // the host checks it, since a driver may cut a loop short in silence
}

@group(0) @binding(0) var<uniform> window: Window;
@group(0) @binding(1) var<storage> trials: array<Trial>;
@group(0) @binding(2) var<storage, read_write> states: array<State>;
@group(0) @binding(3) var<storage, read_write> outcomes: array<Outcome>;
// The host declares `ground` at binding 4: the window's stretch of each motion, one after another, in vec4f of m/s2.

const SIXTH = 1.0 / 6.0;

// Two floats order as their bits do if either is 0 or more. Comparing bits spares the handling of NaN.
fn larger(a: f32, b: f32) -> f32 {
    return bitcast<f32>(max(bitcast<i32>(a), bitcast<i32>(b)));
}

fn smaller(a: f32, b: f32) -> f32 {
    return bitcast<f32>(min(bitcast<i32>(a), bitcast<i32>(b)));
}

fn advance(pier: Pier, before: State, acceleration: f32) -> State {
    let push = pier.ground_gain * acceleration;
    let change = (1.0 - pier.drag * SIXTH) * before.travel + (push - before.load) * SIXTH;
    let load = push - pier.drag * before.travel;
    let spring = stretch_spring(pier, before.spring, change);
    return State(
        spring,
        load,
        before.travel + load - spring.force,
        larger(before.peak_displacement, abs(spring.stretch - spring.force * SIXTH)),
        larger(before.peak_force, abs(spring.force)),
    );
}

fn advance_four(pier: Pier, before: State, four: vec4f) -> State {
    let halfway = advance(pier, advance(pier, before, four.x), four.y);
    return advance(pier, advance(pier, halfway, four.z), four.w);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= window.trials {
        return;
    }
    let trial = trials[i];
    let pier = trial.pier;
    var state = states[i];
    if window.first_block == 0u {
        state = State(new_spring(pier), 0.0, 0.0, 0.0, 0.0);
    }

    let start = trial.motion * window.blocks;
    let blocks = min(window.blocks, trial.blocks - window.first_block);
    var block = 0u;
    for (; block < blocks; block++) {
        state = advance_four(pier, state, ground[2u * (start + block)]);
        state = advance_four(pier, state, ground[2u * (start + block) + 1u]);
        state.spring = degrade_spring(pier, state.spring);
    }

    states[i] = state;
    outcomes[i] = Outcome(
        state.peak_displacement,
        state.peak_force,
        unloaded_displacement(pier, state.spring),
        strength_left(pier, state.spring, state.peak_displacement),
        outcomes[i].steps_done + 8u * block,
    );
}
