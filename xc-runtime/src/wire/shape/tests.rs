#![allow(
    dead_code,
    clippy::enum_variant_names,
    reason = "the types are traced, never read"
)]

use core::net::{IpAddr, SocketAddr};
use core::num::{NonZeroI64, NonZeroU8};
use core::time::Duration;

use serde::Deserialize;

use super::*;

fn of<T: DeserializeOwned + 'static>() -> u32 {
    let mut fingerprinter = Fingerprinter::new();
    fingerprinter.shape::<T>();
    fingerprinter.finish()
}

macro_rules! assert_all_differ {
    ($($shape:ty),* $(,)?) => {{
        let prints = [$((of::<$shape>(), stringify!($shape))),*];
        for (place, a) in prints.iter().enumerate() {
            for b in &prints[..place] {
                assert_ne!(a.0, b.0, "{} and {}", a.1, b.1);
            }
        }
    }};
}

/// Checks that a change of `X` shows in each of the types.
macro_rules! assert_sees_x {
    ($($shape:ty),* $(,)?) => {$(
        assert_ne!(
            { type X = u32; of::<$shape>() },
            { type X = i32; of::<$shape>() },
            stringify!($shape),
        );
    )*};
}

#[derive(Deserialize)]
struct Pair<A, B> {
    first: A,
    second: B,
}

#[derive(Deserialize)]
enum Forms<A, B, C> {
    Unit,
    Newtype(A),
    Tuple(u8, B),
    Struct { x: u8, y: C },
}

/// Accepts one number only.
#[derive(Deserialize)]
#[serde(try_from = "u8")]
struct Only<const N: u8>;

impl<const N: u8> TryFrom<u8> for Only<N> {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        if number == N {
            Ok(Self)
        } else {
            Err("another number")
        }
    }
}

#[test]
fn the_hash_is_fixed() {
    // FNV-1a and MurmurHash3's finaliser, worked out apart from this code, over the nodes
    // (kind, number): tuple (21, 2), f64 (12, 0), option (17, 1), u64 (4, 0).
    assert_eq!(of::<(f64, Option<usize>)>(), 0x26FE_906D);
}

#[test]
fn primitives_hash_as_they_do_when_probed() {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Probed<T>(T);
    macro_rules! check {
        ($($scalar:ty),*) => {$(assert_eq!(of::<$scalar>(), of::<Probed<$scalar>>());)*};
    }
    check!(bool, u8, u16, u32, u64, i8, i16, i32, i64, f32, f64);
    check!(crate::DeviceId);
}

#[test]
fn pieces_of_bytes_keep_their_bounds() {
    let print = |pieces: [&[u8]; 2]| {
        let mut fingerprinter = Fingerprinter::new();
        pieces.iter().for_each(|piece| fingerprinter.bytes(piece));
        fingerprinter.finish()
    };
    assert_ne!(print([b"ab", b"c"]), print([b"a", b"bc"]));
}

#[test]
fn different_shapes_differ() {
    assert_all_differ!(
        (), bool, u8, u16, u32, u64, u128, i8, i16, i32, i64, i128, f32, f64, char,
        heapless::String<4>, heapless::Vec<u8, 4>, Option<u8>, Option<Option<u8>>, (u8,),
        (u8, f64), (f64, u8), ((u8, u8), u8), (u8, (u8, u8)), [u8; 3], [u8; 4],
        Pair<u8, f64>, Result<u8, f64>, Result<f64, u8>, Duration, IpAddr, SocketAddr,
    );
}

#[test]
fn names_of_fields_and_variants_count_but_not_of_types() {
    #[derive(Deserialize)]
    struct Renamed {
        first: f64,
        second: f64,
    }
    #[derive(Deserialize)]
    struct Swapped {
        second: f64,
        first: f64,
    }
    #[derive(Deserialize)]
    enum Light {
        On,
        Off,
    }
    #[derive(Deserialize)]
    enum Dark {
        Off,
        On,
    }
    assert_eq!(of::<Renamed>(), of::<Pair<f64, f64>>());
    assert_all_differ!(Renamed, Swapped, Light, Dark);
}

#[test]
fn every_variant_counts() {
    assert_sees_x!(
        Forms<X, u8, u8>, Forms<u8, X, u8>, Forms<u8, u8, X>,
        Forms<u8, u8, Forms<u8, Forms<u8, u8, Option<X>>, u8>>,
        (Forms<u8, u8, u8>, Forms<u8, u8, X>),
        Result<u8, Result<u8, Result<u8, Result<u8, X>>>>,
        Pair<Pair<Pair<u8, X>, u8>, u8>,
    );
}

#[test]
fn what_follows_a_validating_type_counts() {
    assert_sees_x!(
        (NonZeroU8, NonZeroI64, Duration, IpAddr, SocketAddr, char, X),
        (
            heapless::String<0>,
            heapless::Vec<u8, 0>,
            heapless::Vec<X, 0>
        ),
        (Only<0>, f64, Only<100>, Only<1>, X),
        (Result<Only<77>, u8>, X),
        Pair<Only<77>, X>,
        Forms<Only<77>, u8, X>,
    );
}

#[cfg(feature = "alloc")]
mod on_the_heap {
    use alloc::{boxed::Box, collections::BTreeMap, string::String, vec::Vec};

    use super::*;

    #[derive(Deserialize)]
    enum Expression<A, B> {
        Scale([f64; 8], Box<Self>, A),
        Add(Box<Self>, Box<Self>),
        Leaf(B),
    }

    #[derive(Deserialize)]
    struct Tree<A>(Vec<Self>, Option<Box<Self>>, A);

    #[derive(Deserialize)]
    struct Bottomless(Box<Self>);

    #[test]
    fn heap_and_fixed_collections_agree() {
        assert_eq!(
            of::<(Vec<Box<u8>>, String)>(),
            of::<(heapless::Vec<u8, 3>, heapless::String<9>)>()
        );
    }

    #[test]
    fn recursive_types_and_maps_count_in_full() {
        assert_sees_x!(
            Expression<X, u8>, Expression<u8, X>, (Expression<u8, u8>, X), Tree<X>, (Tree<u8>, X),
            Pair<Bottomless, X>, BTreeMap<X, u8>, BTreeMap<(NonZeroU8, String), Vec<X>>,
        );
    }

    #[test]
    fn types_that_all_refer_to_each_other_count_in_full() {
        macro_rules! web {
            ($($name:ident)*) => {$(
                #[derive(Deserialize)]
                enum $name {
                    End, A(Box<A>), B(Box<B>), C(Box<C>), D(Box<D>), E(Box<E>), F(Box<F>),
                    G(Box<G>), H(Box<H>), I(Box<I>),
                }
            )*};
        }
        web!(A B C D E F G H I);
        assert_sees_x!((A, X));
    }
}
