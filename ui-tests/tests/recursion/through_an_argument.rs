use xc_runtime::prelude::*;

#[aggregate]
fn apply(f: impl Fn(u32) -> u32, depth: u32) -> u32 {
    f(depth)
}

#[aggregate]
fn by_name(depth: u32) -> u32 {
    if depth == 0 { 0 } else { apply(by_name, depth - 1) }
}

#[aggregate]
fn by_closure(depth: u32) -> u32 {
    if depth == 0 { 0 } else { apply(|less| by_closure(less) + 1, depth - 1) }
}

fn main() {}
