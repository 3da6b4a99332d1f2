//! The examples of the XC journal paper, each against an answer worked out another way.

mod programs;
#[path = "../support/mod.rs"]
mod support;

use programs::*;
use support::*;
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

const FAR: f64 = f64::INFINITY;
/// Enough for the networks here to settle.
const STEPS: usize = 80;
const SOURCE: DeviceId = DeviceId(0);

fn town() -> Topology {
    scattered(70, 3)
}

fn reading(id: DeviceId) -> f64 {
    (id.0 * 37 % 101) as f64
}

/// The mean of `value` over a device and its neighbours, by `weight`.
fn local_mean(
    topology: &Topology,
    id: DeviceId,
    weight: impl Fn(DeviceId) -> f64,
    value: impl Fn(DeviceId) -> f64,
) -> f64 {
    let around = || topology.neighbours(id).map(|(n, _)| n).chain([id]);
    around().map(|n| weight(n) * value(n)).sum::<f64>() / around().map(&weight).sum::<f64>()
}

#[test]
fn example_1_takes_the_shortest_way_through_a_neighbour() {
    #[aggregate]
    fn estimate(own: f64) -> f64 {
        distance_estimate(nbr(FAR, own))
    }
    let topology = linked(4, &[(0, 1, 5.0), (0, 2, 1.0)]);
    let program = |id: DeviceId| estimate([0.5, 2.0, 7.0, 0.0][id.0 as usize]);
    assert_eq!(after(1, &topology, program), [FAR; 4]);
    assert_eq!(after(2, &topology, program), [7.0, 5.5, 1.5, FAR]);
}

#[test]
fn example_2_counts_each_link_apart() {
    let mut network = Lockstep::new(linked(3, &[(0, 1, 1.0)]));
    let program = |_| ping_pong();
    let at_first = |counts: &[NValue<u32>]| [1, 2].map(|n| *counts[0].get(DeviceId(n)));
    assert_eq!(at_first(network.run(3, program)), [3, 1]);
    // Device 2 last sent its default, 1, so the new link starts from there.
    network.topology_mut().link(SOURCE, DeviceId(2), 1.0);
    assert_eq!(at_first(network.run(2, program)), [5, 3]);
    network.topology_mut().unlink(SOURCE, DeviceId(1));
    assert_eq!(at_first(network.run(1, program)), [1, 4]);
}

#[test]
fn example_3_finds_shortest_paths_and_follows_the_sources() {
    let mut network = Lockstep::new(town());
    for sources in [[0, 11], [40, 40]] {
        let is_source = |id: DeviceId| sources.contains(&id.0);
        let distances = network.run(3 * STEPS, |id| distance_to(is_source(id)));
        assert_eq!(distances, dijkstra(&town(), is_source));
    }
}

#[test]
fn example_4_keeps_weights_and_values_apart() {
    let (topology, weight) = (town(), |id: DeviceId| (id.0 % 5 + 1) as f64);
    let means = after(2, &topology, |id| average(weight(id), reading(id)));
    for (id, mean) in ids(&topology).zip(means) {
        assert_close(mean, local_mean(&topology, id, weight, reading));
    }
}

#[test]
fn example_5_measures_to_where_it_is_hot_and_smoky() {
    let topology = town();
    let smoke = |id: DeviceId| (id.0 * 7 % 20) as f64;
    let trust = |id| topology.neighbours(id).len() as f64 + 1.0;
    let hot = |id| local_mean(&topology, id, trust, reading) > 60.0;
    let burning = |id| hot(id) && local_mean(&topology, id, trust, smoke) > 10.0;
    assert!(ids(&topology).any(burning) && ids(&topology).any(|id| hot(id) && !burning(id)));
    let distances = after(3 * STEPS, &topology, |id| {
        closest_fire(reading(id), smoke(id))
    });
    assert_eq!(distances, dijkstra(&topology, burning));
}

#[test]
fn example_6_splits_the_network() {
    let topology = town();
    let local = |id: DeviceId| id.0.is_multiple_of(3);
    let (requester, gateway) = (|id: DeviceId| id.0 < 4, |id: DeviceId| id.0 > 65);
    let inside = dijkstra(&restricted(&topology, local), |id| {
        local(id) && requester(id)
    });
    let outside = dijkstra(&restricted(&topology, |id| !local(id)), |id| {
        !local(id) && gateway(id)
    });
    assert_eq!(
        after(STEPS, &topology, |id| distance_to_gateways(
            local(id),
            gateway(id)
        )),
        outside
    );

    let both: Vec<_> = inside
        .into_iter()
        .zip(outside)
        .map(|(a, b)| a.min(b))
        .collect();
    let program = |id| distance_in_service_provisioning(local(id), requester(id), gateway(id));
    assert_eq!(after(STEPS, &topology, program), both);
}

