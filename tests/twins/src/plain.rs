//! What plain twins import: the model, and the methods of [`crate::aggregate`] with the site of each call.

use crate::effects::{Purse, mix};
pub use crate::model::*;

/// A trait, so that aggregate twins do not see these.
pub trait Poll {
    /// Sends a number.
    fn spread(&self, site: u32, value: u32) -> NValue<u32>;

    /// Folds what it is given.
    fn gather(&mut self, site: u32, values: NValue<u32>) -> u32;

    /// Sends a number, and folds what arrives.
    fn poll(&self, site: u32, value: u32) -> u32 {
        align_on(site, || {
            let heard = self.spread(0, value);
            nfold(1, mix, &mut |at| heard.at(at), value)
        })
    }
}

impl Poll for Purse {
    fn spread(&self, site: u32, value: u32) -> NValue<u32> {
        nbr(site, NValue::uniform(1), NValue::uniform(self.worth(value)))
    }

    fn gather(&mut self, site: u32, values: NValue<u32>) -> u32 {
        self.pay(nfold(site, mix, &mut |at| values.at(at), 1))
    }
}
