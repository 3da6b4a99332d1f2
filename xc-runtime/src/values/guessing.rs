//! Tells the optimiser which branches the processor will guess, and which it will not.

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
pub(crate) fn rarely() {}
