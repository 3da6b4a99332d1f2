//! Simulations that run by place, and on several threads.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use xc_runtime::blocks::distance_to;
use xc_runtime::sim::{Movement, Radio, Scenario, Topology};

use crate::support::{dijkstra, scattered_positions};
use crate::{A, census, each_second_from, start};

/// Enough for several patches.
const DEVICES: usize = 2500;

fn field() -> Scenario {
    Scenario::at(&scattered_positions(DEVICES, 10.0, 1)).radio(Radio::disc(1.0))
}

#[test]
fn a_gradient_settles_on_the_shortest_paths() {
    let topology = Topology::disc(&scattered_positions(DEVICES, 10.0, 1), 1.0);
    let shortest = dijkstra(&topology, |id| id == A);
    for scenario in [field(), Scenario::graph(topology)] {
        let sim = scenario.start_on_threads(2, |device| distance_to(device.id == A));
        let is_shortest =
            |id: usize, found: f64| found == shortest[id] || (found - shortest[id]).abs() < 1e-9;
        (sim.unwrap()
            .run_until_all(100.0, |device, &found| is_shortest(device.index(), found)))
        .unwrap();
    }
}

#[test]
fn rounds_at_one_instant_and_moves_cross_the_borders_of_patches() {
    let scenario =
        (field().timing(each_second_from(0.0)).loss(0.2)).movement(Movement::random_waypoints(0.2));
    let mut in_order = start(scenario.clone());
    let mut on_threads = scenario.start_on_threads(3, |_| census()).unwrap();
    in_order.run_for(5.0);
    on_threads.run_for(5.0);
    assert!(in_order.outputs().eq(on_threads.outputs()));
    assert_eq!(in_order.traffic(), on_threads.traffic());
}

#[test]
fn rounds_leave_the_order_of_time_unless_they_are_traced() {
    for traced in [false, true] {
        let times = Mutex::new(Vec::new());
        let sim = field().traced(traced).start_on_threads(1, |device| {
            times.lock().unwrap().push(device.time);
            distance_to(device.id == A)
        });
        sim.unwrap().run_for(2.0);
        let times = times.lock().unwrap();
        assert_eq!((times.len(), times.is_sorted()), (2 * DEVICES, traced));
    }
}

#[test]
#[should_panic = "a simulation on threads cannot go on after a panic"]
fn a_panic_is_passed_on_and_ends_the_run() {
    let sim = field().start_on_threads(2, |device| {
        assert!(device.index() != 7, "a broken sensor");
        distance_to(device.id == A)
    });
    let mut sim = sim.unwrap();
    let panic = catch_unwind(AssertUnwindSafe(|| sim.run_for(1.0))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"a broken sensor"));
    sim.run_for(1.0);
}
