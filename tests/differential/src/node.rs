//! A `Device` with its program's types hidden. This is all that is compiled anew for each program.

use std::time::Duration;

use xc_reference::schedule::Inputs;
use xc_runtime::prelude::{Aggregate, Device, DeviceId, NValue};

/// A device that runs one compiled program.
pub trait Node {
    /// Hands it a frame.
    fn receive(&mut self, frame: &[u8], now: Duration, distance: f64) -> Result<(), String>;
    /// Runs a round.
    fn round(&mut self, now: Duration, inputs: Inputs) -> Box<dyn Output>;
    /// The frame of its last round.
    fn frame(&mut self) -> Vec<u8>;
}

/// Starts a device with an identifier and a retention.
pub type Boot = fn(DeviceId, Duration) -> Box<dyn Node>;

/// Starts a device that runs `program`.
pub fn boot<N, A>(id: DeviceId, retention: Duration, program: fn(N, N) -> A) -> Box<dyn Node>
where
    N: From<u32> + 'static,
    A: Aggregate<Output: Output> + 'static,
{
    let device = Device::new(id, retention);
    Box::new(Running { device, program })
}

struct Running<N, A: Aggregate> {
    device: Device<A::Export>,
    program: fn(N, N) -> A,
}

impl<N: From<u32>, A: Aggregate<Output: Output>> Node for Running<N, A> {
    fn receive(&mut self, frame: &[u8], now: Duration, distance: f64) -> Result<(), String> {
        match self.device.receive(frame, now, distance) {
            Ok(_) => Ok(()),
            Err(error) => Err(error.to_string()),
        }
    }

    fn round(&mut self, now: Duration, [a, b]: Inputs) -> Box<dyn Output> {
        Box::new(self.device.round(now, (self.program)(a.into(), b.into())))
    }

    fn frame(&mut self) -> Vec<u8> {
        let mut buffer = vec![0; 1 << 16];
        let frame = self.device.encode(&mut buffer);
        frame.expect("the buffer holds a frame").to_vec()
    }
}

/// The result of a program.
pub trait Output: 'static {
    /// Its value for a device.
    fn at(&self, device: DeviceId) -> f64;
}

impl Output for f64 {
    fn at(&self, _: DeviceId) -> f64 {
        *self
    }
}

impl Output for i64 {
    fn at(&self, _: DeviceId) -> f64 {
        *self as f64
    }
}

impl<T: Output> Output for NValue<T> {
    fn at(&self, device: DeviceId) -> f64 {
        self.get(device).at(device)
    }
}
