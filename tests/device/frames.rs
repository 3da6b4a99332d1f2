//! The bytes of frames, and what becomes of bad ones.

use xc_runtime::prelude::*;
use xc_runtime::{EncodeError, FrameError, MAX_DEPTH};

use crate::{START, device, first_frame, frame, heard};

/// The header of a frame from an id below 251.
const HEADER: usize = 8;

#[aggregate]
fn chain(depth: usize) -> usize {
    if depth > 0 { chain(depth - 1) + 1 } else { 0 }
}

#[aggregate]
fn every_slot(arm: u8) -> u32 {
    let rounds = rep(0_u32, |old| old + 1);
    nbr(0.0_f32, 1.0);
    nbr(7, nbr_uid().0 % 2);
    let quiet = if arm == 0 {
        rep(1_u32, |old| old)
    } else {
        rounds
    };
    let loud = match arm {
        0 => 0,
        1 => nfold(max, 1, 0),
        _ => self_value(nbr(0, 300)),
    };
    for key in ["b", "a"] {
        align_on(key.to_owned(), || nbr(false, true));
    }
    quiet + loud + chain(2) as u32
}

#[test]
fn a_header_has_version_fingerprint_sequence_and_sender() {
    let mut sender = device(0x1234);
    sender.round(START, heard(5));
    sender.round(START, heard(5));
    let fingerprint = heard(5).layout().fingerprint().to_le_bytes();
    assert_eq!(
        frame(&sender),
        [&[1][..], &fingerprint, &[2, 0], &[251, 0x34, 0x12], &[5]].concat()
    );
}

#[test]
fn a_body_has_values_and_tags_and_nothing_else() {
    let mut sender = device(2);
    for id in [3, 4] {
        sender
            .receive(&first_frame(id, every_slot(0)), START, 1.0)
            .unwrap();
    }
    sender.round(START, every_slot(2));
    let expected: [&[u8]; 5] = [
        &[0, 0, 0x80, 0x3f],          // 1.0
        &[0, 1, 3, 1],                // a default, and one entry that differs: for device 3
        &[2, 251, 44, 1],             // the second arm that neighbours see, and 300
        &[2, 1, b'a', 1, 1, b'b', 1], // two keys, in order
        &[1, 1, 0],                   // two recursive calls, and no third
    ];
    assert_eq!(frame(&sender)[HEADER..], expected.concat());
}

#[test]
fn encoding_says_what_is_missing_and_can_be_tried_again() {
    let mut sender = device(1);
    assert_eq!(sender.encode(&mut [0; 64]), Err(EncodeError::NoRound));
    sender.round(START, every_slot(2));
    let whole = frame(&sender);
    for available in 0..whole.len() {
        let error = EncodeError::BufferTooSmall {
            needed: whole.len(),
            available,
        };
        assert_eq!(sender.encode(&mut vec![0; available]), Err(error));
    }
    assert_eq!(sender.encode(&mut vec![0; whole.len()]), Ok(&whole[..]));
}

#[test]
fn a_bad_frame_says_why_and_changes_nothing() {
    let mut receiver = device(0);
    receiver
        .receive(&first_frame(1, heard(7)), START, 1.0)
        .unwrap();
    let newer = first_frame(1, heard(70_000));
    let mut refusal = |frame: &[u8]| receiver.receive(frame, START, 9.0).unwrap_err();

    for len in 0..newer.len() {
        assert_eq!(refusal(&newer[..len]), FrameError::Truncated);
    }
    assert_eq!(refusal(&[&newer[..], &[0]].concat()), FrameError::Malformed);
    assert_eq!(
        refusal(&[&newer[..HEADER], &[255]].concat()),
        FrameError::Malformed
    );
    assert_eq!(
        refusal(&[&[9], &newer[1..]].concat()),
        FrameError::OtherVersion { version: 9 }
    );
    let (theirs, ours) = (
        chain(0).layout().fingerprint(),
        heard(0).layout().fingerprint(),
    );
    assert_eq!(
        refusal(&first_frame(1, chain(0))),
        FrameError::OtherProgram { theirs, ours }
    );
    assert_eq!(receiver.round(START, heard(0)), [(1, 7, 1.0, 0.0)]);
}

#[test]
fn entries_and_keys_out_of_order_and_unknown_arms_are_malformed() {
    let header = first_frame(1, every_slot(0));
    let mut receiver = device(0);
    let mut receive = |entries: &[u8], arm: u8, keys: &[u8]| {
        let frame = [&header[..HEADER], &[0; 4], entries, &[arm], keys, &[0]].concat();
        receiver.receive(&frame, START, 1.0)
    };
    assert_eq!(
        receive(&[0, 2, 3, 1, 4, 1], 1, &[2, 0, 1, 1, b'a', 1]),
        Ok(())
    );
    assert_eq!(
        receive(&[0, 2, 4, 1, 4, 1], 1, &[0]),
        Err(FrameError::Malformed)
    );
    assert_eq!(receive(&[0, 0], 3, &[0]), Err(FrameError::Malformed));
    assert_eq!(
        receive(&[0, 0], 1, &[2, 1, b'a', 1, 0, 1]),
        Err(FrameError::Malformed)
    );
    receiver.round(START, every_slot(1));
}

#[test]
fn recursion_in_a_frame_stops_at_the_limit() {
    let deepest = first_frame(1, chain(MAX_DEPTH));
    let mut receiver = device(0);
    assert_eq!(receiver.receive(&deepest, START, 1.0), Ok(()));
    for depth in [MAX_DEPTH + 1, 60_000] {
        let frame = [&deepest[..HEADER], &vec![1; depth], &[0]].concat();
        assert_eq!(
            receiver.receive(&frame, START, 1.0),
            Err(FrameError::TooDeep { limit: MAX_DEPTH })
        );
    }
    assert_eq!(receiver.round(START, chain(1)), 1);
}

#[test]
fn whatever_one_byte_is_changed_to_the_frame_is_taken_whole_or_not_at_all() {
    let good = first_frame(1, every_slot(2));
    for position in 0..good.len() {
        for byte in 0..=u8::MAX {
            let mut changed = good.clone();
            changed[position] = byte;
            let mut receiver = device(u64::MAX);
            let taken = receiver.receive(&changed, START, 1.0).is_ok();
            receiver.round(START, every_slot(1));
            assert_eq!(receiver.neighbours().len(), usize::from(taken));
        }
    }
}
