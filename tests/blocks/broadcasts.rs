//! Broadcasts and channels against Dijkstra and worked traces.

use crate::*;

const DESTINATION: DeviceId = DeviceId(1);
/// Enough for the networks here to settle.
const STEPS: usize = 100;

fn networks() -> impl Iterator<Item = Topology> {
    (1..=4).map(|seed| scattered(80, seed))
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
