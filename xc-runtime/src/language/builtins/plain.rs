//! The built-ins that are ordinary functions, and work in plain code too.

use crate::round::raw::scalars::as_f64;
use crate::values::IS_MICROCONTROLLER;
use crate::values::float::is_less_by_bits;
use crate::values::guessing::either;

/// Selects `if_true` or `if_false`, having evaluated both.
///
/// Unlike `if`, it does not split the network: every device takes part in the aggregate operations
/// of both arguments. It applies to each entry when an argument is neighbouring.
#[inline(always)]
pub fn mux<T>(condition: bool, if_true: T, if_false: T) -> T {
    either(condition, if_true, if_false)
}

/// The lesser value, or `a` if they are equal or unordered.
///
/// It needs only `PartialOrd`, so tuples that hold floats order lexicographically, and a fold skips
/// NaN. It applies to each entry when an argument is neighbouring.
#[inline(always)]
pub fn min<T: PartialOrd>(a: T, b: T) -> T {
    if IS_MICROCONTROLLER && let (Some(x), Some(y)) = (as_f64(&a), as_f64(&b)) {
        return if is_less_by_bits(y, x) { b } else { a };
    }
    if b < a { b } else { a }
}

/// The greater value, or `a` if they are equal or unordered.
///
/// It needs only `PartialOrd`, so tuples that hold floats order lexicographically, and a fold skips
/// NaN. It applies to each entry when an argument is neighbouring.
#[inline(always)]
pub fn max<T: PartialOrd>(a: T, b: T) -> T {
    if IS_MICROCONTROLLER && let (Some(x), Some(y)) = (as_f64(&a), as_f64(&b)) {
        return if is_less_by_bits(x, y) { b } else { a };
    }
    if b > a { b } else { a }
}

/// Evaluates any expression for each entry of the neighbouring values in it.
///
/// A call of a lower-case function takes a neighbouring argument whole. In `pointwise(f(n))` it is
/// called once for each entry instead.
#[inline(always)]
pub fn pointwise<T>(expression: T) -> T {
    expression
}

/// Tells the compiler that a call is of a plain function.
///
/// Its arguments then see the type that the context expects of it, as in plain Rust:
/// `let total: f64 = plain(reduce(rows, 0.0, |a, b| a.max(b)));`.
#[inline(always)]
pub fn plain<T>(call: T) -> T {
    call
}
