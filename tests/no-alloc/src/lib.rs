//! Programs that build without `std` or an allocator.

#![no_std]

use xc_runtime::prelude::*;

/// How many neighbours there are, and the sum of what they sent to this device alone.
#[aggregate]
pub fn census() -> (u64, u64) {
    let add = |a, b| a + b;
    (nfold(add, 1, 0), nfold(add, nbr(0, nbr_uid().0 + 1), 0))
}

/// How many keys this device shares with its neighbours, counted once a neighbour.
#[aggregate]
pub fn shared_keys(keys: u8) -> u32 {
    (0..keys)
        .map(|key| align_on(key, || nfold(|a, b| a + b, 1, 0)))
        .sum()
}
