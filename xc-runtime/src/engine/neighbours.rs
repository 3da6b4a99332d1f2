//! `n.iter()` over the neighbours, and the errors that keep it apart from the `iter` of each entry.
//!
//! As in `dispatch`, an inherent method takes the types that meet its bound, and a trait the rest.

use core::iter::FusedIterator;
use core::ops::{Deref, Range};

use super::lanes::Neighbouring;
pub use crate::rival_reading;
use crate::round::Lane;
use crate::round::raw::view::View;
use crate::round::site::Aligned;
use crate::{DeviceId, NValue};

/// The aligned neighbours' ids and entries, in ascending id.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Neighbours<'a, N> {
    value: &'a N,
    ids: &'a [DeviceId],
    aligned: View<'a, ()>,
    /// The ranks of those that are still to come.
    left: Range<usize>,
}

/// Iterates over what a fold of `value` would see.
#[inline(always)]
pub fn neighbours<'a, N>(value: &'a N, aligned: Aligned<'a>) -> Neighbours<'a, N> {
    let (ids, aligned) = aligned.rows();
    Neighbours {
        value,
        ids,
        aligned,
        left: 0..aligned.aligned_len(),
    }
}

impl<'a, N: Neighbouring> Neighbours<'a, N> {
    /// Keeps the user's `NValue::iter` in the code, for its import and for editors.
    #[inline(always)]
    pub fn named<R>(self, _: impl FnOnce(&'a NValue<N::Item>) -> R) -> Self {
        self
    }

    #[inline(always)]
    fn entry(&self, rank: usize) -> (DeviceId, &'a N::Item) {
        let index = self.aligned.position(rank);
        (self.ids[index], self.value.at(Lane::of(self.ids, index)))
    }
}

impl<N> Clone for Neighbours<'_, N> {
    fn clone(&self) -> Self {
        Self {
            left: self.left.clone(),
            ..*self
        }
    }
}

impl<'a, N: Neighbouring> Iterator for Neighbours<'a, N> {
    type Item = (DeviceId, &'a N::Item);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left.next().map(|rank| self.entry(rank))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl<N: Neighbouring> DoubleEndedIterator for Neighbours<'_, N> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.left.next_back().map(|rank| self.entry(rank))
    }
}

impl<N: Neighbouring> ExactSizeIterator for Neighbours<'_, N> {}
impl<N: Neighbouring> FusedIterator for Neighbours<'_, N> {}

/// A closure, never run, whose result's type says whether an entry has `items` or `pairs` of its own.
#[doc(hidden)]
#[macro_export]
macro_rules! rival_reading {
    ($rivals:ident) => {
        |entry| {
            #[allow(unused_imports)]
            use $crate::__private::{Entry, NoIter as _, NoRival as _, NoTarget as _};
            Entry(Entry(Entry(entry).target()).target().iter()).$rivals()
        }
    };
}

/// An entry, or what it gives to iterate over.
pub struct Entry<T>(pub T);

impl<'e, T: Deref + ?Sized> Entry<&'e T> {
    /// What a method call would look into.
    pub fn target(self) -> &'e T::Target {
        self.0
    }
}

/// An entry that is no pointer.
pub trait NoTarget<T> {
    /// The entry itself.
    fn target(self) -> T;
}

impl<T> NoTarget<T> for Entry<T> {
    fn target(self) -> T {
        self.0
    }
}

/// An entry with no inherent `iter`. It may still be an array.
pub trait NoIter {
    /// The entry itself.
    fn iter(&self) -> &Self {
        self
    }
}

impl<T: ?Sized> NoIter for T {}

/// What the pattern `(a, b)` matches.
pub trait Pair {}

impl<A, B> Pair for (A, B) {}
impl<P: Pair> Pair for &P {}

/// Says that `iter` could have been meant for each entry.
pub struct EachEntryIsACollection;

impl<I: IntoIterator> Entry<I> {
    /// It has items.
    pub fn items(self) -> EachEntryIsACollection {
        EachEntryIsACollection
    }
}

impl<I: IntoIterator<Item: Pair>> Entry<I> {
    /// Its items are pairs.
    pub fn pairs(self) -> EachEntryIsACollection {
        EachEntryIsACollection
    }
}

/// An entry for which `iter` cannot have been meant.
pub trait NoRival: Sized {
    /// It has no items.
    fn items(self) {}

    /// It has no pairs.
    fn pairs(self) {}
}

impl<T> NoRival for Entry<T> {}

/// The verdict of [`rival_reading!`], if that leaves one reading.
#[diagnostic::on_unimplemented(
    message = "this `iter` could go over the neighbours, or over the items of each one's entry",
    label = "each entry is a collection, and the result must be local",
    note = "for each neighbour's id and entry, write `NValue::iter(&n)`",
    note = "for the items of each entry, make the result local with `nfold` or `self_value`"
)]
pub trait OneReading<I> {
    /// `I`. Where it is unknown, rustc reports nothing more of the code that uses it.
    type Iterator;

    /// The iterator itself.
    fn pass(iterator: I) -> Self::Iterator;
}

#[diagnostic::do_not_recommend]
impl<I> OneReading<I> for () {
    type Iterator = I;

    #[inline(always)]
    fn pass(iterator: I) -> I {
        iterator
    }
}

/// The iterator, unless its entries have an `iter` that could have been meant.
#[inline(always)]
pub fn unrivalled<'a, N: Neighbouring, Verdict: OneReading<Neighbours<'a, N>>>(
    iterator: Neighbours<'a, N>,
    _: impl FnOnce(&'a N::Item) -> Verdict,
) -> Verdict::Iterator {
    Verdict::pass(iterator)
}

/// Nothing has it.
#[diagnostic::on_unimplemented(
    message = "here `iter` applies to each neighbour's entry, and `{Self}` is not a collection",
    label = "lifted, since a neighbouring value may stand here",
    note = "for each neighbour's id and entry, write `NValue::iter(&n)`"
)]
pub trait Collection<Result> {
    /// Never known, so that rustc reports nothing more of the code that uses it.
    type Iterator;
}

/// Gives a lifted `iter` of the commonest entries an error that names the fix. A user's own method is found
/// before one on `&mut self`.
pub trait NoCollection {
    /// Does not compile.
    fn iter<Result>(&mut self) -> <Self as Collection<Result>>::Iterator
    where
        Self: Collection<Result>,
    {
        unreachable!("refused at compile time")
    }
}

macro_rules! no_collections {
    ($($name:ty)*) => {$(impl NoCollection for $name {})*};
}

no_collections!(bool char str f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
no_collections!(DeviceId core::time::Duration);
impl<A, B> NoCollection for (A, B) {}
impl<A, B, C> NoCollection for (A, B, C) {}
