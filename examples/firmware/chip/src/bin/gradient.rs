//! The least firmware: a gradient, with no key and no checkpoint.

#![no_std]
#![no_main]

use board::{Board, Event};
use program::RETENTION;
use xc_runtime::Device;
use xc_runtime::blocks::distance_to;

const MAX_FRAME: usize = include!(concat!(env!("OUT_DIR"), "/gradient.rs"));

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut board = Board::start();
    let mut device = Device::new(board.id(), RETENTION);
    let mut buffer = [0; MAX_FRAME];
    loop {
        // Otherwise the optimiser keeps the address of each of the device's fields on the stack.
        let device = core::hint::black_box(&mut device);
        match board.wait(&mut buffer) {
            // The device counts what it refuses.
            (now, Event::Packet { bytes, distance }) => _ = device.receive(bytes, now, distance),
            (now, Event::Round(sensors)) => {
                board.show_distance(device.round(now, distance_to(sensors.is_source)));
                // It cannot fail: there has been a round, and the buffer holds the longest frame.
                if let Ok(frame) = device.encode(&mut buffer) {
                    board.transmit(frame);
                }
            }
            (_, Event::PowerFailing) => {
                board.show_count(device.counters().table_full);
                board.power_off();
            }
        }
    }
}
