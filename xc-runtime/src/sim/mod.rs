//! Networks of devices in one process.
