//! Aggregate functions in traits and their impls.

use super::*;

trait Strategy {
    #[aggregate]
    fn step(&self, source: bool) -> u32;

    #[aggregate]
    fn doubled(&self, source: &bool) -> u32 {
        2 * self.step(*source)
    }

    #[aggregate]
    fn crowd() -> u32 {
        count()
    }
}

struct Hops;
struct SameSlots;
struct Offset<S>(S, u32);

impl Strategy for Hops {
    #[aggregate]
    fn step(&self, source: bool) -> u32 {
        few_hops(source)
    }
}

impl Strategy for SameSlots {
    #[aggregate]
    fn step(&self, source: bool) -> u32 {
        few_hops(!source)
    }
}

impl<S: Strategy> Strategy for Offset<S> {
    #[aggregate]
    fn step(&self, source: bool) -> u32 {
        self.0.step(source) + self.1 * count()
    }

    #[aggregate]
    fn crowd() -> u32 {
        S::crowd() + 100
    }
}

struct Robot<S> {
    strategy: S,
}

#[aggregate]
fn drive<S: Strategy>(robot: &Robot<S>, source: bool) -> [u32; 3] {
    [
        robot.strategy.step(source),
        robot.strategy.doubled(&source),
        <S as Strategy>::crowd(),
    ]
}

#[test]
fn generic_code_runs_each_impl_and_the_defaults() {
    let (plain, offset) = (
        Robot { strategy: Hops },
        Robot {
            strategy: Offset(Hops, 10),
        },
    );
    assert_eq!(
        settled(line(), |id| drive(&plain, id == 0)),
        [[0, 0, 1], [1, 2, 2], [2, 4, 1]]
    );
    assert_eq!(
        settled(line(), |id| drive(&offset, id == 0)),
        [[10, 20, 101], [21, 42, 102], [12, 24, 101]]
    );
}

#[test]
fn impls_with_the_same_slots_are_different_programs() {
    let fingerprints = [
        Hops.doubled(&true).layout(),
        SameSlots.doubled(&true).layout(),
    ];
    assert_ne!(fingerprints[0].fingerprint(), fingerprints[1].fingerprint());
}

enum Either {
    Near(Hops),
    Far(SameSlots),
}

impl Strategy for Either {
    #[aggregate]
    fn step(&self, source: bool) -> u32 {
        match self {
            Self::Near(strategy) => strategy.step(source),
            Self::Far(strategy) => strategy.step(source),
        }
    }
}

#[test]
fn an_enum_chooses_at_run_time_and_splits_the_network() {
    let chosen = [
        Either::Near(Hops),
        Either::Near(Hops),
        Either::Far(SameSlots),
    ];
    assert_eq!(
        settled(triangle(), |id| chosen[id as usize].step(id != 1)),
        [0, 1, 9]
    );
}

trait Spread<'a, T: Message> {
    #[aggregate(stabilising)]
    fn spread(&self, other: &'a T, combine: impl AggregateFn(T) -> T) -> T;
}

impl<'a> Spread<'a, u64> for u64 {
    #[aggregate(stabilising)]
    fn spread(&self, other: &'a u64, combine: impl AggregateFn(u64) -> u64) -> u64 {
        combine(*self) + other
    }
}

#[test]
fn a_trait_may_be_generic_stabilising_and_for_a_primitive() {
    #[aggregate(stabilising)]
    fn sum(id: u64) -> u64 {
        id.spread(&100, |own| nfold(add, nbr(0, own), 0))
    }
    assert_eq!(settled(line(), sum), [101, 102, 101]);
}

#[test]
fn an_impl_may_hand_on_to_a_method_of_the_same_name() {
    struct Own;
    impl Own {
        #[aggregate]
        fn step(&self, _: bool) -> u32 {
            count()
        }
    }
    impl Strategy for Own {
        #[aggregate]
        fn step(&self, source: bool) -> u32 {
            self.step(source) + 10
        }
    }
    assert_eq!(
        settled(line(), |_| Strategy::step(&Own, true)),
        [11, 12, 11]
    );
}

#[test]
fn defaults_may_call_each_other_if_an_impl_replaces_one() {
    trait Span {
        #[aggregate]
        fn radius(&self) -> u32 {
            self.diameter() / 2
        }

        #[aggregate]
        fn diameter(&self) -> u32 {
            self.radius() * 2
        }
    }
    impl Span for Hops {
        #[aggregate]
        fn radius(&self) -> u32 {
            count()
        }
    }
    assert_eq!(settled(line(), |_| Hops.diameter()), [2, 4, 2]);
}
