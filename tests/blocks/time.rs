//! Time blocks against worked traces, at uneven times.

use std::time::Duration;

use crate::*;

#[test]
fn counters_delays_and_edges_go_by_rounds() {
    #[aggregate]
    fn program(signal: bool) -> (u64, bool, bool) {
        (counter(), delay(true, signal), rising_edge(signal))
    }
    let mut random = Random::new(1);
    let signal = Vec::from_iter((0..40).map(|_| random.below(2) == 0));
    for (round, result) in trace(signal.clone(), program).into_iter().enumerate() {
        let before = round.checked_sub(1).map(|last| signal[last]);
        assert_eq!(
            result,
            (
                round as u64 + 1,
                before != Some(false),
                signal[round] && before != Some(true)
            )
        );
    }
}

#[test]
fn a_timer_counts_seconds_from_its_own_first_round() {
    let inputs = [
        (10.0, 2.0),
        (10.5, 9.0),
        (11.75, 9.0),
        (15.0, 9.0),
        (16.0, 9.0),
    ];
    assert_eq!(timed(inputs, timer), [2.0, 1.5, 0.25, 0.0, 0.0]);
    assert_eq!(trace([-1.0; 2], timer), [0.0; 2]);
    assert_eq!(trace([FAR; 3], timer), [FAR; 3]);
}

#[test]
fn true_for_starts_again_after_a_lapse() {
    let inputs = [
        (0.0, true),
        (2.0, true),
        (3.0, false),
        (9.0, true),
        (10.5, true),
        (11.0, true),
    ];
    assert_eq!(
        timed(inputs, |x| true_for(x, 2.0)),
        [false, true, false, false, false, true]
    );
    assert_eq!(trace([true, false], |x| true_for(x, 0.0)), [true, false]);
}

#[test]
fn a_low_pass_closes_the_gap_by_the_time_passed() {
    let inputs = [(0.0, 0.0), (3.0, 8.0), (3.0, 99.0), (4.0, 8.0)];
    assert_eq!(timed(inputs, |x| low_pass(x, 1.0)), [0.0, 6.0, 6.0, 7.0]);
    assert_eq!(trace([1.0, 2.0], |x| low_pass(x, 0.0)), [1.0, 2.0]);
}

#[test]
fn a_low_pass_arrives_and_forgets_a_bad_reading() {
    let step = [0.0].into_iter().chain([0.7; 300]);
    assert_eq!(trace(step, |x| low_pass(x, 5.0)).last(), Some(&0.7));
    for bad in [f64::NAN, FAR, -FAR] {
        assert_eq!(trace([1.0, bad, 3.0], |x| low_pass(x, 5.0))[2], 3.0);
    }
}

#[test]
fn decay_stops_at_its_floor_and_takes_no_step_from_it() {
    assert_eq!(
        trace([2_u8; 4], |x| decay(x, 0, |x: u8| x - 1)),
        [1, 0, 0, 0]
    );
}

#[test]
fn a_shared_clock_follows_the_oldest_connected_device() {
    for seed in 1..=3 {
        let topology = restricted(&scattered(DEVICES, seed), |id| id.0 != 7);
        let reached = reachable(&topology, SOURCE);
        let mut network = Lockstep::new(topology.clone());
        network.run(50, |_| shared_clock());
        network.set_topology(Topology::unlinked(DEVICES));
        ids(&topology).skip(1).for_each(|id| network.reboot(id));
        network.step(|_| shared_clock());
        network.set_topology(topology.clone());
        let expected = ids(&topology).map(|id| if reached.contains(&id) { 70.0 } else { 20.0 });
        assert_eq!(
            network.run(20, |_| shared_clock()),
            Vec::from_iter(expected)
        );
    }
}

#[test]
fn a_shared_clock_needs_no_common_time() {
    let seconds = Duration::from_secs;
    let [mut old, mut new] = [0, 1].map(|id| Device::new(DeviceId(id), seconds(9)));
    old.round(seconds(1000), shared_clock());
    assert_eq!(old.round(seconds(1030), shared_clock()), 30.0);
    new.receive(old.encode(&mut [0; 32]).unwrap(), seconds(5), 1.0)
        .unwrap();
    assert_eq!(new.round(seconds(7), shared_clock()), 32.0);
}

#[test]
fn replication_gives_the_oldest_of_its_copies() {
    let ages: Vec<u64> = trace(0..10, |_| replicated(2.0, 3, counter));
    assert_eq!(ages, [1, 2, 3, 4, 5, 6, 5, 6, 5, 6]);
}

#[test]
fn replication_names_a_bad_setting() {
    for (period, replicas, cause) in [
        (0.0, 2, "period"),
        (f64::NAN, 2, "period"),
        (1.0, 0, "one replica"),
    ] {
        let run = || -> Vec<u64> { trace([()], |()| replicated(period, replicas, counter)) };
        let panic = std::panic::catch_unwind(run).unwrap_err();
        let message = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        assert!(message.unwrap().contains(cause));
    }
}
