use xc_runtime::prelude::*;

#[aggregate(stabilising)]
fn stateful(event: bool) -> bool {
    let ever = share(false, |n| nfold(|a, b| a | b, n, event));
    let rounds = rep(0, |old| old + 1);
    let processes = spawn([1], |_| (0, Status::Internal));
    ever && rounds > processes.len() && now() > 1.0
}

#[aggregate(stabilising)]
fn mixes_neighbours() -> u32 {
    minimising(9, |x| x + nfold(max, x, 0))
}

#[aggregate(stabilising(proof = ""))]
fn no_citation() {}

fn main() {}
