//! What a run has done.

use std::time::Duration;
use std::vec::Vec;

use crate::DeviceId;
use crate::sim::Context;

/// How much has been sent since a run began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Traffic {
    /// Rounds on all devices. Each sends one frame.
    pub rounds: u64,
    /// Messages put on links, counting a frame once for each device in reach.
    pub messages: u64,
    /// Those messages that were lost to chance.
    pub lost: u64,
    /// The length of all frames, each counted once. It needs
    /// [`Scenario::frames`](crate::sim::Scenario::frames).
    pub bytes: Option<u64>,
    /// The length of the longest frame, where `bytes` is known.
    pub longest_frame: Option<usize>,
}

/// One thing that happened to a device. Done in order to plain [`Device`](crate::Device)s, the
/// events of a [trace](super::Simulation::trace) repeat its run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A device started with no state: [`Device::new`](crate::Device::new).
    #[non_exhaustive]
    Boot {
        /// The device.
        id: DeviceId,
        /// How long it reads a message for.
        retention: Duration,
    },
    /// A device took a message: [`Device::receive`](crate::Device::receive). It is listed just
    /// before the receiver's next round.
    #[non_exhaustive]
    Receive {
        /// The receiver.
        id: DeviceId,
        /// The sender.
        sender: DeviceId,
        /// The number of the round that sent it, counting all devices' rounds from 0.
        round: u64,
        /// When it arrived.
        time: Duration,
        /// How far it came.
        distance: f64,
    },
    /// A device ran and sent: [`Device::round`](crate::Device::round).
    #[non_exhaustive]
    Round {
        /// What the program was given.
        device: Context,
        /// When it ran.
        time: Duration,
    },
}

/// The counts of a run or of a part of it, and its events if it is traced.
#[derive(Default)]
pub(in crate::sim) struct Log {
    pub(super) traffic: Traffic,
    pub(super) trace: Option<Vec<Event>>,
}

impl Log {
    #[inline(always)]
    pub(super) fn note(&mut self, event: impl FnOnce() -> Event) {
        if let Some(trace) = &mut self.trace {
            trace.push(event());
        }
    }

    pub(super) fn count_frame(&mut self, bytes: usize) {
        self.add(Traffic {
            bytes: Some(bytes as u64),
            longest_frame: Some(bytes),
            ..Traffic::default()
        });
    }

    pub(super) fn add(&mut self, more: Traffic) {
        let traffic = &mut self.traffic;
        traffic.rounds += more.rounds;
        traffic.messages += more.messages;
        traffic.lost += more.lost;
        if let Some(bytes) = more.bytes {
            *traffic.bytes.get_or_insert(0) += bytes;
        }
        traffic.longest_frame = traffic.longest_frame.max(more.longest_frame);
    }
}
