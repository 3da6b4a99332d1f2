#![deny(unused_must_use)]

use xc_runtime::prelude::*;

#[aggregate]
fn count_rounds() {
    rep(0, |old| old + 1);
}

fn main() {
    count_rounds();
}
