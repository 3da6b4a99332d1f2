//! `spawn`.

use std::time::Duration;

use xc_runtime::prelude::*;

use crate::{count, counter};

fn chain(devices: u32) -> sim::Topology {
    let positions: Vec<_> = (0..devices).map(|x| [f64::from(x), 0.0]).collect();
    sim::Topology::disc(&positions, 1.0)
}

/// The age of each process here, and its neighbours in it.
#[aggregate]
fn ages(keys: &[char], status: Status) -> Vec<(char, (u32, u32))> {
    spawn(keys.iter().copied(), |_| ((counter(), count()), status))
        .into_iter()
        .collect()
}

#[test]
fn a_process_spreads_a_hop_a_round_and_stops_at_its_border() {
    let statuses = [
        Status::Internal,
        Status::Internal,
        Status::Border,
        Status::Internal,
    ];
    let mut net = sim::Lockstep::new(chain(4));
    net.step(|id| {
        ages(
            if id.0 == 0 { &['a', 'a'] } else { &[] },
            statuses[id.0 as usize],
        )
    });
    let results = net.run(5, |id| ages(&[], statuses[id.0 as usize]));
    assert_eq!(
        results,
        [
            vec![('a', (6, 1))],
            vec![('a', (5, 2))],
            vec![('a', (4, 1))],
            vec![]
        ]
    );
}

#[test]
fn an_external_device_keeps_nothing_and_keys_stay_apart() {
    let keys: [&[char]; 3] = [&['b'], &[], &['b', 'a']];
    let statuses = [Status::Internal, Status::External, Status::Internal];
    let mut net = sim::Lockstep::new(chain(3));
    let results = net.run(4, |id| ages(keys[id.0 as usize], statuses[id.0 as usize]));
    assert_eq!(
        results,
        [
            vec![('b', (4, 0))],
            vec![],
            vec![('a', (4, 0)), ('b', (4, 0))]
        ]
    );
}

#[test]
fn termination_reaches_everyone_and_leaves_no_bytes() {
    let mut devices: Vec<_> = (0..5)
        .map(|id| Device::new(DeviceId(id), Duration::from_secs(2)))
        .collect();
    let mut running = Vec::new();
    let mut sizes = Vec::new();
    for round in 0..20 {
        let now = Duration::from_secs(round);
        let runs = devices.iter_mut().map(|device| {
            let id = device.id().0;
            let keys: &[char] = if id == 0 && round < 11 { &['a'] } else { &[] };
            device
                .round(
                    now,
                    ages(
                        keys,
                        if id == 4 {
                            Status::Terminated
                        } else {
                            Status::Internal
                        },
                    ),
                )
                .len()
        });
        running.push(runs.sum::<usize>());
        let frames: Vec<_> = devices
            .iter()
            .map(|device| device.encode(&mut [0; 64]).unwrap().to_vec())
            .collect();
        sizes.push(frames.iter().map(Vec::len).sum::<usize>());
        for left in 0..4 {
            devices[left].receive(&frames[left + 1], now, 1.0).unwrap();
            devices[left + 1].receive(&frames[left], now, 1.0).unwrap();
        }
    }
    // Out to the last device and back. The key is still given for a while, and starts nothing.
    assert_eq!(
        running,
        [1, 2, 3, 4, 5, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
    );
    let header_and_count = 9;
    assert_eq!(sizes[15..], [5 * header_and_count; 5]);
}
