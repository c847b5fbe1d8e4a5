// A peak-oriented trilinear spring that loses stiffness and strength. docs/seismic.md states the rules.
// Twin: src/seismic/pier-history.ts.

// One direction of loading, mirrored so that it counts as positive.
struct Side {
    reach: f32,            // the furthest stretch so far, and at least that of yield
    falling: f32,          // intercept of the falling branch
    reloading: f32,        // slope of the line that leads to the skeleton at `reach`
    next_reloading: f32,   // the same, were the spring to be unloaded from where it is
}

struct Spring {
    stretch: f32,
    force: f32,
    unloading: f32,   // slope
    twice_work: f32,
    ahead: Side,
    behind: Side,
}

fn new_spring(pier: Pier) -> Spring {
    let side = Side(pier.yield_stretch, pier.falling_intercept, pier.stiffness, pier.stiffness);
    return Spring(0.0, 0.0, pier.stiffness, 0.0, side, side);
}

fn strength(pier: Pier, side: Side) -> f32 {
    let hardening = pier.hardening_intercept + pier.hardening_slope * side.reach;
    return smaller(hardening, side.falling + pier.falling_slope * side.reach);
}

fn stretch_side(side: Side, stretch: f32, idle: bool) -> Side {
    let reloading = select(side.reloading, side.next_reloading, idle);
    return Side(larger(side.reach, stretch), side.falling, reloading, side.next_reloading);
}

fn most_force(pier: Pier, side: Side, stretch: f32) -> f32 {
    return larger(strength(pier, side) - side.reloading * (side.reach - stretch), 0.0);
}

fn stretch_spring(pier: Pier, before: Spring, change: f32) -> Spring {
    let stretch = before.stretch + change;
    let ahead = stretch_side(before.ahead, stretch, before.force <= 0.0);
    let behind = stretch_side(before.behind, -stretch, before.force >= 0.0);
    let elastic = before.force + before.unloading * change;
    let force = -smaller(-smaller(elastic, most_force(pier, ahead, stretch)), most_force(pier, behind, -stretch));
    return Spring(stretch, force, before.unloading, before.twice_work + (before.force + force) * change, ahead, behind);
}

// The floor keeps the arithmetic finite once the pier has collapsed.
fn standing_strength(pier: Pier, side: Side) -> f32 {
    return larger(strength(pier, side), pier.collapse_force);
}

// The slopes and the falling branch come into use a quarter of a cycle after the yielding that changes them, which is
// 25 steps or more. So renewing them every fourth step loses next to nothing, and saves a third of the work.
fn degrade_spring(pier: Pier, before: Spring) -> Spring {
    var spring = before;
    let loaded_ahead = spring.force > 0.0;
    let reach = select(spring.behind.reach, spring.ahead.reach, loaded_ahead);
    let force = select(standing_strength(pier, spring.behind), standing_strength(pier, spring.ahead), loaded_ahead);
    spring.unloading = smaller(spring.unloading, (force + pier.pivot_force) / (reach + pier.pivot_stretch));

    let recovery = spring.force / spring.unloading;
    let falling = pier.falling_intercept - pier.loss_per_work * 0.5 * (spring.twice_work - spring.force * recovery);
    spring.ahead.falling = select(falling, spring.ahead.falling, loaded_ahead);
    spring.behind.falling = select(spring.behind.falling, falling, loaded_ahead);

    let unloaded = spring.stretch - recovery;
    spring.ahead.next_reloading = standing_strength(pier, spring.ahead) / (spring.ahead.reach - unloaded);
    spring.behind.next_reloading = standing_strength(pier, spring.behind) / (spring.behind.reach + unloaded);
    return spring;
}

fn unloaded_displacement(pier: Pier, spring: Spring) -> f32 {
    return spring.stretch - spring.force / spring.unloading;
}

fn strength_left(pier: Pier, spring: Spring, peak_displacement: f32) -> f32 {
    let falling = min(spring.ahead.falling, spring.behind.falling);
    return falling + pier.falling_slope * max(spring.ahead.reach, spring.behind.reach) - pier.collapse_force;
}
