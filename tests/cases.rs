//! Kinds of fault that other aggregate languages have shipped, each with its right result.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

const RETENTION: Duration = Duration::from_secs(3);

/// The outputs after a few steps, on devices that all hear each other.
fn settled<A>(devices: usize, program: impl Fn() -> A + Sync) -> Vec<A::Output>
where
    A: Aggregate<Output: Clone>,
{
    let mut net = Lockstep::new(Topology::disc(&vec![[0.0, 0.0]; devices], 1.0));
    for _ in 0..3 {
        net.step(|_| program());
    }
    net.step(|_| program()).to_vec()
}

fn frame_of<E: Export>(device: &mut Device<E>) -> Vec<u8> {
    device.encode(&mut [0; 1024]).unwrap().to_vec()
}

fn at(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

#[aggregate]
fn sum(values: NValue<u64>) -> u64 {
    nfold(|a, b| a + b, values, 0)
}

#[aggregate]
fn count() -> u64 {
    nfold(|a, b| a + b, 1, 0)
}

#[aggregate]
fn counter(start: u64) -> u64 {
    rep(start, |old| old + 1)
}

#[aggregate]
fn is_even() -> bool {
    uid().0.is_multiple_of(2)
}

#[test]
fn a_fold_in_an_arm_leaves_out_neighbours_in_the_other() {
    #[aggregate]
    #[allow(clippy::if_same_then_else)]
    fn program() -> u64 {
        let shared = nbr(0, uid().0 + 1);
        if is_even() { sum(shared) } else { sum(shared) }
    }
    assert_eq!(settled(3, program), [3, 0, 1]);
}

#[test]
fn neighbours_in_another_arm_read_as_the_default_afterwards() {
    #[aggregate]
    fn program() -> u64 {
        sum(if is_even() { nbr(1, 10) } else { nbr(1, 20) })
    }
    assert_eq!(settled(3, program), [11, 2, 11]);
}

#[test]
fn each_keyed_iteration_has_its_own_messages() {
    #[aggregate]
    fn program(trips: [u64; 2]) -> (Vec<u64>, u64) {
        let id = uid().0;
        let mut heard = Vec::new();
        for i in 0..trips[id as usize] {
            heard.push(align_on(i, || sum(nbr(0, 10 * id + i))));
        }
        (heard, count())
    }
    let equal = [(vec![10, 11], 1), (vec![0, 1], 1)];
    assert_eq!(settled(2, || program([2, 2])), equal);
    let unequal = [(vec![10, 0, 0], 1), (vec![0], 1)];
    assert_eq!(settled(2, || program([3, 1])), unequal);
}

#[test]
fn each_keyed_call_of_a_closure_has_its_own_state() {
    #[aggregate]
    fn program() -> [u64; 2] {
        [0, 10].map(|start| align_on(start, || counter(start)))
    }
    let mut device = Device::new(DeviceId(0), RETENTION);
    for round in 1..=4 {
        assert_eq!(device.round(at(round), program()), [round, 10 + round]);
    }
}

#[test]
fn each_call_of_a_function_has_its_own_messages() {
    #[aggregate]
    fn inner(offset: u64) -> u64 {
        sum(nbr(0, uid().0 + offset))
    }
    #[aggregate]
    fn outer(offset: u64) -> [u64; 2] {
        [inner(offset), inner(offset + 10)]
    }
    #[aggregate]
    fn program() -> [[u64; 2]; 2] {
        [outer(10), outer(30)]
    }
    let expected = [[[11, 21], [31, 41]], [[10, 20], [30, 40]]];
    assert_eq!(settled(2, program), expected);
}

#[test]
fn function_values_align_by_which_function_they_are() {
    #[derive(Clone, Copy)]
    enum Counting {
        Plain,
        AtLeast(u64),
    }
    #[aggregate]
    fn program(by_parity: [Counting; 2]) -> u64 {
        match by_parity[uid().0 as usize % 2] {
            Counting::Plain => count(),
            Counting::AtLeast(least) => count().max(least),
        }
    }
    let different = [Counting::Plain, Counting::AtLeast(0)];
    assert_eq!(settled(3, || program(different)), [1, 0, 1]);
    let same = [Counting::AtLeast(1), Counting::AtLeast(0)];
    assert_eq!(settled(3, || program(same)), [2, 2, 2]);
}

#[test]
fn lambdas_align_by_where_they_are_written_whatever_they_capture() {
    xc! {
        def atLeast(least) { () => max(nfold(+, 1, 0), least) }
        pub def different() { mux(uid % 2 == 0, () => nfold(+, 1, 0), atLeast(0))() }
        pub def same() { mux(uid % 2 == 0, atLeast(1), atLeast(0))() }
    }
    assert_eq!(settled(3, different), [1.0, 0.0, 1.0]);
    assert_eq!(settled(3, same), [2.0, 2.0, 2.0]);
}

#[test]
fn state_in_an_arm_restarts_after_a_round_elsewhere() {
    #[aggregate]
    fn program(taken: bool) -> Option<u64> {
        if taken { Some(counter(0)) } else { None }
    }
    let mut device = Device::new(DeviceId(0), RETENTION);
    let outputs = [1, 2, 3, 4].map(|round| device.round(at(round), program(round != 3)));
    assert_eq!(outputs, [Some(1), Some(2), None, Some(1)]);
}

#[test]
fn a_neighbour_counts_once_until_its_last_frame_expires() {
    let [mut listener, mut sender] = [0, 1].map(|id| Device::new(DeviceId(id), RETENTION));
    for time in [at(9), at(10)] {
        sender.round(time, count());
        listener.receive(&frame_of(&mut sender), time, 1.0).unwrap();
    }
    let counts = [10, 12, 13, 14].map(|time| listener.round(at(time), count()));
    assert_eq!(counts, [1, 1, 1, 0]);
}

#[test]
fn own_state_needs_no_echo_and_ignores_one() {
    #[aggregate]
    fn program() -> [u64; 3] {
        [counter(0), share(0, |n| self_value(n) + 1), count()]
    }
    for echoed in [false, true] {
        let mut device = Device::new(DeviceId(0), RETENTION);
        for round in 1..=3 {
            let time = at(10 * round);
            assert_eq!(device.round(time, program()), [round, round, 0]);
            if echoed {
                let frame = frame_of(&mut device);
                device.receive(&frame, time + at(9), 0.0).unwrap();
            }
        }
    }
}

#[test]
fn names_and_call_depth_add_nothing_to_a_frame() {
    #[aggregate]
    fn the_largest_reading_in_the_neighbourhood(reading: f64) -> f64 {
        nfold(max, nbr(0.0, reading), reading)
    }
    macro_rules! twice {
        ($name:ident, $callee:ident) => {
            #[aggregate]
            fn $name(reading: f64) -> f64 {
                $callee($callee(reading))
            }
        };
    }
    twice!(
        two_slots_under_a_long_name,
        the_largest_reading_in_the_neighbourhood
    );
    twice!(four_slots_under_a_long_name, two_slots_under_a_long_name);
    twice!(eight_slots_under_a_long_name, four_slots_under_a_long_name);
    twice!(
        sixteen_slots_under_a_long_name,
        eight_slots_under_a_long_name
    );
    twice!(
        thirty_two_slots_under_a_long_name,
        sixteen_slots_under_a_long_name
    );

    fn frame_length(program: impl Aggregate) -> usize {
        let mut device = Device::new(DeviceId(0), RETENTION);
        device.round(at(0), program);
        frame_of(&mut device).len()
    }
    let header = frame_length(count());
    assert_eq!(
        frame_length(thirty_two_slots_under_a_long_name(0.1)),
        header + 256
    );
}

const AWKWARD: [f64; 5] = [
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::from_bits(0xFFF8_0000_0000_1234),
    f64::NAN,
    -0.0,
];

#[test]
fn awkward_numbers_arrive_bit_for_bit_inside_generic_types() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Wrapped<T>(Option<Vec<T>>);

    #[aggregate]
    fn echo<T: Message>(message: T) -> Option<T> {
        nfold(|_, heard| heard, nbr(None, Some(message)), None)
    }
    for number in AWKWARD {
        let message = || Wrapped(Some(vec![Wrapped(None), Wrapped(Some(vec![number]))]));
        let heard = settled(2, || echo(message())).remove(0).unwrap().0.unwrap();
        assert!(heard[0].0.is_none());
        assert_eq!(heard[1].0.as_ref().unwrap()[0].to_bits(), number.to_bits());
    }
}

#[test]
fn awkward_numbers_arrive_bit_for_bit_as_an_entry_or_a_default() {
    #[aggregate]
    fn program(for_first: f64, for_others: f64) -> u64 {
        let heard = nbr(7.0, mux(nbr_uid() == DeviceId(0), for_first, for_others));
        nfold(|_, last| last, heard, 7.0_f64).to_bits()
    }
    for number in AWKWARD {
        for [first, others] in [[number, 1.0], [1.0, number]] {
            let expected = [first, others, others].map(f64::to_bits);
            assert_eq!(settled(3, || program(first, others)), expected);
        }
    }
}
