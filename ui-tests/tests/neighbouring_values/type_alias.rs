#![deny(deprecated)]

use xc_runtime::prelude::*;

type Levels = NValue<u8>;

#[aggregate]
fn agree(ours: &Levels, theirs: Levels) -> bool {
    *ours == theirs
}

fn main() {}
