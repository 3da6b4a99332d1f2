//! The failure of a wait.

use std::fmt;
use std::string::String;
use std::vec::Vec;

use crate::DeviceId;
use crate::values::error_in_words;

/// How many devices a failure describes.
pub(super) const SHOWN: usize = 10;

/// The time ran out before a simulation did what was awaited.
///
/// It shows the seed and the devices at fault, with `{:?}` as with `{}`, so `unwrap` reads well.
#[derive(Clone, PartialEq)]
pub struct Unmet {
    pub(super) summary: String,
    pub(super) seed: u64,
    pub(super) time: f64,
    pub(super) devices: Vec<DeviceId>,
    /// One for each of the first devices.
    pub(super) lines: Vec<String>,
}

impl Unmet {
    /// All the devices at fault, in order of id. A condition on the whole network blames none.
    pub fn devices(&self) -> &[DeviceId] {
        &self.devices
    }
}

impl fmt::Display for Unmet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {} s with seed {}, ", self.time, self.seed)?;
        f.write_str(&self.summary)?;
        (self.lines.iter()).try_for_each(|line| write!(f, "\n  {line}"))?;
        match self.devices.len() - self.lines.len() {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

error_in_words!(Unmet);
