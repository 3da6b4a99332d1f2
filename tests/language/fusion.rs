//! A fold that shares an earlier pass over the neighbours gives what it would alone, and nobody can tell.

use std::cell::RefCell;
use std::ops::Add;
use std::panic::catch_unwind;

use xc_runtime::prelude::*;

use crate::{add, settled, triangle};

thread_local! {
    static EVENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn note<T>(what: &str, value: T) -> T {
    EVENTS.with_borrow_mut(|events| events.push(what.to_owned()));
    value
}

/// What device 0 of a triangle did in its last round.
fn events<A: Aggregate<Output = Vec<String>>>(program: impl Fn(u64) -> A) -> String {
    settled(triangle(), program)[0].join(" ")
}

fn noted() -> Vec<String> {
    EVENTS.take()
}

/// Every device hears every other, so that the lists of neighbours outgrow the stack.
fn crowd() -> sim::Topology {
    let positions: Vec<_> = (0..40).map(|x| [f64::from(x) / 7.0]).collect();
    sim::Topology::disc(&positions, 9.0)
}

/// Values whose sum, least and greatest depend on the order.
fn awkward(id: u64) -> f64 {
    [0.1, -0.0, 1e16, 0.0, -1e16, f64::NAN, 0.7][id as usize % 7]
}

#[test]
fn results_are_those_of_separate_passes_bit_for_bit() {
    #[aggregate]
    fn together(level: f64, is_counted: bool) -> [f64; 6] {
        let n = nbr(3.0, level);
        let scaled = n * 0.3;
        let outer = nfold(|a, b| a + b, scaled, 0.0);
        if is_counted {
            let gap = nbr(1.0, level) - sense_dist();
            let widest = nfold(max, -gap, f64::NEG_INFINITY);
            let _ = nbr(0.0, gap);
            let sum = nfold(add, n, 0.0);
            let least = nfold(min, n * n, 1.0);
            let reach = nfold(|a, b| a * 0.5 + b, n + sense_dist(), -0.0);
            [outer, widest, sum, least, reach, nfold(max, scaled, -0.0)]
        } else {
            [outer; 6]
        }
    }
    // A call in the start keeps a fold to itself.
    #[aggregate]
    fn apart(level: f64, is_counted: bool) -> [f64; 6] {
        let n = nbr(3.0, level);
        let scaled = n * 0.3;
        let outer = nfold(|a, b| a + b, scaled, plain(0.0));
        if is_counted {
            let gap = nbr(1.0, level) - sense_dist();
            let widest = nfold(max, -gap, plain(f64::NEG_INFINITY));
            let _ = nbr(0.0, gap);
            let sum = nfold(add, n, plain(0.0));
            let least = nfold(min, n * n, plain(1.0));
            let reach = nfold(|a, b| a * 0.5 + b, n + sense_dist(), plain(-0.0));
            [
                outer,
                widest,
                sum,
                least,
                reach,
                nfold(max, scaled, plain(-0.0)),
            ]
        } else {
            [outer; 6]
        }
    }
    let bits = |results: Vec<[f64; 6]>| -> Vec<_> {
        let each = results.into_iter().flatten();
        each.map(|x| (!x.is_nan()).then(|| x.to_bits())).collect()
    };
    for topology in [triangle, crowd] {
        let is_counted = |id| !awkward(id).is_nan() && id != 1;
        assert_eq!(
            bits(settled(topology(), |id| together(
                awkward(id),
                is_counted(id)
            ))),
            bits(settled(topology(), |id| apart(awkward(id), is_counted(id)))),
        );
    }
}

#[derive(Clone)]
struct Loud(f64);

impl Add<Loud> for f64 {
    type Output = f64;

    fn add(self, other: Loud) -> f64 {
        note("plus", self + other.0)
    }
}

#[test]
fn an_operator_of_the_users_runs_in_its_turn() {
    #[aggregate]
    fn after_a_fold(level: f64) -> Vec<String> {
        let loud = Loud(nbr(0.0, level));
        let _ = note("between", 0);
        let _ = nfold(|a: f64, b: Loud| note("first", a + b.0), loud, 0.0);
        let _ = nfold(|a: f64, b| a + b, loud, 0.0);
        noted()
    }
    #[aggregate]
    fn after_a_let(level: f64) -> Vec<String> {
        let loud = pointwise(note("entry", Loud(nbr(0.0, level))));
        let _ = nfold(|a: f64, b| a + b, loud, 0.0);
        noted()
    }
    #[aggregate]
    fn of_another_variable(level: f64, loud: NValue<Loud>) -> Vec<String> {
        let _ = nfold(|a, b| note("first", a + b), nbr(0.0, level), 0.0);
        let _ = nfold(max, 1.0_f64 + loud, 0.0);
        noted()
    }
    assert_eq!(
        events(|_| after_a_fold(1.0)),
        "between first first plus plus"
    );
    assert_eq!(events(|_| after_a_let(1.0)), "entry entry plus plus");
    let with_another = events(|_| of_another_variable(1.0, Loud(1.0).into()));
    assert_eq!(with_another, "first first plus plus");
}

#[test]
fn a_max_of_the_users_runs_in_its_turn() {
    mod own {
        use xc_runtime::{aggregate, nbr, nfold};

        use super::{note, noted};

        fn max(a: f64, b: f64) -> f64 {
            note("max", a.max(b))
        }

        #[aggregate]
        pub fn program(level: f64) -> Vec<String> {
            let n = nbr(0.0, level);
            let _ = nfold(|a, b| note("first", a + b), n, 0.0);
            let _ = nfold(max, n, 0.0);
            noted()
        }
    }
    assert_eq!(events(|_| own::program(1.0)), "first first max max");
}

#[test]
fn a_panic_comes_after_all_that_precedes_it() {
    #[aggregate]
    fn program(divisor: i32) -> i32 {
        let n = nbr(1, divisor);
        let _ = nfold(|a, b| note("first", a + b), n, 0);
        let _ = note("between", 0);
        nfold(|a, b| a / b, n, i32::MAX)
    }
    let mut network = sim::Lockstep::new(triangle());
    network.step(|_| program(0));
    noted();
    let outcome = catch_unwind(std::panic::AssertUnwindSafe(|| {
        network.step(|_| program(0));
    }));
    assert!(outcome.is_err());
    assert_eq!(noted(), ["first", "first", "between"]);
}

#[test]
fn a_fold_reads_its_variables_as_they_are_where_it_stands() {
    #[aggregate]
    fn program(level: f64) -> [f64; 5] {
        let n = nbr(0.0, level);
        let mut changed = nbr(0.0, level);
        let late: NValue<f64>;
        let (n, first) = (nbr(0.0, level * 10.0), nfold(add, n, 0.0));
        changed += 100.0;
        late = n + 1.0;
        let rebound = nfold(max, n, 0.0);
        let n = nbr(0.0, -level);
        [
            first,
            rebound,
            nfold(max, changed, 0.0),
            nfold(max, late, 0.0),
            nfold(min, n, 0.0),
        ]
    }
    let results = settled(triangle(), |id| program(id as f64));
    assert_eq!(results[0], [3.0, 20.0, 102.0, 21.0, -2.0]);
}

#[test]
#[deny(unused_variables)]
fn a_fold_keeps_the_lints_that_are_allowed_for_it() {
    #[aggregate]
    fn program(id: u64) -> (u8, u8, f64, f64) {
        let n = nbr(0, 1_u8 << id);
        let greatest = nfold(max, n, 0);
        #[allow(overflowing_literals)]
        let bits = nfold(|a, b| a | b, n & 0x103, 0);
        #[allow(unused_variables)]
        let count = nfold(|count, far| count + 1.0, sense_dist(), 0.0);
        (
            greatest,
            bits,
            count,
            #[allow(unused_variables)]
            nfold(|count, far| count + 2.0, sense_dist(), 0.0),
        )
    }
    assert_eq!(
        settled(triangle(), program),
        [(4, 2, 2.0, 4.0), (4, 1, 2.0, 4.0), (2, 3, 2.0, 4.0)]
    );
}

#[test]
fn a_fold_after_an_exit_has_its_own_neighbours() {
    #[aggregate]
    fn program(id: u64) -> (u64, u64) {
        let n = nbr(0, id);
        let before = nfold(max, n, 0);
        if id == 2 {
            return (before, 9);
        }
        (before, nfold(max, n, 0))
    }
    assert_eq!(settled(triangle(), program), [(2, 1), (2, 0), (1, 9)]);
}

#[test]
fn nested_arms_fold_in_ascending_id_among_many_neighbours() {
    #[aggregate]
    fn program(id: u64) -> (Vec<u64>, Vec<u64>) {
        let outer = nbr(0, id);
        if id.is_multiple_of(2) {
            let inner = nbr(0, id);
            if id.is_multiple_of(3) {
                let push = |list: Vec<u64>, sum| [list, vec![sum]].concat();
                let backwards = NValue::iter(&inner).rev().map(|(id, _)| id.0);
                return (nfold(push, outer + inner, Vec::new()), backwards.collect());
            }
        }
        (Vec::new(), Vec::new())
    }
    let (sums, backwards) = &settled(crowd(), program)[12];
    assert_eq!(*sums, [0, 12, 36, 48, 60, 72]);
    assert_eq!(*backwards, [36, 30, 24, 18, 6, 0]);
}

#[test]
fn the_least_tuple_keeps_the_bits_of_its_floats() {
    #[aggregate]
    fn program(rank: u8, level: f64) -> (u8, f64, String, f64) {
        let own = (rank, level, level.to_string(), -level);
        nfold(min, nbr(own.clone(), own.clone()), own)
    }
    let results = settled(triangle(), |id| {
        program([5, 1, 1][id as usize], [7.0, 0.5, -0.0][id as usize])
    });
    for (rank, level, text, negated) in results {
        assert_eq!((rank, &*text), (1, "-0"));
        assert_eq!(
            [level, negated].map(f64::to_bits),
            [-0.0, 0.0].map(f64::to_bits)
        );
    }
}
