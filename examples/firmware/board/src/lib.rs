//! A board whose radio, clock, sensors and storage are played by the host, through semihosting.
//!
//! To run on hardware, replace this crate.

#![no_std]

mod meter;

use core::fmt::{self, Display, Write as _};
use core::time::Duration;

pub use link::Setting;
use link::{Request, Wake};
use program::{Outcome, Sensors};
use semihosting::io::{self, Read, Stdin, Stdout, Write};
use semihosting::process::exit;
use xc_runtime::DeviceId;

use self::meter::Meter;

/// The most bytes in one packet, as in ESP-NOW.
pub const RADIO_PAYLOAD: usize = 250;

/// What wakes the firmware.
pub enum Event<'b> {
    /// The radio has heard something.
    Packet {
        /// What it heard.
        bytes: &'b mut [u8],
        /// Metres to the sender.
        distance: f64,
    },
    /// A round is due.
    Round(Sensors),
    /// There is just time to save the state.
    PowerFailing,
}

/// The hardware.
pub struct Board {
    input: Stdin,
    output: Stdout,
    meter: Meter,
}

impl Board {
    /// Sets up the hardware. Call it once.
    pub fn start() -> Self {
        Self {
            input: or_abort(io::stdin()),
            output: or_abort(io::stdout()),
            meter: Meter::start(),
        }
    }

    /// Sleeps until something happens, and gives the time since boot with it.
    ///
    /// A packet that is longer than `buffer` is cut short.
    pub fn wait<'b>(&mut self, buffer: &'b mut [u8]) -> (Duration, Event<'b>) {
        self.report_usage();
        let mut head = [0; 13];
        self.read(&mut head);
        let (wake, millis) = Wake::from_bytes(head);
        let event = match wake {
            Wake::Packet(distance) => Event::Packet {
                bytes: self.read_counted(buffer),
                distance,
            },
            Wake::Round(sensors) => Event::Round(sensors),
            Wake::PowerFailing => Event::PowerFailing,
        };
        let uptime = Duration::new((millis / 1000).into(), millis % 1000 * 1_000_000);
        self.meter.restart();
        (uptime, event)
    }

    /// Broadcasts a packet.
    pub fn transmit(&mut self, packet: &[u8]) {
        self.ask(Request::Transmit, packet);
    }

    /// Puts a round's outcome on the display.
    pub fn show(&mut self, outcome: &Outcome) {
        self.ask(Request::Show, &link::shown(outcome));
    }

    /// Puts a distance on the display.
    pub fn show_distance(&mut self, distance: f64) {
        self.show_count(distance.to_bits());
    }

    /// Puts a count on the display.
    pub fn show_count(&mut self, count: u64) {
        self.ask(Request::Show, &count.to_le_bytes());
    }

    /// Writes a line to the log.
    pub fn log(&mut self, line: &dyn Display) {
        or_abort(writeln!(Log(self), "{line}"));
    }

    /// The id that the device was given in the factory.
    pub fn id(&mut self) -> DeviceId {
        DeviceId(self.load_number(Setting::Id))
    }

    /// Reads a setting. One that was never stored is empty.
    pub fn load<'b>(&mut self, setting: Setting, buffer: &'b mut [u8]) -> &'b [u8] {
        self.ask(Request::Load, &[setting as u8]);
        self.read_counted(buffer)
    }

    /// Reads a setting that is a number. One that was never stored is 0.
    pub fn load_number(&mut self, setting: Setting) -> u64 {
        let mut bytes = [0; 8];
        self.load(setting, &mut bytes);
        u64::from_le_bytes(bytes)
    }

    /// Writes a setting.
    pub fn store(&mut self, setting: Setting, bytes: &[u8]) {
        self.ask(Request::Store, &[setting as u8]);
        self.write(&[or_abort(bytes.len().try_into())]);
        self.write(bytes);
    }

    /// Stops.
    pub fn power_off(&mut self) -> ! {
        self.report_usage();
        exit(0)
    }

    #[inline(always)]
    fn report_usage(&mut self) {
        let usage = [self.meter.ticks(), meter::take_stack_peak()];
        self.ask(Request::Wait, usage.map(u32::to_le_bytes).as_flattened());
    }

    fn ask(&mut self, request: Request, bytes: &[u8]) {
        self.write(&[request as u8, or_abort(bytes.len().try_into())]);
        self.write(bytes);
    }

    fn write(&mut self, bytes: &[u8]) {
        or_abort(self.output.write_all(bytes));
    }

    fn read(&mut self, bytes: &mut [u8]) {
        or_abort(self.input.read_exact(bytes));
    }

    fn read_counted<'b>(&mut self, buffer: &'b mut [u8]) -> &'b mut [u8] {
        let mut byte = [0];
        self.read(&mut byte);
        let sent = usize::from(byte[0]);
        let (kept, _) = buffer.split_at_mut(sent.min(buffer.len()));
        self.read(kept);
        (kept.len()..sent).for_each(|_| self.read(&mut byte));
        kept
    }
}

struct Log<'b>(&'b mut Board);

impl fmt::Write for Log<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.ask(Request::Log, text.as_bytes());
        Ok(())
    }
}

/// Unlike `unwrap`, it brings in no code to print the error.
fn or_abort<T, E>(result: Result<T, E>) -> T {
    result.unwrap_or_else(|_| exit(2))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(101)
}

/// The default handler would spin, and leave the host waiting.
#[allow(
    unsafe_code,
    reason = "`cortex-m-rt` requires it; this touches no state"
)]
#[cortex_m_rt::exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    exit(3)
}
