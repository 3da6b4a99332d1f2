//! The test helpers find faults that are known to be there.

use xc_runtime::stabilisation::Counterexample::*;
use xc_runtime::stabilisation::*;

use crate::*;

#[test]
fn a_bad_progression_has_a_counterexample() {
    let identity = check_progress(0..=255, Some(255), |x: u8| x).unwrap_err();
    assert_eq!(identity.to_string(), "not progressive: 0 becomes 0");
    let wrapping = check_progress([7], Some(255), |x: u8| x.wrapping_add(1));
    assert!(
        matches!(
            wrapping,
            Err(NotProgressive {
                value: 255,
                result: 0,
                ..
            })
        ),
        "{wrapping:?}"
    );
    let rounding = check_progress([0.0, 1e17], Some(FAR), |x| x + 1.0);
    assert!(
        matches!(
            rounding,
            Err(NotProgressive {
                value: 1e17,
                result: 1e17,
                ..
            })
        ),
        "{rounding:?}"
    );
    let crossing = check_progress([1, 2], None, |x: u32| if x == 1 { 9 } else { x + 1 });
    assert!(
        matches!(
            crossing,
            Err(NotMonotone {
                values: [1, 2],
                results: [9, 3],
                ..
            })
        ),
        "{crossing:?}"
    );
    assert!(check_progress([1.0], Some(FAR), |_| f64::NAN).is_err());
    assert_eq!(check_progress([0.0, 2.5], Some(FAR), |x| x + 0.5), Ok(()));
}

#[test]
fn a_bad_raise_has_a_counterexample() {
    let restless = check_raising([1], |best: i32, _| best + 1);
    assert!(
        matches!(
            restless,
            Err(NotRaising {
                best: 1,
                old: 1,
                result: 2,
                ..
            })
        ),
        "{restless:?}"
    );
    let sinking = check_raising([1, 5], |best: i32, old| if best == old { best } else { 0 });
    assert!(
        matches!(
            sinking,
            Err(NotRaising {
                best: 5,
                old: 1,
                result: 0,
                ..
            })
        ),
        "{sinking:?}"
    );
    let stubborn = check_raising([1, 5], |_: i32, old| old);
    assert!(
        matches!(
            stubborn,
            Err(NeverArrives {
                start: 1,
                target: 5,
                reached: 1,
                ..
            })
        ),
        "{stubborn:?}"
    );
    let overshooting = |best: i32, old: i32| if old < best { old + 4 } else { best };
    assert_eq!(check_raising(0..9, overshooting), Ok(()));
}

#[test]
fn a_bad_step_has_a_counterexample() {
    let gap = |a: &i32, b: &i32| a.abs_diff(*b);
    let stalling = check_converging([0, 4], gap, |old, target| (old + target) / 2);
    assert!(
        matches!(
            stalling,
            Err(NotConverging {
                old: 3,
                target: 4,
                result: 3,
                ..
            })
        ),
        "{stalling:?}"
    );
    let leaving = check_converging([0], gap, |old, _| old + 1);
    assert!(
        matches!(
            leaving,
            Err(NotConverging {
                old: 0,
                target: 0,
                result: 1,
                ..
            })
        ),
        "{leaving:?}"
    );
    assert_eq!(check_converging([0, 4], gap, |_, target| target), Ok(()));
}

#[test]
#[should_panic(expected = "no samples")]
fn a_check_of_nothing_does_not_pass() {
    let _ = check_progress([], None, |x: u8| x);
}

fn trials() -> Trials {
    Trials::new(&line(4)).rounds(20)
}

#[test]
fn trials_catch_the_identity_progression_and_gossip_ever_with_any_seed() {
    for seed in 0..10 {
        let trials = trials().seed(seed);
        let identity = trials.run(|_, inputs| spread(inputs.pick(5, [2, 9]), |x: u8| x));
        let Err(Failure::Differs { differences, .. }) = identity else {
            panic!("{identity:?}")
        };
        let Difference {
            id,
            expected,
            found,
            ..
        } = differences[0];
        assert_eq!((id, expected, found), (SOURCE, 5, 2));

        let ever = trials.run(|_, inputs| gossip_ever(inputs.flag(false)));
        let report = ever.unwrap_err().to_string();
        assert!(
            report.contains("differs from a clean start\n  device 0: true, not false"),
            "{report}"
        );
    }
}

#[test]
fn trials_catch_what_only_an_old_link_or_a_schedule_shows() {
    let apart = Trials::new(&Topology::unlinked(4)).rounds(8);
    assert!(matches!(
        apart.run(|id, _| gossip_max(id)),
        Err(Failure::Differs { .. })
    ));

    let too_fast = trials().run(|id, _| bis_distance(id == SOURCE, 3.0, 1.0));
    let Err(Failure::Unsettled { history, .. }) = too_fast else {
        panic!("{too_fast:?}")
    };
    assert_eq!(history.schedule, Schedule::Shuffled);
}

#[test]
fn trials_report_what_does_not_settle() {
    let report = Trials::new(&line(7))
        .rounds(20)
        .run(|_, _| counter())
        .unwrap_err()
        .to_string();
    assert!(
        report.starts_with("history 0 (Lockstep) did not settle\n  device 0: 16, not 15"),
        "{report}"
    );
    assert!(report.ends_with("and 2 more"));

    let no_source = trials().run(|_, inputs| distance_to(inputs.flag(false)));
    assert!(matches!(no_source, Err(Failure::Unsettled { .. })));
    let bounded = trials().run(|_, inputs| distance_within(inputs.flag(false), 5.0));
    assert_eq!(bounded, Ok(vec![FAR; 4]));
}

#[test]
fn trials_catch_a_link_of_no_length() {
    let together = Trials::new(&linked(3, &[(0, 1, 1.0), (1, 2, 0.0)])).rounds(20);
    assert!(
        together
            .run(|id, inputs| distance_to(inputs.flag(id == SOURCE)))
            .is_err()
    );
}

#[test]
fn trials_keep_one_way_links_and_take_an_empty_network() {
    let mut topology = Topology::unlinked(3);
    topology.link_one_way(DeviceId(0), DeviceId(1), 2.0);
    topology.link_one_way(DeviceId(2), DeviceId(1), 3.0);
    let program = |id, _: &mut Inputs| distance_to(id == SOURCE);
    assert_eq!(
        Trials::new(&topology).rounds(12).run(program),
        Ok(vec![0.0, 2.0, FAR])
    );
    assert_eq!(Trials::new(&Topology::unlinked(0)).run(program), Ok(vec![]));
}
