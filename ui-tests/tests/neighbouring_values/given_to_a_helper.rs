use xc_runtime::prelude::*;

fn squared(x: f64) -> f64 {
    x * x
}

#[aggregate]
fn nearest() -> f64 {
    nfold(min, squared(sense_dist()), f64::INFINITY)
}

fn main() {}
