use xc_runtime::prelude::*;

#[aggregate]
fn in_loops(values: &[u32]) -> u32 {
    let mut total = 0;
    for &value in values {
        total += self_value(nbr(0, value));
    }
    while rep(0, |old| old + 1) < total {
        total -= 1;
    }
    loop {
        break total + nfold(max, 1, 0);
    }
}

// Callers get no follow-on errors.
#[aggregate]
fn caller() -> u32 {
    in_loops(&[1, 2]) + 1
}

fn main() {}
