//! Running programs, and comparing their results.

use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

/// The outputs of a new network after `steps` steps.
pub fn after<A: Aggregate<Output: Clone>>(
    steps: usize,
    topology: &Topology,
    program: impl Fn(DeviceId) -> A,
) -> Vec<A::Output> {
    Lockstep::new(topology.clone()).run(steps, program).to_vec()
}

/// Equal up to rounding.
#[track_caller]
pub fn assert_close(actual: f64, expected: f64) {
    let close =
        actual == expected || (actual - expected).abs() <= 1e-9 * expected.abs().min(actual.abs());
    assert!(close, "{actual} is not {expected}");
}
