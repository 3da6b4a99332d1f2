//! The rules of time that a device follows. The simulator follows them too, on a cheaper clock.

use core::time::Duration;

use crate::DeviceId;
use crate::engine::round::Here;

/// A moment, or the time between two.
pub(crate) trait Time: Copy + PartialOrd {
    /// 0 if `earlier` is in fact later.
    fn since(self, earlier: Self) -> Self;

    fn seconds(self) -> f64;
}

impl Time for Duration {
    #[inline(always)]
    fn since(self, earlier: Self) -> Self {
        self.saturating_sub(earlier)
    }

    #[inline(always)]
    fn seconds(self) -> f64 {
        self.as_secs_f64()
    }
}

/// The age in seconds of a message that arrived at `heard`, unless it has expired by `now`.
#[inline(always)]
pub(crate) fn lag<T: Time>(heard: T, now: T, retention: T) -> Option<f64> {
    let age = now.since(heard);
    (age <= retention).then(|| age.seconds())
}

/// The local sensors of a round at `now`, on a device that last ran at `previous`.
#[inline(always)]
pub(crate) fn here<T: Time>(id: DeviceId, now: T, previous: Option<T>) -> Here {
    Here {
        id,
        now: now.seconds(),
        delta_time: previous.map_or(0.0, |time| now.since(time).seconds()),
    }
}
