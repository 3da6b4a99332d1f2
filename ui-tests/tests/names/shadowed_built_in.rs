use xc_runtime::prelude::*;

fn share(total: u32, split: impl Fn(u32) -> u32) -> u32 {
    split(total)
}

fn sense_dist() -> f64 {
    1.0
}

#[aggregate]
fn mine() -> u32 {
    share(10, |total| nfold(max, total, 0))
}

#[aggregate]
fn my_sensor() -> f64 {
    nfold(max, sense_dist(), 0.0)
}

#[aggregate]
fn misspelt_calls() -> u32 {
    nbr(0);
    exchange(0, |a, b| retsend(nfold(max, a, 0)))
}

fn main() {}
