use std::thread;
use std::time::{Duration, Instant};

use xc_runtime::node::Node;
use xc_runtime::prelude::*;

use crate::rig::{Air, FOR_EVER, Gradient, PERIOD, run_for};
use crate::waiting::assert_says;

#[aggregate]
fn clock(reading: u32) -> (DeviceId, f64, u32) {
    (uid(), now(), reading)
}

#[test]
fn sensors_go_in_and_outputs_come_out_in_turn() {
    let node = Air::default()
        .node()
        .device(DeviceId(5))
        .device(DeviceId(2));
    let mut readings = 10..;
    let start = Instant::now();
    let (results, counters) = run_for(node, 6, |_| clock(readings.next().unwrap())).unwrap();

    let turns = Vec::from_iter(results.iter().map(|&(id, _, reading)| (id.0, reading)));
    assert_eq!(
        turns,
        [(5, 10), (2, 11), (5, 12), (2, 13), (5, 14), (2, 15)]
    );
    assert_eq!((results[0].1, results[1].1), (0.0, 0.0));
    assert!(start.elapsed() >= PERIOD * 5 / 2, "no round is early");
    assert_eq!((counters.rounds, counters.sent), (6, 6));
}

#[test]
fn missed_rounds_are_counted_and_not_made_up() {
    let node = Air::default().node().device(DeviceId(1));
    let mut rounds = 0..;
    let program = |_| {
        if rounds.next() == Some(1) {
            thread::sleep(20 * PERIOD);
        }
        clock(0)
    };
    let (results, counters) = run_for(node, 10, program).unwrap();
    assert!(counters.overruns >= 19, "{counters}");
    for pair in results.windows(2) {
        assert!(
            pair[1].1 - pair[0].1 >= 0.499 * PERIOD.as_secs_f64(),
            "{results:?}"
        );
    }
}

#[test]
fn a_node_that_is_always_behind_still_hears() {
    let air = Air::default();
    let _source = Gradient::start(air.node().device(DeviceId(0)));
    let node = air.node().device(DeviceId(1));
    let (handle, start) = (node.handle(), Instant::now());
    let slow_output = |_, distance| {
        thread::sleep(3 * PERIOD);
        assert!(start.elapsed() < crate::waiting::PATIENCE);
        if distance == 1.0 {
            handle.stop();
        }
    };
    let counters = node.run(|_| xc_runtime::blocks::distance_to(false), slow_output);
    assert!(counters.unwrap().frames.taken > 0);
}

#[test]
fn stopping_does_not_wait_for_the_next_round() {
    let node = Gradient::start(Node::new(Air::default().radio(), FOR_EVER).device(DeviceId(0)));
    node.counts(|counters| counters.rounds == 1);
    assert_eq!(node.stop().rounds, 1);
}

#[test]
fn a_node_stopped_beforehand_runs_no_round() {
    let node = Air::default().node().device(DeviceId(0));
    node.handle().stop();
    assert_eq!(run_for(node, 1, |_| clock(0)).unwrap().0, []);
}

#[test]
fn each_mistake_in_setting_up_is_named() {
    let (air, one) = (Air::default(), DeviceId(1));
    let listing = |distance| {
        air.node()
            .device_with_neighbours(one, [(DeviceId(2), distance)])
    };
    for (node, part) in [
        (air.node(), "no device"),
        (
            Node::new(air.radio(), Duration::ZERO).device(one),
            "more than zero",
        ),
        (
            air.node().device(one).device(one),
            "device 1 was added to the node twice",
        ),
        (listing(-1.0), "device 1 to its neighbour 2 is -1"),
        (listing(f64::NAN), "is NaN"),
    ] {
        assert_says(&run_for(node, 1, |_| clock(0)).unwrap_err(), part);
    }
    let elsewhere = air
        .node()
        .device(one)
        .handle()
        .set_neighbours(DeviceId(9), []);
    assert_says(&elsewhere.unwrap_err(), "does not host device 9");
}

#[test]
fn a_table_is_lent_to_each_round() {
    #[aggregate]
    fn running_sum(table: &[u32]) -> u32 {
        rep(0, |sum| sum + table.iter().sum::<u32>())
    }
    let node = Air::default().node().device(DeviceId(1));
    let mut table = Vec::new();
    let program = |_| {
        table.push(10);
        let table = table.clone();
        xc_runtime::lend(move |turn| turn.run(running_sum(&table)))
    };
    assert_eq!(run_for(node, 3, program).unwrap().0, [10, 30, 60]);
}