#[test]
fn example_7_spreads_a_hop_a_round_and_never_forgets() {
    let mut network = Lockstep::new(restricted(&line(6), |id| id.0 != 5));
    for round in 0..8_u64 {
        let told = network.run(1, |id| gossip_ever(round == 2 && id.0 == 1));
        let expected: Vec<_> = (0..6_u64)
            .map(|id| id != 5 && round >= 2 + id.abs_diff(1))
            .collect();
        assert_eq!(told, expected, "round {round}");
    }
}

#[test]
fn example_8_brings_the_sources_value_to_all_it_reaches() {
    #[aggregate]
    fn news(source: bool) -> u64 {
        broadcast(distance_to(source), 100 + uid().0, 0)
    }
    let topology = restricted(&town(), |id| id.0 != 9);
    let reached = reachable(&topology, DeviceId(4));
    assert_eq!(reached.len(), topology.len() - 1);
    let expected: Vec<_> = ids(&topology)
        .map(|id| {
            if reached.contains(&id) {
                104
            } else {
                100 + id.0
            }
        })
        .collect();
    assert_eq!(after(STEPS, &topology, |id| news(id.0 == 4)), expected);
}

#[test]
fn example_8_waits_for_a_child_to_ask() {
    // Having heard no ranks, each device asks everyone in round 1. The source answers in round 2.
    let program = |id: DeviceId| broadcast(id.0 as f64, (id == SOURCE).then_some('!'), None);
    assert_eq!(after(2, &line(3), program), [Some('!'), None, None]);
    assert_eq!(after(3, &line(3), program), [Some('!'), Some('!'), None]);
    assert_eq!(after(4, &line(3), program), [Some('!'); 3]);
}

#[test]
fn example_9_keeps_to_the_channel() {
    let (topology, destination) = (town(), DeviceId(1));
    let inside = near_shortest_path(&topology, [SOURCE, destination], 0.5);
    assert!(inside.iter().filter(|&&is| is).count() > 3 && inside.contains(&false));
    let program = |id| channel_broadcast(id == SOURCE, id == destination, 0.5, Some(id), None);
    let expected: Vec<_> = inside.into_iter().map(|is| is.then_some(SOURCE)).collect();
    assert_eq!(after(STEPS, &topology, program), expected);
}

#[test]
fn example_10_sums_and_minimises_and_follows_changes() {
    #[aggregate]
    fn sum_and_least(sink: bool, value: f64) -> (f64, f64) {
        let distance = distance_to(sink);
        (
            collect_sum(distance, 1.0, value),
            collect_min(distance, 1.0, value),
        )
    }
    let mut network = Lockstep::new(town());
    let members = reachable(&town(), SOURCE);
    for floor in [0.0, 50.0] {
        let value = |id| floor + 101.0 - reading(id);
        let (sum, least) = network.run(STEPS, |id| sum_and_least(id == SOURCE, value(id)))[0];
        assert_close(sum, members.iter().copied().map(value).sum());
        assert_eq!(
            least,
            members.iter().copied().map(value).fold(FAR, f64::min)
        );
    }
}

#[test]
fn example_11_reports_the_mean_and_sends_logs_only_when_it_is_high() {
    let (topology, centre) = (town(), DeviceId(1));
    let settings = Settings {
        channel_width: 0.3,
        inspection_radius: 1.8,
        radio_range: 1.0,
        threshold: 200.0,
    };
    let distances = dijkstra(&topology, |id| id == SOURCE);
    let inspected: Vec<_> = ids(&topology)
        .filter(|id| distances[id.0 as usize] < 1.8)
        .collect();
    assert!((10..60).contains(&inspected.len()));

    let mut network = Lockstep::new(topology);
    for (offset, alarm) in [(0.0, false), (200.0, true), (0.0, false)] {
        let warning = |id| offset + reading(id);
        let program = |id| {
            smart_city(
                id == SOURCE,
                id == centre,
                settings,
                warning(id),
                Log::from([id.0]),
            )
        };
        let (detector, mean, logs) = network.run(STEPS, program)[1].clone().unwrap();
        assert_eq!(detector, SOURCE);
        assert_close(
            mean,
            inspected.iter().copied().map(warning).sum::<f64>() / inspected.len() as f64,
        );
        assert_eq!(
            logs,
            inspected.iter().filter(|_| alarm).map(|id| id.0).collect()
        );
    }
}
