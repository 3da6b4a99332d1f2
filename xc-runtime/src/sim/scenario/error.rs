//! What can be wrong with a scenario.

use std::fmt;

use crate::DeviceId;
use crate::sim::TopologyError;
use crate::values::error_in_words;

/// Why a [`Scenario`](super::Scenario) could not start.
#[derive(Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum SetupError {
    /// A number is outside its range.
    #[non_exhaustive]
    BadNumber {
        /// What the number is for.
        setting: &'static str,
        /// What it must be.
        expected: &'static str,
        /// What it is.
        value: f64,
    },
    /// A list should have an item for each device.
    #[non_exhaustive]
    WrongCount {
        /// What the list holds.
        items: &'static str,
        /// Its length.
        given: usize,
        /// The number of devices.
        devices: usize,
    },
    /// The devices have positions, but nothing says who hears whom.
    NoRadio,
    /// No place could be found for a device outside the obstacles.
    NoRoom,
    /// A device or a position is at fault.
    Topology(TopologyError),
}

impl SetupError {
    pub(in crate::sim) fn check_device(id: DeviceId, devices: usize) -> Result<usize, Self> {
        match id.0 < devices as u64 {
            true => Ok(id.0 as usize),
            false => Err(Self::Topology(TopologyError::UnknownDevice { id, devices })),
        }
    }
}

impl fmt::Display for SetupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadNumber {
                setting,
                expected,
                value,
            } => write!(f, "{setting} must be {expected}, but is {value}"),
            Self::WrongCount {
                items,
                given,
                devices,
            } => write!(f, "there are {given} {items} for {devices} devices"),
            Self::NoRadio => f.write_str(
                "nothing says who hears whom: add a radio, as in `.radio(Radio::disc(10.0))`",
            ),
            Self::NoRoom => f.write_str("the obstacles leave no room to scatter the devices in"),
            Self::Topology(error) => error.fmt(f),
        }
    }
}

error_in_words!(SetupError);

/// What a number must be.
#[derive(Clone, Copy)]
pub(in crate::sim) enum Rule {
    Finite,
    Length,
    Positive,
    Reach,
    Fraction,
    Chance,
    Time,
    Interval,
}

impl Rule {
    pub(in crate::sim) fn check(self, setting: &'static str, value: f64) -> Result<(), SetupError> {
        let (allowed, expected) = match self {
            Self::Finite => (f64::MIN..=f64::MAX, "finite"),
            Self::Length => (0.0..=f64::MAX, "finite and 0 or more"),
            Self::Positive => (f64::MIN_POSITIVE..=f64::MAX, "finite and above 0"),
            Self::Reach => (0.0..=f64::INFINITY, "0 or more"),
            Self::Fraction => (0.0..=1.0_f64.next_down(), "0 or more and below 1"),
            Self::Chance => (0.0..=1.0, "from 0 to 1"),
            Self::Time => (0.0..=1e9, "from 0 to 1e9 seconds"),
            Self::Interval => (1e-9..=1e9, "from 1e-9 to 1e9 seconds"),
        };
        match allowed.contains(&value) {
            true => Ok(()),
            false => Err(SetupError::BadNumber {
                setting,
                expected,
                value,
            }),
        }
    }
}
