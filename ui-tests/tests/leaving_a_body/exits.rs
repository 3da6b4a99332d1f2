use xc_runtime::prelude::*;

#[aggregate]
fn returns(source: bool) -> u32 {
    exchange(9, |n| {
        if source {
            return (0, 0);
        }
        retsend(nfold(min, n + 1, 9))
    })
}

#[aggregate]
fn tries(reading: Option<u32>) -> Option<u32> {
    let highest = share(0, |n| nfold(max, n, reading?));
    'found: {
        rep(0, |old| if old > 3 { break 'found } else { old + 1 });
    }
    Some(highest)
}

fn main() {}
