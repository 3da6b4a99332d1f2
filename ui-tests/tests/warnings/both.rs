use xc_runtime::prelude::*;

#[aggregate]
#[deny(deprecated)]
fn deaf(level: u32) -> u32 {
    exchange(0, |_| retsend(level))
}

#[aggregate]
#[deny(deprecated)]
fn cut_off(source: bool) -> f64 {
    share(f64::INFINITY, |n| if source { 0.0 } else { nfold(min, n + sense_dist(), f64::INFINITY) })
}

#[aggregate]
#[allow(deprecated)]
fn silenced(level: u32) -> u32 {
    share(0, |_| level)
}

#[aggregate]
#[deny(deprecated)]
fn folded_in_both_arms(high: bool) -> u32 {
    share(0, |n| if high { nfold(max, n, 1) } else { nfold(min, n, 1) })
}

fn main() {}
