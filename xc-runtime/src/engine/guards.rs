//! The [questions](super::questions) about guards: values that are there for the moment when they drop.

use core::marker::PhantomData;

use super::body::{MutualRecursionIsNotSupported as Body, OnlyPlainCalls};
use super::questions::{Asked, RuledOut};
use crate::Call;

/// The type of a variable that ends sooner or later than Rust would have it.
pub struct Ends<T>(PhantomData<T>);

/// One that is taken for a guard.
#[derive(Clone)]
pub struct Guard<T>(PhantomData<T>);

macro_rules! steps {
    ($($(#[$only:meta])* $name:ident: [$($parameter:tt)*] $from:ty => $to:ty = $value:expr;)*) => {$(
        $(#[$only])*
        #[allow(drop_bounds)]
        impl<$($parameter)*> Asked<$from> {
            #[doc(hidden)]
            #[inline(always)]
            pub fn $name(self) -> $to {
                $value
            }
        }
    )*};
}

steps! {
    unless_plain: [F, O, E: OnlyPlainCalls] Body<F, O, E> => RuledOut = RuledOut;
    unless_harmless: [T: ?Sized] Ends<&mut T> => RuledOut = RuledOut;
    #[cfg(feature = "alloc")]
    unless_harmless: [T: Clone] Ends<alloc::vec::Vec<T>> => RuledOut = RuledOut;
    if_it_drops: [T: Drop] Ends<T> => Asked<Guard<T>> = Asked::LATER;
    unless_clone: [T: Clone] Ends<T> => RuledOut = RuledOut;
    ending: [T] T => Asked<Ends<T>> = Asked::LATER;
    by_itself: [T] Ends<T> => Asked<T> = Asked::LATER;
    taken_to_drop: [T] Ends<T> => Asked<Guard<T>> = Asked::LATER;
}

// A variable's type is looked at only beside aggregate code: one that is not known yet would be held
// to the first bound.
impl<A, R, M> Asked<Call<A, R, M>> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn then_about<T>(self, _: Asked<T>) -> Asked<Ends<T>> {
        Asked::LATER
    }
}

impl<F, O, E> Asked<Body<F, O, E>> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn then_about<T>(self, _: Asked<T>) -> Asked<Ends<T>> {
        Asked::LATER
    }
}

impl<T> Asked<Guard<T>> {
    #[doc(hidden)]
    #[deprecated(
        note = "this is dropped when the closure returns, and its aggregate code runs after that. Put \
                `#[aggregate]` before the closure, and name a parameter whole in it, as in `let _kept = guard;`"
    )]
    #[inline(always)]
    pub fn dropped_before_call(self) {}

    #[doc(hidden)]
    #[deprecated(
        note = "the body of a built-in runs in place, so despite `move` this is not dropped when the body \
                ends. Remove `move`, and `drop` it where it should end"
    )]
    #[inline(always)]
    pub fn guard_ignores_move(self) {}
}
