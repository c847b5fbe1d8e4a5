// A bilinear spring with kinematic hardening. Twin: src/piers/pier-history.ts.

struct Spring {
    stretch: f32,
    force: f32,
}

fn new_spring(pier: Pier) -> Spring {
    return Spring(0.0, 0.0);
}

fn stretch_spring(pier: Pier, before: Spring, change: f32) -> Spring {
    let stretch = before.stretch + change;
    let centre = pier.hardening_slope * stretch;
    let elastic = before.force + pier.stiffness * change;
    return Spring(stretch, clamp(elastic, centre - pier.hardening_intercept, centre + pier.hardening_intercept));
}

fn degrade_spring(pier: Pier, spring: Spring) -> Spring {
    return spring;
}

fn unloaded_displacement(pier: Pier, spring: Spring) -> f32 {
    return spring.stretch - spring.force / pier.stiffness;
}

// This spring never weakens, so the pier is judged by what the skeleton would have left at its peak displacement.
fn strength_left(pier: Pier, spring: Spring, peak_displacement: f32) -> f32 {
    let stretch = peak_displacement + pier.collapse_force * SIXTH;
    return pier.falling_intercept + pier.falling_slope * stretch - pier.collapse_force;
}
