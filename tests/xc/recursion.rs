//! Recursion, by name and through function values.

use xc_runtime::prelude::*;

use crate::{alone, entries, round};

#[test]
fn each_level_has_its_own_neighbours() {
    xc! {
        pub def levels(k) { if (k < 1) { 0 } else { nfold(+, 1, 0) + 10 * levels(k - 1) } }
        pub def byFun() { fun go(k) { if (k < 1) { 0 } else { nfold(+, 1, 0) + 10 * go(k - 1) } }(uid) }
    }
    let depth = |id: u64| f64::from(u8::try_from(id).unwrap());
    assert_eq!(round(2, |id| levels(depth(id))), [0.0, 1.0, 12.0, 11.0]);
    assert_eq!(round(2, |_| byFun()), [0.0, 1.0, 12.0, 11.0]);
}

#[test]
fn local_recursion_has_no_limit_of_depth() {
    xc! {
        def even(k) { if (k == 0) { True } else { odd(k - 1) } }
        def odd(k) { if (k == 0) { False } else { even(k - 1) } }
        pub def parity() { even(500 + uid) }
    }
    assert_eq!(round(1, |_| parity()), [true, false, true, false]);
}

#[test]
fn defs_can_call_one_another() {
    xc! {
        def ping(k, w) { if (k < 1) { w } else { fst(pong(k - 1, w + nfold(+, 1, 0))) + ping(0, 0) } }
        def pong(k, w) { if (k < 1) { (w, True) } else { (ping(k - 1, w * nbr(1, 2)), snd(pong(0, 0))) } }
        pub def rally() { ping(uid, 1) }
    }
    let results = round(2, |_| rally());
    assert_eq!(entries(&results[1]), [2.0; 4]);
    assert_eq!(entries(&results[2]), [3.0, 3.0, 6.0, 6.0]);
    assert_eq!(entries(&results[3]), [2.0, 2.0, 4.0, 4.0]);
}

#[test]
fn recursion_passes_through_an_exchange() {
    xc! {
        def hopsAway(k) { if (k < 1) { uid } else { exchange(0, (n) => return nfold(max, n, 0) send hopsAway(k - 1)) } }
        pub def farthest() { hopsAway(2) }
        pub def deep() { hopsAway(60) }
    }
    assert_eq!(round(3, |_| farthest()), [2.0, 3.0, 2.0, 3.0]);
    assert_eq!(round(61, |_| deep()), [2.0, 3.0, 2.0, 3.0]);
}

#[test]
fn an_argument_can_become_neighbouring_on_the_way_down() {
    xc! {
        def add(k, x) { if (k < 1) { x } else { add(k - 1, x + senseDist) } }
        pub def total() { nfold(+, add(uid, 10), 0) }
    }
    assert_eq!(round(2, |_| total()), [10.0, 22.0, 24.0, 13.0]);
}

#[test]
fn recursion_can_build_closures() {
    xc! {
        def fibonacci(k, then) {
            if (k < 2) { then(k) } else { fibonacci(k - 1, (a) => fibonacci(k - 2, (b) => then(a + b))) }
        }
        def repeated(k, f) { if (k < 1) { (x) => x } else { val rest = repeated(k - 1, f); (x) => f(rest(x)) } }
        pub def continued() { fibonacci(10, (x) => x) }
        pub def aggregated() { repeated(uid, (x) => nfold(+, 1, x * 10))(0) }
    }
    assert_eq!(alone(continued), 55.0);
    // The outermost `f` aligns on devices 1 to 3, the next on 2 and 3, and the last on 3 alone.
    assert_eq!(round(2, |_| aggregated()), [0.0, 1.0, 12.0, 11.0]);
}
