//! Every block that is marked stabilising can be called as such, and passes the trials.

use std::fmt::Debug;

use xc_runtime::stabilisation::{Inputs, Trials};

use crate::*;

/// Two rings that share a link, a tail, and a lone device.
fn trials(rounds: usize) -> Trials {
    let links = [
        (0, 1, 0.5),
        (1, 2, 0.7),
        (2, 0, 0.9),
        (1, 3, 0.6),
        (3, 4, 0.4),
        (4, 2, 0.8),
        (4, 5, 0.95),
    ];
    Trials::new(&linked(7, &links)).histories(6).rounds(rounds)
}

#[track_caller]
fn passes<A: Aggregate<Output: PartialEq + Debug>>(
    rounds: usize,
    program: impl Fn(DeviceId, &mut Inputs) -> A,
) {
    if let Err(failure) = trials(rounds).run(program) {
        panic!("{failure}");
    }
}

fn value(id: DeviceId, inputs: &mut Inputs) -> u32 {
    inputs.pick((id.0 as u32 * 5 + 3) % 7 + 10, [0, 4, 50])
}

#[test]
fn gradients_pass() {
    #[aggregate(stabilising)]
    fn program(source: bool, wall: bool) -> ([f64; 6], [u32; 3], bool) {
        let distances = [
            distance_to(source),
            distance_with(source, sense_dist() + 1.0),
            distance_around(source, wall),
            distance_within(source, 1.2),
            crf_distance(source, 0.5),
            flex_distance(
                source,
                Flex {
                    patience: 3,
                    ..Flex::for_range(1.0)
                },
            ),
        ];
        let hops = [
            hop_distance(source),
            hop_distance_within(source, 2),
            spread(mux(source, 0, 9), |x: u32| x + 1),
        ];
        (distances, hops, sector(source, wall))
    }
    passes(60, |id, inputs| {
        program(inputs.flag(id == SOURCE), inputs.flag(id.0 == 3))
    });
}

#[test]
fn broadcasts_and_channels_pass() {
    #[aggregate(stabilising)]
    fn program(
        source: bool,
        destination: bool,
        value: u32,
    ) -> ([u32; 2], [Option<u32>; 3], f64, bool) {
        let distance = distance_to(source);
        let targeted = [
            targeted_broadcast(distance, source.then_some(value)),
            channel_broadcast(source, destination, 0.1, value),
            targeted_channel_broadcast(source, destination, 0.1, value),
        ];
        let cast = [
            broadcast(distance, value),
            gradient_cast(source, value, |x: u32, _: f64| x + 1),
        ];
        (
            cast,
            targeted,
            distance_between(source, destination),
            channel(source, destination, 0.1),
        )
    }
    passes(40, |id, inputs| {
        program(
            inputs.flag(id == SOURCE),
            inputs.flag(id.0 == 5),
            value(id, inputs),
        )
    });
}

#[test]
fn collections_pass() {
    #[aggregate(stabilising)]
    fn program(sink: bool, value: f64) -> ([f64; 7], [u32; 2]) {
        let distance = distance_to(sink);
        let sums = [
            collect_single_path(distance, value, |a: f64, b: f64| a + b),
            collect_multi_path(distance, value, f64::max, |most: &f64, _: u32| *most),
            collect_arithmetic(
                distance,
                1.0,
                value,
                |a: f64, b: f64| a + b,
                |sum: &f64, k: f64| sum * k,
            ),
            collect_sum(distance, 1.0, value),
            collect_mean(distance, 1.0, value),
            collect_idempotent(distance, 1.0, value, f64::max),
            region_mean(distance, value),
        ];
        (
            sums,
            [
                collect_count(distance, value > 12.0),
                region_count(distance, value > 12.0),
            ],
        )
    }
    passes(40, |id, inputs| {
        program(inputs.flag(id == SOURCE), value(id, inputs).into())
    });
}

#[test]
fn gossip_and_elections_pass_even_with_too_small_a_bound() {
    #[aggregate(stabilising)]
    fn program(value: u32, diameter: u32) -> ([u32; 2], [DeviceId; 2], LeaderRegion) {
        let extremes = [network_min(value, diameter), network_max(value, diameter)];
        (
            extremes,
            [elect_leader(diameter), elect_leader_by(value, diameter)],
            leaders::bounded(value),
        )
    }
    for diameter in [1, 5] {
        passes(30, |id, inputs| program(value(id, inputs), diameter));
    }
}

#[test]
fn summaries_time_and_monitors_pass() {
    #[aggregate(stabilising)]
    fn program(value: u32, flag: bool) -> ([u32; 2], f64, [bool; 5], [bool; 6]) {
        let flags = [
            rising_edge(flag),
            true_for(flag, 3.0),
            yesterday(flag),
            yesterday_on_some_path(flag),
            yesterday_on_all_paths(flag),
        ];
        let numbers = [delay(0, value), decay(value, 1, |x: u32| x / 2)];
        (
            numbers,
            timer(f64::from(value % 9)),
            flags,
            monitors::spatial(flag, value == 13, 2),
        )
    }
    passes(20, |id, inputs| {
        program(value(id, inputs), inputs.flag(id.0 != 3))
    });
    passes(12, |id, inputs| {
        neighbourhood::summaries(value(id, inputs).into(), inputs.flag(id.0 != 3))
    });
}

#[test]
fn a_low_pass_passes_in_the_limit() {
    #[aggregate(stabilising)]
    fn program(value: f64) -> f64 {
        low_pass(value, 1.0)
    }
    let near = |a: &f64, b: &f64| (a - b).abs() < 1e-6;
    let settled =
        trials(40).run_comparing(near, |_, inputs| program(inputs.pick(2.0, [-5.0, 70.0])));
    assert_eq!(settled, Ok(vec![2.0; 7]));
}

#[test]
fn blocks_that_recover_outside_the_fragment_pass_too() {
    passes(30, |id, inputs| leaders::sparse(value(id, inputs)));
    passes(60, |id, inputs| {
        bis_distance(inputs.flag(id == SOURCE), 0.1, 1.0)
    });
    passes(50, |id, inputs| {
        replicated_gossip(value(id, inputs), u32::max, 15.0, 2)
    });
}
