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

/// The keys of the processes that run here.
#[aggregate]
pub fn running(keys: core::ops::Range<u8>) -> Processes<u8, ()> {
    spawn(keys, |_| ((), Status::Internal))
}

/// A slot of each kind, where the receiver's type is laid out unlike the sender's.
#[aggregate]
pub fn mixed(in_arm: bool) -> [u64; 4] {
    let add = |a, b| a + b;
    let rounds = rep([0_u64; 5], |old| [old[0] + 1; 5])[4];
    let addressed = nfold(add, nbr(0, nbr_uid().0 * 10), 0);
    let armed = if in_arm {
        nfold(add, nbr(0, nbr_uid().0 * 100) + nbr(0_u8, 1) as u64, 0)
    } else {
        0
    };
    let keyed = align_on(7_u8, || nfold(add, nbr(0, nbr_uid().0 * 1000), 0));
    [rounds, addressed, armed, keyed]
}

/// The neighbour that is nearest, and the sum of a share of each one's id.
#[aggregate]
pub fn nearest() -> (Option<DeviceId>, u64) {
    let distances = sense_dist();
    let nearest = distances.iter().min_by(|(_, a), (_, b)| a.total_cmp(b));
    let share = 60 / nbr(0, uid().0 + 1);
    (nearest.map(|(id, _)| id), nfold(|a, b| a + b, share, 0))
}
