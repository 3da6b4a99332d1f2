//! The newest message from each neighbour, for as long as it is retained.

use core::cell::LazyCell;

use super::time::{Nanos, is_retained, replaces, seconds_between};
use crate::export::{Held, Shaped};
use crate::round::raw::kept::Kept;
use crate::round::raw::view::Directory;
use crate::round::site::Site;
use crate::round::{Here, KeyBudget, Round};
use crate::values::capacity::{MAX_NEIGHBOURS, Scratch, Store, push};
use crate::{Aggregate, DeviceId};

type Column<T> = Store<T, MAX_NEIGHBOURS>;

/// A message, as its receiver sees it.
pub(crate) struct Arrival<M> {
    pub(crate) sender: DeviceId,
    pub(crate) sequence: u16,
    pub(crate) message: M,
    pub(crate) heard: Nanos,
    pub(crate) distance: f64,
}

/// What became of an arrival.
pub(crate) enum Fate {
    Taken,
    Duplicate,
    Late,
    NoRoom,
}

/// A row for each neighbour, in ascending id, stored by column as a round reads it.
pub(crate) struct Inbox<E: Shaped> {
    retention: Nanos,
    senders: Column<DeviceId>,
    sequences: Column<u16>,
    distances: Column<f64>,
    heard: Column<Nanos>,
    exports: Kept<E>,
    directory: Directory<E>,
}

impl<E: Shaped> Inbox<E> {
    #[inline]
    pub(crate) fn new(retention: Nanos) -> Self {
        Self {
            retention,
            senders: Default::default(),
            sequences: Default::default(),
            distances: Default::default(),
            heard: Default::default(),
            exports: Kept(Default::default()),
            directory: Directory::new(),
        }
    }

    pub(crate) fn retention(&self) -> Nanos {
        self.retention
    }

    pub(crate) fn senders(&self) -> &[DeviceId] {
        &self.senders
    }

    /// Holds a message in place of its sender's last, if that is older or has expired. A new sender
    /// is admitted while fewer than `limit` are held.
    #[inline]
    pub(crate) fn keep(
        &mut self,
        arrival: Arrival<Held<E>>,
        limit: usize,
        expired: &mut u64,
    ) -> Fate {
        let Ok(row) = self.senders.binary_search(&arrival.sender) else {
            return self.admit(arrival, limit, expired);
        };
        let (held, arrived) = (self.sequences[row], (arrival.sequence, arrival.heard));
        if !replaces(arrived, (held, self.heard[row]), self.retention) {
            return if arrival.sequence == held {
                Fate::Duplicate
            } else {
                Fate::Late
            };
        }
        self.sequences[row] = arrival.sequence;
        self.distances[row] = arrival.distance;
        self.heard[row] = arrival.heard;
        self.exports.0[row] = arrival.message;
        Fate::Taken
    }

    // On a microcontroller, a call would add 90 bytes to the peak of the stack.
    #[cfg_attr(feature = "alloc", cold)]
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn admit(&mut self, arrival: Arrival<Held<E>>, limit: usize, expired: &mut u64) -> Fate {
        if self.senders.len() >= limit {
            self.drop_expired(arrival.heard, expired);
        }
        if self.senders.len() >= limit {
            return Fate::NoRoom;
        }
        let row = self.senders.partition_point(|held| *held < arrival.sender);
        push(&mut self.senders, arrival.sender);
        push(&mut self.sequences, arrival.sequence);
        push(&mut self.distances, arrival.distance);
        push(&mut self.heard, arrival.heard);
        push(&mut self.exports.0, arrival.message);
        for later in (row + 1..self.senders.len()).rev() {
            self.swap(later - 1, later);
        }
        Fate::Taken
    }

    /// Drops the messages that have expired by `now`, and adds their number to `expired`.
    #[inline]
    pub(crate) fn drop_expired(&mut self, now: Nanos, expired: &mut u64) {
        let has_expired = |&heard: &Nanos| !is_retained(heard, now, self.retention);
        if let Some(first) = self.heard.iter().position(has_expired) {
            let before = self.heard.len();
            self.drop_expired_from(first, now);
            *expired += (before - self.heard.len()) as u64;
        }
    }

    #[cold]
    fn drop_expired_from(&mut self, first: usize, now: Nanos) {
        let mut kept = first;
        for row in first + 1..self.heard.len() {
            if is_retained(self.heard[row], now, self.retention) {
                self.swap(kept, row);
                kept += 1;
            }
        }
        self.senders.truncate(kept);
        self.sequences.truncate(kept);
        self.distances.truncate(kept);
        self.heard.truncate(kept);
        self.exports.0.truncate(kept);
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.senders.swap(a, b);
        self.sequences.swap(a, b);
        self.distances.swap(a, b);
        self.heard.swap(a, b);
        self.exports.0.swap(a, b);
    }

    /// Runs `program` on the messages held.
    #[inline]
    pub(crate) fn run<A: Aggregate<Export = E>>(
        &mut self,
        now: Nanos,
        here: Here,
        keys: &KeyBudget,
        own: Option<&E>,
        spare: Option<&mut E>,
        program: A,
    ) -> (A::Output, E) {
        let ages = self.heard.iter().map(|&heard| seconds_between(heard, now));
        let lags = LazyCell::new(|| ages.collect::<Scratch<f64>>());
        program.run(Site {
            round: &Round {
                keys: Some(keys),
                ..Round::new(here, &self.senders, &self.distances, &lags)
            },
            neighbours: self.directory.view_of_all(&self.exports.0),
            own,
            spare,
        })
    }
}
