//! Which messages a round reads.

use std::time::Duration;

use xc_runtime::FrameError;
use xc_runtime::prelude::*;

use crate::{START, at, device, first_frame, heard};

#[test]
fn a_message_is_read_until_its_age_passes_the_retention() {
    let mut receiver = device(0);
    receiver
        .receive(&first_frame(1, heard(7)), at(10), 2.5)
        .unwrap();
    assert_eq!(receiver.round(at(13), heard(0)), [(1, 7, 2.5, 3.0)]);
    assert_eq!(
        receiver.round(at(13) + Duration::from_nanos(1), heard(0)),
        []
    );
    assert_eq!(receiver.neighbours(), []);
    assert_eq!(receiver.counters().expired, 1);
}

#[test]
fn neighbours_stay_in_order_as_they_come_and_go() {
    let mut receiver = device(4);
    for (id, time) in [(9, 0), (2, 2), (u64::MAX, 2), (5, 0), (1, 3)] {
        receiver
            .receive(&first_frame(id, heard(time as u32)), at(time), 1.0)
            .unwrap();
    }
    let expected = [(1, 3, 1.0, 1.0), (2, 2, 1.0, 2.0), (u64::MAX, 2, 1.0, 2.0)];
    assert_eq!(receiver.round(at(4), heard(0)), expected);
}

#[test]
fn a_thousand_neighbours_fit_with_an_allocator() {
    #[aggregate]
    fn total() -> u64 {
        if uid().0.is_multiple_of(2) {
            nfold(|a, b| a + b, nbr(0, nbr_uid().0), 0)
        } else {
            0
        }
    }
    let mut receiver = device(0);
    for id in 1..=1000 {
        receiver
            .receive(&first_frame(id, total()), START, 1.0)
            .unwrap();
    }
    assert_eq!(receiver.round(START, total()), 500 * 501);
}

#[test]
fn a_clock_that_steps_back_gives_no_negative_times() {
    #[aggregate]
    fn times() -> (f64, f64) {
        (delta_time(), nfold(max, nbr_lag(), f64::NEG_INFINITY))
    }
    let mut receiver = device(0);
    receiver.round(at(5), times());
    receiver
        .receive(&first_frame(1, times()), at(6), 1.0)
        .unwrap();
    assert_eq!(receiver.round(at(7), times()), (2.0, 1.0));
    assert_eq!(receiver.round(at(4), times()), (0.0, 0.0));
}

#[test]
fn a_distance_that_is_no_distance_is_refused() {
    let mut receiver = device(0);
    let frame = first_frame(1, heard(7));
    assert_eq!(
        receiver.receive(&frame, START, -1.0),
        Err(FrameError::BadDistance { distance: -1.0 })
    );
    assert!(matches!(
        receiver.receive(&frame, START, f64::NAN),
        Err(FrameError::BadDistance { .. })
    ));
    assert_eq!(receiver.round(START, heard(0)), []);
}
