//! A `let` of a lifted expression whose default nothing reads.

use super::lanes::{Lifted, Neighbouring};
use crate::round::raw::sparse::{Items, Sparse};
use crate::round::raw::view::View;
use crate::round::site::Aligned;
use crate::round::{Lane, Round};

/// Owns the entries. It is declared just before the variable, and so ends with it.
pub struct Room<T> {
    own: Option<T>,
    neighbours: Items<T>,
}

/// Room that holds nothing yet.
#[inline(always)]
pub fn room<T>() -> Room<T> {
    Room {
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
        let aligned = match self.neighbours {
            Some(aligned) => aligned.neighbours.rows(0..round.ids.len()),
            None => View::empty(),
        };
        room.own = self.own.then(|| value.at(round.own_lane()));
        Kept {
            own: room.own.as_ref(),
            neighbours: room.neighbours.fill(
                aligned,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |index| value.at(round.lane(index)),
            ),
        }
    }

    /// The same, in place of [`Lifted::build`].
    #[inline(always)]
    pub fn build(self, round: &Round<'_>) -> Kept<'a, T> {
        self.keep(round)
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
