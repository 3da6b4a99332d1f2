//! The bound on a program's frames. Expected sizes are worked out from the format's tables.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::num::NonZeroU8;
use std::time::Duration;

use heapless::index_set::FnvIndexSet;
use heapless::{LinearMap, String as Text, Vec as List};
use serde::de::{Deserializer, Error, Visitor};
use serde::{Deserialize, Serialize};
use xc_runtime::prelude::*;
use xc_runtime::{Limits, Unbounded, UnboundedCause as Cause};

use super::{START, device, frame};
use crate::support::Random;

/// The header, with an id below 251.
const HEADER: usize = 8;

fn bound(
    program: impl Aggregate,
    neighbours: usize,
    keys: usize,
    id: u64,
) -> Result<usize, Unbounded> {
    let limits = Limits::default().neighbours(neighbours).keys(keys);
    program.layout().max_frame_len(&limits, DeviceId(id))
}

#[aggregate]
fn send<T: Message>(make: fn() -> T) {
    nbr(make(), make());
}

fn size<T: Message>() -> Result<usize, Cause> {
    match bound(send::<T>(|| unreachable!()), 1, 1, 1) {
        Ok(len) => Ok(len - HEADER),
        Err(error) => Err(error.cause),
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
enum Order {
    Halt,
    Turn(i16),
    Go { to: [f32; 3], speed: Option<u32> },
    Say(Text<5>, char),
}

/// Takes one number only.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "u8")]
struct Only<const N: u8>(u8);

impl<const N: u8> TryFrom<u8> for Only<N> {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        (number == N).then_some(Self(N)).ok_or("another number")
    }
}

/// Text of any odd length.
#[derive(Clone, PartialEq, Serialize)]
struct Odd(String);

impl<'de> Deserialize<'de> for Odd {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_str(Self(String::new()))
    }
}

impl Visitor<'_> for Odd {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an odd length")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self, E> {
        match text.len() % 2 {
            1 => Ok(Self(text.into())),
            _ => Err(E::invalid_length(text.len(), &self)),
        }
    }
}

#[test]
fn a_value_counts_at_its_longest() {
    assert_eq!(size::<()>(), Ok(0));
    assert_eq!(size::<(bool, u8, i8, char, f32, f64)>(), Ok(3 + 4 + 4 + 8));
    assert_eq!(size::<(u16, i32, usize, i128)>(), Ok(3 + 5 + 9 + 17));
    assert_eq!(size::<[Option<u16>; 7]>(), Ok(7 * 4));
    assert_eq!(size::<(Duration, IpAddr)>(), Ok(9 + 5 + 1 + 16));
    assert_eq!(size::<Order>(), Ok(1 + 12 + 6));
    assert_eq!(size::<(Order, Order)>(), Ok(2 * 19));
}

#[test]
fn a_collection_counts_at_its_capacity() {
    assert_eq!(size::<(Text<0>, List<u64, 0>)>(), Ok(2));
    assert_eq!(size::<(Text<250>, Text<251>)>(), Ok(1 + 250 + 3 + 251));
    assert_eq!(size::<List<NonZeroU8, 4096>>(), Ok(3 + 4096));
    assert_eq!(size::<List<List<Order, 2>, 3>>(), Ok(1 + 3 * (1 + 2 * 19)));
    assert_eq!(size::<List<Only<100>, 40>>(), Ok(1 + 40));
    assert_eq!(size::<FnvIndexSet<u16, 8>>(), Ok(1 + 8 * 3));
    assert_eq!(size::<LinearMap<Text<2>, f32, 5>>(), Ok(1 + 5 * (3 + 4)));
    assert_eq!(size::<LinearMap<IpAddr, u8, 3>>(), Ok(1 + 3 * 18));
}

#[test]
fn what_is_doubtful_has_no_bound() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Chain(Option<Box<Chain>>);
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Number(u8),
    }

    assert_eq!(size::<String>(), Err(Cause::NoCapacity));
    assert_eq!(size::<BTreeMap<u8, u8>>(), Err(Cause::NoCapacity));
    assert_eq!(size::<Vec<Text<0>>>(), Err(Cause::NoCapacity));
    assert_eq!(size::<List<Vec<u8>, 2>>(), Err(Cause::NoCapacity));
    assert_eq!(size::<List<u8, 4097>>(), Err(Cause::NoCapacity));
    assert_eq!(size::<Odd>(), Err(Cause::NoCapacity));
    assert_eq!(size::<Chain>(), Err(Cause::Recursion));
    assert_eq!(size::<Untagged>(), Err(Cause::Opaque));
    assert_eq!(size::<(Only<77>, u8)>(), Err(Cause::Opaque));
    type Seven<T> = [[[[[[[T; 1]; 1]; 1]; 1]; 1]; 1]; 1];
    type FortyNine = Seven<Seven<Seven<Seven<Seven<Seven<Seven<u8>>>>>>>;
    assert_eq!(size::<FortyNine>(), Err(Cause::TooLarge));
}

