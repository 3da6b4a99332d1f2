//! Arguments live while the body runs, and end in the order of a plain function's.

use xc_runtime::prelude::*;

use super::{Noisy, alone, logged};

struct Pair {
    first: Noisy,
    _second: Noisy,
}

/// Compares a plain function with an aggregate one that has the same parameters.
macro_rules! alike {
    ($($test:ident($($parameters:tt)*) = ($($argument:expr),*);)*) => {$(
        #[test]
        #[allow(clippy::toplevel_ref_arg)]
        fn $test() {
            fn plain($($parameters)*) {
                let _local = Noisy('!');
            }
            #[aggregate]
            fn aggregate($($parameters)*) {
                let _local = Noisy('!');
                rep(0, |old| old);
            }
            assert_eq!(logged(|| alone(aggregate($($argument),*))), logged(|| plain($($argument),*)));
        }
    )*};
}

alike! {
    wildcards(_: Noisy, _kept: Noisy, _: Noisy) = (Noisy('a'), Noisy('b'), Noisy('c'));
    parts_left_behind((_, _b, _): (Noisy, Noisy, Noisy), Pair { first: _f, .. }: Pair) =
        ((Noisy('a'), Noisy('b'), Noisy('c')), Pair { first: Noisy('d'), _second: Noisy('e') });
    borrowed_parts(ref _a: Noisy, [ref mut _b, ..]: [Noisy; 2]) = (Noisy('a'), [Noisy('b'), Noisy('c')]);
}

#[test]
fn a_closure_that_may_be_aggregate_drops_its_parameters_in_reverse() {
    fn seen(_: &Noisy) -> u8 {
        0
    }
    fn both(sum: impl Fn(Noisy, Noisy) -> u8) -> u8 {
        sum(Noisy('a'), Noisy('b'))
    }
    #[aggregate]
    fn summed() -> u8 {
        both(|a, b| seen(&a) + seen(&b))
    }
    assert_eq!(
        logged(|| alone(summed())),
        logged(|| both(|a, b| seen(&a) + seen(&b)))
    );
}
