//! The self-stabilising patterns, and what a stabilising function may call.

use xc_runtime::prelude::*;

use crate::{add, counter, line, settled, trace, triangle};

#[aggregate(stabilising)]
fn hops(source: bool) -> u8 {
    minimising(mux(source, 0, u8::MAX), |x| x.saturating_add(1))
}

#[test]
fn minimising_takes_the_least_of_own_and_each_neighbours_progress() {
    #[aggregate(stabilising)]
    fn nearest(cost: f64) -> (f64, DeviceId) {
        minimising((cost, uid()), |(cost, origin)| {
            (cost + sense_dist(), origin)
        })
    }
    let results = settled(line(), |id| nearest([0.5, 9.0, 2.25][id as usize]));
    assert_eq!(
        results,
        [(0.5, DeviceId(0)), (1.5, DeviceId(0)), (2.25, DeviceId(2))]
    );
    assert_eq!(settled(line(), |id| hops(id == 2)), [2, 1, 0]);
}

#[test]
fn raising_sees_the_best_and_the_last_result() {
    #[aggregate(stabilising)]
    fn program(own: u32, x: u32) -> u32 {
        raising(
            own,
            |x| x + 1,
            |best, old| {
                if best > old {
                    min(best, old + x * delta_time() as u32)
                } else {
                    best
                }
            },
        )
    }
    assert_eq!(
        trace(5, |round| program(if round == 1 { 0 } else { 25 }, 10)),
        [0, 10, 20, 25, 25]
    );
}

#[test]
fn acyclic_hears_only_strictly_lower_ranks() {
    #[aggregate(stabilising)]
    fn upstream(rank: u8, value: u32) -> (u32, u32) {
        acyclic(rank, 0, |lower| {
            let total = nfold(add, lower, value);
            (
                (total, self_value(lower)),
                total + nbr_uid().0 as u32 * 1000,
            )
        })
    }
    let results = settled(triangle(), |id| {
        upstream([1, 1, 2][id as usize], 10_u32.pow(id as u32))
    });
    assert_eq!(results, [(1, 0), (10, 0), (4111, 0)]);
}

#[test]
fn converging_follows_its_target() {
    #[aggregate(stabilising)]
    fn ramp(level: i32) -> i32 {
        converging(0, level, |old: i32, target| old + (target - old).signum())
    }
    assert_eq!(
        trace(5, |round| ramp(if round < 4 { 2 } else { -1 })),
        [1, 2, 2, 1, 0]
    );
}

#[test]
fn the_mark_follows_calls_and_function_arguments() {
    #[aggregate(stabilising)]
    fn both(measure: impl Fn(bool) -> u8) -> u8 {
        measure(uid().0 == 0).saturating_add(measure(uid().0 == 2))
    }

    #[aggregate(stabilising)]
    fn forward(measure: impl AggregateFn(bool) -> u8) -> u8 {
        both(measure)
    }

    #[aggregate(stabilising(proof = "it stops at 3"))]
    fn trusted() -> u8 {
        rep(0, |old| min(old + 1, 3))
    }

    #[aggregate(stabilising)]
    fn program() -> [u8; 6] {
        [
            both(hops),
            both(u8::from),
            both(|end| hops(end).saturating_add(1)),
            both(|_| nfold(add, 1, 0)),
            forward(hops),
            trusted(),
        ]
    }
    assert_eq!(settled(line(), |_| program())[0], [2, 1, 4, 2, 2, 3]);

    // A caller that makes no claim may pass anything.
    #[aggregate]
    fn unclaimed() -> u8 {
        both(|_| counter() as u8)
    }
    assert_eq!(trace(2, |_| unclaimed()), [2, 4]);
}
