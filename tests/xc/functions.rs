//! Functions as values.

use xc_runtime::prelude::*;

use crate::{alone, entries, round};

#[test]
fn an_application_aligns_with_those_of_the_same_function() {
    xc! {
        def degree() { nfold(+, 1, 0) }
        def twin() { nfold(+, 1, 0) }
        pub def apart() { mux(uid < 3, degree, twin)() }
        pub def together() { (if (uid < 3) { degree } else { degree })() }
        pub def builtIn() { mux(uid < 3, nfold, (f, w, x) => nfold(f, w, x))(+, 1, 0) }
    }
    assert_eq!(round(2, |_| apart()), [1.0, 2.0, 1.0, 0.0]);
    assert_eq!(round(2, |_| together()), [1.0, 2.0, 2.0, 1.0]);
    assert_eq!(round(2, |_| builtIn()), [1.0, 2.0, 1.0, 0.0]);
}

#[test]
fn what_a_function_captured_does_not_affect_alignment() {
    xc! {
        def summer(x) { () => nfold(+, x, 0) }
        def both(f) { () => (nfold(+, 1, 0), f()) }
        pub def numbers() { mux(uid < 2, summer(1), summer(10))() }
        pub def kinds() { (if (uid < 2) { summer(100) } else { summer(nbrUid) })() }
        pub def tuples() {
            val second = (p) => () => nfold(+, snd(p), fst(p));
            mux(uid < 1, second((1, 2)), mux(uid < 2, second((3, nbrUid)), second(nbr((0, 0), (5, uid)))))()
        }
        pub def functions() { mux(uid < 2, both(summer(1)), both(() => nfold(+, 1, 0)))() }
    }
    assert_eq!(round(2, |_| numbers()), [1.0, 2.0, 20.0, 10.0]);
    assert_eq!(round(2, |_| kinds()), [100.0, 200.0, 4.0, 2.0]);
    assert_eq!(round(2, |_| tuples()), [3.0, 5.0, 9.0, 7.0]);
    assert_eq!(
        round(2, |_| functions()),
        [(1.0, 1.0), (2.0, 1.0), (2.0, 1.0), (1.0, 1.0)]
    );
}

#[test]
fn a_function_travels_with_what_it_captured() {
    xc! {
        def newer(a, b) { mux(fst(b) > fst(a), b, a) }
        pub def spread(secret) {
            val mine = mux(uid == 0, (1, (x) => x + secret), (0, (x) => -x));
            snd(share(mine, (n) => nfold(newer, n, mine)))(uid)
        }
    }
    let program = |id| spread(if id == 0 { 100.0 } else { 7.0 });
    assert_eq!(round(2, program), [100.0, 101.0, -2.0, -3.0]);
    assert_eq!(round(4, program), [100.0, 101.0, 102.0, 103.0]);
}

#[test]
fn a_function_is_kept_in_state_and_restarts_when_it_changes() {
    xc! {
        def ones() { rep(0, (x) => x + 1) }
        def tens() { rep(0, (x) => x + 10) }
        pub def switched() { rep(ones, (old) => mux(now == uid, tens, old))() }
    }
    assert_eq!(round(3, |_| switched()), [30.0, 20.0, 10.0, 3.0]);
}

#[test]
fn a_neighbouring_function_applies_its_own_entry_and_folds_entry_by_entry() {
    xc! {
        def functions() { nbr((x) => 0, mux(uid % 2 == 0, (x) => x + uid, val k = uid; (x) => x * k)) }
        pub def own() { functions()(10) }
        pub def folded() { nfold((x, f) => f(x), functions(), 10) }
    }
    assert_eq!(round(2, |_| own()), [10.0, 10.0, 12.0, 30.0]);
    // `uid` is read where the function runs, and `k` where it was made.
    assert_eq!(round(2, |_| folded()), [10.0, 12.0, 30.0, 13.0]);
}

#[test]
fn a_closure_keeps_the_entries_of_a_neighbouring_value() {
    xc! {
        pub def kept() {
            val ids = nbr(-1, uid);
            val f = if (uid < 2) { (x) => ids + x } else { (x) => x };
            f(10)
        }
    }
    let results = round(2, |_| kept());
    assert_eq!(entries(&results[1]), [10.0, 11.0, 12.0, 9.0]);
    assert_eq!(entries(&results[2]), [10.0; 4]);
}

#[test]
fn neighbouring_closures_nest_without_filling_the_stack() {
    xc! {
        def layer(f) { mux(nbrUid == uid, () => f() + 1, () => 0) }
        pub def layered() { val ids = nbrUid; self(layer(layer(layer(layer(layer(() => ids)))))()) }
    }
    assert_eq!(round(2, |_| layered()), [5.0, 6.0, 7.0, 8.0]);
}

#[test]
fn combinators_nest() {
    xc! {
        def compose(f, g) { (x) => f(g(x)) }
        def twice(f) { compose(f, f) }
        def inc(x) { x + 1 }
        pub def nested() { (twice(twice(twice(inc)))(0), twice(twice)(twice(twice(inc)))(0)) }
        pub def throughOtherTypes() {
            mux(uid == 0, compose((b) => mux(b, 1, 2), (x) => x > 0), compose(inc, inc))(5)
        }
    }
    assert_eq!(alone(nested), (8.0, 16.0));
    assert_eq!(round(1, |_| throughOtherTypes()), [1.0, 7.0, 7.0, 7.0]);
}

#[test]
fn a_closure_can_capture_one_of_its_own_kind() {
    xc! {
        pub def grown() { rep((x) => x, (f) => (x) => f(x) * 2)(1) }
        pub def path() {
            val me = uid;
            share(() => 0, (n) => val last = nfold((f, g) => g, n, () => 0); () => last() * 10 + me)()
        }
    }
    assert_eq!(round(5, |_| grown()), [32.0; 4]);
    assert_eq!(round(3, |_| path()), [210.0, 321.0, 232.0, 323.0]);
}

#[test]
fn a_closure_can_capture_many_values() {
    xc! {
        pub def many(a, b, c, d, e, f, g) {
            val (h, i, j, k, l, m, n) = (a * 2, b * 2, c * 2, d * 2, e * 2, f * 2, g * 2);
            self(nbr(() => 0, () => a + b + c + d + e + f + g + h + i + j + k + l + m * 10 + n * 100))()
        }
    }
    assert_eq!(
        round(2, |_| many(1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0)),
        [1578.0; 4]
    );
}
