use xc_runtime::prelude::*;

#[aggregate]
fn rounds() -> u32 {
    rep(0, |old| old + 1)
}

#[aggregate(stabilising)]
fn apply(f: impl Fn() -> u32) -> u32 {
    f()
}

#[aggregate(stabilising)]
fn calls_unmarked() -> u32 {
    rounds() + apply(rounds)
}

fn main() {}
