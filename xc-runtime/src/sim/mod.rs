//! Networks of devices in one process.

mod input;
mod topology;

pub use input::{InputError, Links, Names, Positions};
pub use topology::{Topology, TopologyError};
