//! Each form of the language, and its types.

use xc_runtime::prelude::*;

use crate::{alone, round};

#[test]
fn operators_bind_as_in_arithmetic() {
    xc! {
        pub def numbers() { (1 + 2 * 3, 10 - 4 - 3, 8 / 4 / 2, -2 * -3, 7 % 4, - (1 + 2), 1e2 + 0.25, -Infinity) }
        pub def truths() {
            (True or False and False, not 1 > 2 and 1 != 2, 1<-1, False < True, (1, 5) <= (2, 0), NaN == NaN)
        }
    }
    assert_eq!(
        alone(numbers),
        (7.0, 3.0, 1.0, 6.0, 3.0, -3.0, 100.25, f64::NEG_INFINITY)
    );
    assert_eq!(alone(truths), (true, true, false, true, true, false));
}

#[test]
fn operators_and_built_ins_are_values() {
    xc! {
        def apply(f, a, b) { f(a, b) }
        pub def values() {
            val minus = -;
            val gather = nfold;
            (apply(*, 6, 7), minus(5, 3), apply(<=, 1, 1), apply(or, False, True), apply(Pair, 1, 2), gather(+, 1, 10))
        }
    }
    assert_eq!(
        round(2, |_| values())[1],
        (42.0, 2.0, true, true, (1.0, 2.0), 12.0)
    );
}

#[test]
fn vals_patterns_and_local_functions_scope_lexically() {
    xc! {
        pub def scopes(x) {
            val (a, (b, _)) = (x, pair(x + 1, True));
            val addA = y => y + a;
            val a = 100;
            def swap((p, q)) { (q, p) }
            val min = fun (p, q) { p * q };
            val inner = (y) => val z = y * 2; z + 1;
            (addA(a), fst(swap((a, b))), min(3, 4), inner(5), { val x = 0; x } + x)
        }
    }
    assert_eq!(alone(|| scopes(1.0)), (101.0, 2.0, 12.0, 11.0, 1.0));
}

#[test]
fn defs_and_vals_are_polymorphic() {
    xc! {
        pub def both() {
            val same = (x) => x;
            val either = mux(uid == 0, (a, b) => a, (a, b) => b);
            (twice(1), twice(True), same(2), same(False), either(1, 2), either(True, False))
        }
        def twice(x) { (x, x) }
    }
    let results = round(1, |_| both());
    assert_eq!(
        results[0],
        ((1.0, 1.0), (true, true), 2.0, false, 1.0, true)
    );
    assert_eq!(
        results[1],
        ((1.0, 1.0), (true, true), 2.0, false, 2.0, false)
    );
}

#[test]
fn names_need_not_suit_rust() {
    xc! {
        def low-pass(type, loop) { type - loop }
        /// Documented.
        pub def high-pass(type, None, v0, self_, fooBar, foo_bar) {
            low-pass(type, None) + v0 + self_ + fooBar-foo_bar
        }
        pub(crate) def match() { 1 }
    }
    assert_eq!(alone(|| high_pass(10.0, 1.0, 20.0, 30.0, 5.0, 3.0)), 61.0);
    assert_eq!(alone(r#match), 1.0);
}

#[test]
fn sensors_need_no_parentheses() {
    xc! {
        pub def sensed() {
            (uid, uid(), now, deltaTime, nfold(+, senseDist, 0), nfold(+, nbrUid, 0), nfold(max, nbrLag(), 0))
        }
    }
    assert_eq!(
        round(3, |_| sensed())[2],
        (2.0, 2.0, 2.0, 1.0, 2.0, 4.0, 1.0)
    );
}

#[test]
fn rep_and_share_keep_state() {
    xc! {
        pub def kept() {
            val grade = if (uid < 1) { 1 } else if (uid < 2) { 2 } else { 3 };
            (rep(0, (x) => x + grade), rep(1) { (x) => x * 2 }, share(uid, (n) => nfold(max, n, self(n))))
        }
    }
    assert_eq!(
        round(3, |_| kept()),
        [
            (3.0, 8.0, 2.0),
            (6.0, 8.0, 3.0),
            (9.0, 8.0, 3.0),
            (9.0, 8.0, 3.0)
        ]
    );
}

#[test]
fn and_and_or_are_strict() {
    xc! {
        pub def heard() { uid != 0 and nfold(+, nbr(0, 1), 0) == 2 }
    }
    // Device 1 hears device 0, although the left side is false there.
    assert_eq!(round(2, |_| heard()), [false, true, true, false]);
}

#[test]
fn macro_rules_can_write_a_block() {
    macro_rules! tripled {
        ($visibility:vis $name:ident, $value:expr) => {
            xc! { $visibility def $name() { 3 * $value } }
        };
    }
    tripled!(pub nine, 1 + 2);
    assert_eq!(alone(nine), 9.0);
}
