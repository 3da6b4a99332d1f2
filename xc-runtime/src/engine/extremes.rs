//! A short cut for folds of `min` and `max` over tuples.
//!
//! The first elements nearly always decide, and which way is hard for the processor to guess. Left
//! alone, the optimiser compares every element and then branches. As in `dispatch`, an inherent method
//! takes the case that has the short cut, and a trait method takes the rest.

use core::hint::select_unpredictable;

use super::lanes::Lifted;
use crate::round::Lane;
use crate::round::raw::scalars::as_f64_mut;
use crate::round::site::Aligned;
use crate::values::guessing::{either, rarely};

/// One step of a fold: the next entry, the best so far, the fold's function, and the built-in that
/// has the same name. With the entry first, a type error in it causes no second error here.
pub struct Rivals<'s, Entry, Best, F, BuiltIn>(pub &'s Entry, pub &'s Best, pub &'s F, pub BuiltIn);

impl<T: Tuple, F> Rivals<'_, T, T, F, F> {
    /// The function is the built-in, and the values are tuples.
    #[inline(always)]
    pub fn rule(self) -> ByFirstElement {
        let (entry, best) = (self.0.head(), self.1.head());
        ByFirstElement {
            is_less: entry < best,
            is_greater: entry > best,
        }
    }
}

/// How the entry's first element compares with the best's.
pub struct ByFirstElement {
    is_less: bool,
    is_greater: bool,
}

impl ByFirstElement {
    /// The lesser if `least`, or else the greater.
    #[inline(always)]
    pub fn winner<T: Tuple>(
        self,
        least: bool,
        best: T,
        entry: T,
        combine: impl Fn(T, T) -> T,
    ) -> WithBits<T> {
        if self.is_less | self.is_greater {
            let entry_wins = if least { self.is_less } else { self.is_greater };
            let (WithBits(entry, new), WithBits(best, old)) =
                (WithBits::hold(entry), WithBits::hold(best));
            let bits = |at: usize| select_unpredictable(entry_wins, new[at], old[at]);
            WithBits(either(entry_wins, entry, best), [bits(0), bits(1), bits(2)])
        } else {
            rarely();
            WithBits::hold(combine(best, entry))
        }
    }
}

/// How a fold holds the best so far, from one step to the next.
pub trait Holds<Best> {
    /// Takes it.
    fn hold(best: Best) -> Self;

    /// Gives it back.
    fn release(self) -> Best;
}

/// A value as it is.
pub struct AsItIs<T>(T);

impl<T> Holds<T> for AsItIs<T> {
    #[inline(always)]
    fn hold(best: T) -> Self {
        Self(best)
    }

    #[inline(always)]
    fn release(self) -> T {
        self.0
    }
}

/// A tuple, and the bits of each `f64` after its first element.
///
/// x86 takes six instructions to choose between floats without a branch, and one to choose between their bits.
/// The optimiser turns the bits back into floats unless they stay bits from step to step.
pub struct WithBits<T>(T, [u64; 3]);

impl<T: Tuple> Holds<T> for WithBits<T> {
    #[inline(always)]
    fn hold(mut best: T) -> Self {
        let mut bits = [0; 3];
        best.later_floats(|at, float| bits[at] = float.to_bits());
        Self(best, bits)
    }

    #[inline(always)]
    fn release(self) -> T {
        let Self(mut best, bits) = self;
        best.later_floats(|at, float| *float = f64::from_bits(bits[at]));
        best
    }
}

/// The built-in `nfold`, with a step from [`extreme!`](crate::extreme).
#[inline(always)]
pub fn fold_extreme<P: Copy, T, F: Fn(P, Lane) -> T, A, H: Holds<A>>(
    value: Lifted<P, F>,
    init: A,
    aligned: Aligned<'_>,
    mut step: impl FnMut(A, T) -> H,
) -> A {
    let best = value.fold(
        H::hold(init),
        aligned,
        #[inline(always)]
        |best, entry| step(best.release(), entry),
    );
    best.release()
}

/// A tuple whose first element has an order.
pub trait Tuple {
    /// The type of that element.
    type Head: PartialOrd;

    /// That element.
    fn head(&self) -> &Self::Head;

    /// Visits each `f64` among the other elements with its position there, if its bits are cheaper to choose.
    fn later_floats(&mut self, visit: impl FnMut(usize, &mut f64));
}

macro_rules! tuples {
    ($(($($rest:ident $position:tt),+))*) => {$(
        impl<Head: PartialOrd, $($rest),+> Tuple for (Head, $($rest),+) {
            type Head = Head;

            #[inline(always)]
            fn head(&self) -> &Head {
                &self.0
            }

            #[inline(always)]
            fn later_floats(&mut self, mut visit: impl FnMut(usize, &mut f64)) {
                $(if cfg!(target_arch = "x86_64") && let Some(float) = as_f64_mut(&mut self.$position) {
                    visit($position - 1, float);
                })+
            }
        }
    )*};
}

tuples!((B 1)(B 1, C 2)(B 1, C 2, D 3));

/// Every other step.
pub trait NoShortCut: Sized {
    /// The function decides.
    #[inline(always)]
    fn rule(self) -> ByFunction {
        ByFunction
    }
}

// The bound gives the built-in a type, which nothing else does when the two differ.
impl<Entry, Best, F, BuiltIn: Fn((), ())> NoShortCut for Rivals<'_, Entry, Best, F, BuiltIn> {}

/// The long way.
pub struct ByFunction;

impl ByFunction {
    /// What the function gives.
    #[inline(always)]
    pub fn winner<A, T>(
        self,
        _least: bool,
        best: A,
        entry: T,
        combine: impl Fn(A, T) -> A,
    ) -> AsItIs<A> {
        AsItIs(combine(best, entry))
    }
}

/// Fixes the types of a fold's function before its short cut is looked for.
#[inline(always)]
pub fn applied_to<A, T, F: Fn(A, T) -> A>(combine: F, _: &A, _: &T) -> F {
    combine
}

/// One step of a fold of `min` or `max`, whatever the user's name for it refers to.
#[doc(hidden)]
#[macro_export]
macro_rules! extreme {
    (min, $($rest:tt)*) => {
        $crate::extreme!(true, min, $($rest)*)
    };
    (max, $($rest:tt)*) => {
        $crate::extreme!(false, max, $($rest)*)
    };
    ($least:literal, $built_in:ident, $named:expr, $best:ident, $entry:ident) => {{
        let combine = $crate::__private::applied_to($named, &$best, &$entry);
        $crate::__private::Rivals(&$entry, &$best, &combine, $crate::$built_in)
            .rule()
            .winner($least, $best, $entry, combine)
    }};
}
