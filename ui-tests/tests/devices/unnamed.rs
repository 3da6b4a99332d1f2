use std::time::Duration;

use xc_runtime::{blocks::distance_to, prelude::*};

struct Robot {
    device: Device,
}

impl Robot {
    fn tick(&mut self) -> f64 {
        self.device.round(Duration::ZERO, distance_to(true))
    }
}

fn main() {}
