//! Finds a sender's row, in whatever order frames arrive.

use crate::DeviceId;

/// How many slots are tried before the rows are searched. So no choice of ids makes a frame cost
/// much more than a binary search.
const PROBES: usize = 6;

/// A slot holds any row below this.
const VACANT: u8 = u8::MAX;

/// Few senders then share a first slot, which would cost a wrongly guessed branch.
#[cfg(feature = "alloc")]
const SLOTS_PER_SENDER: usize = 8;

/// A table in the device itself is one cache miss nearer than one on the heap.
const INLINE_SLOTS: usize = if cfg!(feature = "alloc") {
    128
} else {
    2 * crate::MAX_NEIGHBOURS
};

/// A hash table of rows. Each is checked against the senders, and one that is left out is searched for.
pub(super) struct RowIndex {
    inline: [u8; INLINE_SLOTS],
    /// Empty unless there are too many senders for `inline`.
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<u8>,
}

impl RowIndex {
    pub(super) const fn new() -> Self {
        Self {
            // Any row will do while there are no senders, and zeros take no stack to set up.
            inline: [0; INLINE_SLOTS],
            #[cfg(feature = "alloc")]
            spilled: alloc::vec::Vec::new(),
        }
    }

    pub(super) fn rebuild(&mut self, senders: &[DeviceId]) {
        let slots = self.slots_for(senders.len());
        slots.fill(VACANT);
        for (row, &sender) in (0..VACANT).zip(senders) {
            let first = first_slot(slots, sender);
            let mut probed = slots[first..].iter_mut().take(PROBES);
            if let Some(slot) = probed.find(|slot| **slot == VACANT) {
                *slot = row;
            }
        }
    }

    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    fn slots_for(&mut self, senders: usize) -> &mut [u8] {
        #[cfg(feature = "alloc")]
        {
            self.spilled.clear();
            if SLOTS_PER_SENDER * senders > INLINE_SLOTS {
                self.spilled.resize(SLOTS_PER_SENDER * senders, VACANT);
                return &mut self.spilled;
            }
        }
        &mut self.inline
    }

    /// Calls `read` in two places, so that the inline table's length is a constant in it.
    #[inline(always)]
    fn with_slots<T>(&self, read: impl FnOnce(&[u8]) -> T) -> T {
        #[cfg(feature = "alloc")]
        if !self.spilled.is_empty() {
            return read(&self.spilled);
        }
        read(&self.inline)
    }

    /// The position of `sender` in `senders`, which are in ascending order.
    #[inline(always)]
    pub(super) fn find(&self, senders: &[DeviceId], sender: DeviceId) -> Option<usize> {
        let row = self.with_slots(|slots| slots.get(first_slot(slots, sender)).copied());
        let row = usize::from(row?);
        if senders.get(row) == Some(&sender) {
            return Some(row);
        }
        self.find_displaced(senders, sender)
    }

    #[cold]
    fn find_displaced(&self, senders: &[DeviceId], sender: DeviceId) -> Option<usize> {
        self.with_slots(|slots| {
            let first = first_slot(slots, sender);
            for slot in first + 1..first + PROBES {
                let row = match slots.get(slot) {
                    None | Some(&VACANT) => break,
                    Some(&row) => usize::from(row),
                };
                if senders.get(row) == Some(&sender) {
                    return Some(row);
                }
            }
            senders.binary_search(&sender).ok()
        })
    }
}

/// Fibonacci hashing, in the width of the processor.
#[inline(always)]
fn first_slot(slots: &[u8], DeviceId(id): DeviceId) -> usize {
    if cfg!(target_pointer_width = "64") {
        let hash = id.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        return ((u128::from(hash) * slots.len() as u128) >> 64) as usize;
    }
    let hash = (id as u32 ^ (id >> 32) as u32).wrapping_mul(0x9E37_79B9);
    ((u64::from(hash) * slots.len() as u64) >> 32) as usize
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    fn finds_all_and_no_other(senders: &[DeviceId], other: DeviceId) {
        let mut index = RowIndex::new();
        index.rebuild(senders);
        for (row, &sender) in senders.iter().enumerate() {
            assert_eq!(index.find(senders, sender), Some(row));
        }
        assert_eq!(index.find(senders, other), None);
    }

    #[test]
    fn ids_with_one_first_slot_are_all_found() {
        for count in [16, 17, 40] {
            let mut sized = RowIndex::new();
            let slots = &*sized.slots_for(count);
            for slot in [0, slots.len() - 1] {
                let mut alike = (0..)
                    .map(DeviceId)
                    .filter(|&id| first_slot(slots, id) == slot);
                let senders: Vec<_> = alike.by_ref().take(count).collect();
                finds_all_and_no_other(&senders, alike.next().unwrap());
            }
        }
    }

    #[test]
    fn more_rows_than_a_slot_can_name_are_found() {
        let senders: Vec<_> = (0..1000).map(|n| DeviceId(n * n)).collect();
        finds_all_and_no_other(&senders, DeviceId(2));
    }

    #[test]
    fn an_empty_table_has_nobody() {
        finds_all_and_no_other(&[], DeviceId(0));
    }
}
