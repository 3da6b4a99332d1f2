//! What aggregate twins import: the built-ins, and some methods. [`crate::plain`] mirrors it.

pub use xc_runtime::prelude::*;

use crate::effects::{Purse, mix};

/// Methods whose results show which neighbours reached the call.
pub trait Poll {
    /// Sends a number.
    #[aggregate]
    fn spread(&self, value: u32) -> NValue<u32>;

    /// Folds what it is given.
    #[aggregate]
    fn gather(&mut self, values: NValue<u32>) -> u32;

    /// Sends a number, and folds what arrives.
    #[aggregate]
    fn poll(&self, value: u32) -> u32 {
        nfold(mix, self.spread(value), value)
    }
}

impl Poll for Purse {
    #[aggregate]
    fn spread(&self, value: u32) -> NValue<u32> {
        nbr(1, self.worth(value))
    }

    #[aggregate]
    fn gather(&mut self, values: NValue<u32>) -> u32 {
        self.pay(nfold(mix, values, 1))
    }
}
