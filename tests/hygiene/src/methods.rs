//! Methods, traits and local closures, for the lints to look at.

use xc::prelude::*;

/// Something that neighbours compare.
pub trait Ranked {
    /// The highest rank in range.
    #[aggregate]
    fn highest(&self) -> u32;

    /// The same among those that `compete`.
    #[aggregate]
    fn best(&self, compete: bool) -> Option<u32> {
        if compete {
            Some(self.highest())
        } else {
            None
        }
    }
}

/// A rank, and a bonus.
pub struct Rank<T>(pub T, pub u32);

impl<T: Copy + Into<u32>> Ranked for Rank<T> {
    #[aggregate]
    fn highest(&self) -> u32 {
        nfold(max, nbr(0, self.own()), self.own())
    }
}

impl<T: Copy + Into<u32>> Rank<T> {
    fn own(&self) -> u32 {
        self.0.into() + self.1
    }

    #[aggregate]
    fn degree() -> u32 {
        nfold(|a, b| a + b, 1, 0)
    }

    #[aggregate]
    fn reward<F: Fn(u32) -> u32>(&mut self, bonus: F) {
        self.1 += bonus(Self::degree());
    }

    /// Twice the highest rank in range, after a bonus of ten for each neighbour.
    #[aggregate]
    pub fn doubled(mut self) -> Option<u32> {
        self.reward(|degree| degree * 10);
        let best = |compete| self.best(compete);
        Some(best(true)? + best(self.1 > 0)?)
    }
}
