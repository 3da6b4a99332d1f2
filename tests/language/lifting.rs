//! Operations on neighbouring values.

use std::cell::Cell;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use xc_runtime::prelude::*;

use crate::{add, line, settled, trace, triangle};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Reading {
    level: u64,
    tags: Vec<String>,
}

#[test]
fn operators_casts_and_comparisons_lift() {
    #[aggregate]
    fn program(id: u64) -> (f64, u32, bool) {
        let n = nbr(0, id + 1);
        let weighted = nfold(add, -(n as f64) * sense_dist() / 2.0, 0.0);
        let above = nfold(add, u32::from(n > id && n != 2 || n == 1), 0);
        (weighted, above, nfold(|a, b| a & b, !(n < 2), true))
    }
    assert_eq!(
        settled(triangle(), program),
        [(-4.0, 1, true), (-2.0, 2, false), (-2.0, 1, false)]
    );
}

#[test]
fn structs_fields_arrays_indexing_and_methods_lift() {
    #[aggregate]
    fn program(id: u64, prices: &[u64]) -> (u64, usize, Option<u64>, String) {
        let own = Reading {
            level: id,
            tags: vec![format!("t{id}"); id as usize],
        };
        let theirs = nbr(own.clone(), own);
        let level = theirs.level;
        let rebuilt = Reading {
            level,
            tags: Vec::new(),
        };
        (
            nfold(add, prices[rebuilt.level as usize] + [level, 100][1], 0),
            nfold(add, theirs.tags.len(), 0),
            nfold(max, Some(u64::pow(level, 2)), None),
            nfold(
                |all: String, one: String| all + &one,
                theirs.tags.join("+"),
                String::new(),
            ),
        )
    }
    let results = settled(line(), |id| program(id, &[1, 20, 300]));
    assert_eq!(results[0], (120, 1, Some(1), "t1".to_owned()));
    assert_eq!(results[1], (501, 2, Some(4), "t2+t2".to_owned()));
}

#[test]
fn a_fold_runs_in_ascending_id_without_self() {
    #[aggregate]
    fn ids() -> Vec<u64> {
        nfold(
            |mut ids, id: DeviceId| {
                ids.push(id.0);
                ids
            },
            nbr_uid(),
            Vec::new(),
        )
    }
    assert_eq!(settled(triangle(), |_| ids()), [[1, 2], [0, 2], [0, 1]]);
}

#[test]
fn folds_of_tuples_follow_their_order_or_the_users_own_min() {
    #[aggregate]
    fn extremes(level: f64) -> [(f64, u64); 2] {
        let heard = nbr((0.0, 0), (level, 9 - uid().0));
        [nfold(min, heard, (5.0, 8)), nfold(max, heard, (5.0, 7))]
    }
    assert_eq!(
        settled(triangle(), |id| extremes([1.0, 5.0, 5.0][id as usize]))[0],
        [(5.0, 7), (5.0, 8)]
    );
    assert_eq!(
        settled(triangle(), |id| extremes([1.0, f64::NAN, 6.0][id as usize]))[0],
        [(5.0, 8), (6.0, 7)]
    );

    fn by_second(a: (u64, u64), b: (u64, u64)) -> (u64, u64) {
        if b.1 < a.1 { b } else { a }
    }
    {
        use by_second as min;
        #[aggregate]
        fn program() -> (u64, u64) {
            nfold(min, (nbr_uid().0, 9 - nbr_uid().0), (0, 9))
        }
        assert_eq!(settled(triangle(), |_| program())[0], (2, 7));
    }
}

#[test]
fn let_patterns_take_a_neighbouring_value_apart() {
    #[aggregate]
    fn program(id: u64) -> (u64, u64, u64) {
        let (a, Reading { level, .. }) = nbr(
            (
                0,
                Reading {
                    level: 0,
                    tags: vec![],
                },
            ),
            (
                id,
                Reading {
                    level: id * 10,
                    tags: vec![],
                },
            ),
        );
        let (local, sum) = (id + 5, a + level);
        (local, nfold(add, a, 0), nfold(add, sum, 0))
    }
    assert_eq!(
        settled(line(), program),
        [(5, 1, 11), (6, 2, 22), (7, 1, 11)]
    );
}

