//! A `let` of a lifted expression that is only read by lane, and so can borrow its entries.

use super::lanes::{Lifted, Neighbouring};
use crate::round::raw::sparse::{Items, Sparse};
use crate::round::raw::view::View;
use crate::round::site::Aligned;
use crate::round::{Lane, Round};

/// Owns the entries. It is declared just before the variable, and so ends with it.
pub struct Room<T> {
    default: Option<T>,
    own: Option<T>,
    neighbours: Items<T>,
}

/// Room that holds nothing yet.
#[inline(always)]
pub fn room<T>() -> Room<T> {
    Room {
        default: None,
        own: None,
        neighbours: Items::new(),
    }
}

/// A lifted expression, and the lanes that it is needed for.
pub struct Only<'a, P, F, T> {
    value: Lifted<P, F>,
    own: bool,
    neighbours: Option<Aligned<'a>>,
    room: &'a mut Room<T>,
}

/// Restricts a lifted expression to the own entry, some neighbours' entries, or both.
#[inline(always)]
pub fn only<'a, P, F: Fn(P, Lane) -> T, T>(
    value: Lifted<P, F>,
    own: bool,
    neighbours: Option<Aligned<'a>>,
    room: &'a mut Room<T>,
) -> Only<'a, P, F, T> {
    Only {
        value,
        own,
        neighbours,
        room,
    }
}

impl<'a, P: Copy, T, F: Fn(P, Lane) -> T> Only<'a, P, F, T> {
    /// Evaluates those lanes, in place of [`Lifted::keep`].
    #[inline(always)]
    pub fn keep(self, round: &Round<'_>) -> Kept<'a, T> {
        let (value, room) = (self.value, self.room);
        let (ids, aligned) = match self.neighbours {
            Some(aligned) => aligned.rows(),
            None => (round.ids, View::empty()),
        };
        room.own = self.own.then(|| value.at(round.own_lane()));
        Kept {
            own: room.own.as_ref(),
            neighbours: room.neighbours.fill(
                aligned,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |index| value.at(Lane::of(ids, index)),
            ),
        }
    }

    /// The same, in place of [`Lifted::build`].
    #[inline(always)]
    pub fn build(self, round: &Round<'_>) -> Kept<'a, T> {
        self.keep(round)
    }
}

/// A lifted expression that is needed for every lane.
pub struct Every<'a, P, F, T>(Lifted<P, F>, &'a mut Room<T>);

/// Has all entries kept in `room`, where they are not moved again.
#[inline(always)]
pub fn every<P, F: Fn(P, Lane) -> T, T>(
    value: Lifted<P, F>,
    room: &mut Room<T>,
) -> Every<'_, P, F, T> {
    Every(value, room)
}

impl<'a, P: Copy, T, F: Fn(P, Lane) -> T> Every<'a, P, F, T> {
    /// Evaluates them, in place of [`Lifted::keep`].
    #[inline(always)]
    pub fn keep(self, round: &Round<'_>) -> Whole<'a, T> {
        let (Self(value, room), ids) = (self, round.ids);
        Whole {
            default: room.default.insert(value.at(Lane::Default)),
            own: room.own.insert(value.at(round.own_lane())),
            neighbours: room.neighbours.fill_all(
                ids.len(),
                #[cfg_attr(not(debug_assertions), inline(always))]
                |index| value.at(Lane::of(ids, index)),
            ),
        }
    }
}

/// Every entry.
pub struct Whole<'a, T> {
    default: &'a T,
    own: &'a T,
    neighbours: &'a [T],
}

impl<T> Neighbouring for Whole<'_, T> {
    type Item = T;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &T {
        match lane {
            Lane::Default => self.default,
            Lane::Own(_) => self.own,
            Lane::Neighbour { index, count, .. } => &self.neighbours[..count][index],
        }
    }
}

/// The entries that will be read.
#[derive(Clone)]
pub struct Kept<'a, T> {
    own: Option<&'a T>,
    neighbours: Sparse<'a, T>,
}

impl<T> Neighbouring for Kept<'_, T> {
    type Item = T;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &T {
        let entry = match lane {
            Lane::Default => None,
            Lane::Own(_) => self.own,
            Lane::Neighbour { index, count, .. } => self.neighbours.get(index, count),
        };
        entry.expect("the compiler keeps every entry that is read")
    }
}
