//! The program: one process for each letter.

use serde::{Deserialize, Serialize};
use xc_runtime::blocks::{hop_distance, timer};
use xc_runtime::prelude::*;

/// The most hops that a letter travels.
pub const RANGE: u32 = 12;
/// The seconds after which a letter that has not arrived is given up.
pub const LIFETIME: f64 = 20.0;

/// A letter is the key of its process, so it travels with it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Letter {
    pub from: DeviceId,
    pub to: DeviceId,
    pub text: String,
}

/// What a device did in a round.
pub struct Desk {
    /// The letters that arrived for it.
    pub received: Vec<Letter>,
    /// How many letters it had a part in.
    pub carried: usize,
}

/// Sends `outgoing`, each of which is given in one round only, and passes on the letters of others.
#[aggregate]
pub fn post(outgoing: Vec<Letter>) -> Desk {
    let letters = spawn(outgoing, |letter| {
        let arrived = letter.to == uid();
        let hops = hop_distance(letter.from == uid());
        let lapsed = timer(LIFETIME) == 0.0;
        let status = if arrived || lapsed {
            Status::Terminated
        } else if hops < RANGE {
            Status::Internal
        } else {
            Status::Border
        };
        (arrived, status)
    });
    Desk {
        carried: letters.len(),
        received: letters
            .into_iter()
            .filter_map(|(letter, arrived)| arrived.then_some(letter))
            .collect(),
    }
}
