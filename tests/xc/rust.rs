//! Calls between `xc!` and Rust.

use std::collections::BTreeSet;

use xc_runtime::prelude::*;

use crate::{alone, entries, round};

type Logs = BTreeSet<String>;

fn union(mut all: Logs, more: &Logs) -> Logs {
    all.extend(more.iter().cloned());
    all
}

fn size(logs: &Logs) -> f64 {
    logs.iter().map(|_| 1.0).sum()
}

fn log(id: u64) -> Logs {
    Logs::from([format!("from {id}")])
}

#[aggregate]
fn hops(source: bool) -> u32 {
    share(u32::MAX, |n| {
        mux(source, 0, nfold(min, n.saturating_add(1), u32::MAX))
    })
}

#[aggregate]
fn scaled(weights: NValue<f64>, factor: f64) -> NValue<f64> {
    weights * factor
}

const LIMIT: f64 = 2.5;

xc! {
    extern fn union(all: Logs, more: &Logs) -> Logs;
    extern fn size(logs: &Logs) -> num;
    extern fn empty() -> Logs = Logs::new;
    extern fn toNum(count: u32) -> f64 = f64::from;
    extern aggregate fn hops(source: bool) -> u32;
    extern aggregate fn scaled(weights: NValue<f64>, factor: f64) -> NValue<f64>;
    extern const LIMIT: f64;

    pub def gossip(mine) { share(empty(), (n) => nfold(union, n, mine)) }
    pub def sizes(mine) { size(union(nbr(empty(), mine), mine)) }
    pub def near() { toNum(hops(uid == 0)) < LIMIT }
    pub def weights() { scaled(senseDist, nbr(0, uid)) + scaled(1, 100) }
    pub def chosen() { toNum(mux(uid == 2, (b) => hops(b), hops)(uid == 0)) < 10 }
}

#[test]
fn rust_values_pass_through_plain_functions() {
    assert_eq!(
        round(3, |id| gossip(log(id)))[0],
        union(union(log(0), &log(1)), &log(2))
    );
    assert_eq!(
        entries(&round(2, |id| sizes(log(id)))[1]),
        [2.0, 1.0, 2.0, 1.0]
    );
}

#[test]
fn a_block_calls_aggregate_functions() {
    assert_eq!(round(4, |_| near()), [true, true, true, false]);
    assert_eq!(
        entries(&round(2, |_| weights())[2])[1..],
        [102.0, 100.0, 102.0]
    );
    assert_eq!(round(4, |_| chosen()), [true, true, false, false]);
}

#[test]
fn an_aggregate_function_calls_a_block() {
    #[aggregate]
    fn outer(wall: bool) -> (f64, usize) {
        let each: NValue<_> = sizes(log(uid().0));
        (
            nfold(|a, b| a + b, each, 0.0),
            if wall { 0 } else { gossip(log(uid().0)).len() },
        )
    }
    assert_eq!(
        round(4, |id| outer(id == 2)),
        [(2.0, 2), (4.0, 2), (4.0, 0), (2.0, 1)]
    );
}

#[test]
fn a_type_variable_asks_only_for_what_it_needs() {
    #[derive(Clone)]
    struct Token(u8);
    xc! {
        def pick(k, a, b) { if (k < 1) { a } else { pick(k - nfold(+, 0, 1), b, a) } }
        pub def passed(a, b) { mux(uid == 0, () => a, () => pick(uid, a, b))() }
        pub def least(mine) { share(mine, (n) => nfold(min, n, mine)) }
        pub def carried(mine) { self(nbr(() => mine, mux(uid == 0, () => mine, () => mine)))() }
    }
    let tokens = round(1, |_| passed(Token(1), Token(2)));
    assert_eq!(
        tokens.iter().map(|token| token.0).collect::<Vec<_>>(),
        [1, 2, 1, 2]
    );
    assert_eq!(
        round(2, |id| least(format!("{}", 9 - id))),
        ["8", "7", "6", "6"]
    );
    assert_eq!(round(2, |id| carried(vec![id])), [[0], [1], [2], [3]]);
}

#[test]
fn a_rust_closure_is_a_parameter() {
    xc! {
        pub def mapped(f, combine, start) { nfold(combine, f(nbrUid), start) }
        pub def either(f, g) { mux(uid == 0, f, g)(1) + 0 }
    }
    let label = String::from("#");
    let labelled = |_| {
        let label = label.clone();
        mapped(
            move |id| format!("{label}{id}"),
            |all: String, one: String| all + &one,
            String::new(),
        )
    };
    assert_eq!(round(2, labelled), ["#1", "#0#2", "#1#3", "#2"]);
    assert_eq!(
        round(1, |_| either(|x| x + 1.0, |x| -x)),
        [2.0, -1.0, -1.0, -1.0]
    );
}

#[test]
fn a_values_last_use_moves_it() {
    struct Unique(u8);
    impl Clone for Unique {
        fn clone(&self) -> Self {
            panic!("cloned")
        }
    }
    fn bump(value: &Unique) -> Unique {
        Unique(value.0 + 1)
    }
    xc! {
        extern fn bump(value: &Unique) -> Unique;
        def swap((a, b)) { (b, a) }
        pub def moved(x) {
            val (a, b) = swap((bump(x), x));
            if (uid == 0) { b } else { mux(True, a, b) }
        }
    }
    assert_eq!(
        sim::Lockstep::new(crate::row()).step(|_| moved(Unique(1)))[0].0,
        2
    );
}

#[test]
fn generated_names_hide_none_of_the_users() {
    #[derive(Clone, Debug, PartialEq)]
    struct A;
    fn v0() -> A {
        A
    }
    xc! {
        extern fn make() -> A = v0;
        pub def paired(x) { val y = x; (y, make()) }
    }
    assert_eq!(alone(|| paired(1_u8)), (1, A));
}
