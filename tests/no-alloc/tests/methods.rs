//! Methods, traits and local closures align with no heap.

use std::time::Duration;

use xc_no_alloc::Load;
use xc_runtime::prelude::*;

const NOW: Duration = Duration::ZERO;

#[test]
fn a_method_aligns_with_those_that_reach_it() {
    let mut device = Device::new(DeviceId(0), NOW);
    for (id, weight, counted) in [(1, 10, true), (2, 200, false)] {
        let mut neighbour = Device::new(DeviceId(id), NOW);
        neighbour.round(NOW, Load(weight).sums(counted));
        let mut buffer = [0; 64];
        let frame = neighbour.encode(&mut buffer).unwrap();
        device.receive(frame, NOW, 1.0).unwrap();
    }
    assert_eq!(device.round(NOW, Load(0).sums(true)), [212, 11, 212]);
    assert_eq!(device.round(NOW, Load(0).sums(false)), [212, 0, 212]);
}
