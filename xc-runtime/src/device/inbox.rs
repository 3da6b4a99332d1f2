//! The newest message from each neighbour, for as long as it is retained.

use core::time::Duration;

use super::time::lag;
use crate::capacity::{MAX_NEIGHBOURS, Store, has_room, push};
use crate::engine::round::{Here, Round};
use crate::engine::site::Site;
use crate::engine::view::Directory;
use crate::wire::FrameError;
use crate::{Aggregate, DeviceId};

type Column<T> = Store<T, MAX_NEIGHBOURS>;

/// A row for each neighbour, in ascending id, stored by column as a round reads it.
pub(crate) struct Inbox<E> {
    retention: Duration,
    senders: Column<DeviceId>,
    distances: Column<f64>,
    heard: Column<Duration>,
    lags: Column<f64>,
    exports: Column<E>,
    directory: Directory<E>,
}

impl<E> Inbox<E> {
    pub(crate) fn new(retention: Duration) -> Self {
        Self {
            retention,
            senders: Default::default(),
            distances: Default::default(),
            heard: Default::default(),
            lags: Default::default(),
            exports: Default::default(),
            directory: Directory::new(),
        }
    }

    pub(crate) fn retention(&self) -> Duration {
        self.retention
    }

    pub(crate) fn senders(&self) -> &[DeviceId] {
        &self.senders
    }

    /// Holds `export` in place of the sender's last.
    #[inline]
    pub(crate) fn keep(
        &mut self,
        sender: DeviceId,
        export: E,
        now: Duration,
        distance: f64,
    ) -> Result<(), FrameError> {
        let Ok(row) = self.senders.binary_search(&sender) else {
            return self.admit(sender, export, now, distance);
        };
        self.exports[row] = export;
        self.heard[row] = now;
        self.distances[row] = distance;
        Ok(())
    }

    #[cold]
    fn admit(
        &mut self,
        sender: DeviceId,
        export: E,
        now: Duration,
        distance: f64,
    ) -> Result<(), FrameError> {
        if !has_room(self.senders.len(), MAX_NEIGHBOURS) {
            self.age(now);
        }
        if !has_room(self.senders.len(), MAX_NEIGHBOURS) {
            return Err(FrameError::TooManyNeighbours {
                limit: MAX_NEIGHBOURS,
            });
        }
        let row = self.senders.partition_point(|held| *held < sender);
        push(&mut self.senders, sender);
        push(&mut self.distances, distance);
        push(&mut self.heard, now);
        push(&mut self.lags, 0.0);
        push(&mut self.exports, export);
        for later in (row + 1..self.senders.len()).rev() {
            self.swap(later - 1, later);
        }
        Ok(())
    }

    /// Works out each message's age, and drops those that have expired.
    #[inline]
    fn age(&mut self, now: Duration) {
        let mut kept = 0;
        for row in 0..self.heard.len() {
            if let Some(lag) = lag(self.heard[row], now, self.retention) {
                if kept < row {
                    self.swap(kept, row);
                }
                self.lags[kept] = lag;
                kept += 1;
            }
        }
        if kept < self.heard.len() {
            self.senders.truncate(kept);
            self.distances.truncate(kept);
            self.heard.truncate(kept);
            self.lags.truncate(kept);
            self.exports.truncate(kept);
        }
    }

    /// Leaves the lags, which every round works out afresh.
    fn swap(&mut self, a: usize, b: usize) {
        self.senders.swap(a, b);
        self.distances.swap(a, b);
        self.heard.swap(a, b);
        self.exports.swap(a, b);
    }

    /// Runs `program` on the messages that have not expired by `now`.
    #[inline]
    pub(crate) fn run<A: Aggregate<Export = E>>(
        &mut self,
        now: Duration,
        here: Here,
        own: Option<&E>,
        spare: Option<&mut E>,
        program: A,
    ) -> (A::Output, E) {
        self.age(now);
        if self.directory.len() != self.exports.len() {
            self.directory.clear();
            (0..self.exports.len()).for_each(|row| self.directory.push(row));
        }
        program.run(Site {
            round: &Round::new(here, &self.senders, &self.distances, &self.lags),
            neighbours: self.directory.view(&self.exports),
            own,
            spare,
        })
    }
}
