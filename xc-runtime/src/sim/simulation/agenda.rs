//! The rounds to come, earliest first.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::vec::Vec;

use crate::sim::timing::Nanos;

const NEVER: Nanos = Nanos::MAX;

/// A time, then a device, as one number that compares without a branch.
type Entry = u128;

#[derive(Default)]
pub(super) struct Agenda {
    /// When each device runs next. An entry that disagrees has been cancelled.
    due: Vec<Nanos>,
    /// Entries that came in order. With one period and no jitter, all do.
    sorted: VecDeque<Entry>,
    others: BinaryHeap<Reverse<Entry>>,
}

impl Agenda {
    pub(super) fn add_device(&mut self) {
        self.due.push(NEVER);
    }

    pub(super) fn cancel(&mut self, device: usize) {
        self.due[device] = NEVER;
    }

    #[inline]
    pub(super) fn book(&mut self, device: usize, time: Nanos) {
        self.due[device] = time;
        let entry = Entry::from(time) << 64 | device as Entry;
        if self.sorted.back().is_none_or(|&last| last <= entry) {
            self.sorted.push_back(entry);
        } else {
            self.others.push(Reverse(entry));
        }
    }

    /// Takes the next round, if it comes before `end`.
    #[inline]
    pub(super) fn take_before(&mut self, end: Nanos) -> Option<(Nanos, usize)> {
        loop {
            let sorted = self.sorted.front().copied().unwrap_or(Entry::MAX);
            let other = self.others.peek().map_or(Entry::MAX, |entry| entry.0);
            let entry = sorted.min(other);
            let (time, device) = ((entry >> 64) as Nanos, entry as u64 as usize);
            if time >= end {
                return None;
            }
            if entry == sorted {
                self.sorted.pop_front();
            } else {
                self.others.pop();
            }
            if self.due[device] == time {
                return Some((time, device));
            }
        }
    }
}
