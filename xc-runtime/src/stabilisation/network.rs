//! Plain devices that trade frames under a schedule.

use core::time::Duration;
use std::string::{String, ToString};
use std::vec::Vec;

use fastrand::Rng;

use crate::{Device, DeviceId, Export, Limits};

/// Under [`Schedule::Uneven`], the most seconds from one turn of a device to its next.
const SLOWEST: u64 = 3;
/// Long enough that the slowest neighbour never lapses.
const RETENTION: Duration = Duration::from_secs(SLOWEST + 1);

/// How devices take turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// All run at once each second, and read the second before.
    Lockstep,
    /// Each runs once a second, in a new order every time, and is heard at once.
    Shuffled,
    /// Like `Shuffled`, but each runs every one, two or three seconds.
    Uneven,
}

/// For each device, those that hear it and their distances.
pub(super) type Listeners = Vec<Vec<(usize, f64)>>;

/// A device, and why its frame could not be written or read.
pub(super) type BadFrame = (DeviceId, String);

/// Runs a round of a device at a time. It is not generic over the program, to build less code.
pub(super) type Turn<'t, E> = &'t mut dyn FnMut(&mut Device<E>, Duration);

pub(super) struct Network<E: Export> {
    devices: Vec<Device<E>>,
    schedule: Schedule,
    /// The seconds between each device's turns.
    periods: Vec<u64>,
    second: u64,
    buffer: Vec<u8>,
    random: Rng,
}

impl<E: Export> Network<E> {
    pub(super) fn new(devices: usize, schedule: Schedule, mut random: Rng) -> Self {
        let slowest = if schedule == Schedule::Uneven {
            SLOWEST
        } else {
            1
        };
        Self {
            devices: (0..devices).map(fresh).collect(),
            schedule,
            periods: (0..devices).map(|_| random.u64(1..=slowest)).collect(),
            second: 0,
            buffer: Vec::new(),
            random,
        }
    }

    pub(super) fn restart(&mut self, device: usize) {
        self.devices[device] = fresh(device);
    }

    /// Runs until every device has had a turn. Each delivery is lost with the chance `loss`.
    pub(super) fn round(
        &mut self,
        links: &Listeners,
        loss: f64,
        turn: Turn<'_, E>,
    ) -> Result<(), BadFrame> {
        for _ in 0..self.periods.iter().copied().max().unwrap_or(0) {
            let start = Duration::from_secs(self.second);
            let is_due = |&device: &usize| {
                (self.second + device as u64).is_multiple_of(self.periods[device])
            };
            let mut due: Vec<_> = (0..self.devices.len()).filter(is_due).collect();
            if self.schedule == Schedule::Lockstep {
                self.devices
                    .iter_mut()
                    .for_each(|device| turn(device, start));
                for device in due {
                    self.deliver(device, start, links, loss)?;
                }
            } else {
                self.random.shuffle(&mut due);
                for (position, &device) in due.iter().enumerate() {
                    let now = start + Duration::from_secs_f64(position as f64 / due.len() as f64);
                    turn(&mut self.devices[device], now);
                    self.deliver(device, now, links, loss)?;
                }
            }
            self.second += 1;
        }
        Ok(())
    }

    fn deliver(
        &mut self,
        sender: usize,
        now: Duration,
        links: &Listeners,
        loss: f64,
    ) -> Result<(), BadFrame> {
        let id = self.devices[sender].id();
        let frame = self.devices[sender].encode_to_vec(&mut self.buffer);
        let frame = frame.map_err(|error| (id, error.to_string()))?;
        for &(listener, distance) in &links[sender] {
            if self.random.f64() >= loss {
                let taken = self.devices[listener].receive(frame, now, distance);
                taken.map_err(|error| (id, error.to_string()))?;
            }
        }
        Ok(())
    }
}

fn fresh<E: Export>(device: usize) -> Device<E> {
    Device::with_limits(DeviceId(device as u64), RETENTION, Limits::NONE)
}
