//! Functions and closures as arguments.

use xc_runtime::prelude::*;

use crate::{add, count, hops, line, settled, sum_of, triangle};

#[aggregate]
fn at_both_ends(measure: impl Fn(bool) -> u32) -> (u32, u32) {
    (measure(uid() == DeviceId(0)), measure(uid() == DeviceId(2)))
}

#[test]
fn each_call_of_a_parameter_is_its_own_slot() {
    let expected = [(0, 2), (1, 1), (2, 0)];
    assert_eq!(settled(line(), |_| at_both_ends(hops)), expected);
    let nearly = settled(line(), |_| at_both_ends(|end| hops(!end)));
    assert_eq!(nearly, [(1, 0), (0, 0), (0, 1)]);
    assert_eq!(
        settled(line(), |_| at_both_ends(u32::from)),
        [(1, 0), (0, 0), (0, 1)]
    );
}

#[test]
fn closures_in_a_body_may_be_aggregate() {
    #[aggregate]
    fn program(offset: u32, names: Vec<u32>) -> [(u32, u32); 5] {
        let bound = |end: bool| nfold(add, nbr(0, u32::from(end)), offset);
        [
            at_both_ends(hops),
            at_both_ends(|end| hops(!end)),
            at_both_ends(|end| nfold(add, nbr(0, u32::from(end)), names[0])),
            at_both_ends(
                #[aggregate]
                |end| if end { offset } else { 10 + count() },
            ),
            at_both_ends(bound),
        ]
    }
    assert_eq!(
        settled(line(), |_| program(100, vec![7]))[1],
        [(1, 1), (0, 0), (8, 8), (11, 11), (101, 101)]
    );
}

#[test]
fn a_closure_is_aggregate_or_plain_as_its_calls_turn_out() {
    fn apply(f: impl Fn(&str) -> Vec<u32>) -> Vec<u32> {
        f("ab")
    }

    #[aggregate]
    fn program(offset: u32) -> ((u32, u32), Vec<u32>) {
        let scale = 10;
        (
            at_both_ends(|end| if end { offset } else { scale + count() }),
            apply(|text| {
                text.bytes()
                    .map(|byte| add(byte.into(), offset))
                    .chain([add(scale, uid().0 as u32)])
                    .collect()
            }),
        )
    }
    assert_eq!(
        settled(line(), |_| program(100))[1],
        ((11, 11), vec![197, 198, 11])
    );
}

#[test]
fn a_closure_that_ends_in_an_aggregate_call_may_take_a_reference() {
    #[aggregate]
    fn measure(name: &str, weigh: impl Fn(&str) -> u64) -> u64 {
        weigh(name)
    }

    #[aggregate]
    fn program(id: u64) -> (u64, u64) {
        let bonus = id * 10;
        let length = measure("four", |name| sum_of(name.len() as u64));
        (length, at_both_ends(|_| count() + bonus as u32).0.into())
    }
    assert_eq!(settled(line(), program), [(4, 1), (8, 12), (4, 21)]);
}

#[test]
fn closures_take_and_capture_neighbouring_values() {
    #[aggregate]
    fn gather(
        accumulate: impl Fn(NValue<u64>, u64) -> u64,
        spread: impl Fn(u64) -> NValue<u64>,
    ) -> u64 {
        accumulate(nbr(0, spread(uid().0)), 1000)
    }

    #[aggregate]
    fn program() -> u64 {
        let ids = nbr_uid().0;
        gather(
            |received: NValue<u64>, own| nfold(add, received, own),
            move |own| ids + 10 * own,
        )
    }
    assert_eq!(settled(triangle(), |_| program()), [1030, 1022, 1014]);
}

#[test]
fn a_parameter_used_as_a_plain_function_stays_plain() {
    #[aggregate]
    fn combined(value: u64, combine: impl Fn(u64, u64) -> u64, parse: impl Fn(&str) -> u64) -> u64 {
        let own = ["1", "2"].into_iter().map(parse).sum();
        combine(nfold(combine, nbr(0, value), own), 100)
    }
    let results = settled(triangle(), |id| {
        combined(id, add, |text| text.parse().unwrap())
    });
    assert_eq!(results, [106, 105, 104]);
}

#[test]
fn an_aggregate_fn_parameter_can_be_passed_on() {
    #[aggregate]
    fn once(f: impl AggregateFn(u64) -> u64, value: u64) -> u64 {
        f(value)
    }

    #[aggregate]
    fn twice(f: impl AggregateFn(u64) -> u64, value: u64) -> u64 {
        once(f.clone(), value) + once(|x| f(x * 10) + 1, value)
    }
    assert_eq!(settled(triangle(), |id| twice(sum_of, id)), [34, 23, 12]);
}
