//! The devices around the chip, which run on the host.

use std::time::Duration;

use program::RETENTION;
use xc_runtime::prelude::*;
use xc_runtime::{Limits, MAX_NEIGHBOURS};

/// The chip's id.
pub const CHIP: DeviceId = DeviceId(1500);

/// A frame or a packet for the chip, and the distance that it travels.
pub type Delivery = (Vec<u8>, f64);

/// Devices in step. One of them has the chip's id and hears what the chip hears, but nobody hears
/// it: it is the chip's twin, whose frames the chip's must equal.
pub struct Network<E: Export> {
    devices: Vec<Device<E>>,
    /// Both ways, with their lengths.
    pub links: Vec<(DeviceId, DeviceId, f64)>,
    pub now: Duration,
}

impl<E: Export> Network<E> {
    pub fn new(links: impl IntoIterator<Item = (DeviceId, DeviceId, f64)>) -> Self {
        let links = Vec::from_iter(links);
        let mut ids: Vec<_> = links.iter().flat_map(|&(a, b, _)| [a, b]).collect();
        ids.sort();
        ids.dedup();
        Self {
            devices: ids.into_iter().map(device).collect(),
            links,
            now: Duration::ZERO,
        }
    }

    pub fn twin(&mut self) -> &mut Device<E> {
        self.device(CHIP)
    }

    fn device(&mut self, id: DeviceId) -> &mut Device<E> {
        let found = self.devices.iter_mut().find(|device| device.id() == id);
        found.expect("every end of a link has a device")
    }

    fn around(&self, id: DeviceId) -> Vec<(DeviceId, f64)> {
        let both_ways = self
            .links
            .iter()
            .flat_map(|&(a, b, length)| [(a, b, length), (b, a, length)]);
        both_ways
            .filter(|link| link.0 == id)
            .map(|(_, other, length)| (other, length))
            .collect()
    }

    /// Moves on a second, and runs a round on each device but the twin, in ascending id. Gives their
    /// results, and the frames that reach the chip.
    pub fn step<A: Aggregate<Export = E>>(
        &mut self,
        program: impl Fn(DeviceId) -> A,
    ) -> (Vec<(DeviceId, A::Output)>, Vec<Delivery>) {
        self.now += Duration::from_secs(1);
        let (mut results, mut for_chip) = (Vec::new(), Vec::new());
        for place in 0..self.devices.len() {
            let device = &mut self.devices[place];
            let id = device.id();
            if id != CHIP {
                results.push((id, device.round(self.now, program(id))));
                let frame = frame(device);
                for_chip.extend(self.spread(id, &frame).map(|length| (frame, length)));
            }
        }
        (results, for_chip)
    }

    /// Checks the chip's frame against the twin's, and gives it to the chip's neighbours.
    pub fn hear_chip(&mut self, chips: &[u8], program: impl Aggregate<Export = E>) {
        let now = self.now;
        self.twin().round(now, program);
        assert_eq!(chips, frame(self.twin()), "the chip and its twin differ");
        self.spread(CHIP, chips);
    }

    /// Delivers a frame. Gives the distance to the chip, if that is a neighbour.
    fn spread(&mut self, sender: DeviceId, frame: &[u8]) -> Option<f64> {
        let (now, mut to_chip) = (self.now, None);
        for (id, length) in self.around(sender) {
            let taken = self.device(id).receive(frame, now, length);
            if id == CHIP {
                // The twin's table may be full, as the chip's may.
                to_chip = Some(length);
            } else {
                taken.expect("a host takes every frame");
            }
        }
        to_chip
    }
}

/// A device with as many rows in its table as the chip has.
pub fn device<E: Export>(id: DeviceId) -> Device<E> {
    Device::with_limits(id, RETENTION, Limits::default().neighbours(MAX_NEIGHBOURS))
}

fn frame(device: &Device<impl Export>) -> Vec<u8> {
    let mut buffer = [0; 256];
    device
        .encode(&mut buffer)
        .expect("it has run a round")
        .to_vec()
}
