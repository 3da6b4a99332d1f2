//! `move` before the body of a built-in means what it does before any closure.

use xc_runtime::prelude::*;

use super::{Noisy, alone, logged, note};

#[test]
#[allow(unused_assignments)]
fn every_body_changes_its_own_copy() {
    #[aggregate]
    fn copies() -> [u32; 7] {
        let (mut k, mut w) = (1, nbr(1, 1));
        let mut steps = 1..9;
        [
            rep(0, move |old| {
                k += 1;
                old + k
            }),
            share(0, move |n| {
                k += 2;
                self_value(n) + k
            }),
            exchange(0, move |n| {
                k += 3;
                (k, self_value(n))
            }),
            align_on(0, move || {
                std::mem::swap(&mut k, &mut 5);
                w += 4;
                k + self_value(w)
            }),
            converging(0, 1, move |old, _| {
                k += 5;
                old + k
            }),
            rep(0, move |_| steps.next().unwrap_or(0)),
            k + self_value(w),
        ]
    }
    assert_eq!(alone(copies()), [2, 3, 4, 10, 6, 1, 2]);
}

#[test]
fn the_processes_of_a_spawn_share_one_copy() {
    #[aggregate]
    fn numbered() -> (Option<u8>, u8) {
        let mut count = 0;
        let all = spawn([count, 7], move |_| {
            count += 1;
            (count, Status::Border)
        });
        (all.get(&7).copied(), count)
    }
    assert_eq!(alone(numbered()), (Some(2), 0));
}

#[test]
fn what_a_body_takes_is_dropped_at_its_end() {
    #[aggregate]
    fn held() {
        let mut guard = Noisy('a');
        guard.0 = 'g';
        rep(0, move |old| {
            let _ = &guard;
            note('b', old)
        });
        note('e', ());
    }
    assert_eq!(logged(|| alone(held())), "bge");
}
