//! The newest message from each neighbour, where messages are shared and not copied.
//!
//! A `Device` stores its messages by column, as a round reads them. Among thousands of devices that
//! makes each delivery several cache misses. So a mailbox stores rows, and a round copies them into
//! columns that all devices share.

use std::rc::Rc;
use std::vec::Vec;

use crate::DeviceId;
use crate::device::time::{is_newer, is_retained, replaces};
use crate::round::raw::view::View;
use crate::sim::timing::Nanos;

/// A message, as its receiver sees it.
pub(super) struct Delivery<P> {
    /// A simulation numbers its devices with 32 bits.
    pub(super) sender: u32,
    pub(super) sequence: u16,
    pub(super) parcel: P,
    pub(super) heard: Nanos,
    pub(super) distance: f64,
}

/// Room for one round's view of its neighbours.
#[derive(Default)]
pub(super) struct Columns {
    ids: Vec<DeviceId>,
    distances: Vec<f64>,
    table: Vec<usize>,
}

pub(super) struct Mailbox<E> {
    retention: Nanos,
    /// No message arrived before this, so none needs looking at until it is a retention ago.
    oldest: Nanos,
    /// In ascending id.
    rows: Vec<Delivery<Rc<E>>>,
}

impl<E> Mailbox<E> {
    pub(super) fn new(retention: Nanos) -> Self {
        let rows = Vec::new();
        Self {
            retention,
            oldest: Nanos::MAX,
            rows,
        }
    }

    /// Holds a message in place of its sender's last. `row` is a guess at where, and is corrected.
    #[inline(always)]
    pub(super) fn keep(&mut self, delivery: Delivery<Rc<E>>, row: &mut u32) {
        match self.rows.get_mut(*row as usize) {
            Some(held)
                if held.sender == delivery.sender && is_newer(delivery.sequence, held.sequence) =>
            {
                *held = delivery;
            }
            _ => *row = self.find_and_keep(delivery) as u32,
        }
    }

    /// As on a `Device`, a sender that has rebooted is ignored until its last message expires.
    #[inline(never)]
    fn find_and_keep(&mut self, delivery: Delivery<Rc<E>>) -> usize {
        self.oldest = self.oldest.min(delivery.heard);
        let found = self
            .rows
            .binary_search_by_key(&delivery.sender, |held| held.sender);
        match found {
            Ok(row) => {
                let held = &mut self.rows[row];
                let arrived = (delivery.sequence, delivery.heard);
                if replaces(arrived, (held.sequence, held.heard), self.retention) {
                    *held = delivery;
                }
            }
            Err(row) => self.rows.insert(row, delivery),
        }
        found.unwrap_or_else(|row| row)
    }

    /// The messages that a round at `now` reads.
    #[inline(always)]
    pub(super) fn open(&mut self, now: Nanos) -> &[Delivery<Rc<E>>] {
        if !is_retained(self.oldest, now, self.retention) {
            self.rows
                .retain(|held| is_retained(held.heard, now, self.retention));
            self.oldest = self
                .rows
                .iter()
                .map(|held| held.heard)
                .min()
                .unwrap_or(Nanos::MAX);
        }
        &self.rows
    }
}

impl Columns {
    /// The senders, distances and exports of `rows`.
    #[inline(always)]
    pub(super) fn fill<'r, E>(
        &'r mut self,
        rows: &'r [Delivery<Rc<E>>],
    ) -> (&'r [DeviceId], &'r [f64], View<'r, E>) {
        if self.ids.len() < rows.len() {
            self.ids.resize(rows.len(), DeviceId(0));
            self.distances.resize(rows.len(), 0.0);
        }
        let (ids, distances) = (
            &mut self.ids[..rows.len()],
            &mut self.distances[..rows.len()],
        );
        // One pass, since the end of each would be a branch that the processor guesses wrongly.
        let view = View::gather(&mut self.table, rows.len(), |row| {
            let held = &rows[row];
            (ids[row], distances[row]) = (DeviceId(held.sender.into()), held.distance);
            &*held.parcel
        });
        (ids, distances, view)
    }
}
