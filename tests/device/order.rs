//! Duplicate and late frames, the wrap of the sequence, and reboots.

use crate::{START, at, device, frame, heard};

/// The frames of device 1's first rounds. Each says its own place in the list.
fn frames(count: u32) -> Vec<Vec<u8>> {
    let mut sender = device(1);
    let round = |number| {
        sender.round(START, heard(number));
        frame(&sender)
    };
    (0..count).map(round).collect()
}

#[test]
fn a_duplicate_or_late_frame_changes_neither_value_nor_distance_nor_age() {
    let (frames, mut receiver) = (frames(3), device(0));
    receiver.receive(&frames[1], at(0), 1.0).unwrap();
    receiver.receive(&frames[1], at(1), 2.0).unwrap();
    receiver.receive(&frames[0], at(2), 3.0).unwrap();
    assert_eq!(receiver.round(at(2), heard(0)), [(1, 1, 1.0, 2.0)]);
    receiver.receive(&frames[2], at(2), 4.0).unwrap();
    assert_eq!(receiver.round(at(2), heard(0)), [(1, 2, 4.0, 0.0)]);
    receiver.receive(&frame(&receiver), at(2), 0.0).unwrap();
    let counted = receiver.counters().to_string();
    assert_eq!(counted, "taken=2 own=1 duplicate=1 late=1");
}

#[test]
fn order_holds_across_the_wrap() {
    let (frames, mut receiver) = (frames(65_540), device(0));
    let mut newest = 0;
    for number in [
        65_530, 65_534, 65_533, 65_536, 65_535, 65_534, 65_539, 40_000,
    ] {
        receiver.receive(&frames[number], START, 1.0).unwrap();
        newest = newest.max(number as u32);
        assert_eq!(receiver.round(START, heard(0))[0].1, newest);
    }
}

#[test]
fn a_rebooted_sender_is_heard_within_one_retention_whatever_its_count_was() {
    let before = frames(50_000);
    for last in [0, 1, 100, 32_766, 32_767, 32_768, 32_769, 49_999] {
        let (mut receiver, mut rebooted) = (device(0), device(1));
        receiver.receive(&before[last], at(0), 1.0).unwrap();
        // Its first frame comes at 1, and the retention is 3.
        for second in 1..=4 {
            rebooted.round(at(second), heard(1_000_000));
            receiver
                .receive(&frame(&rebooted), at(second), 1.0)
                .unwrap();
        }
        assert_eq!(receiver.round(at(4), heard(0)), [(1, 1_000_000, 1.0, 0.0)]);
    }
}
