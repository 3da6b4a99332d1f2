//! A short cut for folds of `min` and `max` over tuples.
//!
//! Most entries lose on their first element. Left alone, the optimiser compares every element before
//! it branches, which costs more and finds a wrong guess later. As in `dispatch`, an inherent method
//! takes the case that has the short cut, and a trait method takes the rest.

/// The function that a fold was given, and a built-in.
pub struct Functions<F, BuiltIn>(pub F, pub BuiltIn);

impl<F> Functions<F, F> {
    /// They are the same.
    #[inline(always)]
    pub fn are_same(self) -> bool {
        true
    }
}

/// Two values that a fold is about to compare.
pub struct Rivals<'v, X, Y>(pub &'v X, pub &'v Y);

impl<T: Tuple> Rivals<'_, T, T> {
    /// Whether the first elements alone show that the first value is the greater.
    #[inline(always)]
    pub fn first_is_surely_greater(self) -> bool {
        self.0.head() > self.1.head()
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

/// The answers where there is no short cut.
pub trait NoShortCut: Sized {
    /// They are not.
    #[inline(always)]
    fn are_same(self) -> bool {
        false
    }

    /// Nothing shows it.
    #[inline(always)]
    fn first_is_surely_greater(self) -> bool {
        false
    }
}

// The bound gives the built-in a type, which nothing else does when the two differ.
impl<F, BuiltIn: Fn((), ())> NoShortCut for Functions<F, BuiltIn> {}
impl<X, Y> NoShortCut for Rivals<'_, X, Y> {}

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
        $crate::extreme!(|best, entry| (entry, best), min, $named)
    };
    (max, $named:expr) => {
        $crate::extreme!(|best, entry| (best, entry), max, $named)
    };
    (|$best:ident, $entry:ident| ($high:ident, $low:ident), $built_in:ident, $named:expr) => {
        |$best, $entry| {
            #[allow(unused_imports)]
            use $crate::__private::NoShortCut as _;
            let combine = $crate::__private::applied_to($named, &$best, &$entry);
            if $crate::__private::Functions(&combine, &$crate::$built_in).are_same()
                && $crate::__private::Rivals(&$high, &$low).first_is_surely_greater()
            {
                $best
            } else {
                combine($best, $entry)
            }
        }
    };
}
