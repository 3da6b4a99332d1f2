//! The newest message from each neighbour, where messages are shared and not copied.
//!
//! Mostly that is the neighbour's latest. Its row then *follows* the neighbour's seat, and stays as it is
//! from round to round. Otherwise the row *keeps* a message of its own, until that expires.

use std::sync::Arc;
use std::vec::Vec;

use super::latest::Latest;
use crate::DeviceId;
use crate::device::time::{is_retained, replaces};
use crate::round::raw::view::View;
use crate::sim::timing::{NEVER, Nanos};
use crate::sim::world::Link;

/// In place of a seat, in a row that keeps its message.
const KEEPS: u32 = u32::MAX;

/// A message that a receiver holds on to.
pub(super) struct Letter<M> {
    pub(super) message: Arc<M>,
    pub(super) sequence: u16,
    pub(super) heard: Nanos,
}

/// A simulation numbers its devices with 32 bits.
#[derive(Clone, Copy)]
pub(super) struct Sender {
    pub(super) id: u32,
    pub(super) seat: u32,
}

struct Row {
    sender: Sender,
    distance: f64,
}

pub(super) struct Mailbox<M> {
    /// In ascending id.
    rows: Vec<Row>,
    /// By row, or empty if no row has kept a letter yet.
    letters: Vec<Option<Letter<M>>>,
    /// No letter arrived before this, so none needs looking at until it is a retention ago.
    oldest: Nanos,
}

