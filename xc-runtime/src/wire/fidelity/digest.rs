//! A hash of all that a value's `Serialize` shows, so that two can be compared without a buffer.

use serde::Serialize;

use super::walk::{Visitor, Walked, walk};

/// Whether the order of items counts. In a `HashMap` or `HashSet` it never does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Counts,
    Ignored,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Digest {
    /// Of scalars, lengths and variants.
    contents: u64,
    /// Of which variants occur, wherever they do.
    pub(super) variants: u64,
}

impl Digest {
    /// Gives nothing if `Serialize` fails.
    #[inline]
    pub(super) fn of<T: Serialize + ?Sized>(value: &T, order: Order) -> Option<Self> {
        let digest = Self::default();
        let mut hasher = Hasher { digest, order };
        walk(value, &mut hasher).ok().map(|()| hasher.digest)
    }
}

struct Hasher {
    digest: Digest,
    order: Order,
}

/// The finaliser of SplitMix64, after its step: one to one, and every bit moves every other.
#[inline]
fn mix(state: u64) -> u64 {
    let state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let state = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let state = (state ^ state >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    state ^ state >> 31
}

impl Visitor for Hasher {
    #[inline]
    fn number(&mut self, number: u64) {
        self.digest.contents = mix(self.digest.contents).wrapping_add(number);
    }

    #[inline]
    fn variant(&mut self, index: u32, name: &str) {
        let named = (name.bytes()).fold(index.into(), |hash, byte| mix(hash) ^ u64::from(byte));
        self.number(named);
        self.digest.variants = self.digest.variants.wrapping_add(mix(named));
    }

    #[inline]
    fn part<T: Serialize + ?Sized>(&mut self, part: &T) -> Walked {
        walk(part, self)
    }

    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, item: &T, in_hash_table: bool) -> Walked {
        if self.order == Order::Counts && !in_hash_table {
            return walk(item, self);
        }
        // Each is hashed alone, and a sum is the same in any order.
        let others = core::mem::take(&mut self.digest.contents);
        walk(item, self)?;
        self.digest.contents = others.wrapping_add(mix(self.digest.contents));
        Ok(())
    }
}
