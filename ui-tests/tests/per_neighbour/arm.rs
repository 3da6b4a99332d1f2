use xc_runtime::prelude::*;

#[aggregate]
fn degree() -> u32 {
    nfold(|count, one| count + one, 1, 0)
}

#[aggregate]
fn arms() -> u32 {
    let near = sense_dist() < 1.0;
    let exchanged = if near { nbr(0, 1) } else { 0 };
    let called = match near {
        true => degree(),
        false => return 0,
    };
    nfold(max, exchanged + called, 0)
}

fn main() {}
