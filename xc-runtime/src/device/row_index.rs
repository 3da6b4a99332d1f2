//! Finds a sender's row, in whatever order frames arrive.

use crate::DeviceId;

/// How many slots are tried before the rows are searched. So no choice of ids makes a frame cost
/// much more than a binary search.
const PROBES: usize = 6;

/// A slot holds any row below this.
const VACANT: u8 = u8::MAX;

/// A hash table of rows. Each is checked against the senders, and one that is left out is searched for.
pub(super) struct RowIndex {
    #[cfg(feature = "alloc")]
    slots: alloc::vec::Vec<u8>,
    #[cfg(not(feature = "alloc"))]
    slots: [u8; 2 * crate::MAX_NEIGHBOURS],
}

impl RowIndex {
    pub(super) const fn new() -> Self {
        Self {
            #[cfg(feature = "alloc")]
            slots: alloc::vec::Vec::new(),
            // Any row will do while there are no senders, and zeros take no stack to set up.
            #[cfg(not(feature = "alloc"))]
            slots: [0; 2 * crate::MAX_NEIGHBOURS],
        }
    }

    pub(super) fn rebuild(&mut self, senders: &[DeviceId]) {
        // Few senders then share a first slot, which would cost a wrongly guessed branch.
        #[cfg(feature = "alloc")]
        self.slots.resize(8 * senders.len(), VACANT);
        self.slots.fill(VACANT);
        for (row, &sender) in (0..VACANT).zip(senders) {
            let first = self.first_slot(sender);
            let mut probed = self.slots[first..].iter_mut().take(PROBES);
            if let Some(slot) = probed.find(|slot| **slot == VACANT) {
                *slot = row;
            }
        }
    }

    /// The position of `sender` in `senders`, which are in ascending order.
    #[inline(always)]
    pub(super) fn find(&self, senders: &[DeviceId], sender: DeviceId) -> Option<usize> {
        let row = usize::from(*self.slots.get(self.first_slot(sender))?);
        if senders.get(row) == Some(&sender) {
            return Some(row);
        }
        self.find_displaced(senders, sender)
    }

    #[cold]
    fn find_displaced(&self, senders: &[DeviceId], sender: DeviceId) -> Option<usize> {
        let first = self.first_slot(sender);
        for slot in first + 1..first + PROBES {
            let row = match self.slots.get(slot) {
                None | Some(&VACANT) => break,
                Some(&row) => usize::from(row),
            };
            if senders.get(row) == Some(&sender) {
                return Some(row);
            }
        }
        senders.binary_search(&sender).ok()
    }

    /// Fibonacci hashing, in the width of the processor.
    #[inline(always)]
    fn first_slot(&self, DeviceId(id): DeviceId) -> usize {
        if cfg!(target_pointer_width = "64") {
            let hash = id.wrapping_mul(0x9E37_79B9_7F4A_7C15);
            return ((u128::from(hash) * self.slots.len() as u128) >> 64) as usize;
        }
        let hash = (id as u32 ^ (id >> 32) as u32).wrapping_mul(0x9E37_79B9);
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }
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
        let sized = RowIndex {
            slots: alloc::vec![VACANT; 8 * 40],
        };
        for slot in [0, sized.slots.len() - 1] {
            let mut alike = (0..)
                .map(DeviceId)
                .filter(|&id| sized.first_slot(id) == slot);
            let senders: Vec<_> = alike.by_ref().take(40).collect();
            finds_all_and_no_other(&senders, alike.next().unwrap());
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
