//! Checks the gradient image, with a full neighbour table.

use std::io;
use std::path::Path;

use link::{Setting, Wake};
use program::Sensors;
use xc_runtime::blocks::distance_to;
use xc_runtime::prelude::*;

use crate::Usage;
use crate::chip::{Chip, Machine, Storage};
use crate::network::{CHIP, Network};

const SOURCE: DeviceId = DeviceId(900);
/// A second source, very near the chip, that arrives when the table is full.
const NEWCOMER: DeviceId = DeviceId(1000);
/// Hears only the chip.
const LEAF: DeviceId = DeviceId(2000);

pub fn check(machine: &Machine, image: &Path) -> io::Result<Usage> {
    // Fifteen relays join the source to the chip. The best is the eighth: 10.5 + 3.
    let relays = (1..=15_u8).flat_map(|n| {
        let (relay, n) = (DeviceId(1000 + u64::from(n)), f64::from(n));
        [
            (SOURCE, relay, 10.5 + (n - 8.0).abs()),
            (relay, CHIP, 1.0 + n / 4.0),
        ]
    });
    let mut network = Network::new(relays.chain([(CHIP, LEAF, 2.0), (NEWCOMER, CHIP, 0.5)]));
    let late_link = network.links.pop();

    let mut storage = Storage::default();
    *storage.at(Setting::Id) = CHIP.0.to_le_bytes().into();
    let mut chip = Chip::boot(machine, image, storage)?;
    // Gives the distances of the chip and of the leaf, and the instructions spent.
    let mut round = |network: &mut Network<_>| -> io::Result<(f64, f64, u64)> {
        let (results, frames) = network.step(|id| distance_to(id == SOURCE || id == NEWCOMER));
        let mut instructions = 0;
        for (frame, distance) in frames {
            instructions += chip.hear(network.now, &frame, distance)?;
        }
        let reaction = chip.wake(network.now, Wake::Round(Sensors::default()))?;
        network.hear_chip(&reaction.transmitted, distance_to(false));
        let shown = f64::from_le_bytes(reaction.shown.as_chunks().0[0]);
        Ok((
            shown,
            results[results.len() - 1].1,
            instructions + reaction.instructions,
        ))
    };

    round(&mut network)?;
    round(&mut network)?;
    let (distance, leaf, instructions) = round(&mut network)?;
    assert_eq!((distance, leaf), (13.5, 15.5));
    assert_eq!(network.twin().neighbours().len(), 16);

    // Those held stay, though the newcomer is nearer and has a lower id.
    network.links.extend(late_link);
    assert_eq!(round(&mut network)?.0, 13.5);

    // The best relay is cut off. Its message is read for two more rounds, and then makes room.
    network.links.retain(|link| link.0 != DeviceId(1008));
    for expected in [13.5, 13.5, 0.5] {
        assert_eq!(round(&mut network)?.0, expected);
    }
    assert_eq!(round(&mut network)?.1, 2.5);

    // A packet that overruns the buffer is refused, and is not counted as a drop.
    chip.hear(network.now, &[1; 250], 1.0)?;
    assert_eq!(
        chip.power_off()?.shown,
        3_u64.to_le_bytes(),
        "drops counted"
    );
    Ok(Usage {
        stack: chip.stack,
        instructions,
    })
}
