//! The library's blocks against Dijkstra, plain sums and worked traces.

mod support;

use std::collections::BTreeSet;

use support::*;
use xc_runtime::blocks::*;
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

const SOURCE: DeviceId = DeviceId(0);
const DESTINATION: DeviceId = DeviceId(1);
/// Enough for the networks here to settle.
const STEPS: usize = 100;

fn networks() -> impl Iterator<Item = Topology> {
    (1..=4).map(|seed| scattered(80, seed))
}

#[test]
fn distances_follow_the_sources_and_the_links() {
    for mut topology in networks() {
        let mut network = Lockstep::new(topology.clone());
        for sources in [[0, 0], [0, 9], [9, 9]] {
            let is_source = |id: DeviceId| sources.contains(&id.0);
            let distances = network.run(3 * STEPS, |id| distance_to(is_source(id)));
            assert_eq!(distances, dijkstra(&topology, is_source));
            topology.isolate(DeviceId(20 + sources[0] + sources[1]));
            network.set_topology(topology.clone());
        }
    }
}

#[test]
fn a_device_cut_off_from_the_source_is_infinitely_far() {
    let mut network = Lockstep::new(line(2));
    let program = |id| distance_to(id == SOURCE);
    assert_eq!(network.run(2, program), [0.0, 1.0]);
    network.topology_mut().unlink(SOURCE, DeviceId(1));
    assert_eq!(network.run(1, program), [0.0, f64::INFINITY]);
}

#[aggregate]
fn both_broadcasts(source: bool, value: String) -> (String, Option<String>) {
    let distance = distance_to(source);
    (
        broadcast(distance, value.clone()),
        targeted_broadcast(distance, source.then_some(value)),
    )
}

#[test]
fn broadcasts_reach_exactly_the_connected_devices_and_follow_the_value() {
    for topology in networks() {
        let topology = restricted(&topology, |id| id.0 != 5);
        let reached = reachable(&topology, SOURCE);
        let mut network = Lockstep::new(topology.clone());
        for word in ["old", "new"] {
            let results = network.run(STEPS, |id| {
                both_broadcasts(id == SOURCE, format!("{word} {id}"))
            });
            for (id, result) in ids(&topology).zip(results) {
                let sent = reached.contains(&id).then(|| format!("{word} 0"));
                assert_eq!(
                    *result,
                    (sent.clone().unwrap_or(format!("{word} {id}")), sent)
                );
            }
        }
    }
}

#[test]
fn broadcasts_take_from_the_nearest_neighbour_and_never_from_an_equal() {
    let topology = linked(
        5,
        &[
            (0, 1, 1.0),
            (0, 3, 1.0),
            (1, 3, 1.0),
            (2, 3, 1.0),
            (3, 4, 1.0),
        ],
    );
    let distance = |id: DeviceId| [0.5, 0.0, 0.0, 1.0, 1.0][id.0 as usize];
    let plain = after(5, &topology, |id| broadcast(distance(id), id.0));
    assert_eq!(plain, [1, 1, 2, 1, 4]);
    let targeted = after(5, &topology, |id| {
        targeted_broadcast(distance(id), Some(id.0))
    });
    assert_eq!(targeted, [1, 1, 2, 1, 4].map(Some));
}

#[test]
fn a_broadcast_value_moves_one_hop_a_round() {
    let mut network = Lockstep::new(line(4));
    let program = |word: &'static str| move |id| both_broadcasts(id == SOURCE, word.into());
    network.run(10, program("old"));
    for round in 1..=4 {
        let results = network.run(1, program("new"));
        let expected = (0..4).map(|hops| if hops < round { "new" } else { "old" });
        assert_eq!(
            results,
            expected
                .map(|word| (word.into(), Some(word.into())))
                .collect::<Vec<_>>()
        );
    }
}

#[aggregate]
fn every_channel(id: DeviceId, width: f64) -> (bool, Option<DeviceId>, Option<DeviceId>) {
    let (source, destination) = (id == SOURCE, id == DESTINATION);
    (
        channel(source, destination, width),
        channel_broadcast(source, destination, width, id),
        targeted_channel_broadcast(source, destination, width, id),
    )
}

