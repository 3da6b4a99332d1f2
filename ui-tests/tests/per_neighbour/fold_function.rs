use xc_runtime::prelude::*;

#[aggregate]
fn degree() -> u32 {
    nfold(|count, one| count + one, 1, 0)
}

#[aggregate]
fn combine(a: u32, b: u32) -> u32 {
    a + b + degree()
}

#[aggregate]
fn folds() -> u32 {
    let counted = nfold(|sum, one| sum + one + rep(0, |old| old + 1), 1, 0);
    let called = nfold(|sum, one| sum + one * degree(), 1, 0);
    counted + called + nfold(combine, 1, 0)
}

fn main() {}
