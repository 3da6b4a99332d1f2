//! One device, and the messages on their way to it.
//!
//! A message is not an event of its own. Only a round can tell what has arrived, so a message goes
//! straight into its receiver's hands where that makes no difference, and otherwise waits beside it.

use std::time::Duration;
use std::vec::Vec;

use super::Event;
use super::endpoint::Endpoint;
use super::mailbox::Delivery;
use super::record::Log;
use crate::DeviceId;
use crate::sim::timing::Nanos;

pub(super) struct Station<N: Endpoint> {
    pub(super) endpoint: N,
    /// Its rounds since it booted, as a frame counts them.
    pub(super) sequence: u16,
    /// In the order sent.
    pub(super) waiting: Vec<Waiting<N::Parcel>>,
}

pub(super) struct Waiting<P> {
    /// The number of the round that sent it.
    pub(super) round: u64,
    /// A guess at its sender's row.
    pub(super) row: u16,
    pub(super) delivery: Delivery<P>,
}

impl<N: Endpoint> Station<N> {
    pub(super) fn new(endpoint: N) -> Self {
        Self {
            endpoint,
            sequence: 0,
            waiting: Vec::new(),
        }
    }

    /// Takes the messages that arrive before `end`.
    #[inline(never)]
    pub(super) fn collect(&mut self, id: DeviceId, end: Nanos, retention: Nanos, log: &mut Log) {
        let has_arrived = |next: &mut Waiting<_>| next.delivery.letter.heard < end;
        for mut arrived in self.waiting.extract_if(.., has_arrived) {
            let delivery = arrived.delivery;
            log.note(|| Event::Receive {
                id,
                sender: DeviceId(delivery.sender.into()),
                round: arrived.round,
                time: Duration::from_nanos(delivery.letter.heard),
                distance: delivery.distance,
            });
            self.endpoint.hear(delivery, &mut arrived.row, retention);
        }
    }

    /// A message is held back so that it overtakes none on its link. Those arrive by `clear_from`.
    #[inline]
    pub(super) fn queue(&mut self, mut next: Waiting<N::Parcel>, clear_from: Nanos) {
        if next.delivery.letter.heard < clear_from {
            let mut earlier = self.waiting.iter().rev().map(|earlier| &earlier.delivery);
            if let Some(ahead) = earlier.find(|earlier| earlier.sender == next.delivery.sender) {
                let letter = &mut next.delivery.letter;
                letter.heard = letter.heard.max(ahead.letter.heard);
            }
        }
        self.waiting.push(next);
    }
}
