//! A debug build catches the calls that no type could show to be lost.

#![cfg(debug_assertions)]

use xc_runtime::blocks::degree;
use xc_runtime::prelude::*;

use super::alone;

macro_rules! shown {
    ($value:expr) => {
        format!("{:?}", $value)
    };
}

#[test]
#[should_panic = "`degree` was never run"]
fn a_call_in_a_macro() {
    #[aggregate]
    fn program() -> String {
        shown!(degree())
    }
    alone(program());
}

#[test]
#[should_panic = "`now` was never run"]
fn a_sensor_in_the_definition_of_a_macro() {
    macro_rules! time {
        () => {
            shown!(now())
        };
    }
    #[aggregate]
    fn program() -> String {
        time!()
    }
    alone(program());
}

#[test]
#[should_panic = "`Heart::zip` was never run"]
fn a_method_that_is_spelled_like_a_standard_one() {
    struct Heart;
    impl Heart {
        #[aggregate]
        fn zip(&self, _: u8) -> u32 {
            rep(0, |old| old + 1)
        }
    }
    #[aggregate]
    fn program() {
        drop(Heart.zip(0));
    }
    alone(program());
}

#[test]
#[should_panic = "`program::{closure}` was never run"]
fn a_result_dropped_through_a_type_parameter() {
    fn ignore<T>(make: impl Fn() -> T) {
        make();
    }
    #[aggregate]
    fn program() {
        ignore(|| rep(0, |old| old + 1));
    }
    alone(program());
}

#[test]
#[should_panic = "`degree` was never run"]
fn a_call_that_leaves_the_round() {
    fn made() -> Option<impl Aggregate> {
        Some(degree())
    }
    #[aggregate]
    fn program() -> impl Sized {
        made()
    }
    alone(program());
}

#[test]
fn plain_code_may_drop_a_call_before_and_after_a_round_that_panics() {
    #[aggregate]
    fn failing() {
        panic!("failed");
    }
    let before = degree().layout().fingerprint();
    assert!(std::panic::catch_unwind(|| alone(failing())).is_err());
    assert_eq!(degree().layout().fingerprint(), before);
}
