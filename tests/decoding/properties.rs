//! What must hold for any bytes. The seeded tests and the fuzzer share this.

use std::time::Duration;

use xc_runtime::prelude::*;
use xc_runtime::secure::{Key, Session};
use xc_runtime::{CheckpointError, EncodeError, frame_sender};

const NOW: Duration = Duration::from_secs(1);
/// The bytes of a header before the sender's id.
const FIXED_HEADER: usize = 7;
/// The bytes of a checkpoint up to its time, where the id takes one.
const CHECKPOINT_HEADER: usize = 12;

pub fn device<E: Export>(id: u64) -> Device<E> {
    Device::new(DeviceId(id), Duration::from_secs(3))
}

fn frame<E: Export>(device: &Device<E>) -> Vec<u8> {
    device.encode_to_vec(&mut Vec::new()).unwrap().to_vec()
}

fn checkpoint<E: Export>(device: &Device<E>) -> Vec<u8> {
    device.save_to_vec(&mut Vec::new()).unwrap().to_vec()
}

/// The frames and checkpoints of a few devices that hear each other, without their headers.
pub fn real_bodies<A: Aggregate>(program: fn(u8) -> A) -> [Vec<Vec<u8>>; 2] {
    let mut devices = [0, 1, 2, 3].map(device);
    let (mut frames, mut checkpoints) = (Vec::new(), Vec::new());
    for _ in 0..4 {
        for sender in 0..devices.len() {
            devices[sender].round(NOW, program(sender as u8));
            let sent = frame(&devices[sender]);
            for receiver in &mut devices {
                receiver.receive(&sent, NOW, 1.0).unwrap();
            }
            frames.push(sent[FIXED_HEADER..].to_vec());
            let saved = checkpoint(&devices[sender]);
            checkpoints.push(saved[CHECKPOINT_HEADER..saved.len() - 4].to_vec());
        }
    }
    [frames, checkpoints]
}

/// One device of a program, reset before each trial. Making a new one would spend most of the time
/// on its fingerprint.
pub struct Trials<A: Aggregate> {
    program: fn(u8) -> A,
    device: Device<A::Export>,
    now: Duration,
    first_frame: Vec<u8>,
    first_checkpoint: Vec<u8>,
}

impl<A: Aggregate> Trials<A> {
    pub fn new(program: fn(u8) -> A) -> Self {
        let mut device = device(2);
        device.round(NOW, program(2));
        let (first_frame, first_checkpoint) = (frame(&device), checkpoint(&device));
        Self {
            program,
            device,
            now: NOW,
            first_frame,
            first_checkpoint,
        }
    }

    /// A frame of this program, with `body` for its sender and slots.
    pub fn framed(&self, body: &[u8]) -> Vec<u8> {
        [&self.first_frame[..FIXED_HEADER], body].concat()
    }

    fn reset(&mut self) {
        self.now += 2 * self.device.retention();
        self.device.round(self.now, (self.program)(2));
        self.device.restore(&self.first_checkpoint).unwrap();
    }

    /// A frame is taken whole or not at all, and the device goes on working. Gives whether it was taken.
    pub fn try_frame(&mut self, bytes: &[u8]) -> bool {
        let refused_before = self.device.counters().refused();
        let is_sound = self.device.receive(bytes, self.now, 1.0).is_ok();
        assert_eq!(
            self.device.counters().refused() - refused_before,
            u64::from(!is_sound)
        );
        let sender = frame_sender(bytes)
            .ok()
            .filter(|&id| is_sound && id != self.device.id());
        assert_eq!(self.device.neighbours(), sender.as_slice());
        if sender.is_some() {
            self.carry_on(bytes.len() as u8);
        }
        is_sound
    }

    /// The same for a checkpoint with `body` for its time and slots, and a right checksum.
    pub fn try_checkpoint(&mut self, body: &[u8]) -> bool {
        let mut bytes = [&self.first_checkpoint[..CHECKPOINT_HEADER], body].concat();
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        let restored = self.device.restore(&bytes);
        match restored {
            Ok(()) => self.carry_on(body.len() as u8),
            Err(error) => {
                assert!(matches!(error, CheckpointError::DoesNotFit(_)), "{error}");
                assert_eq!(
                    checkpoint(&self.device)[CHECKPOINT_HEADER..],
                    self.first_checkpoint[CHECKPOINT_HEADER..]
                );
            }
        }
        restored.is_ok()
    }

    /// Rounds run, and what they give can be read back.
    fn carry_on(&mut self, seed: u8) {
        for seed in [seed, seed.wrapping_add(1)] {
            self.device.round(self.now, (self.program)(seed));
            match self.device.encode_to_vec(&mut Vec::new()) {
                Ok(sent) => self.device.receive(sent, self.now, 0.0).unwrap(),
                Err(EncodeError::TooLong { .. }) => {}
                Err(error) => panic!("{error}"),
            }
            self.device.restore(&checkpoint(&self.device)).unwrap();
        }
        self.reset();
    }

    /// Bytes that nobody sealed or saved are neither opened nor restored.
    pub fn try_raw(&mut self, bytes: &[u8]) {
        let mut session = Session::new(&Key::from_bytes([7; 32]), 0, 0);
        assert!(session.open(&mut bytes.to_vec()).is_err());
        assert!(self.device.restore(bytes).is_err());
        self.try_frame(bytes);
    }
}
