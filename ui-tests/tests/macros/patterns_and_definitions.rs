#![deny(deprecated)]

use xc_runtime::prelude::*;

macro_rules! both {
    ($x:ident, $y:ident) => { ($x, $y) };
}

#[aggregate]
fn east(x: i8, y: i8) -> i8 {
    let both!(x, y) = nbr((0, 0), (x, y));
    nfold(max, x - y, 0)
}

#[aggregate]
fn agree(ours: NValue<u8>, theirs: NValue<u8>) -> bool {
    macro_rules! same {
        () => { ours == theirs };
    }
    same!()
}

fn main() {}
