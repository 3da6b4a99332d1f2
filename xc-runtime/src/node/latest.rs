//! A queue that cannot outgrow the node.

use std::collections::{HashMap, VecDeque};
use std::vec::Vec;

use crate::DeviceId;

/// At most one item for each device, first come first served. A newer item takes the older one's place.
#[derive(Debug, Default)]
pub(crate) struct Latest {
    order: VecDeque<DeviceId>,
    items: HashMap<DeviceId, Vec<u8>>,
}

impl Latest {
    /// Whether an older item was dropped.
    pub(crate) fn push(&mut self, device: DeviceId, item: Vec<u8>) -> bool {
        let replaced = self.items.insert(device, item).is_some();
        if !replaced {
            self.order.push_back(device);
        }
        replaced
    }

    pub(crate) fn pop(&mut self) -> Option<(DeviceId, Vec<u8>)> {
        self.items.remove_entry(&self.order.pop_front()?)
    }
}
