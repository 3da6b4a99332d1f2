//! Measures time and stack for the host.

#![allow(unsafe_code, reason = "the unused stack belongs to no Rust value")]

use core::arch::asm;

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m::peripheral::{Peripherals, SYST};
use cortex_m_rt::STACK_PAINT_VALUE;

unsafe extern "C" {
    /// The top of the stack, which grows downwards.
    static _stack_start: u32;
    /// The lowest word that it may reach.
    static _stack_end: u32;
}

/// SysTick counts down from here.
const FULL: u32 = 0x00FF_FFFF;

/// A stopwatch.
pub struct Meter(SYST);

impl Meter {
    pub fn start() -> Self {
        // SAFETY: nothing else in the firmware uses SysTick.
        let mut timer = unsafe { Peripherals::steal() }.SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(FULL);
        timer.clear_current();
        timer.enable_counter();
        Self(timer)
    }

    pub fn restart(&mut self) {
        self.0.clear_current();
    }

    pub fn ticks(&self) -> u32 {
        FULL - SYST::get_current()
    }
}

/// The most bytes of stack that have been in use since the last call, or since reset.
///
/// The start-up code paints the stack. This finds the lowest word that has lost its paint, and
/// paints again from there up to the stack pointer.
#[inline(always)]
pub fn take_stack_peak() -> u32 {
    let mut lowest = &raw const _stack_end;
    // SAFETY: the search ends within the stack, at a return address if not before. The loop writes
    // only below the stack pointer, and no interrupt is enabled. It is assembly so that it cannot
    // call a function, whose frame it would paint over.
    unsafe {
        while lowest.read_volatile() == STACK_PAINT_VALUE {
            lowest = lowest.wrapping_add(1);
        }
        asm!(
            "mov {top}, sp",
            "b 3f",
            "2: str {paint}, [{word}]",
            "adds {word}, #4",
            "3: cmp {word}, {top}",
            "blo 2b",
            top = out(reg) _,
            word = inout(reg) lowest => _,
            paint = in(reg) STACK_PAINT_VALUE as usize,
        );
    }
    ((&raw const _stack_start).addr() - lowest.addr()) as u32
}
