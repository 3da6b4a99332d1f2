//! What follows an early exit is a branch of those who did not leave.

use xc_runtime::prelude::*;

use crate::{add, count, counter, settled, trace, triangle};

#[test]
fn return_splits_the_rest_of_the_function_and_not_its_caller() {
    #[aggregate]
    fn inner(id: u64) -> u32 {
        let before = count();
        if id == 0 {
            return 100 + before + count();
        }
        10 * before + count()
    }

    #[aggregate]
    fn program(id: u64) -> (u32, u32) {
        (inner(id), count())
    }
    assert_eq!(settled(triangle(), program), [(102, 2), (21, 2), (21, 2)]);
}

#[test]
fn a_question_mark_splits_in_the_middle_of_an_expression() {
    #[aggregate]
    fn program(value: Option<u32>) -> Option<u32> {
        Some(100 * count() + 10 * value? + count())
    }
    assert_eq!(
        settled(triangle(), |id| program((id > 0).then_some(5))),
        [None, Some(251), Some(251)]
    );
}

#[test]
fn let_else_splits_and_its_else_is_an_arm() {
    #[aggregate]
    fn program(value: Option<u32>) -> u32 {
        let Some(x) = value else { return 100 + count() };
        x + count()
    }
    assert_eq!(
        settled(triangle(), |id| program((id == 1).then_some(10))),
        [101, 10, 101]
    );
}

#[test]
fn devices_meet_again_after_a_labelled_block() {
    #[aggregate]
    fn program(id: u64) -> (u32, u32, u64) {
        let inside = 'block: {
            if id == 0 {
                break 'block 100;
            }
            count()
        };
        let values = 'values: {
            if id == 0 {
                break 'values nbr_uid().0;
            }
            5
        };
        (inside, count(), nfold(add, values, 0))
    }
    assert_eq!(
        settled(triangle(), program),
        [(100, 2, 3), (1, 2, 10), (1, 2, 10)]
    );
}

#[test]
fn an_exit_from_a_nested_arm_or_a_loop_splits_what_follows() {
    #[aggregate]
    fn nested(id: u64) -> (u32, u32) {
        let mut inside = 0;
        if id < 2 {
            if id == 0 {
                return (9, 9);
            }
            inside = 10 + count();
        }
        (inside, count())
    }
    assert_eq!(settled(triangle(), nested), [(9, 9), (10, 1), (0, 1)]);

    #[aggregate]
    fn looping(id: u64) -> u32 {
        for step in 0..5 {
            if step == 3 && id == 2 {
                return 100;
            }
            if step == id {
                continue;
            }
        }
        count()
    }
    assert_eq!(settled(triangle(), looping), [1, 1, 100]);
}

#[test]
fn a_return_hidden_in_a_macro_splits_too() {
    macro_rules! ensure {
        ($condition:expr) => {
            if !$condition {
                return None;
            }
        };
    }

    #[aggregate]
    fn program(id: u64) -> Option<u32> {
        ensure!(id > 0);
        Some(count())
    }
    assert_eq!(settled(triangle(), program), [None, Some(1), Some(1)]);
}

#[test]
fn state_after_an_exit_restarts() {
    #[aggregate]
    fn program(leave: bool) -> u32 {
        if leave {
            return 0;
        }
        counter()
    }
    assert_eq!(trace(4, |round| program(round == 3)), [1, 2, 0, 1]);
}
