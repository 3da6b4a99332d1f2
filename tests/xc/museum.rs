//! The `museum` example.

#[path = "../../examples/museum/program.rs"]
mod program;
#[path = "../../examples/museum/scenario.rs"]
mod scenario;

use scenario::{
    DOCENT, INJECTED, PROCESS_RANGE, Sample, WALKING_SPEED, gallery, mean_error, simulate,
    time_to_end,
};

use xc_runtime::sim::{Lockstep, Topology};

use crate::support::{assert_close, dijkstra};

/// Fewer than in the example, whose crowd takes a minute in a debug build.
const PATRONS: usize = 90;

#[test]
fn at_rest_it_counts_exactly_those_in_range_and_runs_nowhere_else() {
    let gallery = gallery(PATRONS, 1, 0.0);
    let distances = dijkstra(&gallery.topology(), |id| id == DOCENT);
    let in_range: Vec<_> = distances
        .iter()
        .map(|distance| *distance < PROCESS_RANGE)
        .collect();
    let patrons: f64 = in_range[1..]
        .iter()
        .filter(|near| **near)
        .map(|_| 1.0)
        .sum();
    assert!((20.0..70.0).contains(&patrons));

    for Sample {
        time,
        estimate,
        running,
        ..
    } in simulate(gallery, |_| {})
    {
        assert!(
            running
                .iter()
                .zip(&in_range)
                .all(|(runs, near)| !runs || *near),
            "at {time} s"
        );
        if (INJECTED.start + 10.0..INJECTED.end).contains(&time) {
            assert_eq!(running, in_range, "at {time} s");
            assert_close(estimate, patrons);
        } else if !(INJECTED.start..INJECTED.end + 2.0).contains(&time) {
            assert!(!running.contains(&true), "at {time} s");
        }
    }
}

#[test]
fn with_patrons_moving_it_follows_the_count_and_ends() {
    let samples = simulate(gallery(PATRONS, 1, WALKING_SPEED), |_| {});
    assert!(
        samples.iter().any(|at| at.actual > 50.0),
        "the group should pass the docent"
    );
    assert!(mean_error(&samples) < 0.1);
    assert!(time_to_end(&samples).is_some_and(|time| time < 2.0));
}

#[test]
fn two_patrons_side_by_side_do_not_keep_it_running_once_they_leave() {
    let apart = |gap: f64| Topology::disc(&[[0.0], [gap], [gap + 0.01]], 10.0);
    let program = |id| program::virtualMachine(PROCESS_RANGE, id == DOCENT, id == DOCENT);
    let mut network = Lockstep::new(apart(5.0));
    assert!(network.run(10, program).iter().all(|(running, _)| *running));
    network.set_topology(apart(11.0));
    assert_eq!(network.run(10, program)[1..], [(false, 0.0); 2]);
}
