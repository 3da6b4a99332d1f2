//! Limits that are fixed when the crate is built, and the lists that they size.

/// How many neighbours a [`Device`](crate::Device) holds without the `alloc` feature.
///
/// Set the environment variable `XC_MAX_NEIGHBOURS` at build time to change it. With `alloc`, only
/// the device's [`Limits`](crate::Limits) count.
pub const MAX_NEIGHBOURS: usize = setting(option_env!("XC_MAX_NEIGHBOURS"), 16);

/// How many keys one `align_on` or `spawn` holds in a round without the `alloc` feature.
///
/// Set the environment variable `XC_MAX_KEYS` at build time to change it. With `alloc`, only the
/// device's [`Limits`](crate::Limits) count.
pub const MAX_KEYS: usize = setting(option_env!("XC_MAX_KEYS"), 8);

/// How many recursive aggregate calls may be nested, in a round or in a frame.
///
/// Set the environment variable `XC_MAX_DEPTH` at build time to change it.
pub const MAX_DEPTH: usize = setting(option_env!("XC_MAX_DEPTH"), 64);

/// How deeply a message may nest. A deeper one is neither written nor read.
///
/// Each `Some`, tuple, array, struct, sequence, map and enum variant with fields is one level
/// around what it holds; a `Box` is none. So by default a list of `Cons(T, Box<List>)` may have 128
/// links, and a chain of `struct Node { next: Option<Box<Node>> }` 64.
///
/// Set the environment variable `XC_MAX_VALUE_DEPTH` at build time to change it.
pub const MAX_VALUE_DEPTH: usize = setting(option_env!("XC_MAX_VALUE_DEPTH"), 128);

const fn setting(text: Option<&str>, default: usize) -> usize {
    let Some(text) = text else { return default };
    match usize::from_str_radix(text, 10) {
        Ok(number) if number > 0 => number,
        _ => panic!("an XC_MAX_* environment variable must be a whole number above 0"),
    }
}

/// How many neighbours a round handles without the heap.
pub(crate) const INLINE_NEIGHBOURS: usize = if cfg!(feature = "alloc") {
    32
} else {
    MAX_NEIGHBOURS
};

/// One item a neighbour, for the length of a round.
#[cfg(feature = "alloc")]
pub(crate) type Scratch<T> = smallvec::SmallVec<[T; INLINE_NEIGHBOURS]>;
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

/// A list whose callers have checked that it has room.
pub(crate) trait List<T> {
    fn append_item(&mut self, item: T);
}

#[cfg(feature = "alloc")]
impl<T> List<T> for alloc::vec::Vec<T> {
    #[inline(always)]
    fn append_item(&mut self, item: T) {
        self.push(item);
    }
}

#[cfg(feature = "alloc")]
impl<T, const N: usize> List<T> for smallvec::SmallVec<[T; N]> {
    #[inline(always)]
    fn append_item(&mut self, item: T) {
        self.push(item);
    }
}

#[cfg(not(feature = "alloc"))]
impl<T, const N: usize> List<T> for heapless::Vec<T, N> {
    #[inline]
    fn append_item(&mut self, item: T) {
        assert!(self.push(item).is_ok());
    }
}

#[inline(always)]
pub(crate) fn push<T>(list: &mut impl List<T>, item: T) {
    list.append_item(item);
}
