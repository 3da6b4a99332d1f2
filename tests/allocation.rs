//! A settled round with messages of fixed size, among up to 32 neighbours, does not use the heap.

mod support;

use std::time::Duration;

use allocation_counter::measure;
use support::{assert_close, ids, reachable, scattered};
use xc_runtime::blocks::*;
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Scenario, Topology};

const STEPS_TO_SETTLE: u64 = 40;

#[aggregate]
fn bounces() -> NValue<u32> {
    exchange(0_u32, |count| retsend(count + 1))
}

/// Has local and per-neighbour messages, stored neighbouring values, branches and own state.
#[aggregate]
fn census(source: bool, destination: bool) -> Option<f64> {
    let counts: NValue<_> = bounces();
    let settled_in = (nfold(min, counts, u32::MAX) > 2) & (rep(0_u32, |age| age + 1) > 2);
    let count = if settled_in {
        collect_sum(distance_to(source), 1.0, 1.0)
    } else {
        0.0
    };
    targeted_channel_broadcast(source, destination, 0.5, count)
}

/// A scattered network, and one in which each device has 32 neighbours.
fn networks() -> [Topology; 2] {
    let crowd: Vec<_> = (0..33).map(|place| [f64::from(place) / 40.0]).collect();
    [scattered(30, 1), Topology::disc(&crowd, 1.0)]
}

/// Settles, then counts. `step` gives the destination's result.
#[track_caller]
fn assert_settles_without_the_heap(topology: &Topology, mut step: impl FnMut(u64) -> Option<f64>) {
    let mut result = None;
    let settling = measure(|| (0..STEPS_TO_SETTLE).for_each(|time| result = step(time)));
    assert!(settling.count_total > 0, "the counter sees nothing");
    let settled = measure(|| (0..5).for_each(|time| result = step(STEPS_TO_SETTLE + time)));
    assert_close(
        result.unwrap(),
        reachable(topology, DeviceId(0)).len() as f64,
    );
    assert_eq!(settled.count_total, 0);
}

#[test]
fn lockstep_steps_allocate_nothing() {
    for topology in networks() {
        let mut network = Lockstep::new(topology.clone());
        assert_settles_without_the_heap(&topology, |_| {
            network.step(|id| census(id.0 == 0, id.0 == 1))[1]
        });
    }
}

#[test]
fn a_simulation_at_rest_allocates_nothing() {
    for topology in networks() {
        let sim = Scenario::graph(topology.clone())
            .start(|device| census(device.id.0 == 0, device.id.0 == 1));
        let mut sim = sim.unwrap();
        assert_settles_without_the_heap(&topology, |_| {
            sim.run_for(1.0);
            *sim.output(DeviceId(1))?
        });
    }
}

#[test]
fn devices_receive_run_and_encode_without_allocating() {
    for topology in networks() {
        let mut devices: Vec<_> = ids(&topology)
            .map(|id| Device::new(id, Duration::from_secs(3)))
            .collect();
        let mut buffer = [0; 2048];
        assert_settles_without_the_heap(&topology, |time| {
            let now = Duration::from_secs(time);
            let mut at_destination = None;
            for id in ids(&topology) {
                let device = &mut devices[id.0 as usize];
                let result = device.round(now, census(id.0 == 0, id.0 == 1));
                let frame = device.encode(&mut buffer).unwrap();
                for (neighbour, distance) in topology.neighbours(id) {
                    devices[neighbour.0 as usize]
                        .receive(frame, now, distance)
                        .unwrap();
                }
                at_destination = if id.0 == 1 { result } else { at_destination };
            }
            at_destination
        });
    }
}
