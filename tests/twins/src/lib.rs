//! What generated twins link to. The `twins` command writes, builds and runs them.

pub mod aggregate;
pub mod effects;
pub mod model;
pub mod network;
pub mod plain;
