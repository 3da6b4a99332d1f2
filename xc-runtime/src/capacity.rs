//! Limits that are fixed when the crate is built, and the lists that they size.

/// How many neighbours a [`Device`](crate::Device) holds without the `alloc` feature.
///
/// Set the environment variable `XC_MAX_NEIGHBOURS` at build time to change it. With `alloc` there
/// is no cap.
pub const MAX_NEIGHBOURS: usize = setting(option_env!("XC_MAX_NEIGHBOURS"), 16);

/// How many keys one `align_on` or `spawn` holds in a round without the `alloc` feature.
///
/// Set the environment variable `XC_MAX_KEYS` at build time to change it. With `alloc` there is no
/// cap.
pub const MAX_KEYS: usize = setting(option_env!("XC_MAX_KEYS"), 8);

/// How many recursive aggregate calls may be nested, in a round or in a frame.
///
/// Set the environment variable `XC_MAX_DEPTH` at build time to change it.
pub const MAX_DEPTH: usize = setting(option_env!("XC_MAX_DEPTH"), 64);

const fn setting(text: Option<&str>, default: usize) -> usize {
    let Some(text) = text else { return default };
    match usize::from_str_radix(text, 10) {
        Ok(number) if number > 0 => number,
        _ => panic!("an XC_MAX_* environment variable must be a whole number above 0"),
    }
}

/// One item a neighbour, for the length of a round. Ordinary neighbourhoods stay on the stack.
#[cfg(feature = "alloc")]
pub(crate) type Scratch<T> = smallvec::SmallVec<[T; 32]>;
#[cfg(not(feature = "alloc"))]
pub(crate) type Scratch<T> = heapless::Vec<T, MAX_NEIGHBOURS>;

/// One item a process, for the length of a round.
#[cfg(feature = "alloc")]
pub(crate) type PerKey<T> = smallvec::SmallVec<[T; 16]>;
#[cfg(not(feature = "alloc"))]
pub(crate) type PerKey<T> = heapless::Vec<T, MAX_KEYS>;

/// A list that outlives a round. `N` is its capacity when there is no allocator.
#[cfg(feature = "alloc")]
pub(crate) type Store<T, const N: usize> = alloc::vec::Vec<T>;
#[cfg(not(feature = "alloc"))]
pub(crate) type Store<T, const N: usize> = heapless::Vec<T, N>;

/// Whether a [`Store`] of `len` items can take another.
pub(crate) const fn has_room(len: usize, capacity: usize) -> bool {
    cfg!(feature = "alloc") || len < capacity
}

/// Appends to a [`Store`] that is known to have room.
#[inline]
pub(crate) fn push<T>(store: &mut impl Extend<T>, item: T) {
    store.extend([item]);
}
