//! Fills a list with one item a neighbour, in a loop that stays in its caller.
//!
//! `extend` is not inlined, which hides from the optimiser all that the caller knows of the lanes,
//! and `push` tests for room at every item.
//!
//! Here and in the code for each item, inlining is forced only in optimised builds. Others would
//! give every copy its own room on the stack.

/// A list that can be written beyond its length.
///
/// # Safety
///
/// After `make_room(count)`, the list is empty, and the pointer is valid for `count` items.
pub(crate) unsafe trait Fill<T> {
    fn make_room(&mut self, count: usize) -> *mut T;

    /// # Safety
    ///
    /// The first `count` items have been written since `make_room`.
    unsafe fn claim(&mut self, count: usize);

    /// Replaces the items with `item(0)` to `item(count - 1)`. If one panics, the earlier ones leak.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill_with(&mut self, count: usize, mut item: impl FnMut(usize) -> T) {
        let start = self.make_room(count);
        for index in 0..count {
            // SAFETY: there is room for `count`, and `item` cannot reach the list, which is borrowed.
            unsafe { start.add(index).write(item(index)) };
        }
        // SAFETY: the loop has written them.
        unsafe { self.claim(count) };
    }
}

macro_rules! lists {
    ($($(#[$only:meta])* [$($parameter:tt)*] $list:ty, |$this:ident, $count:ident| $reserve:expr;)*) => {$(
        $(#[$only])*
        // SAFETY: it is cleared, and then has room or panics.
        unsafe impl<$($parameter)*> Fill<T> for $list {
            #[inline(always)]
            fn make_room(&mut self, $count: usize) -> *mut T {
                self.clear();
                let $this = self;
                $reserve;
                $this.as_mut_ptr()
            }

            #[inline(always)]
            unsafe fn claim(&mut self, count: usize) {
                // SAFETY: the caller's promise.
                unsafe { self.set_len(count) };
            }
        }
    )*};
}

lists! {
    #[cfg(feature = "alloc")]
    [T] alloc::vec::Vec<T>, |list, count| list.reserve(count);
    #[cfg(feature = "alloc")]
    [T, const N: usize] smallvec::SmallVec<[T; N]>, |list, count| if count > N { *list = Self::with_capacity(count) };
    #[cfg(not(feature = "alloc"))]
    [T, const N: usize] heapless::Vec<T, N>, |list, count| assert!(count <= N);
}
