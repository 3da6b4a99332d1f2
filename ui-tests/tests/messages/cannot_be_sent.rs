use xc_runtime::prelude::*;

#[derive(Clone, PartialEq)]
struct Reading(f64);

#[aggregate]
fn without_serde() -> f64 {
    self_value(nbr(Reading(0.0), Reading(1.0))).0
}

#[aggregate]
fn without_bound<T: Clone>(value: T) -> T {
    rep(value, |old| old)
}

#[aggregate]
fn caller() -> f64 {
    without_serde() + without_bound(1.0)
}

fn main() {}
