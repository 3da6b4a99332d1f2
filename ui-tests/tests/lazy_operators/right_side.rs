use xc_runtime::prelude::*;

#[aggregate]
fn degree() -> u32 {
    nfold(|count, one| count + one, 1, 0)
}

#[aggregate]
fn alarm(smoke: bool, level: Option<u32>) -> bool {
    let heard = smoke || nfold(|a, b| a | b, nbr(false, smoke), false);
    if let Some(level) = level && degree() > level {
        return true;
    }
    heard
}

fn main() {}
