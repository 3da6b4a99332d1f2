#![deny(deprecated)]

use xc_runtime::prelude::*;

const FLOOR: u32 = 0;

#[aggregate]
fn thirds() -> NValue<f64> {
    exchange(0.0, |n| -> (NValue<f32>, f32) { (n, 1.0 / 3.0) })
}

#[aggregate]
fn floored() -> NValue<u32> {
    let n = nbr(0, 1);
    pointwise({
        const FLOOR: u32 = 7;
        update_self(n, FLOOR) + FLOOR
    })
}

fn main() {}