#[test]
fn channels_hold_the_devices_near_a_shortest_path_and_mend() {
    for (mut topology, width) in networks().zip([0.0, 0.3, 1.0, 0.0]) {
        let mut network = Lockstep::new(topology.clone());
        for _ in 0..2 {
            let inside = near_shortest_path(&topology, [SOURCE, DESTINATION], width);
            assert!(inside[0] && inside.contains(&false));
            let expected: Vec<_> = inside
                .iter()
                .map(|&is| (is, is.then_some(SOURCE), is.then_some(SOURCE)))
                .collect();
            assert_eq!(network.run(STEPS, |id| every_channel(id, width)), expected);

            if let Some(relay) = ids(&topology).skip(2).find(|id| inside[id.0 as usize]) {
                topology.isolate(relay);
            }
            network.set_topology(topology.clone());
        }
    }
}

#[test]
fn there_is_no_channel_without_a_path() {
    let mut network = Lockstep::new(linked(5, &[(0, 2, 1.0), (1, 3, 1.0)]));
    for _ in 0..10 {
        assert_eq!(
            network.run(1, |id| every_channel(id, f64::INFINITY)),
            [(false, None, None); 5]
        );
    }
}

#[derive(Clone)]
struct Collected {
    sum: f64,
    mean: f64,
    members: BTreeSet<DeviceId>,
}

#[aggregate]
fn every_collection(sink: bool, range: f64, value: f64) -> Collected {
    let distance = distance_to(sink);
    let union = |a: BTreeSet<DeviceId>, b: BTreeSet<DeviceId>| &a | &b;
    Collected {
        sum: collect_sum(distance, range, value),
        mean: collect_mean(distance, range, value),
        members: collect_idempotent(distance, range, BTreeSet::from([uid()]), union),
    }
}

fn reading(id: DeviceId) -> f64 {
    (id.0 * id.0 % 17) as f64 + 1.0
}

#[track_caller]
fn assert_collects_all(topology: &Topology, at_sink: &Collected) {
    let members = reachable(topology, SOURCE);
    let sum: f64 = members.iter().copied().map(reading).sum();
    assert_close(at_sink.sum, sum);
    assert_close(at_sink.mean, sum / members.len() as f64);
    assert_eq!(at_sink.members, BTreeSet::from_iter(members));
}

#[test]
fn collections_gather_every_connected_device_and_forget_those_that_leave() {
    for mut topology in networks().take(2) {
        let mut network = Lockstep::new(topology.clone());
        for leaver in [7, 8] {
            let results = network.run(60, |id| every_collection(id == SOURCE, 1.0, reading(id)));
            assert_collects_all(&topology, &results[0]);
            topology.isolate(DeviceId(leaver));
            network.set_topology(topology.clone());
        }
    }
}

#[test]
fn collections_lose_nothing_over_awkward_links() {
    // Device 1 has six equally good ways to the sink, and device 8 has none.
    let fan: Vec<_> = (2..8)
        .flat_map(|relay| [(0, relay, 1.0), (1, relay, 1.0)])
        .collect();
    let topology = linked(9, &fan);
    for range in [2.0, 1.0, 0.5, 0.0, f64::INFINITY] {
        let mut network = Lockstep::new(topology.clone());
        let program = |id| every_collection(id == SOURCE, range, reading(id));
        for _ in 0..6 {
            let results = network.run(1, program);
            assert!(
                results
                    .iter()
                    .all(|result| result.sum >= 1.0 && result.mean.is_finite())
            );
        }
        let results = network.run(1, program);
        assert_collects_all(&topology, &results[0]);
        assert_eq!(results[8].mean, reading(DeviceId(8)));
    }
}

#[test]
fn a_sum_is_divided_by_descent_and_reliability() {
    // Device 2 weighs device 0 at 4 * (1 - 3/4) = 1, and device 1 at 3 * (1 - 2/4) = 1.5.
    let topology = linked(3, &[(0, 2, 3.0), (1, 2, 2.0)]);
    let inputs = [(0.0, 0.0), (1.0, 0.0), (4.0, 10.0)];
    let sums = after(3, &topology, |id| {
        collect_sum(inputs[id.0 as usize].0, 4.0, inputs[id.0 as usize].1)
    });
    assert_eq!(sums, [4.0, 6.0, 10.0]);
}
