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

/// Something that neighbours add up.
pub trait Weighed {
    /// The sum over the neighbours.
    #[aggregate]
    fn around(&self) -> u64;

    /// The same among those that are `counted`, and otherwise 0.
    #[aggregate]
    fn among(&self, counted: bool) -> u64 {
        if counted { self.around() } else { 0 }
    }
}

/// A weight.
pub struct Load(pub u64);

impl Weighed for Load {
    #[aggregate]
    fn around(&self) -> u64 {
        nfold(|a, b| a + b, nbr(0, self.0), 0)
    }
}

impl Load {
    #[aggregate]
    fn rounds() -> u64 {
        rep(0, |old| old + 1)
    }

    #[aggregate]
    fn grow(&mut self) {
        self.0 += Self::rounds();
    }

    /// Grows with each round. Gives the sums over all, over the `counted`, and under a key.
    #[aggregate]
    pub fn sums(mut self, counted: bool) -> [u64; 3] {
        self.grow();
        let among = |counted| self.among(counted);
        [
            among(true),
            among(counted),
            align_on(7_u8, || self.around()),
        ]
    }
}
