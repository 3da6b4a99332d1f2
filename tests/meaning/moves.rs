//! `move` before the body of a built-in means what it does before any closure.

use xc_runtime::prelude::*;

use super::{Noisy, alone, logged, note, on_line};

#[test]
#[allow(unused_assignments)]
fn every_body_changes_its_own_copy() {
    #[aggregate]
    fn copies() -> [u32; 7] {
        let mut k = 1;
        let mut w = nbr(1, 1);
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
                k.clone_from(&5);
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

#[test]
#[allow(unused_assignments, unused_variables)]
fn every_way_to_change_a_copy_leaves_the_variable_alone() {
    #[aggregate]
    fn untouched() -> (Option<u32>, u32, u32) {
        let (mut held, mut a, mut b) = (Some(0), 1, 2);
        rep(0, move |old| {
            if let Some(ref mut held) = held {
                *held += 1
            }
            old
        });
        rep(0, move |old| {
            held.as_mut().into_iter().for_each(|held| *held += 1);
            old
        });
        rep(0, move |old| {
            (a, b) = (b, a);
            old
        });
        minimising(0, move |x| {
            x + {
                b += 1;
                b
            }
        });
        (held, a, b)
    }
    assert_eq!(alone(untouched()), (Some(0), 1, 2));
}

#[test]
#[allow(unused_assignments)]
fn a_folds_function_takes_its_copy_before_the_other_arguments() {
    #[aggregate]
    fn first() -> u32 {
        let mut count = 0;
        nfold(move |_, _: u32| count, 1, {
            count += 1;
            9
        })
    }
    assert_eq!(on_line(|_| first()), [0; 3]);
}

#[test]
fn captures_end_in_the_order_of_a_closures() {
    #[aggregate]
    fn in_place() {
        let (a, b) = (Noisy('a'), Noisy('b'));
        rep(0, move |old| {
            let _ = (&b, &a);
            old
        });
    }
    let (a, b) = (Noisy('a'), Noisy('b'));
    let closure = move || {
        let _ = (&b, &a);
    };
    assert_eq!(logged(|| alone(in_place())), logged(|| drop(closure)));
}
