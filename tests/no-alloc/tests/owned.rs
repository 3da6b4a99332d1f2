//! A struct owns a device, and lends to its program, with no heap.

use std::time::Duration;

use xc_runtime::blocks::distance_to;
use xc_runtime::prelude::*;
use xc_runtime::{Runs, Turn, lend};

const NOW: Duration = Duration::ZERO;

/// Counts rounds in `rounds`, and adds up the weights of the neighbours.
#[aggregate]
fn weigh(weights: &[u32], rounds: &mut u32) -> u32 {
    *rounds = rep(0, |count| count + 1);
    nfold(|a, b| a + b, weights[nbr_uid().0 as usize], 0)
}

struct Robot<D> {
    weights: [u32; 3],
    rounds: u32,
    device: D,
}

impl<D: for<'a> Runs<(&'a [u32], &'a mut u32), u32>> Robot<D> {
    fn tick(&mut self) -> u32 {
        self.device.round(NOW, (&self.weights, &mut self.rounds))
    }
}

fn robot(id: u64) -> Robot<impl for<'a> Runs<(&'a [u32], &'a mut u32), u32> + Send + Sync> {
    Robot {
        weights: [10, 20, 30],
        rounds: 0,
        device: Device::new(DeviceId(id), NOW).running(weigh),
    }
}

#[test]
fn a_type_parameter_holds_it() {
    use xc_runtime::AnyDevice;

    let (mut a, mut b, mut buffer) = (robot(1), robot(2), [0; 64]);
    assert_eq!(a.tick(), 0);
    let frame = a.device.encode(&mut buffer).unwrap();
    b.device.receive(frame, NOW, 1.0).unwrap();
    assert_eq!(b.tick(), 20);

    let mut rebooted = robot(2);
    let checkpoint = b.device.save(&mut buffer).unwrap();
    rebooted.device.restore(checkpoint).unwrap();
    let after = std::thread::spawn(move || (rebooted.tick(), rebooted.rounds));
    assert_eq!(after.join().unwrap(), (0, 2));
}

#[test]
fn a_reference_holds_it() {
    struct Tag<'d> {
        device: &'d mut dyn Runs<bool, f64>,
    }
    let [mut beacon, mut device] =
        [1, 2].map(|id| Device::new(DeviceId(id), NOW).running(distance_to));
    let (tag, mut buffer) = (
        Tag {
            device: &mut device,
        },
        [0; 64],
    );
    assert_eq!(tag.device.round(NOW, false), f64::INFINITY);
    beacon.round(NOW, true);
    let frame = beacon.encode(&mut buffer).unwrap();
    tag.device.receive(frame, NOW, 4.5).unwrap();
    assert_eq!(tag.device.round(NOW, false), 4.5);
}

#[test]
fn a_table_on_the_stack_is_lent() {
    let mut sender = Device::new(DeviceId(1), NOW);
    sender.round(NOW, lend(|turn| turn.run(weigh(&[0; 3], &mut 0))));

    let mut device = Device::new(DeviceId(2), NOW).lending(|turn: Turn<_>, scale: &u32| {
        let weights = [1, 2, 3].map(|weight| weight * scale);
        turn.run(weigh(&weights, &mut 0))
    });
    let device: &mut dyn for<'a> Runs<&'a u32, u32> = &mut device;
    device
        .receive(sender.encode(&mut [0; 64]).unwrap(), NOW, 1.0)
        .unwrap();
    assert_eq!([5, 7].map(|scale| device.round(NOW, &scale)), [10, 14]);
}
