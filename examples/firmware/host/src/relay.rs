//! Checks the firmware: sealed frames, a channel through the chip, and a reboot.

use std::io;
use std::path::Path;
use std::time::Duration;

use link::{Setting, Wake};
use program::{Outcome, Sensors, relay};
use xc_runtime::prelude::*;
use xc_runtime::secure::{self, Key, Session};

use crate::Usage;
use crate::chip::{Chip, Machine, Storage};
use crate::network::{CHIP, Network, device};

const KEY: [u8; 32] = *b"for this check only, not secret!";
const SOURCE: DeviceId = DeviceId(1001);
const DESTINATION: DeviceId = DeviceId(1004);
const SETTLING_ROUNDS: usize = 20;

/// A line of five, 10 m apart, with the chip in the middle. Fourteen more hang off the chip.
fn links() -> impl Iterator<Item = (DeviceId, DeviceId, f64)> {
    let line = [SOURCE, DeviceId(1002), CHIP, DeviceId(1003), DESTINATION];
    let spokes = (1..=14).map(|n| (CHIP, DeviceId(2000 + n), 0.375 * n as f64));
    (0..4)
        .map(move |n| (line[n], line[n + 1], 10.0))
        .chain(spokes)
}

/// A device's distance from the source, and whether it is in the channel.
fn by_hand(id: DeviceId) -> (f64, bool) {
    match id.0 {
        1001 => (0.0, true),
        1002 => (10.0, true),
        1003 => (30.0, true),
        1004 => (40.0, true),
        // There and back along the sixth spoke is 4.5 m, and along the seventh 5.25.
        spoke => (20.0 + 0.375 * (spoke - 2000) as f64, spoke <= 2006),
    }
}

fn sensors(id: DeviceId, reading: u16) -> Sensors {
    Sensors {
        is_source: id == SOURCE,
        is_destination: id == DESTINATION,
        reading: if id == SOURCE { reading } else { 0 },
    }
}

/// The chip in its network.
struct Bench<E: Export> {
    chip: Chip,
    /// The network's time when the chip's clock read 0.
    booted: Duration,
    network: Network<E>,
    /// Serves all the host's devices.
    session: Session,
    /// The rounds in which the chip has shown a reading.
    deliveries: u32,
    /// The last that the chip was given.
    packet: Vec<u8>,
}

impl<E: Export> Bench<E> {
    /// Runs until `reading` should be everywhere in the channel, and checks that it is. Gives the
    /// instructions of the last round.
    fn settle<A>(&mut self, reading: u16, program: impl Fn(Sensors) -> A) -> io::Result<u64>
    where
        A: Aggregate<Export = E, Output = Outcome>,
    {
        let mut instructions = 0;
        for rounds_left in (0..SETTLING_ROUNDS).rev() {
            let (outcomes, frames) = self.network.step(|id| program(sensors(id, reading)));
            let uptime = self.network.now - self.booted;
            instructions = 0;
            for (frame, distance) in frames {
                self.packet = [&frame[..], &[0; secure::OVERHEAD]].concat();
                self.session
                    .seal(&mut self.packet, frame.len())
                    .map_err(io::Error::other)?;
                instructions += self.chip.hear(uptime, &self.packet, distance)?;
            }
            let own = sensors(CHIP, reading);
            let mut reaction = self.chip.wake(uptime, Wake::Round(own))?;
            instructions += reaction.instructions;
            let frame = self
                .session
                .open(&mut reaction.transmitted)
                .map_err(io::Error::other)?;
            self.network.hear_chip(frame, program(own));
            self.deliveries += u32::from(reaction.shown[8..12] != [0xFF; 4]);

            if rounds_left == 0 {
                let expected = Outcome {
                    distance: 20.0,
                    reading: Some(reading),
                    deliveries: self.deliveries,
                };
                assert_eq!(reaction.shown, link::shown(&expected));
                for (id, outcome) in outcomes {
                    let (distance, in_channel) = by_hand(id);
                    let expected = (distance, in_channel.then_some(reading));
                    assert_eq!((outcome.distance, outcome.reading), expected, "device {id}");
                }
            }
        }
        Ok(instructions)
    }
}

pub fn check(machine: &Machine, image: &Path) -> io::Result<Usage> {
    let mut storage = Storage::default();
    *storage.at(Setting::Id) = CHIP.0.to_le_bytes().into();
    *storage.at(Setting::Key) = KEY.into();
    let mut bench = Bench {
        chip: Chip::boot(machine, image, storage)?,
        booted: Duration::ZERO,
        network: Network::new(links()),
        session: Session::new(&Key::from_bytes(KEY), 1, 0),
        deliveries: 0,
        packet: Vec::new(),
    };
    let instructions = bench.settle(2150, relay)?;

    let (now, mut altered) = (bench.network.now, bench.packet.clone());
    altered[12] ^= 1;
    bench.chip.hear(now, &altered, 1.0)?;
    bench.chip.hear(now, &bench.packet, 1.0)?;
    bench.chip.power_off()?;
    let taken = 16 * SETTLING_ROUNDS;
    assert_eq!(
        bench.chip.log,
        format!("taken={taken} unauthentic=1 replayed=1\n")
    );
    let running = bench.chip.stack.running;

    // The chip and its twin save the same bytes, and both start again from them.
    let mut storage = bench.chip.storage.clone();
    let (twin, checkpoint) = (bench.network.twin(), storage.at(Setting::Checkpoint));
    assert_eq!(twin.save(&mut [0; 256]), Ok(&checkpoint[..]));
    *twin = device(CHIP);
    twin.restore(checkpoint).map_err(io::Error::other)?;
    bench.chip = Chip::boot(machine, image, storage)?;
    bench.booted = now;
    bench.chip.hear(Duration::ZERO, &bench.packet, 1.0)?;
    bench.settle(1875, relay)?;
    bench.chip.power_off()?;
    assert_eq!(bench.chip.log, format!("taken={taken} replayed=1\n"));

    let mut storage = bench.chip.storage.clone();
    assert_eq!(*storage.at(Setting::Boots), 2_u64.to_le_bytes());
    storage.at(Setting::Checkpoint)[20] ^= 1;
    let log = &Chip::boot(machine, image, storage)?.log;
    assert!(log.starts_with("the checkpoint is damaged"), "{log}");

    let mut stack = bench.chip.stack;
    stack.running = stack.running.max(running);
    Ok(Usage {
        stack,
        instructions,
    })
}
