//! What the code that `xc!` generates needs at run time.

#[cfg(feature = "alloc")]
pub use alloc::boxed::Box;

pub use crate::if_alloc;
use crate::{DeviceId, NValue};

/// A neighbouring value inside a closure or a tuple, which `#[aggregate]` treats as local.
#[derive(Clone)]
pub struct Captured<T>(NValue<T>);

/// Wraps a neighbouring value. A free function, as `#[aggregate]` lifts associated ones.
#[inline(always)]
pub fn capture<T>(value: NValue<T>) -> Captured<T> {
    Captured(value)
}

/// Unwraps a neighbouring value.
#[inline(always)]
pub fn release<T>(captured: Captured<T>) -> NValue<T> {
    captured.0
}

impl<T: Clone> Captured<T> {
    /// The same value for every device.
    pub fn uniform(value: T) -> Self {
        Self(NValue::uniform(value))
    }

    /// The device's own entry.
    pub fn own(&self) -> T {
        self.0.own().clone()
    }

    /// Changes every entry, and the default.
    pub fn map<U>(&self, mut change: impl FnMut(T) -> U) -> Captured<U> {
        Captured(self.0.map(|entry| change(entry.clone())))
    }
}

/// Device ids as XC's `num`.
pub struct Num;

impl Num {
    /// Up to here an `f64` tells all integers apart.
    const LARGEST_ID: u64 = 1 << f64::MANTISSA_DIGITS;

    /// The device's own id.
    ///
    /// # Panics
    ///
    /// If another id would give the same number.
    #[inline(always)]
    #[track_caller]
    pub fn of_own_id(id: DeviceId) -> f64 {
        assert!(
            id.0 <= Self::LARGEST_ID,
            "`uid` is a `num` in `xc!`, which holds ids up to 2^53: give this device a smaller id"
        );
        Self::of_id(id)
    }

    /// A neighbour's id. That device has checked it, running the same program.
    #[inline(always)]
    pub fn of_id(id: DeviceId) -> f64 {
        // Signed, as that takes one instruction.
        id.0 as i64 as f64
    }
}

/// Keeps the first of two items in a build that has an allocator, and the second in one without.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_alloc {
    ({ $($with:tt)* } else $without:tt) => { $($with)* };
}

/// Keeps the first of two items in a build that has an allocator, and the second in one without.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_alloc {
    ($with:tt else { $($without:tt)* }) => { $($without)* };
}
