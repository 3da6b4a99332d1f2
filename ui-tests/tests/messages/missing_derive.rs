//! Each error names what is missing. `tests/device/messages.rs` has the fixes.

use xc_runtime::prelude::*;

#[derive(PartialEq, serde::Serialize, serde::Deserialize)]
struct NoClone(u8);

#[derive(Clone, serde::Serialize, serde::Deserialize)]
struct NoEq(u8);

#[derive(Clone, PartialEq, serde::Serialize)]
struct NoDeserialize(u8);

struct Bare(u8);

#[aggregate]
fn without_clone() {
    rep(NoClone(0), |old| old);
}

#[aggregate]
fn without_eq() -> u8 {
    nfold(max, nbr(NoEq(0), NoEq(1)).0, 0)
}

#[aggregate]
fn inside_a_list() {
    rep(vec![NoDeserialize(0)], |old| old);
}

#[aggregate]
fn without_any() {
    rep(Bare(0), |old| old);
}

#[aggregate]
fn long_array() -> u8 {
    nfold(max, nbr([0_u8; 64], [1; 64])[63], 0)
}

fn main() {}
