use xc_runtime::{blocks::*, prelude::*};

fn alarm(smoke: bool) -> bool {
    let distance = distance_to(smoke);
    let is_near = distance < 10.0;
    broadcast(distance, smoke) && is_near
}

fn doubled(source: bool) -> f64 {
    distance_to(source) * 2.0
}

fn returned(source: bool) -> f64 {
    distance_to(source)
}

fn main() {
    let _ = uid() == DeviceId(0);
}
