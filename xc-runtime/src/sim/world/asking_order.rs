//! The order in which a user's radio is asked about a sender's links.
//!
//! Its function may keep state, so seeded runs depend on this: receivers go by cube of space, and
//! within a cube in the order that they entered it.

use std::vec::Vec;

use super::grid::{Cell, cell};
use crate::sim::Point;

pub(super) struct AskingOrder {
    width: f64,
    /// By seat, its cube and the number of its entry.
    pub(super) ranks: Vec<(Cell, u64)>,
    entries: u64,
}

impl AskingOrder {
    pub(super) fn new(longest_range: f64) -> Self {
        Self {
            width: longest_range,
            ranks: Vec::new(),
            entries: 0,
        }
    }

    pub(super) fn rank(&self, seat: usize) -> (Cell, u64) {
        self.ranks[seat]
    }

    /// Notes where a device now is. It may be the next seat.
    pub(super) fn place(&mut self, seat: usize, position: Point) {
        self.entries += 1;
        let rank = (cell(position, self.width), self.entries);
        match self.ranks.get_mut(seat) {
            Some(old) if old.0 == rank.0 => {}
            Some(old) => *old = rank,
            None => self.ranks.push(rank),
        }
    }
}
