//! Calls need no marker, whatever they call.

use std::str::FromStr;

use xc_runtime::prelude::*;

use crate::{add, count, hops as distance, line, settled, triangle};

mod elsewhere {
    use xc_runtime::prelude::*;

    #[aggregate]
    pub fn weights(scale: u64) -> NValue<u64> {
        nbr(0, uid().0) * scale
    }

    #[aggregate]
    pub fn highest<T>(value: &T) -> T
    where
        T: Message + PartialOrd,
    {
        nfold(max, nbr(value.clone(), value.clone()), value.clone())
    }
}

#[test]
fn calls_cross_modules_and_renames() {
    #[aggregate]
    fn program(id: u64) -> (u32, String, f32) {
        let name = format!("n{id}");
        (
            distance(id == 2),
            elsewhere::highest(&name),
            self::elsewhere::highest::<f32>(&(id as f32)),
        )
    }
    assert_eq!(settled(line(), program)[0], (2, "n1".to_owned(), 1.0));
}

#[test]
fn a_neighbouring_result_is_bound_with_its_type_or_passed_straight_on() {
    #[aggregate]
    fn total(values: NValue<u64>) -> u64 {
        nfold(add, values, 0)
    }

    #[aggregate]
    fn forwarded() -> NValue<u64> {
        elsewhere::weights(1000)
    }

    #[aggregate]
    fn program() -> [u64; 6] {
        let bound: NValue<_> = elsewhere::weights(1);
        let echoed: NValue<_> =
            exchange(0, |n| retsend(elsewhere::weights(self_value(n).min(0) + 2)));
        [
            nfold(add, bound + 1, 0),
            nfold(add, elsewhere::weights(10), 0),
            total(elsewhere::weights(100)),
            total(forwarded()),
            total(nbr(0, elsewhere::weights(1))),
            total(echoed),
        ]
    }
    assert_eq!(
        settled(triangle(), |_| program())[1],
        [4, 20, 200, 2000, 2, 4]
    );
}

#[test]
fn a_plain_function_can_take_a_neighbouring_value_whole() {
    fn entries(value: NValue<u64>) -> Vec<u64> {
        value.iter().map(|(_, entry)| *entry).collect()
    }

    #[aggregate]
    fn program(id: u64) -> Vec<u64> {
        entries(nbr(0, id) + 10)
    }
    assert_eq!(settled(triangle(), program)[1], [10, 12]);
}

#[test]
fn a_plain_call_may_take_its_type_from_its_context() {
    fn zero<T: Default>() -> T {
        T::default()
    }

    fn parse<T: FromStr>(text: &str) -> Option<T> {
        text.parse().ok()
    }

    fn fail() -> ! {
        panic!("not reached")
    }

    #[aggregate]
    fn generic<T: Default>(same: T) -> (T, T) {
        let fresh: T = plain(zero());
        (fresh, std::convert::identity(same))
    }

    #[aggregate]
    fn program() -> (f64, Option<u8>, (u8, u8)) {
        let x: f64 = zero();
        if count() > 5 {
            fail();
        }
        (x, parse("7"), generic(3))
    }
    assert_eq!(settled(line(), |_| program())[0], (0.0, Some(7), (0, 3)));
}

#[test]
fn arguments_may_be_borrowed_mutable_or_patterns() {
    #[aggregate]
    fn longer<'a, const N: usize>(
        a: &'a str,
        b: &'a str,
        (low, high): (u32, u32),
        log: &mut [u32; N],
    ) -> &'a str {
        log[0] = count().clamp(low, high);
        if a.len() > b.len() { a } else { b }
    }

    #[aggregate]
    fn program(mut text: String) -> (usize, u32) {
        let mut log = [0];
        text.push('!');
        (longer(&text, "ab", (0, 5), &mut log).len(), log[0])
    }
    assert_eq!(
        settled(line(), |id| program("x".repeat(2 * id as usize))),
        [(2, 1), (3, 2), (5, 1)]
    );
}

#[test]
fn users_own_names_hide_the_built_ins() {
    mod clock {
        pub fn now() -> &'static str {
            "noon"
        }

        pub fn share(total: u32, parts: u32) -> u32 {
            total / parts
        }
    }
    use clock::now;

    #[aggregate]
    fn program(rep: impl Fn(u32, u32) -> u32) -> (u32, u32, u32, u32, &'static str) {
        fn exchange(a: u32, b: u32) -> u32 {
            a - b
        }
        let nbr = |a: u32, b: u32| a * b;
        (
            nbr(2, 3),
            exchange(9, 4),
            rep(1, 1),
            clock::share(8, 2),
            now(),
        )
    }
    assert_eq!(settled(line(), |_| program(add))[0], (6, 5, 2, 4, "noon"));
}

#[test]
fn calls_nest_32_deep_through_branches() {
    macro_rules! levels {
        ($name:ident) => {
            #[aggregate]
            fn $name(_: bool) -> u32 {
                count()
            }
        };
        ($name:ident $inner:ident $($rest:ident)*) => {
            #[aggregate]
            fn $name(deeper: bool) -> u32 {
                nfold(add, nbr(0, 1), 0) + if deeper { $inner(deeper) } else { 0 }
            }
            levels!($inner $($rest)*);
        };
    }
    levels!(a0 a1 a2 a3 a4 a5 a6 a7 b0 b1 b2 b3 b4 b5 b6 b7 c0 c1 c2 c3 c4 c5 c6 c7 d0 d1 d2 d3 d4 d5 d6 d7);
    assert_eq!(settled(line(), |_| a0(true)), [32, 64, 32]);
}
