use xc_runtime::prelude::*;

#[aggregate]
fn weights() -> NValue<f64> {
    1.0 / sense_dist()
}

#[aggregate]
fn forgot() -> f64 {
    let w = weights();
    nfold(max, w, 0.0)
}

fn main() {}
