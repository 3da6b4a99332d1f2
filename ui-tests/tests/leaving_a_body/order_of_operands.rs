#![deny(deprecated)]

use std::time::Duration;

use xc_runtime::blocks::degree;
use xc_runtime::prelude::*;

#[aggregate]
fn with_a_fold(mut pause: Option<Duration>) -> Option<Duration> {
    *pause.as_mut()? *= nfold(max, 2u32, 1);
    pause
}

#[aggregate]
fn with_a_call(mut pause: Option<Duration>) -> Option<Duration> {
    *pause.as_mut()? *= degree();
    pause
}

fn main() {}
