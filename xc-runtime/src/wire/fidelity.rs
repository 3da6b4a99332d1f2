//! Whether a value survives the wire.
//!
//! `==` alone cannot tell: it may be coarse, and it calls NaN different from itself. Nor can the
//! bytes alone: they say nothing of a skipped field. So both are asked.

mod digest;
mod plain;
mod walk;

use core::cell::LazyCell;

use self::digest::{Digest, Order};
pub(super) use self::plain::is_plain;
use self::plain::signs;
use super::Distortion;
use super::value::{ReadFault, take_value};
use crate::Message;

/// Tells whether a receiver that is given `model` in place of a value loses nothing.
#[inline(always)]
pub(crate) fn same_as<T: Message>(model: &T) -> impl Fn(&T) -> bool {
    let digest = |value: &T| Digest::of(value, Order::Counts);
    let its_digest = LazyCell::new(move || digest(model));
    #[inline(always)]
    move |value| {
        value == model
            && match (signs(value), signs(model)) {
                (Some(these), Some(those)) => these == those,
                _ => its_digest.is_some() && *its_digest == digest(value),
            }
    }
}

/// Checks that `bytes`, which `sent` has written, give a receiver that value again.
pub(super) fn read_back<T: Message>(sent: &T, bytes: &[u8]) -> Result<(), Distortion> {
    let read: T = match take_value(bytes) {
        Ok((read, [])) => read,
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
