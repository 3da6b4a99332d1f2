//! The rules of time and order that a device follows. The simulator follows them too.

use core::time::Duration;

use crate::DeviceId;
use crate::round::Here;

/// A moment, or the time between two. It is half the size of a `Duration`, and lasts 584 years.
pub(crate) type Nanos = u64;

#[inline(always)]
pub(crate) fn in_nanos(time: Duration) -> Nanos {
    if let Ok(seconds) = u32::try_from(time.as_secs()) {
        return u64::from(seconds) * 1_000_000_000 + u64::from(time.subsec_nanos());
    }
    in_nanos_saturating(time)
}

#[cold]
fn in_nanos_saturating(time: Duration) -> Nanos {
    let whole = time.as_secs().saturating_mul(1_000_000_000);
    whole.saturating_add(time.subsec_nanos().into())
}

/// Rounds as a `Duration` does.
#[inline(always)]
pub(crate) fn in_seconds(time: Nanos) -> f64 {
    Duration::from_nanos(time).as_secs_f64()
}

/// 0 if the clock went back.
#[inline(always)]
pub(crate) fn seconds_between(earlier: Nanos, now: Nanos) -> f64 {
    in_seconds(now.saturating_sub(earlier))
}

/// Whether a message that arrived at `heard` is still read at `now`.
#[inline(always)]
pub(crate) fn is_retained(heard: Nanos, now: Nanos, retention: Nanos) -> bool {
    now.saturating_sub(heard) <= retention
}

/// The earliest arrival that [`is_retained`] at `now`, to test many against.
#[inline(always)]
pub(crate) fn earliest_retained(now: Nanos, retention: Nanos) -> Nanos {
    now.saturating_sub(retention)
}

/// Whether `sequence` is up to half its range ahead of `held`, as in RFC 1982.
#[inline(always)]
pub(crate) fn is_newer(sequence: u16, held: u16) -> bool {
    sequence.wrapping_sub(held).cast_signed() > 0
}

/// Whether a message replaces the one held from its sender: it is newer, or the held one has expired.
/// Each is given as its sequence number and the time that it arrived.
#[inline(always)]
pub(crate) fn replaces(arrived: (u16, Nanos), held: (u16, Nanos), retention: Nanos) -> bool {
    is_newer(arrived.0, held.0) || !is_retained(held.1, arrived.1, retention)
}

/// The local sensors of a round at `now`, on a device that last ran at `previous`.
#[inline(always)]
pub(crate) fn here(id: DeviceId, now: Duration, previous: Option<Duration>) -> Here {
    Here {
        id,
        now: now.as_secs_f64(),
        delta_time: previous.map_or(0.0, |time| now.saturating_sub(time).as_secs_f64()),
    }
}
