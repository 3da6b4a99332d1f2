//! Closed networks: forged, altered and replayed frames are refused, and nonces do not repeat.

use std::collections::BTreeSet;

use xc_runtime::secure::{Key, KeyError, OVERHEAD, Session};
use xc_runtime::{DeviceId, EncodeError, FrameError, frame_sender};

use crate::{START, device, first_frame, heard};

const KEY: Key = Key::from_bytes([0x5a; 32]);

fn sealed(session: &mut Session, sender: u64) -> Vec<u8> {
    let mut buffer = first_frame(sender, heard(0x1234_5678));
    let length = buffer.len();
    buffer.resize(length + OVERHEAD, 0);
    session.seal(&mut buffer, length).unwrap().to_vec()
}

fn open(session: &mut Session, sealed: &[u8]) -> Result<Vec<u8>, FrameError> {
    session.open(&mut sealed.to_vec()).map(<[u8]>::to_vec)
}

#[test]
fn only_the_key_and_the_very_bytes_open_a_frame() {
    let good = sealed(&mut Session::new(&KEY, 1, 0), 300);
    let mut receiver = Session::new(&KEY, 2, 0);
    assert_eq!(frame_sender(&good), Ok(DeviceId(300)));
    assert!(!good.windows(4).any(|four| four == [0x78, 0x56, 0x34, 0x12]));

    for bit in 0..8 * good.len() {
        let mut changed = good.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        assert!(open(&mut receiver, &changed).is_err(), "bit {bit}");
    }
    for length in 0..good.len() {
        assert!(open(&mut receiver, &good[..length]).is_err());
    }
    let stranger = &mut Session::new(&Key::from_bytes([0x5b; 32]), 1, 1 << 60);
    assert_eq!(
        open(&mut receiver, &sealed(stranger, 300)),
        Err(FrameError::Unauthentic)
    );
    let plain = first_frame(300, heard(0x1234_5678));
    assert_eq!(open(&mut receiver, &plain), Err(FrameError::NotSealed));

    // None of those has left a mark.
    assert_eq!(receiver.stamp(), 0);
    assert_eq!(open(&mut receiver, &good), Ok(plain));
}

#[test]
fn a_device_with_no_key_says_that_the_frame_is_sealed() {
    let mut receiver = device(0);
    let frame = sealed(&mut Session::new(&KEY, 1, 0), 1);
    assert_eq!(
        receiver.receive(&frame, START, 1.0),
        Err(FrameError::Sealed)
    );
    assert_eq!(receiver.round(START, heard(0)), []);
}

#[test]
fn a_recording_is_refused_after_either_side_reboots() {
    let (mut sender, mut receiver) = (Session::new(&KEY, 1, 0), Session::new(&KEY, 1, 0));
    let recording: Vec<_> = (0..5).map(|_| sealed(&mut sender, 1)).collect();
    let refuses_all = |receiver: &mut Session| {
        (recording.iter()).all(|frame| open(receiver, frame) == Err(FrameError::Replayed))
    };
    assert!(
        recording
            .iter()
            .all(|frame| open(&mut receiver, frame).is_ok())
    );
    assert!(refuses_all(&mut receiver));

    // With no clock, the sender is heard again once it has heard a neighbour.
    let mut sender = Session::new(&KEY, 2, 0);
    assert_eq!(
        open(&mut receiver, &sealed(&mut sender, 1)),
        Err(FrameError::Replayed)
    );
    open(&mut sender, &sealed(&mut receiver, 2)).unwrap();
    open(&mut receiver, &sealed(&mut sender, 1)).unwrap();
    assert!(refuses_all(&mut receiver));

    let mut receiver = Session::new(&KEY, 2, receiver.stamp());
    assert!(refuses_all(&mut receiver));
    open(&mut receiver, &sealed(&mut sender, 1)).unwrap();
}

#[test]
fn a_sender_that_never_listens_is_heard_by_its_clock() {
    let (mut sender, mut receiver) = (Session::new(&KEY, 1, 1000), Session::new(&KEY, 1, 5000));
    assert_eq!(
        open(&mut receiver, &sealed(&mut sender, 1)),
        Err(FrameError::Replayed)
    );
    sender.advance_to(5000);
    open(&mut receiver, &sealed(&mut sender, 1)).unwrap();
}

#[test]
fn no_nonce_repeats_across_boots_or_between_devices() {
    let mut nonces = BTreeSet::new();
    for (sender, boot) in [(1, 1), (1, 2), (2, 1), (2, 2)] {
        let mut session = Session::new(&KEY, boot, 0);
        for _ in 0..20 {
            let frame = sealed(&mut session, sender);
            let trailer = &frame[frame.len() - OVERHEAD..];
            assert!(nonces.insert((sender, trailer[..16].to_vec())));
        }
    }
    let mut buffer = [first_frame(1, heard(0)), vec![0; OVERHEAD]].concat();
    let spent = Session::new(&KEY, 1, u64::MAX).seal(&mut buffer, 9);
    assert_eq!(spent, Err(EncodeError::OutOfStamps));
}

#[test]
fn sealing_needs_room_and_a_plain_frame() {
    let mut session = Session::new(&KEY, 1, 0);
    let mut buffer = [first_frame(1, heard(0)), vec![0; 2 * OVERHEAD]].concat();
    let (needed, available) = (41, 40);
    assert_eq!(
        session.seal(&mut buffer[..40], 9),
        Err(EncodeError::BufferTooSmall { needed, available })
    );
    assert_eq!(session.seal(&mut buffer, 3), Err(EncodeError::NotAFrame));
    session.seal(&mut buffer, 9).unwrap();
    assert_eq!(session.seal(&mut buffer, 41), Err(EncodeError::NotAFrame));
}

#[test]
fn a_key_is_read_from_hexadecimal_and_never_printed() {
    let key: Key = format!("\u{feff}{}\r\n", "5a5A".repeat(16))
        .parse()
        .unwrap();
    let frame = sealed(&mut Session::new(&key, 1, 0), 1);
    open(&mut Session::new(&KEY, 1, 0), &frame).unwrap();
    assert_eq!(format!("{key:?}"), "Key(..)");

    let error = |text: &str| text.parse::<Key>().unwrap_err();
    for digits in [0, 63, 65] {
        assert_eq!(error(&"a".repeat(digits)), KeyError::Length { digits });
    }
    assert_eq!(error("00é"), KeyError::NotHexadecimal { position: 3 });
}
