//! Comparisons of `f64`s by their bits, for processors that would call a routine for each.

use super::IS_MICROCONTROLLER;

const INFINITY: u64 = f64::INFINITY.to_bits();
const SIGN: u64 = 1 << 63;

/// `a < b`. From 0 to infinity, numbers are in the order of their bits, and NaN comes after.
#[inline(always)]
pub(crate) fn is_less_by_bits(a: f64, b: f64) -> bool {
    let (a, b) = (a.to_bits(), b.to_bits());
    if a < b {
        b <= INFINITY || is_less_with_signs(a, b)
    } else {
        a >= SIGN && is_less_with_signs(a, b)
    }
}

/// Neither negative nor NaN.
#[inline(always)]
pub(crate) fn is_length(number: f64) -> bool {
    if IS_MICROCONTROLLER {
        is_length_by_bits(number)
    } else {
        number >= 0.0
    }
}

#[inline(always)]
fn is_length_by_bits(number: f64) -> bool {
    let bits = number.to_bits();
    bits >> 32 < INFINITY >> 32 || bits == INFINITY || bits == SIGN
}

// Inlined, it would be taken for cheap, and called whether or not it is needed.
#[inline(never)]
fn is_less_with_signs(a: u64, b: u64) -> bool {
    f64::from_bits(a) < f64::from_bits(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_give_the_order_of_numbers() {
        let least_nan = f64::from_bits(INFINITY + 1);
        let sizes = [
            0.0,
            5e-324,
            1.0,
            1.0_f64.next_up(),
            f64::MAX,
            f64::INFINITY,
            least_nan,
            f64::NAN,
        ];
        let numbers = || sizes.into_iter().flat_map(|size| [size, -size]);
        for (a, b) in numbers().flat_map(|a| numbers().map(move |b| (a, b))) {
            assert_eq!(is_less_by_bits(a, b), a < b, "{a} and {b}");
            assert_eq!(is_length_by_bits(a), a >= 0.0, "{a}");
        }
    }
}
