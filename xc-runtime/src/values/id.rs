//! The name of a device.

use core::fmt;

use serde::{Deserialize, Serialize};

/// Names a device. No two devices of a network may share one.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(transparent)]
pub struct DeviceId(pub u64);

impl From<u64> for DeviceId {
    fn from(number: u64) -> Self {
        Self(number)
    }
}

impl fmt::Display for DeviceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
