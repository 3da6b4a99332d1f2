use std::time::Duration;

use xc_runtime::{BoxedDevice, blocks::distance_to, lend, prelude::*};

fn a_call_for_a_function() -> BoxedDevice<bool, f64> {
    BoxedDevice::new(DeviceId(1), Duration::ZERO, distance_to(true))
}

fn another_input() -> BoxedDevice<u8, f64> {
    BoxedDevice::new(DeviceId(1), Duration::ZERO, distance_to)
}

fn run_twice() -> impl Aggregate {
    lend(|turn| {
        let _ = turn.run(distance_to(true));
        turn.run(distance_to(false))
    })
}

fn never_run() -> impl Aggregate {
    lend(|turn| {
        let _ = turn.run(distance_to(true));
    })
}

fn main() {}
