#![deny(deprecated)]

use xc_runtime::prelude::*;

#[aggregate]
#[track_caller]
fn blamed() -> u32 {
    std::panic::Location::caller().line()
}

#[aggregate]
#[unsafe(link_section = ".fast")]
fn placed() {}

fn main() {}
