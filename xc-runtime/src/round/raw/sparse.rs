//! A list with an item for each aligned neighbour, and gaps for the others.
//!
//! The view says where the gaps are, so a fold in the same region tests for none.

use core::mem::{MaybeUninit, needs_drop};
use core::slice;

use super::fill::Fill;
use super::view::View;
use crate::values::capacity::Scratch;

/// Owns the items. It is filled where it stands, since moving it would copy all of its room.
pub(crate) struct Items<T> {
    list: Scratch<MaybeUninit<T>>,
    /// Which are written. It is empty if they need no dropping.
    written: Scratch<bool>,
}

/// Invariant: `list` is as long as `aligned`, and written wherever that has a neighbour.
pub(crate) struct Sparse<'a, T> {
    aligned: View<'a, ()>,
    list: &'a [MaybeUninit<T>],
}

impl<T> Items<T> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            list: Scratch::new(),
            written: Scratch::new(),
        }
    }

    /// Holds `item(index)` for each neighbour of `aligned`. Earlier items leak, as do these if one panics.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill<'a>(
        &'a mut self,
        aligned: View<'a, ()>,
        item: impl Fn(usize) -> T,
    ) -> Sparse<'a, T> {
        self.written.clear();
        self.list
            .fill_with(aligned.len(), |_| MaybeUninit::uninit());
        let list = &mut self.list[..aligned.len()];
        for rank in 0..aligned.aligned_len() {
            let index = aligned.position(rank);
            list[index].write(item(index));
        }
        if needs_drop::<T>() {
            let is_written = |index| aligned.get(index).is_some();
            self.written.fill_with(aligned.len(), is_written);
        }
        Sparse { aligned, list }
    }

    /// Holds `item(0)` to `item(count - 1)`, with no gaps.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_all(&mut self, count: usize, item: impl Fn(usize) -> T) -> &[T] {
        self.written.clear();
        self.list.fill_with(
            count,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |index| MaybeUninit::new(item(index)),
        );
        if needs_drop::<T>() {
            self.written.fill_with(count, |_| true);
        }
        // SAFETY: so many are written.
        unsafe { slice::from_raw_parts(self.list.as_ptr().cast(), count) }
    }
}

impl<T> Drop for Items<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if needs_drop::<T>() {
            let items = self.list.iter_mut().zip(&self.written);
            for (item, _) in items.filter(|(_, written)| **written) {
                // SAFETY: it is written, and nothing reads it after this.
                unsafe { item.assume_init_drop() };
            }
        }
    }
}

impl<T> Clone for Sparse<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Sparse<'_, T> {}

impl<'a, T> Sparse<'a, T> {
    /// The item at `index` of `count`, unless that is a gap.
    #[inline(always)]
    pub(crate) fn get(self, index: usize, count: usize) -> Option<&'a T> {
        self.aligned.rows(0..count).get(index)?;
        // SAFETY: the invariant.
        Some(unsafe { self.list[..count][index].assume_init_ref() })
    }
}
