//! Devices that trade real frames, so that their bytes can be counted.

use std::error::Error;
use std::time::Duration;

use xc_runtime::prelude::*;

const PERIOD: Duration = Duration::from_secs(1);
const LONGEST_FRAME: usize = 1024;

pub struct Radio<E: Export> {
    topology: sim::Topology,
    devices: Vec<Device<E>>,
    now: Duration,
}

/// Each device's result in a round, and the bytes that all of them sent.
pub struct Outcome<O> {
    pub results: Vec<O>,
    pub bytes: usize,
}

impl<E: Export> Radio<E> {
    pub fn new(topology: sim::Topology) -> Self {
        let ids = (0..topology.len() as u64).map(DeviceId);
        Self {
            devices: ids.map(|id| Device::new(id, PERIOD)).collect(),
            topology,
            now: Duration::ZERO,
        }
    }

    pub fn round<A: Aggregate<Export = E>>(
        &mut self,
        program: impl Fn(DeviceId) -> A,
    ) -> Result<Outcome<A::Output>, Box<dyn Error>> {
        let (mut results, mut frames) = (Vec::new(), Vec::new());
        for device in &mut self.devices {
            results.push(device.round(self.now, program(device.id())));
            frames.push(device.encode(&mut [0; LONGEST_FRAME])?.to_vec());
        }
        for device in &mut self.devices {
            for (sender, distance) in self.topology.neighbours(device.id()) {
                device.receive(&frames[sender.0 as usize], self.now, distance)?;
            }
        }
        self.now += PERIOD;
        Ok(Outcome {
            results,
            bytes: frames.iter().map(Vec::len).sum(),
        })
    }
}
