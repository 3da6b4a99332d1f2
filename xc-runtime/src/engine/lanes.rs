//! Neighbouring values, read one device at a time. Nothing here builds a list unless it is asked to.

use core::ops::Deref;

use crate::Export;
use crate::NValue;
use crate::round::raw::fill::Fill;
use crate::round::site::{Aligned, Site};
use crate::round::{Lane, Listed, Round};
use crate::values::capacity::Scratch;

/// Anything that a neighbouring variable can hold.
pub trait Neighbouring: Sized {
    /// The type of the entries.
    type Item;

    /// One entry.
    fn at(&self, lane: Lane) -> &Self::Item;

    /// The whole value, in a form that borrows nothing.
    #[inline(always)]
    fn into_nvalue(self, round: &Round<'_>) -> NValue<Self::Item>
    where
        Self::Item: Clone,
    {
        NValue::from_lanes(
            round,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |lane| self.at(lane).clone(),
        )
    }
}

impl<N: Neighbouring> Neighbouring for &N {
    type Item = N::Item;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &N::Item {
        N::at(self, lane)
    }
}

impl<T> Neighbouring for NValue<T> {
    type Item = T;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &T {
        self.in_lane(lane)
    }

    #[inline(always)]
    fn into_nvalue(self, _: &Round<'_>) -> Self {
        self
    }
}

/// A local value, which reads the same in every lane.
#[derive(Clone)]
pub struct Local<T>(pub T);

impl<T> Neighbouring for Local<T> {
    type Item = T;

    #[inline(always)]
    fn at(&self, _: Lane) -> &T {
        &self.0
    }

    #[inline(always)]
    fn into_nvalue(self, _: &Round<'_>) -> NValue<T> {
        NValue::uniform(self.0)
    }
}

impl<T, L: Deref<Target = [T]>> Neighbouring for Listed<'_, T, L> {
    type Item = T;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &T {
        match lane {
            Lane::Default => &self.default,
            Lane::Own(_) => &self.own,
            Lane::Neighbour { index, count, .. } => &self.neighbours[..count][index],
        }
    }
}

/// A neighbouring value with its own entry replaced.
#[derive(Clone)]
pub struct WithOwn<N, T>(N, T);

/// The built-in `update_self`.
#[inline(always)]
pub fn update_self<N: Neighbouring>(value: N, own: N::Item, (): ()) -> WithOwn<N, N::Item> {
    WithOwn(value, own)
}

impl<T, N: Neighbouring<Item = T>> Neighbouring for WithOwn<N, T> {
    type Item = T;

    #[inline(always)]
    fn at(&self, lane: Lane) -> &T {
        match lane {
            Lane::Own(_) => &self.1,
            _ => self.0.at(lane),
        }
    }
}

/// Holds a neighbouring value to the `NValue<T>` that the user wrote for it.
#[inline(always)]
pub fn declared<Written: Neighbouring, N: Neighbouring<Item = Written::Item>>(value: N) -> N {
    value
}

/// A lifted expression: its parts, already evaluated, and the code for one lane.
pub struct Lifted<P, F> {
    parts: P,
    code: F,
}

/// Makes a lifted expression. `code` names entries where the user named variables, so the last
/// argument has those names, for editors to rename and follow.
#[inline(always)]
pub fn lift<P: Copy, T, F: Fn(P, Lane) -> T>(
    parts: P,
    code: F,
    _variables: impl Sized,
) -> Lifted<P, F> {
    Lifted { parts, code }
}

impl<P: Copy, T, F: Fn(P, Lane) -> T> Lifted<P, F> {
    #[inline(always)]
    pub(crate) fn at(&self, lane: Lane) -> T {
        (self.code)(self.parts, lane)
    }

    /// The built-in `self_value`.
    #[inline(always)]
    pub fn own(self, round: &Round<'_>) -> T {
        self.at(round.own_lane())
    }

    /// Evaluates every lane, for use in this round.
    #[inline(always)]
    pub fn keep<'r>(self, round: &Round<'r>) -> Listed<'r, T, Scratch<T>> {
        let mut kept = Listed::new(
            self.at(Lane::Default),
            self.at(round.own_lane()),
            Scratch::new(),
        );
        let ids = round.ids;
        kept.neighbours.fill_with(
            ids.len(),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |index| self.at(Lane::of(ids, index)),
        );
        kept
    }

    /// Evaluates every lane, into a value that can go anywhere.
    #[inline(always)]
    pub fn build(self, round: &Round<'_>) -> NValue<T> {
        NValue::from_lanes(
            round,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |lane| self.at(lane),
        )
    }

    /// The built-in `nfold`.
    #[inline(always)]
    pub fn fold<A>(self, init: A, aligned: Aligned<'_>, mut combine: impl FnMut(A, T) -> A) -> A {
        let (ids, neighbours) = aligned.rows();
        let mut result = init;
        for rank in 0..neighbours.aligned_len() {
            result = combine(result, self.at(Lane::of(ids, neighbours.position(rank))));
        }
        result
    }
}

/// The built-in `nfold`, with its arguments in the order that the user wrote them.
#[inline(always)]
pub fn fold_with<P: Copy, T, F: Fn(P, Lane) -> T, A>(
    combine: impl FnMut(A, T) -> A,
    value: Lifted<P, F>,
    init: A,
    aligned: Aligned<'_>,
) -> A {
    value.fold(init, aligned, combine)
}

/// A local part that only some lanes reach. It is evaluated when the first does, or never.
#[inline(always)]
pub fn once<T, F: FnOnce() -> T>(part: F) -> core::cell::LazyCell<T, F> {
    core::cell::LazyCell::new(part)
}

/// Like [`once`], for a part whose calls may be aggregate. Every device takes part in those, so then
/// it is evaluated at once.
#[inline(always)]
pub fn once_or_now<T, F: FnOnce() -> T>(is_aggregate: bool, part: F) -> core::cell::LazyCell<T, F> {
    let part = once(part);
    if is_aggregate {
        core::cell::LazyCell::force(&part);
    }
    part
}

/// Whether any call at a site turned out to be aggregate.
#[inline(always)]
pub fn is_aggregate<E: Export>(_: &Site<'_, E>) -> bool {
    !E::EMPTY
}

/// A value that every lane may use.
pub struct Shared<'v, T>(pub &'v T);

impl<T> Shared<'_, T> {
    /// A copy for one lane. As a method its type is not guessed from its use, so `&String` still
    /// coerces to `&str`.
    #[inline(always)]
    pub fn cloned(self) -> T
    where
        T: Clone,
    {
        self.0.clone()
    }
}
