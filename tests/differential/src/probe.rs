//! Methods that any generated program may call. They are compiled once, which keeps the build short.
//!
//! Each sends a number and folds what arrives, so its result shows who else reached the call.

use xc_reference::program::mix;
use xc_runtime::prelude::*;

/// The number to send.
pub struct Probe(pub i64);

impl Probe {
    /// With no receiver.
    #[aggregate]
    pub fn of(own: i64) -> i64 {
        nfold(mix, nbr(1, own), own)
    }

    /// With a borrowed one.
    #[aggregate]
    pub fn lent(&mut self) -> i64 {
        nfold(mix, nbr(1, self.0), self.0)
    }
}

/// The same through a trait.
pub trait Poll: Sized {
    /// With the body in the impl.
    #[aggregate]
    fn poll(&self) -> i64;

    /// With a default body.
    #[aggregate]
    fn spent(self) -> i64 {
        self.poll()
    }
}

impl Poll for Probe {
    #[aggregate]
    fn poll(&self) -> i64 {
        nfold(mix, nbr(1, self.0), self.0)
    }
}
