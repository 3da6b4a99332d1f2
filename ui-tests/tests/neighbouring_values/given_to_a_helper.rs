use xc_runtime::prelude::*;

fn squared(x: f64) -> f64 {
    x * x
}

#[aggregate]
fn nearest() -> f64 {
    nfold(min, squared(sense_dist()), f64::INFINITY)
}

#[aggregate]
fn total() -> f64 {
    let mut total = 0.0;
    for distance in sense_dist() {
        total += distance;
    }
    total
}

fn main() {}
