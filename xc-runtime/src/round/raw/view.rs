//! The neighbours' exports, seen from one place in the program.
//!
//! A [`View`] is a base address and a table with an entry for each neighbour. Stepping into a field
//! adds a constant to the base and shares the table, which is what makes a call free. A narrowed view
//! also lists the positions of its neighbours, so that a fold passes over those alone and tests nothing.
//!
//! # The invariant
//!
//! For every aligned neighbour of a `View<'r, E>`, `base + entry` is the address of a valid `Held<E>`
//! that is shared for `'r`, and whose provenance has been exposed. In a complete view all are aligned.
//! In any other, those are whose entry is not [`ABSENT`], and `present` has their positions in ascending order.
//!
//! The fields are private, and each way to make a view keeps the invariant:
//!
//! - A [`Directory`] checks that its offsets lie in the slice, and borrows the slice for `'r`.
//! - [`View::found`] and `View::gather` store the addresses of references that live for `'r`, over
//!   a base of 0.
//! - [`View::rows`] and [`View::empty`] only drop entries, and none of a narrowed view.
//! - [`View::erase`] reads no bytes.
//! - [`View::field`] is unsafe. Its one caller is in `split`, which passes
//!   the `offset_of!` of a field of the right type.

use core::hint;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::{ptr, slice};

use crate::export::{Held, Shaped};
use crate::values::capacity::INLINE_NEIGHBOURS;

/// In a narrowed view, the entry of a neighbour that is not aligned. The others are addresses, so never 0.
const ABSENT: usize = 0;

/// Each aligned neighbour's `E`.
pub struct View<'r, E> {
    base: usize,
    table: &'r [usize],
    /// Every neighbour is aligned. The optimiser knows this wherever it sees the view made.
    complete: bool,
    /// The positions of the aligned neighbours, unless the view is complete.
    present: &'r [usize],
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
        Self::new(0, &[])
    }

    /// A complete view.
    #[inline(always)]
    fn new(base: usize, table: &'r [usize]) -> Self {
        Self {
            base,
            table,
            complete: true,
            present: &[],
            exports: PhantomData,
        }
    }

    /// The same neighbours, from another base.
    #[inline(always)]
    fn at<F>(self, base: usize) -> View<'r, F> {
        View {
            base,
            table: self.table,
            complete: self.complete,
            present: self.present,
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
        Self::new(0, table)
    }

    /// The number of neighbours, aligned or not.
    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.table.len()
    }

    /// The number of aligned neighbours.
    #[inline(always)]
    pub(crate) fn aligned_len(self) -> usize {
        if self.complete {
            self.table.len()
        } else {
            self.present.len()
        }
    }

    /// The position among all neighbours of the aligned one that has this `rank`.
    #[inline(always)]
    pub(crate) fn position(self, rank: usize) -> usize {
        if self.complete {
            return rank;
        }
        let index = self.present[rank];
        // SAFETY: the invariant. Saying so takes the tests out of `get`, for every view of this table.
        unsafe {
            hint::assert_unchecked(index < self.table.len());
            hint::assert_unchecked(*self.table.get_unchecked(index) != ABSENT);
        }
        index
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
        (0..self.aligned_len()).filter_map(move |rank| self.get(self.position(rank)))
    }

    /// Which neighbours are aligned, without their exports.
    #[inline(always)]
    pub(crate) fn erase(self) -> View<'r, ()> {
        self.at(self.base)
    }

    /// The view of a run of neighbours. Of a narrowed view it must be all, which only says how many they are.
    #[inline(always)]
    pub(crate) fn rows(self, range: Range<usize>) -> Self {
        assert!(self.complete || (range.start == 0 && range.end == self.len()));
        Self {
            table: &self.table[range],
            ..self
        }
    }

    /// The same view. Where one has been stored, this tells the optimiser again that nobody is absent.
    #[cfg(feature = "sim")]
    #[inline(always)]
    pub(crate) fn known_complete(self) -> Self {
        assert!(self.complete);
        Self::new(self.base, self.table)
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
        View::found_among(
            table,
            self.len(),
            Some(self.erase()),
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
        Self::found_among(table, count, None, find)
    }

    /// The same, where `find` is asked only of the neighbours of `among`, a view of length `count`.
    #[inline(always)]
    fn found_among(
        table: &'r mut Table,
        count: usize,
        among: Option<View<'_, ()>>,
        find: impl Fn(usize) -> Option<&'r Held<E>>,
    ) -> Self
    where
        E: Shaped,
    {
        let (entries, present) = table.room(count);
        if among.is_some_and(|among| !among.complete) {
            entries.fill(MaybeUninit::new(ABSENT));
        }
        let mut found = 0;
        for rank in 0..among.map_or(count, View::aligned_len) {
            let index = among.map_or(rank, |among| among.position(rank));
            let entry = find(index)
                .map_or(ptr::null(), ptr::from_ref)
                .expose_provenance();
            entries[index].write(entry);
            // Always writing, and keeping it only if found, leaves the processor nothing to guess.
            // SAFETY: `found <= rank <= index < count`, since positions ascend.
            unsafe { present.get_unchecked_mut(found).write(index) };
            found += usize::from(entry != ABSENT);
        }
        // SAFETY: the loop has written the first `found` positions, and each entry that `fill` has not.
        unsafe {
            let entries = slice::from_raw_parts(entries.as_ptr().cast(), count);
            let present = slice::from_raw_parts(present.as_ptr().cast(), found);
            Self {
                complete: false,
                present,
                ..Self::new(0, entries)
            }
        }
    }

    /// The view of one field of each export.
    ///
    /// # Safety
    ///
    /// `Held<E>` is a struct, not packed, with a field of type `Held<F>` at `offset`.
    #[inline(always)]
    pub(super) unsafe fn field<F>(self, offset: usize) -> View<'r, F> {
        self.at(self.base.wrapping_add(offset))
    }
}

/// Room for the table of a narrowed view.
pub struct Table {
    inline: [[MaybeUninit<usize>; INLINE_NEIGHBOURS]; 2],
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<usize>,
}

impl Table {
    /// An empty table.
    #[inline(always)]
    pub fn empty() -> Self {
        Self {
            inline: [[const { MaybeUninit::uninit() }; INLINE_NEIGHBOURS]; 2],
            #[cfg(feature = "alloc")]
            spilled: alloc::vec::Vec::new(),
        }
    }

    /// Room for `len` entries, and for as many positions.
    #[inline(always)]
    fn room(&mut self, len: usize) -> (&mut [MaybeUninit<usize>], &mut [MaybeUninit<usize>]) {
        #[cfg(feature = "alloc")]
        if len > INLINE_NEIGHBOURS {
            self.spilled.reserve(len.saturating_mul(2));
            let (entries, positions) = self.spilled.spare_capacity_mut().split_at_mut(len);
            return (entries, &mut positions[..len]);
        }
        let [entries, positions] = &mut self.inline;
        (&mut entries[..len], &mut positions[..len])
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
        View::new(exports.as_ptr().expose_provenance(), &self.offsets)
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
        View::new(exports.as_ptr().expose_provenance(), offsets)
    }
}
