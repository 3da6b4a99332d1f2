//! What happens to messages on their way.

use crate::sim::random::{Odds, Seed};
use crate::sim::timing::Nanos;

pub(super) struct Air {
    pub(super) seed: Seed,
    /// That seed, for the luck of messages.
    pub(super) messages: Seed,
    pub(super) least_delay: Nanos,
    pub(super) extra_delay: Nanos,
    pub(super) loss: f64,
    /// The opposite of a loss.
    pub(super) arrives: Odds,
    pub(super) retention: Nanos,
    /// Whether there is no delay, and no trace. A message then waits only for a round at the same instant.
    pub(super) is_instant: bool,
}

impl Air {
    #[inline]
    pub(super) fn delay(&self, luck: impl FnOnce() -> Seed) -> Nanos {
        match self.extra_delay {
            0 => self.least_delay,
            extra => self.least_delay + (extra as f64 * luck().and(0).unit()) as Nanos,
        }
    }
}
