use xc_runtime::prelude::*;

macro_rules! twice {
    ($value:expr) => {
        $value + $value
    };
}

macro_rules! heard {
    () => {
        nbr(0, 1)
    };
}

#[aggregate]
fn inside() -> u32 {
    let n = nbr(0, 1);
    twice!(rep(0, |old| old + 1)) + twice!(n)
}

#[aggregate]
fn hidden() {
    heard!();
}

fn main() {}
