//! Which links lose a round's message.

use std::hint::select_unpredictable;

use super::air::Air;
use crate::sim::random::Seed;
use crate::sim::world::{Follows, Link};

/// A bit for each link of a batch.
pub(super) type Bits = u64;

/// The most links in a batch.
pub(super) const BATCH: usize = Bits::BITS as usize;

/// The number of the first link, or one past any batch if there is none.
#[inline(always)]
pub(super) fn lowest(bits: Bits) -> usize {
    bits.trailing_zeros() as usize
}

pub(super) struct Losses {
    pub(super) lost: Bits,
    /// The links on which what the receiver follows must change.
    pub(super) changed: Bits,
}

impl Losses {
    /// `chances` is empty if the radio loses nothing. `luck` is the round's, and `ids` are by seat.
    pub(super) fn draw(
        batch: &[Link],
        chances: &[f64],
        air: &Air,
        luck: Seed,
        ids: &[u32],
    ) -> Self {
        let (luck, kept) = (
            |link: &Link| luck.and(ids[link.seat()].into()),
            1.0 - air.loss,
        );
        match chances {
            [] => Self::by(batch, |_, link| !luck(link).is_within(air.arrives)),
            _ => Self::by(batch, |number, link| {
                luck(link).unit() >= chances[number] * kept
            }),
        }
    }

    /// It takes no branch on a loss, which the processor could not foresee.
    #[inline(always)]
    fn by(batch: &[Link], is_lost: impl Fn(usize, &Link) -> bool) -> Self {
        let (mut lost, mut changed) = (0, 0);
        for (number, link) in batch.iter().enumerate().rev() {
            let is_lost = is_lost(number, link);
            let unchanged = select_unpredictable(is_lost, Follows::Nothing, Follows::Latest);
            lost = 2 * lost + Bits::from(is_lost);
            changed = 2 * changed + Bits::from(link.follows != unchanged);
        }
        Self { lost, changed }
    }
}
