//! All other Rust in a body keeps its meaning.

use std::convert::identity;
use std::fmt::Write;
use std::ops::Add;

use xc_runtime::prelude::*;

use crate::{add, count, line, settled, sum_of};

#[test]
fn loops_iterators_items_and_temporaries_work() {
    #[aggregate]
    fn program(id: u64) -> (u64, String, usize) {
        const BASE: u64 = 10;
        struct Pair(u64, u64);
        fn doubled(text: &str) -> String {
            text.repeat(2)
        }

        let mut total = 0;
        let mut step = 0;
        while step < 3 {
            step += 1;
            total = add(total, step);
        }
        let found = loop {
            total += 1;
            if total % 4 == 0 {
                break total;
            }
        };
        let Pair(mut a, mut b) = Pair(found, BASE);
        (a, b) = (b, a);
        let borrowed = &doubled("ab");
        let length = doubled(&doubled("c")).as_str().len();
        (
            a - b + sum_of(id) + (1..4).map(|x| add(x, x)).sum::<u64>(),
            borrowed.clone(),
            length,
        )
    }
    assert_eq!(settled(line(), program)[1], (16, "abab".to_owned(), 4));
}

#[test]
fn well_known_macros_may_hold_aggregate_operations() {
    #[aggregate]
    fn program(id: u64) -> (String, Vec<u32>) {
        assert!(count() < 3);
        assert_eq!(sum_of(0), 0, "nobody sends {id}");
        let n = nbr(9, id);
        let mut text = format!("{}:{total} ", dbg!(count()), total = sum_of(id));
        write!(text, "{n:?} {}", uid()).unwrap();
        (text, vec![count(); 2])
    }
    assert_eq!(
        settled(line(), program)[0],
        ("1:1 9[0: 0, 1: 1] 0".to_owned(), vec![1, 1])
    );
}

#[test]
#[should_panic(expected = "assertion failed: count() > 5")]
fn a_failed_assertion_quotes_the_source() {
    #[aggregate]
    fn program() {
        assert!(count() > 5);
    }
    settled(line(), |_| program());
}

#[test]
fn attributes_on_statements_carry_over() {
    #[aggregate]
    fn program() -> u32 {
        let mut total = count();
        #[cfg(not(test))]
        let total = missing(total);
        #[cfg(test)]
        {
            total = add(total, 10);
        }
        #[allow(unused_variables)]
        let unused = add(1, 2);
        total
    }
    assert_eq!(settled(line(), |_| program()), [11, 12, 11]);
}

#[test]
fn fragments_of_a_macro_keep_their_precedence() {
    macro_rules! scaled {
        ($name:ident, $n:ident, $value:expr) => {
            #[aggregate]
            fn $name() -> u64 {
                let $n = nbr(0, 1);
                nfold(add, $value * 10, 0)
            }
        };
    }
    scaled!(program, n, n + 2);
    assert_eq!(settled(line(), |_| program()), [30, 60, 30]);
}

#[test]
fn methods_take_plain_functions_however_their_types_are_fixed() {
    fn doubled<T: Add + Copy>(value: &T) -> T::Output {
        *value + *value
    }
    fn trimmed(text: &str) -> &str {
        text.trim()
    }
    fn below(end: usize) -> impl Iterator<Item = usize> {
        0..end
    }

    #[aggregate]
    fn program<T: Add<Output = T>>(values: [T; 2]) -> (Option<T>, String, Vec<usize>, usize) {
        let mut pointers = Vec::<fn(&str) -> &str>::with_capacity(1);
        pointers.push(trimmed);
        (
            values.into_iter().map(identity).reduce(add),
            format!("{:?}", [1, 2].iter().map(doubled).collect::<Vec<_>>()),
            (2..4).flat_map(below).collect(),
            nfold(
                add,
                nbr(None, Some(1)).map(below).is_some() as usize,
                pointers[0](" a ").len(),
            ),
        )
    }
    assert_eq!(
        settled(line(), |_| program([3, 4]))[1],
        (Some(7), "[2, 4]".to_owned(), vec![0, 1, 0, 1, 2], 3)
    );
}
