//! What the emulated board and the host say to each other. A real board needs none of it.
//!
//! The board writes a [`Request`], a length in one byte, and that many bytes. The host answers
//! [`Request::Load`] with a length and the bytes, and [`Request::Wait`] with a [`Wake`].

#![no_std]

use program::{Outcome, Sensors};

/// What the board asks of the host.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    /// Carries the SysTick ticks and the peak bytes of stack since the last wait, as two `u32`s.
    Wait,
    /// Carries a packet.
    Transmit,
    /// Carries a result.
    Show,
    /// Carries text.
    Log,
    /// Carries a [`Setting`].
    Load,
    /// Carries a [`Setting`]. A length and its new bytes follow.
    Store,
}

impl Request {
    /// In the order of their numbers.
    pub const ALL: [Self; 6] = [
        Self::Wait,
        Self::Transmit,
        Self::Show,
        Self::Log,
        Self::Load,
        Self::Store,
    ];
}

/// What a board keeps while its power is off.
#[derive(Clone, Copy, Debug)]
pub enum Setting {
    /// The device's id.
    Id,
    /// The network's key.
    Key,
    /// How often it has started.
    Boots,
    /// The session's last stamp.
    Stamp,
    /// The device's last checkpoint.
    Checkpoint,
}

/// Why the board wakes.
#[derive(Clone, Copy)]
pub enum Wake {
    /// A length and a packet follow, from a sender this far away.
    Packet(f64),
    /// A round is due.
    Round(Sensors),
    /// It is time to stop.
    PowerFailing,
}

impl Wake {
    /// The milliseconds since boot, a tag, and eight bytes for the contents.
    pub fn to_bytes(self, millis: u32) -> [u8; 13] {
        let (tag, contents) = match self {
            Self::Packet(distance) => (0, distance.to_le_bytes()),
            Self::Round(sensors) => {
                let [low, high] = sensors.reading.to_le_bytes();
                let (source, destination) = (sensors.is_source, sensors.is_destination);
                (
                    1,
                    [source.into(), destination.into(), low, high, 0, 0, 0, 0],
                )
            }
            Self::PowerFailing => (2, [0; 8]),
        };
        let mut bytes = [tag; 13];
        bytes[..4].copy_from_slice(&millis.to_le_bytes());
        bytes[5..].copy_from_slice(&contents);
        bytes
    }

    /// Undoes [`to_bytes`](Self::to_bytes).
    pub fn from_bytes([a, b, c, d, tag, contents @ ..]: [u8; 13]) -> (Self, u32) {
        let [source, destination, low, high, ..] = contents;
        let wake = match tag {
            0 => Self::Packet(f64::from_le_bytes(contents)),
            1 => Self::Round(Sensors {
                is_source: source != 0,
                is_destination: destination != 0,
                reading: u16::from_le_bytes([low, high]),
            }),
            _ => Self::PowerFailing,
        };
        (wake, u32::from_le_bytes([a, b, c, d]))
    }
}

/// An outcome as the board shows it.
pub fn shown(outcome: &Outcome) -> [u8; 16] {
    let reading = outcome.reading.map_or(u32::MAX, u32::from);
    let mut bytes = [0; 16];
    bytes[..8].copy_from_slice(&outcome.distance.to_le_bytes());
    bytes[8..12].copy_from_slice(&reading.to_le_bytes());
    bytes[12..].copy_from_slice(&outcome.deliveries.to_le_bytes());
    bytes
}
