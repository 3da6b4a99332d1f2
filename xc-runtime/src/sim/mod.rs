//! Networks of devices in one process.

mod topology;

pub use topology::{Topology, TopologyError};
