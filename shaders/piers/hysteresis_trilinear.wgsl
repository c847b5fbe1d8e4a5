// A peak-oriented trilinear spring that loses stiffness and strength. docs/seismic.md states the rules.
// No rule jumps with the path taken, so rounding cannot grow into a different history.
// Twin: src/piers/pier-history.ts.

// One direction of loading, mirrored so that it counts as positive.
struct Side {
    reach: f32,       // the furthest stretch so far, and at least that of yield
    falling: f32,     // intercept of the falling branch
    reloading: f32,   // slope of the line that leads to the skeleton at `reach`
}

struct Spring {
    stretch: f32,
    force: f32,
    unloading: f32,   // slope
    wear: f32,        // `unloading` x the energy dissipated since `degrade_spring`, with the sign of the force
    ahead: Side,
    behind: Side,
}

fn new_spring(pier: Pier) -> Spring {
    let side = Side(pier.yield_stretch, pier.falling_intercept, pier.stiffness);
    return Spring(0.0, 0.0, pier.stiffness, 0.0, side, side);
}

fn strength(pier: Pier, side: Side) -> f32 {
    let hardening = pier.hardening_intercept + pier.hardening_slope * side.reach;
    return smaller(hardening, side.falling + pier.falling_slope * side.reach);
}

fn most_force(pier: Pier, side: Side, stretch: f32) -> f32 {
    return larger(strength(pier, side) - side.reloading * (side.reach - stretch), 0.0);
}

fn stretch_spring(pier: Pier, before: Spring, change: f32) -> Spring {
    var spring = before;
    spring.stretch += change;
    spring.ahead.reach = larger(spring.ahead.reach, spring.stretch);
    spring.behind.reach = larger(spring.behind.reach, -spring.stretch);
    let elastic = before.force + before.unloading * change;
    let capped = smaller(elastic, most_force(pier, spring.ahead, spring.stretch));
    spring.force = -smaller(-capped, most_force(pier, spring.behind, -spring.stretch));
    spring.wear += spring.force * abs(elastic - spring.force);
    return spring;
}

// The slopes and the falling branch come into use only once the motion has slowed and turned. So renewing them once
// a block, which is at most a twelfth of a cycle, loses next to nothing and keeps the divisions out of the steps.
fn degrade_spring(pier: Pier, before: Spring) -> Spring {
    var spring = before;
    let loss = pier.loss_per_work * before.wear / before.unloading;
    spring.behind.falling -= larger(loss, 0.0);
    spring.ahead.falling -= larger(-loss, 0.0);
    spring.wear = 0.0;

    // Ahead, then behind. Only a collapsed pier reaches the floor, which keeps its arithmetic finite.
    let least = smaller(pier.collapse_force, pier.stiffness * pier.yield_stretch);
    let tops = max(vec2f(strength(pier, spring.ahead), strength(pier, spring.behind)), vec2f(least));
    let reaches = vec2f(spring.ahead.reach, spring.behind.reach);
    let toward_pivot = (tops + pier.pivot_force) / (reaches + pier.pivot_stretch);
    spring.unloading = smaller(spring.unloading, smaller(toward_pivot.x, toward_pivot.y));
    let reloading = tops / (reaches.x + reaches.y - tops.yx / spring.unloading);
    spring.ahead.reloading = reloading.x;
    spring.behind.reloading = reloading.y;
    return spring;
}

fn unloaded_displacement(pier: Pier, spring: Spring) -> f32 {
    return spring.stretch - spring.force / spring.unloading;
}

fn strength_left(pier: Pier, spring: Spring, peak_displacement: f32) -> f32 {
    let ahead = spring.ahead.falling + pier.falling_slope * spring.ahead.reach;
    let behind = spring.behind.falling + pier.falling_slope * spring.behind.reach;
    return min(ahead, behind) - pier.collapse_force;
}
