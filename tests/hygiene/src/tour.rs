//! Each construct once, for the lints to look at.

use xc::prelude::*;

fn add(a: u32, b: u32) -> u32 {
    a + b
}

#[aggregate]
fn degree() -> u32 {
    nfold(add, 1, 0)
}

#[aggregate]
fn scaled<T>(values: NValue<T>, scale: impl Fn(T) -> u32, _unused: u8) -> NValue<u32>
where
    T: Message,
{
    pointwise(scale(values))
}

#[aggregate]
fn twice(measure: impl Fn(bool) -> u32) -> u32 {
    measure(true) + measure(false)
}

#[aggregate]
fn depth(levels: u8) -> u32 {
    match levels {
        0 => 0,
        _ if degree() > 9 => 9,
        _ => degree() + depth(levels - 1),
    }
}

/// A number that depends on every construct.
///
/// # Panics
///
/// With ten neighbours or more.
#[aggregate]
pub fn everything(keys: &[u8], limit: Option<u32>) -> Option<u32> {
    let limit = limit?;
    let Some(first) = keys.first() else {
        return Some(0);
    };
    let (ones, mut twos) = nbr((0, 0), (1, 2));
    let core::ops::Range { start, end } = core::ops::Range { start: 0, end: 1 };
    twos += core::ops::Range { start, end }.end;
    let chosen = if ones > 0 { twos } else { limit + 1 };
    let weights: NValue<_> = scaled(chosen, |entry| entry * 2, *first);
    let mut total = nfold(add, mux(sense_dist() > 0.5, weights, 0), 0);
    for key in keys {
        total += align_on(*key, degree);
    }
    total += share(0, |n| nfold(max, n, 1)) + rep(0, |old| min(old + 1, 3));
    total += exchange(0, |n| (nfold(add, n, 0), update_self(neighbouring(1), 5)));
    total += twice(|flag| u32::from(flag) + degree()) + twice(|_| nfold(add, 1, limit));
    assert!(degree() < 10);
    Some(total + depth(2))
}
