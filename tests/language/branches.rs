//! Each arm has its own neighbours and its own state.

use xc_runtime::prelude::*;

use crate::{add, count, counter, hops, line, settled, sum_of, trace, triangle};

#[test]
fn a_branch_splits_the_network() {
    #[aggregate]
    fn hops_around(wall: bool, source: bool) -> Option<u32> {
        if wall { None } else { Some(hops(source)) }
    }
    assert_eq!(
        settled(line(), |id| hops_around(id == 1, id == 0)),
        [Some(0), None, Some(u32::MAX)]
    );
}

#[test]
fn every_arm_of_a_chain_or_a_match_is_apart() {
    #[aggregate]
    fn program(group: u64) -> (u32, u32) {
        let chain = if group == 0 {
            count()
        } else if group == 1 {
            10 + count()
        } else {
            20 + count()
        };
        let matched = match group {
            0 | 2 => count(),
            _ => 10 + count(),
        };
        (chain, matched)
    }
    assert_eq!(settled(triangle(), program), [(0, 1), (10, 10), (20, 1)]);
}

#[test]
fn a_condition_aligns_with_all_that_reach_it() {
    #[aggregate]
    fn program(id: u64) -> u64 {
        if id == 0 {
            100
        } else if sum_of(id) == 2 {
            200 + sum_of(id)
        } else {
            300 + sum_of(id)
        }
    }
    assert_eq!(settled(triangle(), program), [100, 200, 300]);
}

#[test]
fn a_guard_aligns_with_those_that_evaluate_it() {
    #[aggregate]
    fn program(value: Option<u64>) -> u64 {
        match value {
            Some(x) if sum_of(x) == 1 => 100 + u64::from(count()),
            _ => u64::from(count()),
        }
    }
    assert_eq!(
        settled(triangle(), |id| program((id > 0).then_some(id))),
        [1, 1, 100]
    );
}

#[test]
fn if_let_and_let_chains_split_too() {
    #[aggregate]
    fn program(value: Option<u64>) -> (u64, u64) {
        let single = if let Some(x) = value { sum_of(x) } else { 50 };
        let chained = if let Some(x) = value
            && x > 1
        {
            sum_of(x)
        } else {
            50 + sum_of(1)
        };
        (single, chained)
    }
    assert_eq!(
        settled(triangle(), |id| program((id > 0).then_some(id))),
        [(50, 51), (2, 51), (1, 0)]
    );
}

#[test]
fn a_value_made_before_a_branch_keeps_its_entries_through_it() {
    #[aggregate]
    fn program(id: u64) -> u64 {
        let before = nbr(0, id + 1);
        let through = if id == 0 {
            before * 10
        } else {
            before + nbr(100, 0)
        };
        nfold(add, through, 0)
    }
    assert_eq!(settled(triangle(), program), [50, 104, 103]);
}

#[test]
fn a_local_arm_is_promoted_beside_a_neighbouring_one() {
    #[aggregate]
    fn weights(id: u64) -> NValue<u64> {
        match id {
            0 => 7,
            1 | 2 => nbr(1, id * 10),
            _ => unreachable!(),
        }
    }

    #[aggregate]
    fn program(id: u64) -> u64 {
        nfold(add, weights(id), 0)
    }
    assert_eq!(settled(triangle(), program), [14, 21, 11]);
}

#[test]
fn state_restarts_after_a_round_elsewhere_and_mux_splits_nothing() {
    #[aggregate]
    fn program(taken: bool) -> (u32, u32) {
        (if taken { counter() } else { 0 }, mux(taken, counter(), 0))
    }
    assert_eq!(
        trace(4, |round| program(round != 3)),
        [(1, 1), (2, 2), (0, 0), (1, 4)]
    );
}
