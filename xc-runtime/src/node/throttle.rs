//! Keeps a recurring fault from flooding the log.

use std::time::{Duration, Instant};

const QUIET: Duration = Duration::from_secs(10);

/// Lets one warning through in ten seconds.
#[derive(Debug, Default)]
pub(crate) struct Throttle {
    last: Option<Instant>,
    times: u64,
}

impl Throttle {
    /// Notes an occurrence. If a warning is due, gives how many there have been since the last.
    pub(crate) fn note(&mut self) -> Option<u64> {
        self.times += 1;
        if self.last.is_some_and(|last| last.elapsed() < QUIET) {
            return None;
        }
        self.last = Some(Instant::now());
        Some(std::mem::take(&mut self.times))
    }
}

/// A `tracing` warning, with the field `times`, if the throttle allows. Otherwise a trace event.
macro_rules! warn_rarely {
    ($throttle:expr, $($event:tt)+) => {
        match $throttle.note() {
            Some(times) => tracing::warn!(times, $($event)+),
            None => tracing::trace!($($event)+),
        }
    };
}

pub(crate) use warn_rarely;
