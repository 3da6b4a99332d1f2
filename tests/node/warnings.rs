//! Mistakes between nodes are noticed, and told even where no logging is set up.

use std::env;
use std::process::Command;

use xc_runtime::blocks::distance_to;
use xc_runtime::node::Node;
use xc_runtime::prelude::*;

use crate::rig::{FOR_EVER, PERIOD, run_for, scripted};
use crate::waiting::assert_says;

#[test]
fn a_second_device_with_a_hosted_id_is_counted() {
    let mut twin = Device::new(DeviceId(1), FOR_EVER);
    for _ in 0..100 {
        twin.round(PERIOD, distance_to(false));
    }
    let frame = twin.encode(&mut [0; 32]).unwrap().to_vec();
    let node = Node::new(scripted(|| Ok(()), || Ok(frame.clone())), PERIOD).device(DeviceId(1));
    let (_, counters) = run_for(node, 3, |_| distance_to(false)).unwrap();
    assert!(counters.same_id > 0);
    assert_eq!(
        (counters.same_id, counters.frames.own),
        (counters.received, 0)
    );
}

#[test]
fn with_no_subscriber_a_warning_goes_to_standard_error_once() {
    let output = Command::new(env::current_exe().unwrap())
        .arg("a_second_device_with_a_hosted_id_is_counted")
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "xc: warning: another node has a device with this id, and ids must be unique: device=1 times=1\n"
    );
}

#[test]
fn a_retention_shorter_than_the_period_is_refused() {
    let node = Node::new(scripted(|| Ok(()), || Ok(Vec::new())), PERIOD).device(DeviceId(1));
    let error = run_for(node.retention(PERIOD / 2), 1, |_| distance_to(false)).unwrap_err();
    assert_says(&error, "shorter than the period");
}
