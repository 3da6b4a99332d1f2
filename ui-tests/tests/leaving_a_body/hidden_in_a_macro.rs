use xc_runtime::prelude::*;

macro_rules! bail {
    () => {
        return 7
    };
}

#[aggregate]
fn in_a_body(stop: bool) -> u32 {
    rep(0, |old| if stop { bail!() } else { old + 1 })
}

#[aggregate]
fn in_a_lifted_arm() -> u32 {
    nfold(max, if sense_dist() > 1.0 { bail!() } else { 0 }, 0)
}

fn main() {}
