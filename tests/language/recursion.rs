//! Direct recursion.

use xc_runtime::prelude::*;

use crate::{add, count, counter, line, settled, sum_of, trace, triangle};

#[aggregate]
fn counts(depth: usize) -> Vec<u32> {
    if depth == 0 {
        return Vec::new();
    }
    let mut deeper = counts(depth - 1);
    deeper.insert(0, count());
    deeper
}

#[test]
fn each_depth_aligns_with_those_that_reach_it() {
    let results = settled(triangle(), |id| counts(id as usize + 1));
    assert_eq!(results, [vec![2], vec![2, 1], vec![2, 1, 0]]);
}

#[test]
fn two_recursive_calls_have_a_slot_each() {
    #[aggregate]
    fn tree(depth: u32, path: &str) -> u64 {
        match depth {
            0 => sum_of(path.parse().unwrap()),
            _ => tree(depth - 1, &format!("{path}1")) * 1000 + tree(depth - 1, &format!("{path}2")),
        }
    }
    let program = |id| tree(1, ["1", "2", "3"][id as usize]);
    assert_eq!(settled(line(), program), [21_022, 42_044, 21_022]);
}

#[test]
fn recursion_may_be_generic_keyed_and_neighbouring() {
    #[aggregate]
    fn relay<T: Message>(value: NValue<T>, hops: u8) -> NValue<T> {
        if hops == 0 {
            value
        } else {
            relay(nbr(value, value), hops - 1)
        }
    }

    #[aggregate]
    fn leaves(depth: u8, leaf: impl AggregateFn() -> u32) -> u32 {
        if depth == 0 {
            leaf()
        } else {
            (0..2_u8)
                .map(|key| align_on(key, || leaves(depth - 1, leaf.clone())))
                .sum()
        }
    }

    #[aggregate]
    fn program(id: u64) -> (u64, u32) {
        let own: NValue<u64> = id;
        (nfold(add, relay(own, 2), 0), leaves(2, count))
    }
    assert_eq!(settled(line(), program), [(0, 4), (2, 8), (2, 4)]);
}

#[test]
fn state_restarts_at_a_depth_that_was_left() {
    #[aggregate]
    fn deepest(depth: u32) -> u32 {
        if depth == 0 {
            counter()
        } else {
            deepest(depth - 1)
        }
    }
    assert_eq!(
        trace(4, |round| deepest(if round == 3 { 1 } else { 2 })),
        [1, 2, 1, 1]
    );
}

#[test]
fn the_limit_itself_is_allowed() {
    assert_eq!(
        trace(2, |_| counts(xc_runtime::MAX_DEPTH))[1].len(),
        xc_runtime::MAX_DEPTH
    );
}

#[test]
#[should_panic(expected = "`counts` recursed more than 64 calls deep")]
fn recursion_past_the_limit_is_a_clear_panic() {
    trace(1, |_| counts(1_000_000));
}
