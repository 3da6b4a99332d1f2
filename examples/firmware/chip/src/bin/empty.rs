//! Only the vector table and the start-up code: the baseline for flash.

#![no_std]
#![no_main]

use board as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}
