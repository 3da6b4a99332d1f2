//! What a trial found.

use core::fmt::{self, Debug, Display};
use std::string::String;
use std::vec::Vec;

use super::Schedule;
use crate::DeviceId;

/// How many devices a message lists.
const LISTED: usize = 5;

/// One run of a [`Trials`](super::Trials). The same seed gives the same runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct History {
    /// Which run it was. Run 0 is the clean start, which the others are compared with.
    pub number: usize,
    /// How its devices took turns.
    pub schedule: Schedule,
}

/// Two results of one device that should have been the same.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference<O> {
    /// The device.
    pub id: DeviceId,
    /// Its result from the clean start, or its earlier result if it did not settle.
    pub expected: O,
    /// Its result instead.
    pub found: O,
}

/// Why a program did not pass a [`Trials`](super::Trials).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Failure<O> {
    /// Some devices' results changed in the last quarter of the rounds.
    #[non_exhaustive]
    Unsettled {
        /// The run in which they did.
        history: History,
        /// The devices, in order of id.
        differences: Vec<Difference<O>>,
    },
    /// Some devices settled to other results than from a clean start.
    #[non_exhaustive]
    Differs {
        /// The run in which they did.
        history: History,
        /// The devices, in order of id.
        differences: Vec<Difference<O>>,
    },
    /// A frame could not be written or read.
    #[non_exhaustive]
    Frame {
        /// Its sender.
        id: DeviceId,
        /// The error's text.
        reason: String,
    },
}

impl<O: Debug> Display for Failure<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (History { number, schedule }, differences, problem) = match self {
            Self::Unsettled {
                history,
                differences,
            } => (history, differences, "did not settle"),
            Self::Differs {
                history,
                differences,
            } => (history, differences, "differs from a clean start"),
            Self::Frame { id, reason } => {
                return write!(f, "a frame of device {id} failed: {reason}");
            }
        };
        write!(f, "history {number} ({schedule:?}) {problem}")?;
        for Difference {
            id,
            expected,
            found,
        } in differences.iter().take(LISTED)
        {
            write!(f, "\n  device {id}: {found:?}, not {expected:?}")?;
        }
        if differences.len() > LISTED {
            write!(f, "\n  and {} more", differences.len() - LISTED)?;
        }
        Ok(())
    }
}

impl<O: Debug> core::error::Error for Failure<O> {}
