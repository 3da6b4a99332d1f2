use xc_runtime::prelude::*;

#[aggregate]
fn degree() -> u32 {
    nfold(|count, one| count + one, 1, 0)
}

#[aggregate]
fn in_loop() -> u32 {
    let mut total = 0;
    for _ in 0..3 {
        total += degree();
    }
    total
}

fn main() {}
