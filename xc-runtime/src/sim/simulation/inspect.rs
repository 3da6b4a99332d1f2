//! Looking at a simulation.

use std::vec::Vec;

use super::{Event, Simulation, Traffic};
use crate::sim::timing::in_seconds;
use crate::sim::topology::or_panic;
use crate::sim::world::Power;
use crate::sim::{Context, SetupError, Topology};
use crate::{DeviceId, EncodeError};

impl<O> Simulation<'_, O> {
    /// Seconds since the run began.
    #[inline]
    pub fn time(&self) -> f64 {
        in_seconds(self.now)
    }

    /// The number of devices, running or not. Their ids are `0..len`.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there are no devices.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// A device as it is now.
    #[track_caller]
    pub fn device(&self, id: DeviceId) -> Context {
        self.context(self.index(id))
    }

    /// Every device as it is now, running or not, in order of id.
    pub fn devices(&self) -> impl ExactSizeIterator<Item = Context> + Clone {
        (0..self.len()).map(|device| self.context(device))
    }

    /// The name that [`Scenario::names`](crate::sim::Scenario::names) gave a device.
    #[track_caller]
    pub fn name(&self, id: DeviceId) -> Option<&str> {
        Some(self.scenario.names.get(self.index(id))?)
    }

    /// Whether a device has neither crashed nor been blacked out.
    #[track_caller]
    pub fn is_running(&self, id: DeviceId) -> bool {
        self.world.power(self.index(id)) == Power::On
    }

    /// A device's latest result, unless it is down or has had no round since it started.
    #[track_caller]
    pub fn output(&self, id: DeviceId) -> Option<&O> {
        self.outputs[self.index(id)].as_ref()
    }

    /// Each device that has an [`output`](Self::output), with it, in order of id.
    pub fn outputs(&self) -> impl Iterator<Item = (Context, &O)> + Clone {
        let outputs = self.devices().zip(&self.outputs);
        outputs.filter_map(|(device, output)| Some((device, output.as_ref()?)))
    }

    /// The links that a message could cross now.
    pub fn topology(&self) -> Topology {
        let (mut topology, mut links) = (Topology::unlinked(self.len()), Vec::new());
        for sender in self.devices() {
            self.world.find_links(sender.index(), &mut links);
            for link in &links {
                topology.link_one_way(sender.id, DeviceId(link.receiver.into()), link.distance);
            }
        }
        topology
    }

    /// How much has been sent.
    pub fn traffic(&self) -> Traffic {
        self.air.traffic
    }

    /// The error that real devices would get from `encode`, if a message would not arrive as it is.
    ///
    /// Exports are shared, so such a run goes on. A sample of them is encoded as it does, and the
    /// first error is printed once to standard error. This call also tries each device's latest.
    /// With [`frames`](crate::sim::Scenario::frames) the round panics instead.
    pub fn unsendable(&self) -> Option<EncodeError> {
        self.fleet.unsendable()
    }

    /// Every event so far, if the scenario was [`traced`](crate::sim::Scenario::traced).
    pub fn trace(&self) -> Option<&[Event]> {
        self.air.trace.as_deref()
    }

    #[track_caller]
    pub(super) fn index(&self, id: DeviceId) -> usize {
        or_panic(SetupError::check_device(id, self.len()))
    }
}
