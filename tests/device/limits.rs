//! What a device takes from the network is bounded, and what it leaves out is counted.

use xc_runtime::prelude::*;
use xc_runtime::{EncodeError, FrameError, Limits};

use crate::{RETENTION, START, at, first_frame, frame, heard};

fn limited<E: Export>(limits: Limits) -> Device<E> {
    Device::with_limits(DeviceId(0), RETENTION, limits)
}

#[aggregate]
fn text(length: usize) -> usize {
    nfold(max, nbr(String::new(), "x".repeat(length)).len(), 0)
}

#[aggregate]
fn running(keys: std::ops::Range<u32>) -> Vec<u32> {
    let processes = spawn(keys, |key| (key, Status::Internal));
    processes.iter().map(|(key, _)| *key).collect()
}

#[test]
fn a_flood_of_senders_displaces_nobody() {
    let mut receiver = limited(Limits::default().neighbours(2));
    for id in [7, 9].into_iter().chain(10..5000).chain([1]) {
        let taken = receiver.receive(&first_frame(id, heard(0)), START, 1.0);
        let full = FrameError::TooManyNeighbours { limit: 2 };
        assert_eq!(taken.err(), (id != 7 && id != 9).then_some(full));
    }
    assert_eq!(receiver.neighbours(), [DeviceId(7), DeviceId(9)]);
    assert_eq!(receiver.counters().table_full, 4991);
    assert_eq!(receiver.counters().refused(), 4991);

    let newcomer = first_frame(1, heard(5));
    receiver.receive(&newcomer, at(4), 1.0).unwrap();
    assert_eq!(receiver.round(at(4), heard(0)), [(1, 5, 1.0, 0.0)]);
}

#[test]
fn a_frame_over_the_limit_is_neither_taken_nor_sent() {
    // A header of 8 bytes and a length of 1 leave 11 for the text.
    let mut device = limited(Limits::default().frame_bytes(20));
    device
        .receive(&first_frame(1, text(11)), START, 1.0)
        .unwrap();
    let refused = device.receive(&first_frame(2, text(12)), START, 1.0);
    assert_eq!(refused, Err(FrameError::TooLong { limit: 20 }));
    assert_eq!(device.round(START, text(11)), 11);
    assert_eq!(frame(&device).len(), 20);

    device.round(START, text(12));
    let (bytes, limit) = (21, 20);
    assert_eq!(
        device.encode(&mut [0; 64]),
        Err(EncodeError::TooLong { bytes, limit })
    );
}

#[test]
fn keys_over_the_limit_are_neither_taken_nor_sent() {
    let mut device = limited(Limits::default().keys(3));
    let refused = device.receive(&first_frame(1, running(0..4)), START, 1.0);
    assert_eq!(refused, Err(FrameError::TooManyKeys { limit: 3 }));
    assert_eq!(device.round(START, running(0..4)), [0, 1, 2, 3]);
    let (keys, limit) = (4, 3);
    assert_eq!(
        device.encode(&mut [0; 64]),
        Err(EncodeError::TooManyKeys { keys, limit })
    );
}

#[test]
fn neighbours_together_cannot_start_more_processes_than_the_limit() {
    let mut device = limited(Limits::default().keys(3));
    for (id, keys) in [(1, 10..11), (2, 0..3)] {
        device
            .receive(&first_frame(id, running(keys)), START, 1.0)
            .unwrap();
    }
    assert_eq!(device.round(START, running(50..51)), [0, 10, 50]);
    assert_eq!(device.counters().keys_passed_over, 2);
    assert!(device.encode(&mut [0; 64]).is_ok());
}

#[test]
fn a_process_on_the_border_keeps_its_place_at_the_limit() {
    #[aggregate]
    fn bordering(keys: std::ops::Range<u32>, status: Status) -> Vec<u32> {
        let processes = spawn(keys, |key| (key, status));
        processes.iter().map(|(key, _)| *key).collect()
    }
    let mut device = limited(Limits::default().keys(1));
    for (id, key) in [(2, 20), (1, 10)] {
        let frame = first_frame(id, bordering(key..key + 1, Status::Internal));
        device.receive(&frame, START, 1.0).unwrap();
        assert_eq!(device.round(START, bordering(0..0, Status::Border)), [20]);
    }
}

#[test]
fn nested_processes_share_one_budget() {
    #[aggregate]
    fn nested(outer: Option<u64>, inner: u32) -> usize {
        let processes = spawn(outer, |_| (running(0..inner).len(), Status::Internal));
        processes.iter().map(|(_, count)| 1 + count).sum()
    }
    let mut device = limited(Limits::default());
    for id in 1..=6 {
        device
            .receive(&first_frame(id, nested(Some(id), 1000)), START, 1.0)
            .unwrap();
    }
    assert_eq!(device.round(START, nested(None, 0)), 4096);
    assert_eq!(device.counters().keys_passed_over, 6 + 6000 - 4096);
}