#[test]
fn if_and_match_on_a_neighbouring_value_choose_for_each_neighbour() {
    #[aggregate]
    fn program(id: u64) -> [u64; 4] {
        let n = nbr(None, (id > 0).then_some(id));
        let own = Some(id);
        [
            nfold(
                add,
                if n.is_some() {
                    10
                } else if id == 1 {
                    1
                } else {
                    2
                },
                0,
            ),
            nfold(
                add,
                match n {
                    Some(x) if x > 1 => add(x, 100),
                    Some(x) => x,
                    None => id,
                },
                0,
            ),
            nfold(
                add,
                if let Some(mine) = own
                    && let Some(x) = n
                    && x > mine
                {
                    x - mine
                } else {
                    0
                },
                0,
            ),
            nfold(add, u64::from(matches!(n, Some(2))), 0),
        ]
    }
    assert_eq!(
        settled(triangle(), program),
        [[20, 103, 3, 1], [11, 103, 1, 1], [12, 3, 0, 0]]
    );
}

#[test]
fn local_parts_are_evaluated_once_and_in_order() {
    fn tick(clock: &Cell<u64>) -> u64 {
        clock.replace(clock.get() + 1)
    }

    #[aggregate]
    fn program() -> (u64, u64, u64) {
        let clock = Cell::new(1);
        let n = nbr(0, 1);
        let strict = nfold(
            add,
            tick(&clock) * n + 10 * tick(&clock),
            100 * tick(&clock),
        );
        let chosen = nfold(
            add,
            if n > 0 {
                tick(&clock)
            } else {
                tick(&clock) + 1000
            },
            0,
        );
        (strict, chosen, clock.get())
    }
    assert_eq!(settled(triangle(), |_| program())[0], (342, 8, 5));
}

#[test]
fn a_guarded_local_part_waits_until_an_entry_needs_it() {
    #[aggregate]
    fn program(limit: Option<u64>) -> u32 {
        let n = nbr(0, 5);
        nfold(add, u32::from(limit.is_some() && n > limit.unwrap()), 0)
    }
    assert_eq!(
        settled(triangle(), |id| program((id > 0).then_some(id * 3))),
        [0, 2, 0]
    );
}

#[test]
fn a_fold_does_not_evaluate_the_default() {
    #[aggregate]
    fn program(id: u64) -> u64 {
        nfold(add, 60 / nbr(0, id + 1), 0)
    }
    assert_eq!(settled(triangle(), program), [50, 80, 90]);
}

#[test]
fn a_neighbouring_variable_is_used_freely() {
    #[aggregate]
    fn size(sets: NValue<BTreeSet<u64>>) -> usize {
        nfold(add, sets.len(), 0)
    }

    #[aggregate]
    fn borrowed_size(sets: &NValue<BTreeSet<u64>>) -> usize {
        nfold(add, sets.len(), 0)
    }

    #[aggregate]
    fn program(id: u64) -> (usize, u64) {
        let sets = nbr(BTreeSet::new(), (0..=id).collect::<BTreeSet<_>>());
        let again = sets;
        let own = move || self_value(sets).len();
        let total = nfold(add, sets.into_iter().sum::<u64>(), 0);
        (
            size(sets) + size(again) + borrowed_size(&sets) + own(),
            total,
        )
    }
    assert_eq!(settled(line(), program), [(7, 1), (14, 3), (9, 1)]);
}

#[test]
fn a_mutable_neighbouring_variable_changes_in_loops_and_arms() {
    #[aggregate]
    fn program(id: u64) -> u64 {
        let mut w = nbr(0, id);
        for step in 1..=3 {
            w += step;
        }
        let mut factor: NValue<u64> = 1;
        if id == 0 {
            factor = w;
        }
        nfold(add, w * factor, 0)
    }
    assert_eq!(settled(line(), program), [49, 14, 7]);
}

#[test]
fn pointwise_lifts_calls_macros_and_closures() {
    fn label(id: u64, prefix: &str) -> String {
        format!("{prefix}{id}")
    }

    #[aggregate]
    fn program(id: u64, bonus: Option<u64>) -> (String, String, u64) {
        let n = nbr(0, id);
        let join = |all: String, one: String| all + &one;
        (
            nfold(join, pointwise(label(n, "d")), String::new()),
            nfold(join, pointwise(format!("<{n}{}>", n + id)), String::new()),
            nfold(
                add,
                bonus.map_or(0, |bonus| bonus + n) + Some(n).map_or(0, |x| x * n),
                0,
            ),
        )
    }
    assert_eq!(
        settled(line(), |id| program(id, Some(10)))[1],
        ("d0d2".into(), "<01><23>".into(), 26)
    );
}

