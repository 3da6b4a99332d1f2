//! The workloads as aggregate programs, in lock step, event by event, and on devices that exchange bytes.

use std::time::Duration;

use xc_runtime::blocks::distance_to;
use xc_runtime::prelude::*;
use xc_runtime::sim::{Scenario, Timing, Topology};

use crate::common::steppers::{by_events, in_lockstep};
use crate::harness::Stepper;
use crate::network::Rows;
use crate::workloads::{CHANNEL_WIDTH, DESTINATION, SOURCE};

#[aggregate]
fn channel_subtree(source: bool, destination: bool) -> u32 {
    let to_source = distance_to(source);
    let to_destination = distance_to(destination);
    let own = (to_source, to_destination);
    let (_, shortest) = share(own, |heard| (to_source, nfold(min, heard, own).1));
    if to_source + to_destination <= shortest + CHANNEL_WIDTH {
        subtree(to_source)
    } else {
        0
    }
}

#[aggregate]
fn subtree(distance: f64) -> u32 {
    let me = uid();
    let (_, parent) = nfold(min, (nbr(distance, distance), nbr_uid()), (distance, me));
    let (_, size) = share((parent, 0), |heard| {
        (
            parent,
            nfold(|a: u32, b: u32| a + b, mux(heard.0 == me, heard.1, 0), 1),
        )
    });
    size
}

pub fn lockstep_gradient(topology: &Topology) -> Stepper {
    in_lockstep(topology, |id| distance_to(id.0 == SOURCE))
}

pub fn lockstep_channel(topology: &Topology) -> Stepper {
    in_lockstep(topology, |id| {
        channel_subtree(id.0 == SOURCE, id.0 == DESTINATION)
    })
}

pub fn event_channel(topology: &Topology) -> Stepper {
    channel_by_events(Scenario::graph(topology.clone()))
}

pub fn jittered_channel(topology: &Topology) -> Stepper {
    channel_by_events(jittered(topology))
}

/// Messages are retained for long enough that no link lapses, so that there is a right answer.
pub fn lossy_channel(topology: &Topology) -> Stepper {
    channel_by_events(jittered(topology).loss(0.1).retention(10.0))
}

pub fn delayed_channel(topology: &Topology) -> Stepper {
    channel_by_events(Scenario::graph(topology.clone()).delay(0.0, 0.1))
}

fn jittered(topology: &Topology) -> Scenario {
    Scenario::graph(topology.clone()).timing(Timing::every(1.0).jitter(0.1))
}

fn channel_by_events(scenario: Scenario) -> Stepper {
    let started =
        scenario.start(|device| channel_subtree(device.id.0 == SOURCE, device.id.0 == DESTINATION));
    by_events(started.expect("a valid scenario"))
}

pub fn device_gradient(topology: &Topology) -> Stepper {
    through_bytes(topology, |id| distance_to(id.0 == SOURCE))
}

/// Each step, every device receives its neighbours' last frames, runs a round and encodes a frame.
fn through_bytes<A>(topology: &Topology, program: impl Fn(DeviceId) -> A + 'static) -> Stepper
where
    A: Aggregate<Output = f64>,
{
    let rows = Rows::of(topology);
    let ids = (0..topology.len() as u64).map(DeviceId);
    let mut devices: Vec<_> = ids
        .clone()
        .map(|id| Device::new(id, Duration::from_secs(1)))
        .collect();
    let mut old = vec![([0; 24], 0); topology.len()];
    let mut new = old.clone();
    let mut results = vec![0.0; topology.len()];
    let mut now = Duration::ZERO;
    Box::new(move |steps| {
        for _ in 0..steps {
            for (id, (neighbours, distances)) in ids.clone().zip(rows.iter()) {
                let place = id.0 as usize;
                let device = &mut devices[place];
                if !now.is_zero() {
                    for (&n, &distance) in neighbours.iter().zip(distances) {
                        let (frame, len) = &old[n as usize];
                        device
                            .receive(&frame[..*len], now, distance)
                            .expect("a neighbour's frame");
                    }
                }
                results[place] = device.round(now, program(id));
                let (frame, len) = &mut new[place];
                *len = device.encode(frame).expect("room for the frame").len();
            }
            std::mem::swap(&mut old, &mut new);
            now += Duration::from_secs(1);
        }
        results.clone()
    })
}
