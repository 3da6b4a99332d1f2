//! The names that a file gives its devices.

use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

use crate::DeviceId;

/// A file's own ids, which may be any text. Devices are numbered from 0 as they first appear.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    names: Vec<String>,
    ids: HashMap<String, DeviceId>,
}

impl Names {
    /// The device with this name. `7.0` is read as `7`.
    pub fn id(&self, name: &str) -> Option<DeviceId> {
        self.ids.get(key(name)).copied()
    }

    /// The name of a device.
    pub fn name(&self, id: DeviceId) -> Option<&str> {
        self.names
            .get(usize::try_from(id.0).ok()?)
            .map(String::as_str)
    }

    /// The names, in order of id.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// The number of devices.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there are no devices.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Adds a name that is not there yet.
    pub(super) fn add(&mut self, name: &str) -> DeviceId {
        let id = DeviceId(self.len() as u64);
        self.names.push(key(name).into());
        self.ids.insert(key(name).into(), id);
        id
    }
}

/// Data tools often write whole numbers with a fraction of zeros.
fn key(name: &str) -> &str {
    match name.trim().split_once(['.', ',']) {
        Some((whole, "0" | "00")) if whole.parse::<i64>().is_ok() => whole,
        _ => name.trim(),
    }
}
