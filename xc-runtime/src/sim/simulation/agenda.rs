//! The rounds to come, earliest first.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::vec;
use std::vec::Vec;

use crate::DeviceId;
use crate::sim::timing::{NEVER, Nanos};

/// A time, an id and a seat, as one number that compares without a branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry(u128);

impl Entry {
    const NONE: Self = Self(u128::MAX);

    #[inline]
    pub(super) fn new(time: Nanos, id: DeviceId, seat: usize) -> Self {
        Self(u128::from(time) << 64 | u128::from(id.0 << 32 | seat as u64))
    }

    #[inline]
    pub(super) fn time(self) -> Nanos {
        (self.0 >> 64) as Nanos
    }

    #[inline]
    pub(super) fn id(self) -> DeviceId {
        DeviceId(self.0 as u64 >> 32)
    }

    #[inline]
    pub(super) fn seat(self) -> usize {
        self.0 as u32 as usize
    }
}

pub(super) struct Agenda {
    /// Entries that came in order. With one period and no jitter, all do.
    queue: VecDeque<Entry>,
    /// A ring of short spans of time after the open one. Each is sorted only when it is opened.
    pages: Vec<Vec<Entry>>,
    /// A page spans two to this power of nanoseconds.
    page_bits: u32,
    /// How many entries `pages` has.
    booked: usize,
    open_page: u64,
    /// What is left of that page, latest first.
    open: Vec<Entry>,
    /// Entries that were too near or too far for a page.
    others: BinaryHeap<Reverse<Entry>>,
}

impl Agenda {
    /// `wait` is the usual time between a device's rounds.
    pub(super) fn new(entries: impl Iterator<Item = Entry>, wait: Nanos) -> Self {
        let mut entries: Vec<_> = entries.collect();
        let pages_a_wait = (entries.len() / 128).max(64);
        entries.retain(|entry| entry.time() != NEVER);
        entries.sort_unstable();
        Self {
            queue: entries.into(),
            pages: vec![Vec::new(); (4 * pages_a_wait).next_power_of_two()],
            page_bits: (wait / pages_a_wait as u64).max(1).ilog2(),
            booked: 0,
            open_page: 0,
            open: Vec::new(),
            others: BinaryHeap::new(),
        }
    }

    #[inline]
    pub(super) fn book(&mut self, entry: Entry) {
        let (page, count) = (entry.time() >> self.page_bits, self.pages.len());
        if self.queue.back().is_none_or(|&last| last <= entry) {
            self.queue.push_back(entry);
        } else if page > self.open_page && page - self.open_page < count as u64 {
            self.pages[page as usize & (count - 1)].push(entry);
            self.booked += 1;
        } else {
            self.others.push(Reverse(entry));
        }
    }

    /// The first entries of the queue, the open page and the others.
    #[inline]
    fn fronts(&self) -> [Entry; 3] {
        let other = self.others.peek().map(|entry| &entry.0);
        [self.queue.front(), self.open.last(), other].map(|entry| *entry.unwrap_or(&Entry::NONE))
    }

    /// Opens the first page with entries, but none after that of `time`.
    #[inline]
    fn turn_pages(&mut self, time: Nanos) {
        let last = time >> self.page_bits;
        while self.booked > 0 && self.open.is_empty() && self.open_page < last {
            self.open_page += 1;
            let page = self.open_page as usize & (self.pages.len() - 1);
            self.open = std::mem::take(&mut self.pages[page]);
            self.booked -= self.open.len();
            self.open.sort_unstable_by_key(|&entry| Reverse(entry));
        }
    }

    /// Takes the next entry, if it comes before `end`.
    #[inline]
    pub(super) fn take_before(&mut self, end: Nanos) -> Option<Entry> {
        if self.open.is_empty() && self.booked > 0 {
            let [queued, _, other] = self.fronts();
            self.turn_pages(queued.min(other).time());
        }
        let [queued, open, other] = self.fronts();
        let entry = queued.min(open).min(other);
        if entry.time() >= end {
            return None;
        } else if entry == open {
            self.open.pop();
        } else if entry == queued {
            self.queue.pop_front();
        } else {
            self.others.pop();
        }
        self.open_page = self.open_page.max(entry.time() >> self.page_bits);
        Some(entry)
    }

    /// Whether another entry has the `time` of the one just taken.
    #[inline]
    pub(super) fn has_more_at(&self, time: Nanos) -> bool {
        self.fronts().iter().any(|entry| entry.time() == time)
    }

    /// The seat that is likely to run after `skipped` others.
    #[inline]
    pub(super) fn upcoming(&self, skipped: usize) -> Option<usize> {
        let entry = match self.open.is_empty() {
            true => self.queue.get(skipped),
            false => self.open.iter().rev().nth(skipped),
        };
        entry.map(|entry| entry.seat())
    }
}