impl<M> Mailbox<M> {
    pub(super) fn with_capacity(neighbours: usize) -> Self {
        Self {
            rows: Vec::with_capacity(neighbours),
            letters: Vec::new(),
            oldest: NEVER,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The row of the sender with this id, or where it belongs. `hint` is corrected.
    #[inline(always)]
    fn find(&self, id: u32, hint: &mut u16) -> Result<usize, usize> {
        match self.rows.get(usize::from(*hint)) {
            Some(row) if row.sender.id == id => Ok(usize::from(*hint)),
            _ => self.search(id, hint),
        }
    }

    #[inline(never)]
    fn search(&self, id: u32, hint: &mut u16) -> Result<usize, usize> {
        let found = self.rows.binary_search_by_key(&id, |row| row.sender.id);
        *hint = found.unwrap_or_else(|row| row) as u16;
        found
    }

    /// The row for a message that arrives, unless it is to be ignored. As on a `Device`, a sender that
    /// has rebooted is ignored until its last message expires.
    #[inline(always)]
    fn admit(
        &mut self,
        id: u32,
        hint: &mut u16,
        arrived: (u16, Nanos),
        retention: Nanos,
    ) -> Option<usize> {
        match self.find(id, hint) {
            Ok(row) => match self.letters.get(row) {
                Some(Some(held)) if !replaces(arrived, (held.sequence, held.heard), retention) => {
                    None
                }
                _ => Some(row),
            },
            Err(row) => {
                self.insert(row, id);
                Some(row)
            }
        }
    }

    #[inline(never)]
    fn insert(&mut self, row: usize, id: u32) {
        let (sender, distance) = (Sender { id, seat: KEEPS }, 0.0);
        self.rows.insert(row, Row { sender, distance });
        if !self.letters.is_empty() {
            self.letters.insert(row, None);
        }
    }

    /// If the row that `link` points at follows `sender`, gives it the link's length and says so.
    #[inline(always)]
    pub(super) fn goes_on_following(&mut self, sender: Sender, link: &Link) -> bool {
        match self.rows.get_mut(usize::from(link.row)) {
            Some(row) if row.sender.seat == sender.seat => {
                row.distance = link.distance;
                true
            }
            _ => false,
        }
    }

    /// Takes the latest message of `sender`, and those after it. Says whether it did.
    #[inline]
    pub(super) fn follow(
        &mut self,
        sender: Sender,
        link: &mut Link,
        arrived: (u16, Nanos),
        retention: Nanos,
    ) -> bool {
        let Some(row) = self.admit(sender.id, &mut link.row, arrived, retention) else {
            return false;
        };
        let distance = link.distance;
        self.rows[row] = Row { sender, distance };
        self.letters.get_mut(row).map(Option::take);
        true
    }

    /// If it follows `sender`, keeps `letter` instead.
    #[inline]
    pub(super) fn stop_following(
        &mut self,
        sender: Sender,
        hint: &mut u16,
        letter: impl FnOnce() -> Letter<M>,
    ) {
        let found = self.find(sender.id, hint).ok();
        if let Some(row) = found.filter(|&row| self.rows[row].sender.seat != KEEPS) {
            self.put(row, letter());
        }
    }

    /// Keeps a letter in place of its sender's last.
    #[inline]
    pub(super) fn keep(&mut self, delivery: Delivery<M>, hint: &mut u16, retention: Nanos) {
        let arrived = (delivery.letter.sequence, delivery.letter.heard);
        if let Some(row) = self.admit(delivery.sender, hint, arrived, retention) {
            self.rows[row].distance = delivery.distance;
            self.put(row, delivery.letter);
        }
    }

    #[inline(always)]
    fn put(&mut self, row: usize, letter: Letter<M>) {
        if self.letters.is_empty() {
            self.letters.resize_with(self.rows.len(), || None);
        }
        self.oldest = self.oldest.min(letter.heard);
        self.rows[row].sender.seat = KEEPS;
        self.letters[row] = Some(letter);
    }

    #[inline(always)]
    pub(super) fn expire(&mut self, now: Nanos, retention: Nanos) {
        if !is_retained(self.oldest, now, retention) {
            self.drop_expired(now, retention);
        }
    }

    #[inline(never)]
    fn drop_expired(&mut self, now: Nanos, retention: Nanos) {
        let heard = |letter: &Option<Letter<M>>| letter.as_ref().map_or(NEVER, |held| held.heard);
        let stays = |letter: &Option<Letter<M>>| is_retained(heard(letter), now, retention);
        if !self.letters.iter().all(stays) {
            let mut letters = self.letters.iter();
            self.rows.retain(|_| letters.next().is_some_and(stays));
            self.letters.retain(stays);
        }
        self.oldest = self.letters.iter().map(heard).min().unwrap_or(NEVER);
    }

    /// When each message arrived, given when the device in a seat last ran.
    pub(super) fn arrivals(&self, ran: impl Fn(usize) -> Nanos) -> impl Iterator<Item = Nanos> {
        let rows = self.rows.iter().enumerate();
        rows.map(move |(index, row)| match self.letters.get(index) {
            Some(Some(letter)) => letter.heard,
            _ => ran(row.sender.seat as usize),
        })
    }

    /// The seats that it follows, among numbers that are no seat.
    #[inline]
    pub(super) fn seats(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.sender.seat as usize)
    }

    #[inline]
    pub(super) fn prefetch(&self) {
        crate::round::raw::prefetch::prefetch(&self.rows[..]);
    }

    /// Follows its senders to their new seats.
    pub(super) fn reseat(&mut self, new_seats: &[u32]) {
        for Row { sender, .. } in &mut self.rows {
            sender.seat = *new_seats.get(sender.seat as usize).unwrap_or(&KEEPS);
        }
    }
}

/// A letter, with where it came from.
pub(super) struct Delivery<M> {
    pub(super) sender: u32,
    pub(super) distance: f64,
    pub(super) letter: Letter<M>,
}

/// Room for one round's view of its neighbours.
#[derive(Default)]
pub(super) struct Columns {
    ids: Vec<DeviceId>,
    distances: Vec<f64>,
    table: Vec<usize>,
}

impl Columns {
    /// The senders, distances and exports of a mailbox. `latest` starts at seat `first`.
    #[inline(always)]
    pub(super) fn fill<'r, E>(
        &'r mut self,
        mailbox: &'r Mailbox<E>,
        first: usize,
        latest: &'r [Latest<E>],
    ) -> (&'r [DeviceId], &'r [f64], View<'r, E>) {
        let rows = &mailbox.rows[..];
        if self.ids.len() < rows.len() {
            self.ids.resize(rows.len(), DeviceId(0));
            self.distances.resize(rows.len(), 0.0);
        }
        let (ids, distances) = (
            &mut self.ids[..rows.len()],
            &mut self.distances[..rows.len()],
        );
        // One pass, since the end of each would be a branch that the processor guesses wrongly.
        let view = View::gather(&mut self.table, rows.len(), |index| {
            let Row { sender, distance } = rows[index];
            (ids[index], distances[index]) = (DeviceId(sender.id.into()), distance);
            let export = match latest.get(sender.seat as usize - first) {
                Some(Latest::Here(export)) => return export,
                Some(followed) => followed.get(),
                None => mailbox.letters[index].as_ref().map(|kept| &*kept.message),
            };
            export.expect("a row has a message")
        });
        (ids, distances, view)
    }
}
