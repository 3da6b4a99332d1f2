use xc_runtime::prelude::*;

struct Settings {
    scale: u32,
}

#[aggregate]
fn apply(step: impl Fn(u32) -> u32) -> u32 {
    step(1)
}

#[aggregate]
fn holds_a_reference(settings: &Settings) -> u32 {
    apply(|x| x * settings.scale)
}

#[aggregate]
fn borrows_a_variable(weights: Vec<u32>) -> u32 {
    apply(|x| x * weights[0])
}

fn main() {}
