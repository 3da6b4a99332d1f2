//! A topic for each device: `PREFIX/ID`.

use std::collections::BTreeSet;
use std::format;
use std::string::String;

use super::MqttError;
use crate::DeviceId;
use crate::node::Senders;

const MOST_PREFIX_BYTES: usize = 1024;

#[derive(Clone, Debug)]
pub(super) struct Topics {
    prefix: String,
}

impl Topics {
    pub(super) fn new(prefix: String) -> Result<Self, MqttError> {
        let forbidden = |letter: char| matches!(letter, '+' | '#') || letter.is_control();
        let fault = if prefix.is_empty() {
            "is empty"
        } else if prefix.len() > MOST_PREFIX_BYTES {
            "is longer than 1,024 bytes"
        } else if prefix.contains(forbidden) {
            "has `+`, `#` or a control character in it"
        } else if prefix.starts_with('$') {
            "starts with `$`, which is kept for the broker"
        } else {
            return Ok(Self { prefix });
        };
        let cause = format!("the topic prefix {prefix:?} {fault}");
        Err(MqttError::Setting(cause))
    }

    pub(super) fn of(&self, device: DeviceId) -> String {
        format!("{}/{device}", self.prefix)
    }

    /// The device whose topic this is.
    pub(super) fn owner(&self, topic: &[u8]) -> Option<DeviceId> {
        let id = topic
            .strip_prefix(self.prefix.as_bytes())?
            .strip_prefix(b"/")?;
        // `007` would be a second topic for device 7, which a broker's rules do not cover.
        let (b"0" | [b'1'..=b'9', ..]) = id else {
            return None;
        };
        str::from_utf8(id).ok()?.parse().ok().map(DeviceId)
    }

    pub(super) fn filters(&self, senders: &Senders) -> BTreeSet<String> {
        match senders {
            Senders::Everyone => [format!("{}/+", self.prefix)].into(),
            Senders::Only(ids) => ids.iter().map(|&id| self.of(id)).collect(),
        }
    }

    /// No topic or filter is longer than this.
    pub(super) fn most_bytes(&self) -> usize {
        self.prefix.len() + "/18446744073709551615".len()
    }

    /// The most that a packet adds to a frame or a filter: type, lengths, packet id and topic.
    pub(super) fn overhead(&self) -> usize {
        self.most_bytes() + 11
    }
}

#[cfg(test)]
mod tests {
    use super::{DeviceId, Topics};

    #[test]
    fn a_device_has_one_topic() {
        let topics = Topics::new("xc".into()).unwrap();
        let owners = ["xc/0", "xc/70", "xc/070", "xc/00", "xc/+70", "xc/", "xd/70"];
        let owners = owners.map(|topic| topics.owner(topic.as_bytes()));
        assert_eq!(owners[..2], [Some(DeviceId(0)), Some(DeviceId(70))]);
        assert_eq!(owners[2..], [None; 5]);
    }
}
