//! Runs a compiled program and its meaning on one schedule, and compares every round.

mod node;
pub mod probe;

use std::collections::BTreeMap;
use std::panic;
use std::time::Duration;

use xc_reference::calculus::Id;
use xc_reference::generate;
use xc_reference::network::interpret;
use xc_reference::program::{Dialect, Program};
use xc_reference::schedule::{Action, DEVICES, Schedule};
use xc_runtime::prelude::DeviceId;

pub use node::{Boot, Node, Output, boot};

/// An identifier that no device has, at which a neighbouring result shows its default.
const STRANGER: Id = 2;

/// Checks each compiled program against the one that its seed generates.
///
/// # Panics
/// If any differs, with the seeds of all that do and the source of the shortest.
pub fn assert_agreement(dialect: Dialect, size: u32, compiled: &[(u64, Boot)]) {
    let mut failures = Vec::new();
    for &(seed, boot) in compiled {
        let generated = || generate::program(dialect, seed, size);
        let outcome = panic::catch_unwind(|| compare(&generated(), boot, &Schedule::random(seed)));
        if let Err(fault) = outcome.unwrap_or(Err("it panicked, as shown above".to_owned())) {
            failures.push((seed, fault, generated().source()));
        }
    }
    if let Some((seed, fault, source)) = failures.iter().min_by_key(|failure| failure.2.len()) {
        let seeds = Vec::from_iter(failures.iter().map(|failure| failure.0));
        let (failed, all) = (seeds.len(), compiled.len());
        panic!("{failed} of {all} programs differ: {seeds:?}\n\nSeed {seed}: {fault}\n\n{source}");
    }
}

fn compare(program: &Program, boot: Boot, schedule: &Schedule) -> Result<(), String> {
    let seconds = |time: u32| Duration::from_secs(time.into());
    let start = |device| boot(DeviceId(device), seconds(schedule.retention));
    let probes = [&DEVICES[..], &[STRANGER]].concat();
    let results = interpret(&program.meaning(), schedule);
    let mut nodes = BTreeMap::from(DEVICES.map(|device| (device, start(device))));
    let mut frames = Vec::<Vec<u8>>::new();
    for event in &schedule.events {
        let node = nodes.get_mut(&event.device).expect("a known device");
        let now = seconds(event.time);
        match event.action {
            Action::Reboot => *node = start(event.device),
            Action::Hear { round, distance } => node
                .receive(&frames[round], now, distance.into())
                .map_err(|error| format!("{event:?} failed: {error}"))?,
            Action::Round(inputs) => {
                let round = frames.len();
                let output = node.round(now, inputs);
                let compiled = Vec::from_iter(probes.iter().map(|&id| output.at(DeviceId(id))));
                let meant = Vec::from_iter(probes.iter().map(|&id| results[round].at(id).num()));
                if compiled != meant {
                    return Err(format!(
                        "round {round}, {event:?}\n for devices {probes:?}\n    \
                         compiled {compiled:?}\n interpreted {meant:?}"
                    ));
                }
                frames.push(node.frame());
            }
        }
    }
    Ok(())
}
