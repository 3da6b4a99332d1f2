use xc_runtime::prelude::*;

#[aggregate]
fn highest(level: u32) -> u32 {
    exchange(0, |n| nfold(max, n, level))
}

fn main() {}