#[test]
fn the_error_names_the_slot() {
    const LINE: u32 = line!();
    #[aggregate]
    fn chat(depth: u8) {
        nbr(String::new(), String::new());
        countdown(depth);
    }
    #[aggregate]
    fn countdown(depth: u8) {
        if depth > 0 {
            countdown(depth - 1);
        }
    }

    let error = bound(chat(0), 1, 1, 1).unwrap_err().to_string();
    let start = format!(
        "the frame has no bound: `nbr` at {}:{} sends `",
        file!(),
        LINE + 3
    );
    assert!(
        error.starts_with(&start) && error.contains("String`"),
        "{error}"
    );

    let error = bound(countdown(0), 1, 1, 1).unwrap_err();
    assert_eq!(
        (error.cause, error.source),
        (Cause::Recursion, Some((file!(), LINE + 9)))
    );
}

#[test]
fn what_is_not_sent_does_not_count() {
    #[aggregate]
    fn diary(topic: String, writes: bool) {
        if writes {
            align_on(topic, || rep(Vec::<u8>::new(), |pages| pages));
        }
    }
    assert_eq!(bound(diary(String::new(), true), 9, 9, 9), Ok(HEADER));
}

#[test]
fn a_length_that_overflows_is_an_error() {
    let error = bound(everything(Inputs::WORST), usize::MAX, 2, 1).unwrap_err();
    assert_eq!(error.cause, Cause::TooLarge);
}

#[derive(Clone, Copy)]
struct Inputs {
    arm: u64,
    /// The two keys are this and the one before.
    key: u16,
    number: u32,
}

impl Inputs {
    const WORST: Self = Self {
        arm: 1,
        key: u16::MAX,
        number: u32::MAX,
    };
}

#[aggregate]
fn everything(inputs: Inputs) {
    let Inputs { arm, key, number } = inputs;
    rep(0_u64, |rounds| rounds + 1);
    let me = uid();
    // Each entry differs from the default, and both are as long as `number`.
    nbr(
        0,
        if nbr_uid() == me {
            number
        } else {
            number ^ (1 + nbr_uid().0 as u32 % 7)
        },
    );
    match arm {
        0 => drop(nbr(0_u8, 0)),
        1 => drop(nbr(0, key)),
        2 => {
            rep(0_u128, |count| count + 1);
        }
        _ => {}
    }
    for key in [key - 1, key] {
        align_on(key, || drop(nbr(None, Some(number))));
    }
    spawn([key - 1, key], |_| {
        (drop(nbr(0.0_f32, 0.0)), Status::Border)
    });
}

/// The longest frame of [`everything`], where a count and an id take so many bytes.
const fn by_hand(neighbours: usize, count: usize, id: usize) -> usize {
    let header = 7 + id;
    let per_neighbour = 5 + count + neighbours * (id + 5);
    let longest_arm = 1 + 3;
    let keyed = 1 + 2 * (3 + 6);
    let processes = 1 + 2 * (3 + 1 + 4);
    header + per_neighbour + longest_arm + keyed + processes
}

/// The frame of `id`, once it has heard `neighbours`.
fn frame_after(
    id: u64,
    inputs: Inputs,
    neighbours: impl Iterator<Item = (u64, Inputs)>,
) -> Vec<u8> {
    let mut hearer = device(id);
    for (id, inputs) in neighbours {
        let frame = super::first_frame(id, everything(inputs));
        hearer.receive(&frame, START, 1.0).unwrap();
    }
    hearer.round(START, everything(inputs));
    frame(&hearer)
}

#[test]
fn the_worst_frame_reaches_the_bound() {
    for (neighbours, highest, expected) in [
        (0, 250, by_hand(0, 1, 1)),
        (16, 65_535, by_hand(16, 1, 3)),
        (250, 70_000, by_hand(250, 1, 5)),
        (251, u64::MAX, by_hand(251, 3, 9)),
    ] {
        let worst = Inputs::WORST;
        assert_eq!(
            bound(everything(worst), neighbours, 2, highest),
            Ok(expected)
        );
        let others = (1..=neighbours as u64).map(|n| (highest - n, worst));
        assert_eq!(frame_after(highest, worst, others).len(), expected);
    }
}

#[test]
fn no_random_frame_passes_the_bound() {
    let limit = bound(everything(Inputs::WORST), 6, 2, 65_535).unwrap();
    let mut random = Random::new(7);
    // Numbers of every width are about as likely as each other.
    let mut sender = || {
        let mut number = |bits: u64| random.bits() >> (63 - random.below(bits));
        let inputs = Inputs {
            arm: number(2),
            key: number(16).max(1) as u16,
            number: number(32) as u32,
        };
        (number(16), inputs)
    };
    let lengths = (0..2000).map(|case| {
        let (id, inputs) = sender();
        frame_after(id, inputs, (0..case % 7).map(|_| sender())).len()
    });
    let longest = lengths.max().unwrap();
    assert!(
        (limit * 3 / 4..=limit).contains(&longest),
        "{longest} of {limit}"
    );
}
