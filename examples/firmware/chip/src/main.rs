//! The firmware: it runs [`relay`] in a closed network, and keeps its state when the power fails.

#![no_std]
#![no_main]

use board::{Board, Event, RADIO_PAYLOAD, Setting};
use program::{HIGHEST_ID, RETENTION, relay};
use xc_runtime::prelude::*;
use xc_runtime::secure::{self, Key, Session};
use xc_runtime::{Counters, EncodeError};

/// The longest frame of [`relay`], from `build.rs`.
const MAX_FRAME: usize = include!(concat!(env!("OUT_DIR"), "/relay.rs"));
const MAX_PACKET: usize = MAX_FRAME + secure::OVERHEAD;
const _: () = assert!(
    MAX_PACKET <= RADIO_PAYLOAD,
    "a sealed frame may not fit the radio: send less, or lower XC_MAX_NEIGHBOURS"
);

/// A checkpoint also holds the time, the state of `rep` and a checksum.
const CHECKPOINT_ROOM: usize = MAX_FRAME + 48;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut board = Board::start();
    let id = board.id();
    assert!(id <= HIGHEST_ID);
    let mut session = start_session(&mut board);
    let mut device = Device::new(id, RETENTION);
    restore(&mut device, &mut board);
    let booted = device.last_round().unwrap_or_default();

    let mut unopened = Counters::default();
    let mut buffer = [0; MAX_PACKET];
    loop {
        let (uptime, event) = board.wait(&mut buffer);
        let now = booted + uptime;
        match event {
            Event::Packet { bytes, distance } => match session.open(bytes) {
                // The device counts what it refuses.
                Ok(frame) => _ = device.receive(frame, now, distance),
                Err(error) => unopened.record(&error),
            },
            Event::Round(sensors) => {
                board.show(&device.round(now, relay(sensors)));
                match sealed_frame(&device, &mut session, &mut buffer) {
                    Ok(packet) => board.transmit(packet),
                    Err(error) => board.log(&error),
                }
            }
            Event::PowerFailing => {
                board.store(Setting::Stamp, &session.stamp().to_le_bytes());
                save(&device, &mut board);
                unopened += *device.counters();
                board.log(&unopened);
                board.power_off();
            }
        }
    }
}

fn start_session(board: &mut Board) -> Session {
    let mut key = [0; 32];
    let key_length = board.load(Setting::Key, &mut key).len();
    assert!(key_length == key.len());
    // The count is stored before it is used, so no nonce repeats.
    let boot = board.load_number(Setting::Boots) + 1;
    board.store(Setting::Boots, &boot.to_le_bytes());
    let stamp = board.load_number(Setting::Stamp);
    Session::new(&Key::from_bytes(key), boot, stamp)
}

fn sealed_frame<'b>(
    device: &Device<impl Export>,
    session: &mut Session,
    buffer: &'b mut [u8],
) -> Result<&'b [u8], EncodeError> {
    let length = device.encode(buffer)?.len();
    session.seal(buffer, length)
}

#[inline(never)] // Keeps the buffer out of the stack frame of `main`.
fn restore(device: &mut Device<impl Export>, board: &mut Board) {
    let mut buffer = [0; CHECKPOINT_ROOM];
    let checkpoint = board.load(Setting::Checkpoint, &mut buffer);
    if !checkpoint.is_empty()
        && let Err(error) = device.restore(checkpoint)
    {
        board.log(&error);
    }
}

#[inline(never)] // As for `restore`.
fn save(device: &Device<impl Export>, board: &mut Board) {
    match device.save(&mut [0; CHECKPOINT_ROOM]) {
        Ok(checkpoint) => board.store(Setting::Checkpoint, checkpoint),
        Err(error) => board.log(&error),
    }
}
