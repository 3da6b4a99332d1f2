//! The newest message from each neighbour, where messages are shared and not copied.
//!
//! A `Device` stores its messages by column, as a round reads them. Among thousands of devices that
//! makes each delivery several cache misses. So a mailbox stores rows, and a round copies them into
//! columns that all devices share.

use std::rc::Rc;
use std::vec::Vec;

use crate::DeviceId;
use crate::device::time::lag;
use crate::engine::round::{Here, Round};
use crate::engine::view::View;
use crate::sim::timing::Nanos;

/// A message, as its receiver sees it.
pub(super) struct Delivery<P> {
    pub(super) sender: DeviceId,
    pub(super) parcel: P,
    pub(super) heard: Nanos,
    pub(super) distance: f64,
}

/// Room for one round's view of its neighbours.
#[derive(Default)]
pub(super) struct Columns {
    ids: Vec<DeviceId>,
    distances: Vec<f64>,
    lags: Vec<f64>,
    table: Vec<usize>,
}

pub(super) struct Mailbox<E> {
    retention: Nanos,
    /// In ascending id.
    rows: Vec<Delivery<Rc<E>>>,
}

impl<E> Mailbox<E> {
    pub(super) fn new(retention: Nanos) -> Self {
        let rows = Vec::new();
        Self { retention, rows }
    }

    /// Holds a message in place of its sender's last. `row` is a guess at where, and is corrected.
    #[inline(always)]
    pub(super) fn keep(&mut self, delivery: Delivery<Rc<E>>, row: &mut u32) {
        match self.rows.get_mut(*row as usize) {
            Some(held) if held.sender == delivery.sender => *held = delivery,
            _ => *row = self.find_and_keep(delivery) as u32,
        }
    }

    #[inline(never)]
    fn find_and_keep(&mut self, delivery: Delivery<Rc<E>>) -> usize {
        let found = self
            .rows
            .binary_search_by_key(&delivery.sender, |held| held.sender);
        match found {
            Ok(row) => self.rows[row] = delivery,
            Err(row) => self.rows.insert(row, delivery),
        }
        found.unwrap_or_else(|row| row)
    }

    /// The sensors and messages of a round at `now`, without those that have expired.
    #[inline(always)]
    pub(super) fn open<'r>(
        &'r mut self,
        now: Nanos,
        here: Here,
        columns: &'r mut Columns,
    ) -> (Round<'r>, View<'r, E>) {
        while columns.fill(&self.rows, now, self.retention).is_none() {
            (self.rows).retain(|held| lag(held.heard, now, self.retention).is_some());
        }
        let len = self.rows.len();
        (
            Round::new(
                here,
                &columns.ids[..len],
                &columns.distances[..len],
                &columns.lags[..len],
            ),
            View::gather(
                &mut columns.table,
                self.rows.iter().map(|held| &*held.parcel),
            ),
        )
    }
}

impl Columns {
    /// Gives up at a message that has expired.
    #[inline(always)]
    fn fill<P>(&mut self, rows: &[Delivery<P>], now: Nanos, retention: Nanos) -> Option<()> {
        if self.ids.len() < rows.len() {
            self.ids.resize(rows.len(), DeviceId(0));
            self.distances.resize(rows.len(), 0.0);
            self.lags.resize(rows.len(), 0.0);
        }
        let cells = self
            .ids
            .iter_mut()
            .zip(&mut self.distances)
            .zip(&mut self.lags);
        for (held, ((id, distance), age)) in rows.iter().zip(cells) {
            (*id, *distance) = (held.sender, held.distance);
            *age = lag(held.heard, now, retention)?;
        }
        Some(())
    }
}
