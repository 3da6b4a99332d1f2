//! The values that need no reading back: scalars and strings, in the standard containers.
//!
//! Rust cannot ask whether a type is a tuple, so this asks its name. A name that is not recognised
//! costs a check and no more. Once optimised the answer is a constant, and the check is left out.

use core::any::type_name;

use serde::Serialize;

use super::walk::{Visitor, Walked, walk};

#[inline(always)]
pub(in crate::wire) fn is_plain<T: Serialize>(value: &T) -> bool {
    Plain::default().part(value).is_ok()
}

/// The signs of a plain value's floats, if it has at most 64. Plain values that are `==` can differ
/// in nothing else.
#[inline(always)]
pub(super) fn signs<T: Serialize>(value: &T) -> Option<u64> {
    let mut plain = Plain::default();
    (plain.part(value).is_ok() && plain.floats <= 64).then_some(plain.signs)
}

/// Stops at the first part that is not plain.
#[derive(Default)]
struct Plain {
    floats: usize,
    signs: u64,
}

impl Visitor for Plain {
    #[inline]
    fn float(&mut self, _: u64, is_negative: bool) {
        self.floats += 1;
        self.signs = self.signs << 1 | u64::from(is_negative);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part<T: Serialize + ?Sized>(&mut self, part: &T) -> Walked {
        let name = type_name::<T>();
        // Collections lend their items.
        let name = name.strip_prefix('&').unwrap_or(name);
        if is_scalar(name) || is_container(name) {
            walk(part, self)
        } else {
            Err(core::fmt::Error)
        }
    }
}

#[inline(always)]
#[rustfmt::skip]
fn is_scalar(name: &str) -> bool {
    name == type_name::<crate::DeviceId>() || matches!(
        name,
        "bool" | "char" | "f32" | "f64" | "alloc::string::String"
            | "u8" | "u16" | "u32" | "u64" | "u128" | "usize"
            | "i8" | "i16" | "i32" | "i64" | "i128" | "isize"
    )
}

/// Those that take no bytes are left out: a reader refuses a long list of them.
#[inline(always)]
fn is_container(name: &str) -> bool {
    (name.starts_with('(') && name != "()")
        || (name.starts_with('[') && !name.ends_with("; 0]"))
        || name.starts_with("core::option::Option<")
        || name.starts_with("alloc::vec::Vec<")
        || name.starts_with("alloc::collections::btree::")
}
