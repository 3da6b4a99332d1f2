use xc_runtime::prelude::*;

#[aggregate]
fn degree() -> u32 {
    nfold(|count, one| count + one, 1, 0)
}

#[aggregate]
fn sometimes(pair: (u32, u32)) -> u32 {
    #[cfg(not(target_os = "none"))]
    let _ = rep(0, |old| old + 1);
    debug_assert!(degree() < 100);
    match pair {
        (x, _) | (_, x) if degree() > x => x,
        _ => 0,
    }
}

fn main() {}
