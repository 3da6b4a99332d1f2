//! Tells an `f64` from other types, with no bound on the type.

/// `value`, if it is an `f64`. Once optimised, the test is a constant.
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
