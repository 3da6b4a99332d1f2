//! Programs that borrow what is made for their round.

use std::cell::RefCell;

use xc_runtime::sim::{Lockstep, Scenario, Topology};
use xc_runtime::{lend, prelude::*};

use crate::{A, B, C, each_second_from};

const LINE: [[f64; 1]; 3] = [[0.0], [1.0], [2.0]];

/// The least cost from device 0, where `costs` has that of the link from each device.
#[aggregate]
fn route(costs: &[u32]) -> u32 {
    share(u32::MAX, |n| {
        let through = n.saturating_add(costs[nbr_uid().0 as usize]);
        mux(uid() == A, 0, nfold(min, through, u32::MAX))
    })
}

/// A link costs ten times its receiver's id, plus its sender's.
fn costs_at(id: DeviceId) -> Vec<u32> {
    (0..3).map(|sender| 10 * id.0 as u32 + sender).collect()
}

#[test]
fn lockstep_lends_a_table() {
    let program = |id| {
        let costs = costs_at(id);
        lend(move |turn| turn.run(route(&costs)))
    };
    let mut net = Lockstep::new(Topology::disc(&LINE, 1.0));
    assert_eq!(net.run(2, program), [0, 10, u32::MAX]);
    assert_eq!(net.step_on_threads(2, program), [0, 10, 31]);
    // It is the same program when it is not lent.
    assert_eq!(net.step(|_| route(&[1, 1, 1])), [0, 1, 11]);
}

#[test]
fn a_simulation_lends_a_table() {
    for frames in [false, true] {
        let scenario = Scenario::grid([3], 1.0).frames(frames);
        let mut sim = scenario
            .start(|device| lend(move |turn| turn.run(route(&costs_at(device.id)))))
            .unwrap();
        sim.run_for(5.0);
        assert_eq!([A, B, C].map(|id| *sim.output(id).unwrap()), [0, 10, 31]);
    }
}

#[test]
fn each_device_changes_its_own_state() {
    #[aggregate]
    fn note_neighbours(log: &mut Vec<u32>) {
        log.push(nfold(|a, b| a + b, 1, 0));
    }
    let logs = &[const { RefCell::new(Vec::new()) }; 3];
    let scenario = Scenario::grid([3], 1.0).timing(each_second_from(0.0));
    let mut sim = scenario
        .start(|device| {
            lend(move |turn| turn.run(note_neighbours(&mut logs[device.index()].borrow_mut())))
        })
        .unwrap();
    sim.run_for(2.0);
    assert_eq!(logs.each_ref().map(RefCell::take), [[0, 1], [0, 2], [0, 1]]);
}

#[test]
fn a_result_that_borrows_is_made_owned() {
    #[aggregate]
    fn start_of(name: &str) -> &str {
        &name[..rep(0, |length| length + 1)]
    }
    let mut net = Lockstep::new(Topology::disc(&LINE, 1.0));
    let names = net.run(2, |id| {
        lend(move |turn| turn.run(start_of(&format!("{}xy", id.0))).map(String::from))
    });
    assert_eq!(names, ["0x", "1x", "2x"]);
}
