use xc_runtime::prelude::*;

#[aggregate]
fn even(depth: u32) -> bool {
    if depth == 0 { true } else { odd(depth - 1) }
}

#[aggregate]
fn odd(depth: u32) -> bool {
    if depth == 0 { false } else { even(depth - 1) }
}

fn main() {}