#[test]
fn text_is_formatted_borrowed_and_coerced_for_each_entry() {
    #[aggregate]
    fn program(id: u64, suffix: String) -> (String, usize, u64) {
        let mut names = nbr(String::new(), format!(" d{id} "));
        names = names.into_boxed_str().into_string() + &suffix;
        let trimmed = names.trim();
        let pairs = nbr(Vec::new(), vec![id; id as usize]);
        (
            nfold(
                |all: String, one: String| all + &one,
                format!("<{trimmed}>"),
                String::new(),
            ),
            nfold(
                |sum, words: std::str::Split<'_, char>| sum + words.count(),
                names.split(' '),
                0,
            ),
            nfold(
                add,
                match pairs[..] {
                    [a, b] => a + b,
                    _ => 100,
                },
                0,
            ),
        )
    }
    assert_eq!(
        settled(line(), |id| program(id, "!".into()))[1],
        ("<d0 !><d2 !>".into(), 6, 104)
    );
}

#[test]
fn a_macro_that_does_not_return_works_in_bodies_and_lifted_arms() {
    macro_rules! doubled {
        ($value:expr) => {
            $value * 2
        };
    }

    #[aggregate]
    fn program(id: u64) -> u64 {
        exchange(0, |n| {
            (
                nfold(
                    add,
                    match n {
                        0 => doubled!(50),
                        entry => doubled!(entry),
                    },
                    0,
                ),
                doubled!(id),
            )
        })
    }
    assert_eq!(settled(line(), program), [4, 108, 4]);
}

#[test]
fn own_entries_differ_between_nbr_and_neighbouring() {
    #[aggregate]
    fn program(round: u32) -> (u32, u32, u32) {
        let (last, this) = (nbr(100, round), neighbouring(round));
        (
            self_value(last),
            self_value(this),
            self_value(update_self(last, 7) + this),
        )
    }
    assert_eq!(trace(3, program), [(100, 1, 8), (1, 2, 9), (2, 3, 10)]);
}

#[test]
fn each_neighbour_gets_its_own_message() {
    #[aggregate]
    fn program() -> NValue<u64> {
        nbr(99, 10 * uid().0 + nbr_uid().0)
    }
    let received = &settled(triangle(), |_| program())[1];
    assert_eq!(format!("{received:?}"), "99[1: 11, 0: 1, 2: 21]");
}

#[test]
fn an_exchange_may_end_in_arms_or_in_any_pair() {
    fn step(old: u64) -> (u64, u64) {
        (old, old + 1)
    }

    #[aggregate]
    fn program(id: u64) -> [u64; 3] {
        let mixed = exchange(0, |n| {
            let heard = nfold(add, n, 0);
            if id == 0 {
                (heard, nbr_uid().0 * 10)
            } else {
                (heard, id)
            }
        });
        let computed = exchange(0, |n| step(self_value(n).min(4)));
        let lifted = exchange(0, |n| {
            if nbr_uid().0 > id {
                (n, 1)
            } else {
                (n * 10, 2)
            }
        });
        [mixed, computed, nfold(add, lifted, 0)]
    }
    assert_eq!(
        settled(triangle(), program),
        [[3, 4, 4], [12, 4, 12], [21, 4, 20]]
    );
}

#[test]
fn bodies_take_patterns_types_and_named_functions() {
    #[aggregate]
    fn highest(n: NValue<u64>) -> u64 {
        nfold(max, n, uid().0)
    }

    #[aggregate]
    fn program() -> (u64, u64, (u8, u8)) {
        let named = share(0, highest);
        let (total, _) = share((0, 0), |(_, ids): NValue<(u64, u64)>| {
            (nfold(add, ids, 0), uid().0)
        });
        let swapped = rep((1, 2), |(a, b)| -> (u8, u8) { (b, a) });
        (named, total, swapped)
    }
    assert_eq!(
        settled(line(), |_| program()),
        [(2, 1, (1, 2)), (2, 2, (1, 2)), (2, 1, (1, 2))]
    );
}

#[test]
fn sensors_give_time_and_lag() {
    #[aggregate]
    fn program() -> (f64, f64, f64, f64) {
        (
            now(),
            delta_time(),
            nfold(add, nbr_lag(), 0.0),
            self_value(nbr_lag() + sense_dist()),
        )
    }
    let mut net = sim::Lockstep::new(triangle());
    assert_eq!(net.step(|_| program())[0], (0.0, 0.0, 0.0, 0.0));
    assert_eq!(net.step(|_| program())[0], (1.0, 1.0, 2.0, 0.0));
}
