//! Who runs when, and which messages arrive.

use fastrand::Rng;

use crate::calculus::Id;

/// Whole seconds, which every arithmetic in play holds exactly.
pub type Time = u32;

/// The arguments of a program in one round.
pub type Inputs = [u32; 2];

/// The devices of a random schedule. Their identifiers take one, two and three bytes.
pub const DEVICES: [Id; 5] = [0, 1, 6, 300, 70_001];

const ROUNDS: usize = 80;

/// One thing that happens to one device.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// It runs a round, and broadcasts a message.
    Round(Inputs),
    /// It hears a message.
    Hear {
        /// The round that sent it, counting the rounds of all devices from 0.
        round: usize,
        /// How far away the sender seems.
        distance: u32,
    },
    /// It loses its state and all it has heard.
    Reboot,
}

/// An action, placed in the network.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// When.
    pub time: Time,
    /// Where.
    pub device: Id,
    /// What.
    pub action: Action,
}

/// A run of a network.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// How long a message stays readable.
    pub retention: Time,
    /// In order of time.
    pub events: Vec<Event>,
}

impl Schedule {
    /// Devices fire in any order and sometimes reboot. Messages are lost, late, echoed or
    /// out of order. Inputs change slowly, so state in an arm can last.
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(!seed);
        let retention = rng.u32(4..14);
        let loss = rng.u32(5..40);
        let mut inputs = DEVICES.map(|_| [rng.u32(..12), rng.u32(..1000)]);
        let mut events = Vec::new();
        let mut now = 0;
        for round in 0..ROUNDS {
            let mut add = |time, index: usize, action| {
                let device = DEVICES[index];
                events.push(Event {
                    time,
                    device,
                    action,
                });
            };
            now += rng.u32(..3);
            let sender = rng.usize(..DEVICES.len());
            match rng.u32(..30) {
                0 => add(now, sender, Action::Reboot),
                1..5 => inputs[sender][0] = rng.u32(..12),
                5..9 => inputs[sender][1] = rng.u32(..1000),
                _ => {}
            }
            add(now, sender, Action::Round(inputs[sender]));
            for receiver in 0..DEVICES.len() {
                if rng.u32(..100) >= loss {
                    let arrival = now + rng.u32(..8).saturating_sub(4);
                    let distance = rng.u32(1..50);
                    add(arrival, receiver, Action::Hear { round, distance });
                }
            }
        }
        events.sort_by_key(|event| event.time);
        Self { retention, events }
    }
}
