//! The program as a WebAssembly module, with no allocator and no imports.

#![no_std]
#![allow(unsafe_code, reason = "exports need `no_mangle`")]

use core::time::Duration;

use program::{Outcome, RETENTION, Sensors, relay};
use xc_runtime::prelude::*;

/// The program's fingerprint.
#[unsafe(no_mangle)]
pub extern "C" fn fingerprint() -> u32 {
    relay(Sensors::default()).layout().fingerprint()
}

/// How far from the source the last of a line of devices finds itself.
#[unsafe(no_mangle)]
pub extern "C" fn distance(spacing: f64) -> f64 {
    end_of_line(spacing, 0).distance
}

/// What that device receives of the source's reading, or -1.
#[unsafe(no_mangle)]
pub extern "C" fn delivered(reading: u16) -> i32 {
    end_of_line(1.0, reading).reading.map_or(-1, i32::from)
}

/// Lets four devices in a line trade frames until they settle.
fn end_of_line(spacing: f64, reading: u16) -> Outcome {
    let mut line = [0, 1, 2, 3].map(|id| Device::new(DeviceId(id), RETENTION));
    let mut buffer = [0; 128];
    let turns = (0..20).flat_map(|second| (0..4).map(move |place| (second, place)));
    let outcomes = turns.map(|(second, place): (u64, usize)| {
        let now = Duration::from_secs(second);
        let sensors = Sensors {
            is_source: place == 0,
            is_destination: place == 3,
            reading: if place == 0 { reading } else { 0 },
        };
        let outcome = line[place].round(now, relay(sensors));
        let frame = line[place].encode(&mut buffer).unwrap();
        for neighbour in (0..4).filter(|&other| place.abs_diff(other) == 1) {
            line[neighbour].receive(frame, now, spacing).unwrap();
        }
        outcome
    });
    outcomes.reduce(|_, latest| latest).unwrap()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    core::arch::wasm32::unreachable()
}
