use xc_runtime::prelude::*;

#[aggregate]
fn as_result() -> f64 {
    sense_dist() + 1.0
}

#[aggregate]
fn elsewhere(level: u32) -> u32 {
    let n = nbr(0, level);
    let typed: u32 = n;
    let mut total = 0;
    total += n;
    for _ in 0..n {}
    let mut seen = Vec::new();
    seen.push(n);
    let sent = share(0, |heard| heard + 1);
    typed + total + sent + nfold(max, n, n) + align_on(n, || 1)
}

fn main() {}
