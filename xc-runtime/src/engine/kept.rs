//! A `let` of a lifted expression whose default nothing reads.

use super::lanes::{Lifted, Neighbouring};
use crate::round::raw::fill::Fill;
use crate::round::site::Aligned;
use crate::round::{Lane, Listed, Round};
use crate::values::capacity::Scratch;

/// A lifted expression, and the lanes that it is needed for.
pub struct Only<'a, P, F> {
    value: Lifted<P, F>,
    own: bool,
    neighbours: Option<Aligned<'a>>,
}

/// Restricts a lifted expression to the own entry, some neighbours' entries, or both.
#[inline(always)]
pub fn only<P, F>(
    value: Lifted<P, F>,
    own: bool,
    neighbours: Option<Aligned<'_>>,
) -> Only<'_, P, F> {
    Only {
        value,
        own,
        neighbours,
    }
}

impl<P: Copy, T, F: Fn(P, Lane) -> T> Only<'_, P, F> {
    /// Evaluates those lanes, in place of [`Lifted::keep`].
    #[inline(always)]
    pub fn keep<'r>(self, round: &Round<'r>) -> Kept<'r, T> {
        let own = self.own.then(|| self.value.at(round.own_lane()));
        let mut kept = Kept(Listed::new(None, own, Scratch::new()));
        if let Some(aligned) = self.neighbours {
            let count = round.ids.len();
            let neighbours = aligned.neighbours.rows(0..count);
            kept.0.neighbours.fill_with(
                count,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |index| match neighbours.get(index) {
                    Some(_) => Some(self.value.at(round.lane(index))),
                    None => None,
                },
            );
        }
        kept
    }

    /// The same, in place of [`Lifted::build`].
    #[inline(always)]
    pub fn build<'r>(self, round: &Round<'r>) -> Kept<'r, T> {
        self.keep(round)
    }
}

/// The entries that will be read.
#[derive(Clone)]
pub struct Kept<'r, T>(Listed<'r, Option<T>, Scratch<Option<T>>>);

impl<T> Neighbouring for Kept<'_, T> {
    type Item = T;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &T {
        let entry = self.0.at(lane).as_ref();
        entry.expect("the compiler keeps every entry that is read")
    }
}
