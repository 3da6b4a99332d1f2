//! Clocks, and what becomes of messages.

use xc_runtime::prelude::*;
use xc_runtime::sim::*;

use crate::support::assert_close;
use crate::{A, B, C, each_second_from, heard_by, start};

fn pair() -> Scenario {
    Scenario::grid([2], 1.0)
        .timing_of(A, each_second_from(0.0))
        .timing_of(B, each_second_from(0.5))
}

/// Each device's waits between its rounds.
fn waits(timing: Timing) -> Vec<Vec<f64>> {
    let mut sim = start(Scenario::grid([50], 1.0).timing(timing));
    let mut times = vec![Vec::new(); 50];
    while sim.time() < 100.0 {
        let (device, _) = sim.step().unwrap();
        times[device.index()].push(device.time);
    }
    let gaps = |times: &Vec<f64>| times.windows(2).map(|two| two[1] - two[0]).collect();
    times.iter().map(gaps).collect()
}

#[track_caller]
fn assert_fills(values: impl Iterator<Item = f64> + Clone, low: f64, high: f64) {
    let [least, most] = [f64::min, f64::max].map(|pick| values.clone().reduce(pick).unwrap());
    let slack = 0.15 * (high - low);
    assert!((low - 1e-9..low + slack).contains(&least), "{least}");
    assert!((high - slack..high + 1e-9).contains(&most), "{most}");
}

#[test]
fn phases_fill_the_period() {
    let mut sim = start(Scenario::grid([50], 1.0).timing(Timing::every(2.0)));
    let times: Vec<_> = (0..50).map(|_| sim.step().unwrap().0.time).collect();
    assert!(times.is_sorted());
    assert_fills(times.into_iter(), 0.0, 2.0);
    assert_eq!(sim.outputs().count(), 50);
}

#[test]
fn spread_is_by_device_and_jitter_by_round() {
    let spread = waits(Timing::every(2.0).spread(0.25));
    assert_fills(spread.iter().map(|own| own[0]), 1.5, 2.5);
    for own in &spread {
        own.iter().for_each(|&wait| assert_close(wait, own[0]));
    }
    let jittered = waits(Timing::every(2.0).jitter(0.1));
    assert_fills(jittered[7].iter().copied(), 1.8, 2.2);
}

#[test]
fn only_the_newest_message_is_read() {
    let mut sim = start(pair().timing_of(A, Timing::every(0.2).phase(0.0)));
    sim.run_to(1.55);
    assert_eq!(sim.output(B).unwrap().heard[&A], (8, 0.1));
}

#[test]
fn a_message_is_read_until_it_expires() {
    let mut sim = start(pair().retention(2.5));
    sim.run_to(1.0);
    sim.crash(A);
    sim.run_to(3.0);
    assert_eq!(sim.output(B).unwrap().heard[&A], (1, 2.5));
    sim.run_to(4.0);
    assert_eq!(heard_by(&sim, B), [0; 0]);
}

#[test]
fn an_infinite_retention_keeps_a_message() {
    let mut sim = start(pair().retention(f64::INFINITY));
    sim.run_to(1.0);
    sim.crash(A);
    sim.run_to(500.0);
    assert_eq!(heard_by(&sim, B), [0]);
}

#[test]
fn a_delayed_message_ages_from_its_arrival() {
    let mut sim = start(pair().delay(2.25, 2.25));
    sim.run_to(2.0);
    assert_eq!(heard_by(&sim, B), [0; 0]);
    sim.crash(A);
    sim.run_to(4.0);
    assert_eq!(sim.output(B).unwrap().heard[&A], (2, 0.25));
}

#[test]
fn a_reboot_loses_the_messages_on_their_way() {
    let mut sim = start(pair().delay(2.25, 2.25));
    sim.run_to(2.0);
    sim.reboot(B);
    sim.run_to(4.0);
    assert_eq!(heard_by(&sim, B), [0; 0]);
}

#[test]
fn no_message_overtakes_another() {
    let mut sim = start(pair().delay(0.0, 6.0).retention(100.0));
    let (mut counts, mut behind) = (Vec::new(), Vec::new());
    sim.run_to(10.0);
    sim.run_sampling(300.0, 1.0, |sim| {
        let count = sim.output(B).unwrap().heard[&A].0;
        counts.push(count);
        behind.push(sim.output(A).unwrap().rounds - count);
    });
    assert!(counts.is_sorted());
    assert_eq!(behind.iter().max(), Some(&6));
    assert!(behind.iter().any(|&rounds| rounds < 3));
}

#[test]
fn loss_and_fading_multiply_on_each_link() {
    // B and C are both 3 from A, where the chance has fallen to a half.
    let scenario = Scenario::at(&[[0.0], [3.0], [-3.0]]).radio(Radio::fading(2.0, 4.0));
    let mut sim = start(
        scenario
            .loss(0.2)
            .timing(each_second_from(0.0))
            .retention(1.0),
    );
    let (mut one, mut both) = (0.0_f64, 0.0_f64);
    for _ in 0..4000 {
        sim.run_for(1.0);
        let [b, c] = [B, C].map(|id| heard_by(&sim, id) == [0]);
        one += f64::from(b) / 4000.0;
        both += f64::from(b && c) / 4000.0;
    }
    assert!((one - 0.4).abs() < 0.03, "{one}");
    assert!((both - 0.16).abs() < 0.03, "{both}");
    let Traffic { messages, lost, .. } = sim.traffic();
    assert!((lost as f64 / messages as f64 - 0.6).abs() < 0.02);
}

#[test]
fn links_can_go_one_way() {
    let mut graph = Topology::unlinked(2);
    graph.link_one_way(A, B, 1.0);
    let weak = Radio::disc(1.0).range_of(B, 0.5);
    let strong = Radio::disc(0.1).range_of(A, 1.0);
    for scenario in [
        Scenario::graph(graph),
        pair().radio(weak),
        pair().radio(strong),
    ] {
        let mut sim = start(scenario);
        sim.run_for(3.0);
        assert_eq!([A, B].map(|id| heard_by(&sim, id)), [vec![], vec![0]]);
    }
}

#[test]
fn a_fault_leaves_the_luck_of_other_links_alone() {
    let run = |crashes: bool| {
        let timing = Timing::every(1.0).jitter(0.5);
        let mut sim = start(
            Scenario::grid([6], 1.0)
                .loss(0.5)
                .delay(0.0, 1.0)
                .timing(timing),
        );
        if crashes {
            sim.crash(DeviceId(5));
        }
        sim.run_for(50.0);
        [A, B, C].map(|id| sim.output(id).cloned())
    };
    assert_eq!(run(true), run(false));
}
