//! Remembers, in bounded memory, which frames have been opened.

use crate::values::capacity::{MAX_NEIGHBOURS, Store, push};
use crate::{DeviceId, FrameError};

/// How many senders are remembered one by one. Only a holder of the key can add one.
const SENDERS: usize = if cfg!(feature = "alloc") {
    65_536
} else {
    MAX_NEIGHBOURS
};

/// A session has no clock, so it tells time by its work. An authentic frame that arrives is one
/// tick, and one that it seals is this many.
const TICKS_A_SEAL: u64 = 2 * SENDERS as u64;
/// A sender that has been silent for this long may be forgotten.
const SILENCE: u64 = 4 * TICKS_A_SEAL;

struct Mark {
    sender: DeviceId,
    /// The highest stamp opened from it.
    stamp: u64,
    heard: u64,
}

/// No stamp is admitted twice from one sender.
pub(super) struct Marks {
    /// In ascending id.
    listed: Store<Mark, MAX_NEIGHBOURS>,
    /// Stands for the stamps of all senders that are not listed.
    floor: u64,
    ticks: u64,
}

impl Marks {
    pub(super) fn new(floor: u64) -> Self {
        let listed = Default::default();
        Self {
            listed,
            floor,
            ticks: 0,
        }
    }

    pub(super) fn note_seal(&mut self) {
        self.ticks = self.ticks.wrapping_add(TICKS_A_SEAL);
    }

    /// Makes `stamp` the sender's mark, if it is above the last.
    pub(super) fn admit(&mut self, sender: DeviceId, stamp: u64) -> Result<(), FrameError> {
        let row = self
            .listed
            .binary_search_by_key(&sender, |mark| mark.sender);
        if stamp <= row.map_or(self.floor, |row| self.listed[row].stamp) {
            return Err(FrameError::Replayed);
        }
        self.ticks = self.ticks.wrapping_add(1);
        let mark = Mark {
            sender,
            stamp,
            heard: self.ticks,
        };
        match row {
            Ok(row) => self.listed[row] = mark,
            Err(_) => self.list(mark)?,
        }
        Ok(())
    }

    #[cold]
    fn list(&mut self, mark: Mark) -> Result<(), FrameError> {
        if self.listed.len() == SENDERS {
            // To forget a live sender would raise the floor to the stamps that others are sending.
            let silence = |row: &usize| self.ticks.wrapping_sub(self.listed[*row].heard);
            let quietest = (0..SENDERS).max_by_key(silence);
            let row = quietest.filter(|row| silence(row) >= SILENCE);
            let row = row.ok_or(FrameError::TooManyNeighbours { limit: SENDERS })?;
            self.floor = self.floor.max(self.listed.remove(row).stamp);
        }
        let row = self
            .listed
            .partition_point(|held| held.sender < mark.sender);
        push(&mut self.listed, mark);
        for later in (row + 1..self.listed.len()).rev() {
            self.listed.swap(later - 1, later);
        }
        Ok(())
    }
}
