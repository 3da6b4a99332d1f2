use xc_runtime::prelude::*;

#[aggregate]
fn degree() -> u32 {
    nfold(|count, one| count + one, 1, 0)
}

#[aggregate]
fn in_closures() -> Vec<u32> {
    let later = || share(0, |n| nfold(max, n, 1));
    let counters = [0, 10].map(|start| rep(start, |old| old + 1));
    counters.iter().map(|counter| counter + degree() + later()).collect()
}

fn main() {}
