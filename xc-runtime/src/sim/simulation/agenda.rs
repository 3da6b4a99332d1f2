//! The rounds to come, earliest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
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

/// How many of the coming rounds are kept in order, if there are as many.
pub(super) const FORESIGHT: usize = 12;

/// A page with room for more gives it up, or in time every page would have as much.
const LARGEST_PAGE: usize = 1024;

pub(super) struct Agenda {
    /// A ring of short spans of time. Each is sorted only when it is opened.
    pages: Vec<Vec<Entry>>,
    /// The room of pages that have been opened.
    blank: Vec<Vec<Entry>>,
    /// A page spans two to this power of nanoseconds.
    page_bits: u32,
    /// The first that has not been opened.
    next_page: u64,
    /// How many entries `pages` has.
    booked: usize,
    /// The entries of opened pages, in order.
    open: Vec<Entry>,
    /// How many of those are gone.
    taken: usize,
    /// Entries that were too near or too far for a page.
    others: BinaryHeap<Reverse<Entry>>,
}

impl Agenda {
    /// `wait` is the usual time between a device's rounds.
    pub(super) fn new(
        entries: impl ExactSizeIterator<Item = Entry>,
        now: Nanos,
        wait: Nanos,
    ) -> Self {
        let pages_a_wait = (entries.len() / 128).max(16);
        let page_bits = (wait / pages_a_wait as u64).max(1).ilog2();
        let mut agenda = Self {
            pages: vec![Vec::new(); (4 * pages_a_wait).next_power_of_two()],
            blank: Vec::new(),
            page_bits,
            next_page: now >> page_bits,
            booked: 0,
            open: Vec::new(),
            taken: 0,
            others: BinaryHeap::new(),
        };
        entries
            .filter(|entry| entry.time() != NEVER)
            .for_each(|entry| agenda.book(entry));
        agenda
    }

    #[inline(always)]
    pub(super) fn book(&mut self, entry: Entry) {
        let (page, count) = (entry.time() >> self.page_bits, self.pages.len());
        if page
            .checked_sub(self.next_page)
            .is_some_and(|ahead| ahead < count as u64)
        {
            let page = &mut self.pages[page as usize & (count - 1)];
            if page.capacity() == 0 {
                *page = self.blank.pop().unwrap_or_default();
            }
            page.push(entry);
            self.booked += 1;
        } else {
            self.others.push(Reverse(entry));
        }
    }

    #[inline(never)]
    fn turn_pages(&mut self) {
        self.open.drain(..std::mem::take(&mut self.taken));
        // A page that is opened early takes no more entries.
        let last = self.other().time() >> self.page_bits;
        while self.booked > 0 && self.open.len() <= FORESIGHT && self.next_page <= last {
            let index = self.next_page as usize & (self.pages.len() - 1);
            let page = &mut self.pages[index];
            page.sort_unstable();
            (self.booked, self.next_page) =
                (self.booked - page.len(), self.next_page.saturating_add(1));
            self.open.append(page);
            page.shrink_to(LARGEST_PAGE);
            if page.capacity() > 0 {
                self.blank.push(std::mem::take(page));
            }
        }
    }

    /// Takes the next entry if it comes before `end`, and says whether another has the same time.
    #[inline(always)]
    pub(super) fn take_before(&mut self, end: Nanos) -> Option<(Entry, bool)> {
        if self.open.len() - self.taken <= FORESIGHT && self.booked > 0 {
            self.turn_pages();
        }
        if !self.others.is_empty() {
            return self.take_either_before(end);
        }
        let entry = *self
            .open
            .get(self.taken)
            .filter(|entry| entry.time() < end)?;
        self.taken += 1;
        Some((
            entry,
            self.open
                .get(self.taken)
                .is_some_and(|next| next.time() == entry.time()),
        ))
    }

    #[inline(never)]
    fn take_either_before(&mut self, end: Nanos) -> Option<(Entry, bool)> {
        let first = |agenda: &Self| {
            agenda
                .other()
                .min(*agenda.open.get(agenda.taken).unwrap_or(&Entry::NONE))
        };
        let entry = Some(first(self)).filter(|entry| entry.time() < end)?;
        match entry == self.other() {
            true => _ = self.others.pop(),
            false => self.taken += 1,
        }
        self.next_page = self.next_page.max(entry.time() >> self.page_bits);
        Some((entry, first(self).time() == entry.time()))
    }

    #[inline(always)]
    fn other(&self) -> Entry {
        self.others.peek().map_or(Entry::NONE, |other| other.0)
    }

    /// The seat that is likely to run after `skipped` others.
    #[inline]
    pub(super) fn upcoming(&self, skipped: usize) -> Option<usize> {
        self.open
            .get(self.taken + skipped)
            .map(|entry| entry.seat())
    }
}
