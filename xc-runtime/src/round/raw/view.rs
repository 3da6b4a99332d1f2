//! The neighbours' exports, seen from one place in the program.
//!
//! A [`View`] is a base address and a table with an entry for each neighbour. Stepping into a field
//! adds a constant to the base and shares the table, which is what makes a call free.
//!
//! # The invariant
//!
//! For every entry of a `View<'r, E>` other than [`ABSENT`], `base + entry` is the address of a valid
//! `Held<E>` that is shared for `'r`, and whose provenance has been exposed.
//!
//! The fields are private, and each way to make a view keeps the invariant:
//!
//! - A [`Directory`] checks that its offsets lie in the slice, and borrows the slice for `'r`.
//! - [`View::found`] and `View::gather` store the addresses of references that live for `'r`, over
//!   a base of 0.
//! - [`View::rows`] and [`View::empty`] only drop entries, and [`View::erase`] reads no bytes.
//! - [`View::field`] is unsafe. Its one caller is in `split`, which passes
//!   the `offset_of!` of a field of the right type.

use core::hint;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;

use crate::export::{Held, Shaped};
use crate::values::capacity::INLINE_NEIGHBOURS;

/// The entry of a neighbour that is not aligned.
const ABSENT: usize = usize::MAX;

/// Each aligned neighbour's `E`.
pub struct View<'r, E> {
    base: usize,
    table: &'r [usize],
    /// No entry is [`ABSENT`]. Outside branches this is a constant, which takes the test out of folds.
    complete: bool,
    exports: PhantomData<&'r E>,
}

impl<E> Clone for View<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for View<'_, E> {}

impl<'r, E> View<'r, E> {
    /// A view of no neighbours.
    #[inline(always)]
    pub(crate) fn empty() -> Self {
        Self::new(0, &[], true)
    }

    #[inline(always)]
    fn new(base: usize, table: &'r [usize], complete: bool) -> Self {
        Self {
            base,
            table,
            complete,
            exports: PhantomData,
        }
    }

    /// A view of exports that lie anywhere.
    #[cfg(feature = "sim")]
    #[inline(always)]
    pub(crate) fn gather(
        table: &'r mut alloc::vec::Vec<usize>,
        count: usize,
        mut export: impl FnMut(usize) -> &'r E,
    ) -> Self {
        super::fill::Fill::fill_with(table, count, |index| {
            ptr::from_ref(export(index)).expose_provenance()
        });
        Self::new(0, table, true)
    }

    /// The number of neighbours, aligned or not.
    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.table.len()
    }

    /// The export of the neighbour at `index`, if it is aligned.
    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Option<&'r Held<E>>
    where
        E: Shaped,
    {
        let entry = *self.table.get(index)?;
        if !self.complete && entry == ABSENT {
            return None;
        }
        let export = ptr::with_exposed_provenance::<Held<E>>(self.base.wrapping_add(entry));
        // SAFETY: the invariant. Saying that it is not null keeps a test for `None` out of folds.
        unsafe {
            hint::assert_unchecked(!export.is_null());
            Some(&*export)
        }
    }

    /// The aligned neighbours' exports.
    #[inline(always)]
    pub(crate) fn iter(self) -> impl Iterator<Item = &'r Held<E>>
    where
        E: Shaped,
    {
        (0..self.len()).filter_map(move |index| self.get(index))
    }

    /// Which neighbours are aligned, without their exports.
    #[inline(always)]
    pub(crate) fn erase(self) -> View<'r, ()> {
        View::new(self.base, self.table, self.complete)
    }

    /// The view of a run of neighbours.
    #[inline(always)]
    pub(crate) fn rows(self, range: Range<usize>) -> Self {
        Self::new(self.base, &self.table[range], self.complete)
    }

    /// The same view. Where one has been stored, this tells the optimiser again that nobody is absent.
    #[cfg(feature = "sim")]
    #[inline(always)]
    pub(crate) fn known_complete(self) -> Self {
        assert!(self.complete);
        Self::new(self.base, self.table, true)
    }

    /// The neighbours whose export has the part that `select` looks for.
    #[inline(always)]
    pub(crate) fn narrow<A: Shaped + 'r>(
        self,
        table: &'r mut Table,
        select: impl Fn(&'r Held<E>) -> Option<&'r Held<A>>,
    ) -> View<'r, A>
    where
        E: Shaped,
    {
        View::found(
            table,
            self.len(),
            #[inline(always)]
            |index| self.get(index).and_then(&select),
        )
    }

    /// Those of `count` neighbours that `find` has an export for.
    #[inline(always)]
    pub(crate) fn found(
        table: &'r mut Table,
        count: usize,
        find: impl Fn(usize) -> Option<&'r Held<E>>,
    ) -> Self
    where
        E: Shaped,
    {
        let room = table.room(count);
        #[allow(
            clippy::needless_range_loop,
            reason = "walking the slice keeps a bounds check in `get`"
        )]
        for index in 0..count {
            room[index].write(match find(index) {
                None => ABSENT,
                // Its own address could be `ABSENT`, and any aligned one serves.
                Some(_) if size_of::<Held<E>>() == 0 => align_of::<Held<E>>(),
                Some(part) => ptr::from_ref(part).expose_provenance(),
            });
        }
        // SAFETY: the loop has written every entry.
        let entries = unsafe { core::slice::from_raw_parts(room.as_ptr().cast(), room.len()) };
        View::new(0, entries, false)
    }

    /// The view of one field of each export.
    ///
    /// # Safety
    ///
    /// `Held<E>` is a struct, not packed, with a field of type `Held<F>` at `offset`.
    #[inline(always)]
    pub(super) unsafe fn field<F>(self, offset: usize) -> View<'r, F> {
        View::new(self.base.wrapping_add(offset), self.table, self.complete)
    }
}

