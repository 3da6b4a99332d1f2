//! A short cut for folds of `min` and `max` over tuples.
//!
//! The first elements nearly always decide, and which way is hard for the processor to guess. Left
//! alone, the optimiser compares every element and then branches. As in `dispatch`, an inherent method
//! takes the case that has the short cut, and a trait method takes the rest.

use core::hint::select_unpredictable;
use core::mem::needs_drop;

/// `if condition { a } else { b }`, without a branch where each fits in a few registers.
#[inline(always)]
pub(crate) fn either<T>(condition: bool, a: T, b: T) -> T {
    if const { !needs_drop::<T>() && size_of::<T>() <= 32 } {
        select_unpredictable(condition, a, b)
    } else if condition {
        a
    } else {
        b
    }
}

/// Marks the path that calls it as unlikely.
#[cold]
#[inline(always)]
fn rarely() {}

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
    pub fn winner<T>(self, least: bool, best: T, entry: T, combine: impl Fn(T, T) -> T) -> T {
        if self.is_less | self.is_greater {
            either(
                if least { self.is_less } else { self.is_greater },
                entry,
                best,
            )
        } else {
            rarely();
            combine(best, entry)
        }
    }
}

/// A tuple whose first element has an order.
pub trait Tuple {
    /// The type of that element.
    type Head: PartialOrd;

    /// That element.
    fn head(&self) -> &Self::Head;
}

macro_rules! tuples {
    ($(($($rest:ident),+))*) => {$(
        impl<Head: PartialOrd, $($rest),+> Tuple for (Head, $($rest),+) {
            type Head = Head;

            #[inline(always)]
            fn head(&self) -> &Head {
                &self.0
            }
        }
    )*};
}

tuples!((B)(B, C)(B, C, D));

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
    pub fn winner<A, T>(self, _least: bool, best: A, entry: T, combine: impl Fn(A, T) -> A) -> A {
        combine(best, entry)
    }
}

/// Fixes the types of a fold's function before its short cut is looked for.
#[inline(always)]
pub fn applied_to<A, T, F: Fn(A, T) -> A>(combine: F, _: &A, _: &T) -> F {
    combine
}

/// The function for a fold of `min` or `max`, whatever the user's name for it refers to.
#[doc(hidden)]
#[macro_export]
macro_rules! extreme {
    (min, $named:expr) => {
        $crate::extreme!(true, min, $named)
    };
    (max, $named:expr) => {
        $crate::extreme!(false, max, $named)
    };
    ($least:literal, $built_in:ident, $named:expr) => {
        |best, entry| {
            let combine = $crate::__private::applied_to($named, &best, &entry);
            $crate::__private::Rivals(&entry, &best, &combine, $crate::$built_in)
                .rule()
                .winner($least, best, entry, combine)
        }
    };
}
