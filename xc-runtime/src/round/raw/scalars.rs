//! Tells a primitive type from all others, in generic code and with no bound.
//!
//! A bound would take part in inference, and could change what a program means. Each test here is a
//! constant to the optimiser.

use core::ptr;

use crate::DeviceId;

/// Calls a macro with every scalar type, floats first.
macro_rules! with_scalars {
    ($callback:ident) => {
        $callback!(f64 f32 bool char u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize DeviceId)
    };
}
pub(crate) use with_scalars;

#[inline(always)]
pub(crate) fn is_float<T>() -> bool {
    typeid::of::<T>() == typeid::of::<f64>() || typeid::of::<T>() == typeid::of::<f32>()
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_scalar<T>() -> bool {
    macro_rules! is_one_of {
        ($($scalar:ty)*) => { $(typeid::of::<T>() == typeid::of::<$scalar>())||* };
    }
    with_scalars!(is_one_of)
}

/// A copy of a value that has been found to be a scalar.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scalar<T>(value: &T) -> T {
    assert!(is_scalar::<T>());
    // SAFETY: every scalar is `Copy`.
    unsafe { ptr::read(value) }
}

/// `value`, if it is an `f64`.
#[inline(always)]
pub(crate) fn as_f64<T>(value: &T) -> Option<f64> {
    if typeid::of::<T>() != typeid::of::<f64>() {
        return None;
    }
    // SAFETY: types with one id differ at most in lifetimes, and `f64` has none.
    Some(unsafe { *core::ptr::from_ref(value).cast() })
}

/// The same, to change it.
#[inline(always)]
pub(crate) fn as_f64_mut<T>(value: &mut T) -> Option<&mut f64> {
    as_f64(value)?;
    // SAFETY: it is an `f64`.
    Some(unsafe { &mut *core::ptr::from_mut(value).cast() })
}

#[cfg(test)]
mod tests {
    use super::as_f64;

    #[test]
    fn only_an_f64_is_one() {
        assert_eq!(as_f64(&-1.5_f64), Some(-1.5));
        assert_eq!(
            [as_f64(&1_u64), as_f64(&(1.5_f64,)), as_f64(&&1.5_f64)],
            [None; 3]
        );
    }
}
