//! The aggregate program. The firmware, its build script, the host and the WebAssembly module all
//! use this one crate.

#![no_std]

use core::time::Duration;

use xc_runtime::blocks::{distance_to, targeted_channel_broadcast};
use xc_runtime::prelude::*;

/// How long a neighbour's message is read for. Rounds are a second apart.
pub const RETENTION: Duration = Duration::from_millis(2500);

/// No device has a higher id, so an id takes at most three bytes of a frame.
pub const HIGHEST_ID: DeviceId = DeviceId(65_535);

/// How many metres longer than the shortest path a path in the channel may be.
const WIDTH: f64 = 5.0;

/// What a device knows of itself in a round.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sensors {
    /// Whether its reading is the one to relay.
    pub is_source: bool,
    /// Whether the reading should reach it.
    pub is_destination: bool,
    /// What it measures.
    pub reading: u16,
}

/// What a round gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outcome {
    /// Metres to the source.
    pub distance: f64,
    /// The source's reading, on devices in the channel.
    pub reading: Option<u16>,
    /// In how many rounds the device has had a reading.
    pub deliveries: u32,
}

/// Carries the source's reading along a channel to the destination. Each device sends it only to
/// the neighbours that asked.
#[aggregate]
pub fn relay(sensors: Sensors) -> Outcome {
    let Sensors {
        is_source,
        is_destination,
        reading,
    } = sensors;
    let distance = distance_to(is_source);
    let reading = targeted_channel_broadcast(is_source, is_destination, WIDTH, reading);
    let deliveries = rep(0_u32, |count| {
        count.saturating_add(reading.is_some().into())
    });
    Outcome {
        distance,
        reading,
        deliveries,
    }
}
