//! The entries of a neighbouring value, by position.

use core::marker::PhantomData;

use crate::DeviceId;

/// One entry of a neighbouring value.
#[derive(Clone, Copy)]
pub enum Lane {
    /// The value for devices that are not neighbours.
    Default,
    /// The device's own entry.
    Own(DeviceId),
    /// A neighbour's entry.
    Neighbour {
        /// Its position among the round's neighbours.
        index: usize,
        /// How many neighbours the round has. Cutting a table to this length before indexing it
        /// moves the bounds check out of the loop.
        count: usize,
        /// Its id.
        id: DeviceId,
    },
}

impl Lane {
    /// That of the neighbour at `index`, aligned or not.
    ///
    /// A loop takes the round's `ids` before it starts. Read through the round, their length would
    /// seem to change with each store, and the bounds checks would stay.
    #[inline(always)]
    pub(crate) fn of(ids: &[DeviceId], index: usize) -> Self {
        Self::Neighbour {
            index,
            count: ids.len(),
            id: ids[index],
        }
    }
}

/// A value for each lane of one round, by position. Unlike an [`NValue`] it needs no ids.
///
/// A sensor's reading borrows its list, and a lifted expression that is kept owns one.
#[derive(Clone)]
pub struct Listed<'r, T, L = &'r [T]> {
    pub(crate) default: T,
    pub(crate) own: T,
    pub(crate) neighbours: L,
    round: PhantomData<&'r ()>,
}

impl<T, L> Listed<'_, T, L> {
    #[inline(always)]
    pub(crate) fn new(default: T, own: T, neighbours: L) -> Self {
        Self {
            default,
            own,
            neighbours,
            round: PhantomData,
        }
    }
}
