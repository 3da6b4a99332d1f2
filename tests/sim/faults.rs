//! Crashes, cuts and blackouts.

use xc_runtime::blocks::distance_to;
use xc_runtime::prelude::*;
use xc_runtime::sim::*;

use crate::support::{dijkstra, linked};
use crate::{A, B, C, heard_by, start};

#[test]
fn a_crash_is_final_and_a_reboot_starts_afresh() {
    let mut sim = start(Scenario::grid([3], 1.0));
    sim.run_for(5.0);
    sim.crash(B);
    sim.repair();
    sim.run_for(5.0);
    assert_eq!((sim.is_running(B), sim.output(B)), (false, None));
    assert_eq!(heard_by(&sim, A), [0; 0]);

    // However often it restarts, it runs once a period.
    (0..3).for_each(|_| sim.reboot(B));
    sim.run_for(2.0);
    assert_eq!([A, B].map(|id| sim.output(id).unwrap().rounds), [12, 2]);
    assert_eq!(heard_by(&sim, B), [0, 2]);
}

#[test]
fn a_device_joins_by_radio_or_by_link() {
    let mut by_radio = start(Scenario::grid([2], 1.0));
    let mut by_link = start(Scenario::graph(linked(2, &[(0, 1, 1.0)])));
    for sim in [&mut by_radio, &mut by_link] {
        sim.run_for(3.0);
        assert_eq!(sim.join([2.0]), C);
    }
    by_link.link(B, C, 1.0);
    for mut sim in [by_radio, by_link] {
        sim.run_for(3.0);
        assert_eq!([B, C].map(|id| heard_by(&sim, id)), [vec![0, 2], vec![1]]);
    }
}

#[test]
fn partitions_and_cuts_last_until_repaired() {
    let mut sim = start(Scenario::grid([5], 1.0));
    let heard = |sim: &mut Simulation<'_, _>| {
        sim.run_for(5.0);
        [0, 1, 2, 3].map(|id| heard_by(sim, DeviceId(id)))
    };
    sim.partition(|device| device.position[0] < 1.5);
    sim.cut_one_way(A, B);
    sim.cut(DeviceId(3), DeviceId(4));
    assert_eq!(heard(&mut sim), [vec![1], vec![], vec![3], vec![2]]);
    sim.repair();
    assert_eq!(
        heard(&mut sim),
        [vec![1], vec![0, 2], vec![1, 3], vec![2, 4]]
    );
}

#[test]
fn a_blackout_stops_whoever_is_in_it_at_the_time() {
    let walker = Movement::route(1.0, &[[9.0]]);
    let mut sim = start(Scenario::grid([5], 1.0).movement_of(A, walker));
    let running = |sim: &Simulation<'_, _>| [0, 1, 2, 3, 4].map(|id| sim.is_running(DeviceId(id)));
    sim.crash(C);
    let region = Region::rectangle([1.5, -1.0], [3.5, 1.0]);
    sim.blackout(region.clone());
    sim.run_for(3.0);
    assert_eq!(running(&sim), [true, true, false, false, true]);
    sim.blackout(region);
    sim.run_for(20.0);
    assert_eq!(running(&sim), [false, true, false, false, true]);
    assert!((2.0..3.0).contains(&sim.device(A).position[0]));
    sim.repair();
    assert_eq!(running(&sim), [true, true, false, true, true]);
}

#[test]
fn a_gradient_heals_to_the_shortest_paths() {
    let scenario = Scenario::grid([8, 8], 1.0)
        .loss(0.1)
        .delay(0.1, 0.6)
        .retention(6.0);
    let mut sim = scenario
        .start(|device| distance_to(device.id == A))
        .unwrap();
    sim.run_for(20.0);
    sim.blackout(Region::rectangle([2.5, -1.0], [4.5, 6.5]));
    let detours = dijkstra(&sim.topology(), |id| id == A);
    assert_eq!(detours[7], 21.0);
    sim.run_until_equal(100.0, |device| detours[device.index()])
        .unwrap();
    sim.repair();
    sim.run_until_equal(100.0, |device| device.position.iter().sum())
        .unwrap();
}

#[test]
fn with_every_device_down_time_still_passes() {
    let mut sim = start(Scenario::grid([1], 1.0));
    sim.crash(A);
    assert!(sim.step().is_none());
    sim.run_for(2.5);
    assert_eq!(sim.time(), 2.5);
}

#[test]
#[should_panic(expected = "there is no device 2: the ids are 0..2")]
fn a_fault_on_an_unknown_device_says_so() {
    start(Scenario::grid([2], 1.0)).crash(C);
}