/// Room for the table of a narrowed view.
pub struct Table {
    inline: [MaybeUninit<usize>; INLINE_NEIGHBOURS],
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<usize>,
}

impl Table {
    /// An empty table.
    #[inline(always)]
    pub fn empty() -> Self {
        Self {
            inline: [MaybeUninit::uninit(); INLINE_NEIGHBOURS],
            #[cfg(feature = "alloc")]
            spilled: alloc::vec::Vec::new(),
        }
    }

    #[inline(always)]
    fn room(&mut self, len: usize) -> &mut [MaybeUninit<usize>] {
        #[cfg(feature = "alloc")]
        if len > INLINE_NEIGHBOURS {
            self.spilled.reserve(len);
            return &mut self.spilled.spare_capacity_mut()[..len];
        }
        &mut self.inline[..len]
    }
}

/// Positions in a slice of exports, kept from round to round as the table of the outermost view.
#[cfg(feature = "alloc")]
pub(crate) struct Directory<E> {
    offsets: alloc::vec::Vec<usize>,
    /// One more than the highest position listed.
    needed_len: usize,
    exports: PhantomData<fn(&E)>,
}

#[cfg(feature = "alloc")]
impl<E: Shaped> Directory<E> {
    pub(crate) const fn new() -> Self {
        Self {
            offsets: alloc::vec::Vec::new(),
            needed_len: 0,
            exports: PhantomData,
        }
    }

    /// The view of every export in order, for a directory that is used for nothing else.
    #[inline(always)]
    pub(crate) fn view_of_all<'r>(&'r mut self, exports: &'r [Held<E>]) -> View<'r, E> {
        if self.offsets.len() != exports.len() {
            self.clear();
            (0..exports.len()).for_each(|position| self.push(position));
        }
        self.view(exports)
    }

    pub(crate) fn push(&mut self, position: usize) {
        self.needed_len = self.needed_len.max(position.saturating_add(1));
        self.offsets
            .push(position.wrapping_mul(size_of::<Held<E>>()));
    }

    pub(crate) fn clear(&mut self) {
        self.offsets.clear();
        self.needed_len = 0;
    }

    #[inline(always)]
    pub(crate) fn view<'r>(&'r self, exports: &'r [Held<E>]) -> View<'r, E> {
        assert!(self.needed_len <= exports.len() && self.needed_len < usize::MAX);
        View::new(exports.as_ptr().expose_provenance(), &self.offsets, true)
    }
}

/// Without an allocator the positions are a constant, which takes no RAM.
#[cfg(not(feature = "alloc"))]
pub(crate) struct Directory<E>(PhantomData<fn(&E)>);

#[cfg(not(feature = "alloc"))]
impl<E: Shaped> Directory<E> {
    const OFFSETS: &[usize; INLINE_NEIGHBOURS] = &{
        let (mut offsets, mut position) = ([0; INLINE_NEIGHBOURS], 0);
        while position < INLINE_NEIGHBOURS {
            offsets[position] = position * size_of::<Held<E>>();
            position += 1;
        }
        offsets
    };

    pub(crate) const fn new() -> Self {
        Self(PhantomData)
    }

    #[inline(always)]
    pub(crate) fn view_of_all<'r>(&'r mut self, exports: &'r [Held<E>]) -> View<'r, E> {
        let offsets = &Self::OFFSETS[..exports.len()];
        View::new(exports.as_ptr().expose_provenance(), offsets, true)
    }
}
