//! Running until something holds, and what a failure says.

use xc_runtime::blocks::distance_to;
use xc_runtime::prelude::*;
use xc_runtime::sim::*;

use crate::{A, B, C, each_second_from};

fn gradient(devices: usize) -> Simulation<'static, f64> {
    let names = (0..devices).map(|index| format!("room {index}"));
    let line = Scenario::grid([devices], 1.0).names(names).seed(4);
    let in_step = line.timing(each_second_from(0.0));
    in_step.start(|device| distance_to(device.id == A)).unwrap()
}

#[test]
fn a_wait_gives_the_time_that_it_took() {
    assert_eq!(gradient(5).run_until_settled(60.0, 10.0), Ok(4.0));
    assert_eq!(
        gradient(5).run_until_equal(60.0, |at| at.position[0]),
        Ok(5.0)
    );
    assert_eq!(
        gradient(5).run_until_all(5.0, |_, out| out.is_finite()),
        Ok(5.0)
    );
    assert_eq!(
        gradient(5).run_until(60.0, |sim| sim.output(C) == Some(&2.0)),
        Ok(3.0)
    );
}

#[test]
fn a_failure_shows_the_devices_that_differ() {
    let failure = gradient(4)
        .run_until_equal(2.0, |at| at.position[0])
        .unwrap_err();
    assert_eq!(failure.devices(), [C, DeviceId(3)]);
    assert_eq!(
        format!("{failure:?}"),
        "at 2 s with seed 4, 2 of 4 running devices are wrong:
  device 2 \"room 2\" at [2.00, 0.00] has inf, expected 2.0
  device 3 \"room 3\" at [3.00, 0.00] has inf, expected 3.0"
    );
}

#[test]
fn a_long_failure_is_cut_short() {
    let failure = gradient(25).run_until_all(0.0, |_, _| true).unwrap_err();
    assert_eq!(failure.devices().len(), 25);
    assert!(
        failure
            .to_string()
            .ends_with("has not run yet\n  and 15 more")
    );
}

#[test]
fn counting_to_infinity_is_not_settled_however_short_the_quiet() {
    let mut sim = gradient(3);
    sim.run_until_settled(60.0, 0.0).unwrap();
    sim.crash(A);
    let failure = sim.run_until_settled(30.0, 0.0).unwrap_err();
    assert_eq!(failure.devices(), [B, C]);
    assert!(
        failure
            .to_string()
            .contains("device 1 \"room 1\" at [1.00, 0.00] went from")
    );
}

#[test]
fn a_device_that_has_yet_to_run_is_not_settled() {
    let late = Scenario::grid([2], 1.0).timing_of(B, each_second_from(50.0));
    let mut sim = late.start(|device| distance_to(device.id == A)).unwrap();
    assert_eq!(sim.run_until_settled(30.0, 1.0).unwrap_err().devices(), [B]);
    assert_eq!(sim.run_until_settled(30.0, 1.0), Ok(50.0));
}

#[test]
fn a_dead_network_passes_no_test() {
    let mut sim = gradient(1);
    sim.crash(A);
    let failure = sim.run_until_all(3.0, |_, _| true).unwrap_err();
    assert_eq!(
        failure.to_string(),
        "at 3 s with seed 4, no device is running"
    );
}

#[test]
#[should_panic(expected = "the time to run for must be from 0 to 1e9 seconds, but is NaN")]
fn a_time_must_be_a_number() {
    gradient(1).run_for(f64::NAN);
}

#[test]
fn sampling_covers_both_ends() {
    let (mut sim, mut times) = (gradient(1), Vec::new());
    sim.run_sampling(0.35, 0.1, |sim| times.push(sim.time()));
    assert_eq!(times, [0.0, 0.1, 0.2, 0.3, 0.35]);
    assert_eq!(sim.name(DeviceId(0)), Some("room 0"));
}
