//! The simulators, a step at a time.

use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Simulation, Topology};

use crate::harness::Stepper;

pub fn in_lockstep<A>(
    topology: &Topology,
    program: impl Fn(DeviceId) -> A + Copy + 'static,
) -> Stepper
where
    A: Aggregate<Output: Copy + Into<f64> + 'static>,
{
    let mut network = Lockstep::new(topology.clone());
    Box::new(move |steps| {
        let results = network.run(steps as usize, program).iter();
        results.map(|&result| result.into()).collect()
    })
}

/// A step is a second, in which each device runs once on average.
pub fn by_events<O: Copy + Into<f64> + 'static>(mut sim: Simulation<'static, O>) -> Stepper {
    Box::new(move |steps| {
        sim.run_for(steps.into());
        let ids = (0..sim.len() as u64).map(DeviceId);
        ids.map(|id| (*sim.output(id).expect("it has run")).into())
            .collect()
    })
}
