//! Things that go wrong, and their repair. A message already sent still arrives, unless its
//! receiver goes down first.

use std::time::Duration;

use super::{Event, Simulation};
use crate::DeviceId;
use crate::sim::context::point;
use crate::sim::scenario::{Rule, check_position};
use crate::sim::topology::or_panic;
use crate::sim::world::{Damage, Power};
use crate::sim::{Context, Region, TopologyError};

impl<O> Simulation<'_, O> {
    /// Stops a device, and wipes its state. Neighbours read its last message until that expires.
    #[track_caller]
    pub fn crash(&mut self, id: DeviceId) {
        self.wipe(self.index(id), Power::Crashed);
    }

    /// Starts a device afresh, whether or not it was running.
    #[track_caller]
    pub fn reboot(&mut self, id: DeviceId) {
        let device = self.index(id);
        self.wipe(device, Power::On);
        let (member, retention) = (
            &mut self.members[device],
            Duration::from_nanos(self.retention),
        );
        member.since = self.now;
        self.agenda.book(device, member.clock.first_round(self.now));
        self.air.note(|| Event::Boot { id, retention });
    }

    /// Stops every device that is in `region` now, until [`repair`](Self::repair). To stop those
    /// that enter it later, call this again.
    ///
    /// # Panics
    /// If a coordinate of the region is not finite, or a radius is not above 0.
    #[track_caller]
    pub fn blackout(&mut self, region: Region) {
        or_panic(region.check());
        for device in 0..self.len() {
            let is_inside = region.contains(self.world.positions()[device]);
            if is_inside && self.world.power(device) == Power::On {
                self.wipe(device, Power::BlackedOut);
            }
        }
        if !self.blackouts.contains(&region) {
            self.blackouts.push(region);
        }
    }

    /// Cuts all links between the devices that `side` holds for now and the rest, until
    /// [`repair`](Self::repair). Devices that join later are among the rest.
    pub fn partition(&mut self, side: impl FnMut(Context) -> bool) {
        let sides = self.devices().map(side).collect();
        self.world.damage_mut().partitions.push(sides);
    }

    /// Stops two devices from hearing each other, until [`repair`](Self::repair).
    #[track_caller]
    pub fn cut(&mut self, a: DeviceId, b: DeviceId) {
        self.cut_one_way(a, b);
        self.cut_one_way(b, a);
    }

    /// Stops `to` from hearing `from`, until [`repair`](Self::repair).
    #[track_caller]
    pub fn cut_one_way(&mut self, from: DeviceId, to: DeviceId) {
        let link = (self.index(from), self.index(to));
        self.world.damage_mut().cuts.insert(link);
    }

    /// Ends every cut, partition and blackout. Devices that a blackout stopped start afresh, and
    /// those that crashed stay down.
    pub fn repair(&mut self) {
        *self.world.damage_mut() = Damage::default();
        self.blackouts.clear();
        for device in 0..self.len() {
            if self.world.power(device) == Power::BlackedOut {
                self.reboot(DeviceId(device as u64));
            }
        }
    }

    /// Joins two devices both ways, whatever the radio and the obstacles.
    ///
    /// # Panics
    /// If they are the same device, or `distance` is negative or NaN.
    #[track_caller]
    pub fn link(&mut self, a: DeviceId, b: DeviceId, distance: f64) {
        assert!(a != b, "{}", TopologyError::SelfLink(a));
        or_panic(Rule::Reach.check("the length of a link", distance));
        let (a, b) = (self.index(a), self.index(b));
        self.world.wire(a, b, distance);
        self.world.wire(b, a, distance);
    }

    /// Puts a device somewhere else at once. It keeps its state.
    ///
    /// # Panics
    /// If a coordinate is not finite.
    #[track_caller]
    pub fn move_to<const D: usize>(&mut self, id: DeviceId, position: [f64; D]) {
        let device = self.index(id);
        or_panic(check_position(device, point(position)));
        self.world.place(device, point(position));
    }

    pub(in crate::sim) fn blackouts(&self) -> &[Region] {
        &self.blackouts
    }

    fn wipe(&mut self, device: usize, power: Power) {
        self.world.set_power(device, power);
        self.agenda.cancel(device);
        self.fleet.reset(device, self.retention);
        self.outputs[device] = None;
    }
}
