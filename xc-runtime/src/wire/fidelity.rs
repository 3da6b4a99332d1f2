//! Whether a value survives the wire.
//!
//! `==` alone cannot tell: it may be coarse, and it calls NaN different from itself. Nor can the
//! bytes alone: they say nothing of a skipped field. So both are asked.

mod digest;
mod plain;
mod walk;

use self::digest::{Digest, Order};
pub(super) use self::plain::is_plain;
use super::Distortion;
use super::value::{ReadFault, read_value};
use crate::Message;

/// Whether a receiver that is given `a` in place of `b` loses nothing.
#[inline]
pub(crate) fn are_interchangeable<T: Message>(a: &T, b: &T) -> bool {
    let digest = |value| Digest::of(value, Order::Counts);
    a == b && digest(a).is_some_and(|first| Some(first) == digest(b))
}

/// Checks that `bytes`, which `sent` has written, give a receiver that value again.
pub(super) fn read_back<T: Message>(sent: &T, bytes: &[u8]) -> Result<(), Distortion> {
    let read: T = match read_value(bytes) {
        Ok((read, length)) if length == bytes.len() => read,
        Err(ReadFault::NeedsDescription) => return Err(Distortion::NeedsDescription),
        _ => return Err(Distortion::Unreadable),
    };
    // Order is left to `==`: any list may be made from a hash table, which comes back in another.
    let digest = |value| Digest::of(value, Order::Ignored);
    match (digest(sent), digest(&read)) {
        (Some(sent), Some(read)) if sent.variants != read.variants => Err(Distortion::OtherVariant),
        (Some(first), Some(second)) if first == second && !differ(sent, &read) => Ok(()),
        _ => Err(Distortion::OtherValue),
    }
}

/// `a != b`, unless that says nothing because neither equals itself.
#[allow(clippy::eq_op)]
fn differ<T: PartialEq>(a: &T, b: &T) -> bool {
    a != b && (a == a || b == b)
}
