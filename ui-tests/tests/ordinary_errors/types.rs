use xc_runtime::prelude::*;

#[aggregate]
fn degree() -> u32 {
    nfold(|count, one| count + one, 1, 0)
}

#[aggregate]
fn wrong_result() -> f64 {
    degree()
}

#[aggregate]
fn wrong_message() -> u32 {
    exchange(0_u32, |n| (nfold(max, n, 0), "one"))
}

#[aggregate]
fn wrong_operand(level: u32) -> f64 {
    nfold(min, sense_dist() + level, 0.0)
}

#[aggregate]
fn unknown_method() -> f64 {
    nfold(min, sense_dist().squared(), 0.0)
}

#[aggregate]
fn wrong_argument() -> f64 {
    wrong_operand(true)
}

fn main() {}
