use xc_runtime::prelude::*;

macro_rules! warn {
    ($value:expr) => { return $value };
}

macro_rules! info {
    ($($field:tt)*) => {};
}

macro_rules! leave {
    ($label:lifetime) => { break $label 0 };
}

#[aggregate]
fn returns(failed: bool) -> u32 {
    if failed {
        warn!(0);
    }
    nfold(max, 1, 0)
}

#[aggregate]
fn tries(level: Option<u32>) -> Option<u32> {
    info!(level = %level?);
    Some(nfold(max, 1, 0))
}

#[aggregate]
fn breaks(failed: bool) -> u32 {
    rep(0, |_| 'count: {
        if failed {
            leave!('count);
        }
        nfold(max, 1, 0)
    })
}

fn main() {}
