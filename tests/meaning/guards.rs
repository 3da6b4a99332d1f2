//! What stands right of a lifted `&&` or `||` waits for an entry that needs it.

use xc_runtime::blocks::{degree, nbr_count};
use xc_runtime::prelude::*;

use super::{add, logged, note, on_line};

#[test]
fn a_plain_call_runs_once_or_not_at_all() {
    #[aggregate]
    fn rung(smoke: bool) -> u32 {
        nfold(add, u32::from(nbr(false, smoke) && note('r', true)), 0)
    }
    assert_eq!(logged(|| on_line(|_| rung(false))), "");
    // Only device 1 has neighbours with smoke, in the second and third steps.
    assert_eq!(
        logged(|| assert_eq!(on_line(|id| rung(id != 1)), [0, 2, 0])),
        "rr"
    );
}

#[test]
fn an_aggregate_call_runs_on_every_device() {
    #[aggregate]
    fn crowded(smoke: bool, gone: bool) -> u32 {
        let heard = nbr(false, smoke);
        if gone {
            return 9;
        }
        nbr_count(heard && degree() == 2)
    }
    // Devices 0 and 2 hear no smoke, and device 1 still counts them.
    assert_eq!(on_line(|id| crowded(id == 0, false)), [0, 1, 0]);
    assert_eq!(on_line(|id| crowded(id == 0, id == 2)), [0, 0, 9]);
}

#[test]
fn a_device_that_needs_no_call_is_still_in_what_follows_an_exit() {
    #[aggregate]
    fn stayed(gone: bool) -> u32 {
        let never = nbr(false, false);
        if gone {
            return 9;
        }
        let _ = never && note('x', true);
        degree()
    }
    assert_eq!(on_line(|id| stayed(id == 2)), [1, 1, 9]);
}

#[test]
fn a_local_guard_covers_branches_and_blocks() {
    fn first(limits: &[u32]) -> u32 {
        limits[0]
    }
    #[aggregate]
    fn over(limits: &[u32], strict: Option<bool>) -> [u32; 4] {
        let (n, any) = (nbr(0, 5), !limits.is_empty());
        [
            nbr_count(
                any && if strict.is_some() {
                    n > limits[0]
                } else {
                    n >= limits[0]
                },
            ),
            nbr_count(
                any && match strict {
                    Some(true) => n > limits[0],
                    _ => n >= limits[0],
                },
            ),
            nbr_count(
                any && {
                    let limit = first(limits);
                    n > limit
                },
            ),
            nbr_count(any && update_self(n, limits[0]) > 0),
        ]
    }
    assert_eq!(on_line(|_| over(&[], Some(true)))[1], [0; 4]);
    assert_eq!(on_line(|_| over(&[5], Some(false)))[1], [0, 2, 0, 2]);
}

#[test]
fn a_neighbouring_guard_reaches_the_arms_of_a_local_if() {
    #[aggregate]
    fn divides(value: u32, exactly: bool) -> u32 {
        let n = nbr(0, value);
        nbr_count(n > 0 && if exactly { 6 % n == 0 } else { 6 / n > 0 })
    }
    assert_eq!(on_line(|id| divides(id, true)), [1, 1, 1]);
}

#[test]
fn a_part_with_exits_of_its_own_still_runs_once() {
    #[aggregate]
    fn found(digits: &[u32]) -> u32 {
        let n = nbr(0, 1);
        nbr_count(
            n > 0
                && digits
                    .iter()
                    .any(|&digit| (|| Some(note('d', digit).checked_sub(1)? > 0))().is_some()),
        )
    }
    // Each device, in the two steps in which it hears anyone.
    assert_eq!(logged(|| on_line(|_| found(&[1]))), "dddddd");
}

#[test]
fn a_neighbouring_guard_reaches_the_arms_of_a_local_match() {
    #[aggregate]
    fn divides(value: u32, mode: Option<u8>) -> u32 {
        let n = nbr(0, value);
        nbr_count(
            n > 0
                && match mode {
                    None => 6 % n == 0,
                    Some(_) => 6 / n > 0,
                },
        )
    }
    assert_eq!(on_line(|id| divides(id, None)), [1, 1, 1]);
}

#[test]
fn a_neighbouring_guard_within_a_local_one_covers_a_branch() {
    #[aggregate]
    fn program(is_on: bool, id: u32) -> u32 {
        let w = nbr(9, id * 2);
        let passes = is_on
            && (w < 2
                && if add(1, 1) == 2 {
                    [5, 6][w as usize] > 4
                } else {
                    w > 0
                });
        nfold(add, passes as u32, 0)
    }
    assert_eq!(on_line(|id| program(true, id)), [0, 1, 0]);
}
