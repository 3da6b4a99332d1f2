//! A simulator that shares exports goes on, and says once that real devices could not.

use std::process::Command;

use serde::{Deserialize, Serialize};
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Scenario, Topology};

use crate::B;

/// It arrives as it is only while it holds 0.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Secret {
    #[serde(skip)]
    level: u8,
}

#[aggregate]
fn loudest(secret: bool) -> u8 {
    nfold(
        max,
        nbr(
            Secret { level: 0 },
            Secret {
                level: secret.into(),
            },
        )
        .level,
        0,
    )
}

fn line() -> Topology {
    Topology::disc(&[[0.0], [1.0], [2.0]], 1.0)
}

#[test]
fn lockstep_goes_on_and_remembers() {
    let mut net = Lockstep::new(line());
    net.run(3, |_| loudest(false));
    assert_eq!(net.unsendable(), None);
    assert_eq!(net.run(3, |id| loudest(id == B)), [1, 0, 1]);
    net.run(3, |_| loudest(false));
    assert!(net.unsendable().unwrap().to_string().contains("Secret"));
}

#[test]
fn a_simulation_finds_a_value_that_comes_late_and_goes_again() {
    let mut sim = Scenario::graph(line())
        .start(|device| loudest(device.id == B && (30_000.0..31_000.0).contains(&device.time)))
        .unwrap();
    sim.run_to(29_999.0);
    assert_eq!(sim.unsendable(), None);
    sim.run_to(30_500.0);
    assert_eq!(sim.outputs().map(|(_, &heard)| heard).sum::<u8>(), 2);
    sim.run_to(31_010.0);
    assert!(sim.unsendable().unwrap().to_string().contains("Secret"));
}

#[test]
fn state_that_stays_on_the_device_is_no_fault() {
    #[aggregate]
    fn kept() -> u8 {
        rep(Secret { level: 1 }, |old| old).level
    }
    let mut net = Lockstep::new(line());
    net.run(3, |_| kept());
    assert_eq!(net.unsendable(), None);
}

#[test]
fn each_simulator_prints_one_line() {
    let two_tests = [
        "--exact",
        "unsendable::lockstep_goes_on_and_remembers",
        "unsendable::a_simulation_finds_a_value_that_comes_late_and_goes_again",
    ];
    let run = Command::new(std::env::current_exe().unwrap())
        .args(two_tests)
        .output()
        .unwrap();
    let printed = String::from_utf8(run.stderr).unwrap();
    let warns = |line: &str| line.contains("real devices would differ") && line.contains("Secret");
    assert_eq!(
        printed.lines().map(warns).collect::<Vec<_>>(),
        [true; 2],
        "{printed}"
    );
}
