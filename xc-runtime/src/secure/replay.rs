//! Remembers, in bounded memory, which frames have been opened.

use crate::DeviceId;
use crate::capacity::{MAX_NEIGHBOURS, Store, push};

/// How many senders are remembered one by one. Only a holder of the key can add one.
const SENDERS: usize = if cfg!(feature = "alloc") {
    65_536
} else {
    MAX_NEIGHBOURS
};

/// The highest stamp opened from each sender. No stamp is admitted twice from one sender.
pub(super) struct Marks {
    /// In ascending id.
    by_sender: Store<(DeviceId, u64), MAX_NEIGHBOURS>,
    /// Stands for the marks of all senders that are not listed.
    floor: u64,
}

impl Marks {
    pub(super) fn new(floor: u64) -> Self {
        let by_sender = Default::default();
        Self { by_sender, floor }
    }

    /// Whether `stamp` is above the sender's mark, which it then becomes.
    pub(super) fn admit(&mut self, sender: DeviceId, stamp: u64) -> bool {
        match self.by_sender.binary_search_by_key(&sender, |&(id, _)| id) {
            Ok(row) if stamp > self.by_sender[row].1 => self.by_sender[row].1 = stamp,
            Err(_) if stamp > self.floor => self.list(sender, stamp),
            _ => return false,
        }
        true
    }

    #[cold]
    fn list(&mut self, sender: DeviceId, stamp: u64) {
        let oldest = |marks: &[(DeviceId, u64)]| (0..marks.len()).min_by_key(|&row| marks[row].1);
        if self.by_sender.len() == SENDERS
            && let Some(row) = oldest(&self.by_sender)
        {
            self.floor = self.floor.max(self.by_sender.remove(row).1);
        }
        let row = self.by_sender.partition_point(|&(id, _)| id < sender);
        push(&mut self.by_sender, (sender, stamp));
        for later in (row + 1..self.by_sender.len()).rev() {
            self.by_sender.swap(later - 1, later);
        }
    }
}
