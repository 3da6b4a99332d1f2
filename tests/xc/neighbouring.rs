//! Which values are neighbouring, and what their entries are.

use xc_runtime::prelude::*;

use crate::{entries, round};

#[test]
fn one_def_serves_local_and_neighbouring_arguments() {
    xc! {
        def square(x) { x * x }
        pub def local(x) { square(x) }
        pub def each(x) { square(nbr(x, uid)) + square(x) }
    }
    assert_eq!(round(2, |_| local(3.0)), [9.0; 4]);
    assert_eq!(
        entries(&round(2, |_| each(10.0))[1]),
        [100.0, 101.0, 104.0, 200.0]
    );
}

#[test]
fn the_local_part_of_a_tuple_stays_local() {
    xc! {
        def split(k) { if (k < 2) { (k, nbr(9, uid)) } else { (k * 10, 7) } }
        pub def first() { fst(mux(uid < 1, (5, senseDist), split(uid))) }
        pub def second() { nfold(+, snd(split(uid)), 0) }
        pub def whole() { split(uid) }
    }
    assert_eq!(round(2, |_| first()), [5.0, 1.0, 20.0, 30.0]);
    // Device 2 took the other branch, so device 1 has only the default for it.
    assert_eq!(round(2, |_| second()), [1.0, 9.0, 14.0, 7.0]);
    assert_eq!(
        entries(&round(2, |_| whole())[1]),
        [(1.0, 0.0), (1.0, 1.0), (1.0, 9.0), (1.0, 9.0)]
    );
}

#[test]
fn a_condition_or_a_folds_start_takes_the_own_entry() {
    xc! {
        pub def own() {
            val ids = nbr(-1, uid);
            (if (ids == 1) { 10 } else { 20 }, nfold(+, 100, ids), nfold(+, mux(ids > 1, ids, 0), 0))
        }
    }
    assert_eq!(
        round(2, |_| own()),
        [
            (20.0, 100.0, 0.0),
            (10.0, 201.0, 2.0),
            (20.0, 202.0, 3.0),
            (20.0, 103.0, 2.0)
        ]
    );
}

#[test]
fn a_fold_in_a_branch_sees_those_who_took_it() {
    xc! {
        pub def split() {
            val ids = nbr(0, uid + 1);
            if (uid < 2) { nfold(+, ids, 0) } else { nfold(+, ids, 100) }
        }
    }
    assert_eq!(round(2, |_| split()), [2.0, 1.0, 104.0, 103.0]);
}

#[test]
fn each_neighbour_can_be_sent_its_own_value() {
    xc! {
        pub def addressed() { nbr(-1, updateSelf(uid * 10 + nbrUid, 99)) }
    }
    assert_eq!(
        entries(&round(3, |_| addressed())[1]),
        [1.0, 99.0, 21.0, -1.0]
    );
}

#[test]
fn a_folds_function_reads_own_entries_and_sensors() {
    xc! {
        def upTo(k) { if (k < 1) { uid + senseDist } else { upTo(k - 1) + 1 } }
        pub def folded() {
            val tens = nbr(0, uid * 10);
            (nfold((sum, x) => sum + x + tens, 1, 0), nfold((sum, x) => sum + upTo(x), 2, 0))
        }
    }
    assert_eq!(
        round(2, |_| folded()),
        [(1.0, 2.0), (22.0, 6.0), (42.0, 8.0), (31.0, 5.0)]
    );
}

#[test]
fn rep_keeps_the_own_entry_of_a_neighbouring_result() {
    xc! {
        pub def counted() { rep(0, (old) => old + 1 + senseDist) }
    }
    assert_eq!(
        entries(&round(3, |_| counted())[1]),
        [4.0, 3.0, 4.0, f64::INFINITY]
    );
}

#[test]
fn an_exchange_takes_its_pair_from_any_expression() {
    xc! {
        def body(n) { if (uid == 0) { return n send 50 } else { retsend n + 1 } }
        pub def chosen() { nfold(+, exchange(0, body), 0) }
        pub def zipped() { exchange(0, (n) => mux(nbrUid < uid, (n, 1), (-n, 2))) }
    }
    assert_eq!(round(2, |_| chosen()), [1.0, 53.0, 4.0, 2.0]);
    assert_eq!(entries(&round(3, |_| zipped())[1]), [2.0, -2.0, -1.0, 0.0]);
}
