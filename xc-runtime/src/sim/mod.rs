//! Networks of devices in one process.

mod input;
mod lockstep;
mod topology;

pub use input::{InputError, Links, Names, Positions};
pub use lockstep::Lockstep;
pub use topology::{Topology, TopologyError};
