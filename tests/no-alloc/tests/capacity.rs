//! Fixed capacities are reached, and passing them is a clear error.

use std::time::Duration;

use xc_no_alloc::{census, shared_keys};
use xc_runtime::prelude::*;
use xc_runtime::{FrameError, MAX_KEYS, MAX_NEIGHBOURS};

const RETENTION: Duration = Duration::from_secs(3);
const FULL: u64 = MAX_NEIGHBOURS as u64;

fn frame<E: Export>(device: &Device<E>) -> Vec<u8> {
    device.encode(&mut [0; 512]).unwrap().to_vec()
}

#[test]
fn a_full_table_refuses_newcomers_and_loses_nothing() {
    let at = Duration::from_secs;
    let mut hub = Device::new(DeviceId(100), RETENTION);
    hub.round(at(0), census());
    let frames: Vec<_> = (0..=FULL)
        .map(|id| {
            let mut device = Device::new(DeviceId(id), RETENTION);
            device.receive(&frame(&hub), at(0), 1.0).unwrap();
            device.round(at(0), census());
            frame(&device)
        })
        .collect();
    let (newcomer, known) = frames.split_last().unwrap();
    for frame in known.iter().rev() {
        hub.receive(frame, at(0), 1.0).unwrap();
    }

    let full = FrameError::TooManyNeighbours {
        limit: MAX_NEIGHBOURS,
    };
    assert_eq!(hub.receive(newcomer, at(1), 1.0), Err(full));
    assert_eq!(hub.counters().table_full, 1);
    let mut third = Device::new(DeviceId(3), RETENTION);
    third.receive(&frame(&hub), at(0), 1.0).unwrap();
    third.round(at(0), census());
    third.round(at(1), census());
    assert_eq!(hub.receive(&frame(&third), at(1), 1.0), Ok(()));
    assert_eq!(hub.round(at(2), census()), (FULL, FULL * 101));

    // Messages that have expired make room, even before a round drops them.
    assert_eq!(hub.receive(newcomer, at(4), 1.0), Ok(()));
    assert_eq!(hub.round(at(4), census()), (2, 202));
}

#[test]
fn a_frame_with_too_many_keys_is_refused() {
    let keys = MAX_KEYS as u8;
    let mut sender = Device::new(DeviceId(1), RETENTION);
    let mut receiver = Device::new(DeviceId(2), RETENTION);
    sender.round(Duration::ZERO, shared_keys(keys));
    let mut bytes = frame(&sender);
    receiver.receive(&bytes, Duration::ZERO, 1.0).unwrap();

    let count = bytes.len() - MAX_KEYS - 1;
    bytes[count] += 1;
    bytes.push(keys);
    let refused = receiver.receive(&bytes, Duration::ZERO, 1.0);
    assert_eq!(refused, Err(FrameError::TooManyKeys { limit: MAX_KEYS }));
    assert_eq!(
        receiver.round(Duration::ZERO, shared_keys(keys)),
        u32::from(keys)
    );
}

#[test]
#[should_panic(expected = "keys in one round: raise XC_MAX_KEYS")]
fn too_many_keys_in_a_round_is_a_clear_panic() {
    Device::new(DeviceId(1), RETENTION).round(Duration::ZERO, shared_keys(MAX_KEYS as u8 + 1));
}
