use core::fmt::Debug;
use core::net::{IpAddr, Ipv6Addr};
use core::num::NonZeroU8;
use core::time::Duration;

use serde::Deserialize;

use super::*;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Command {
    Stop,
    Turn(i16),
    Go(f32, u64),
    Say {
        text: heapless::String<8>,
        loud: Option<bool>,
    },
}

/// The value at the start of `bytes`, and how many it took.
fn read_value<T: DeserializeOwned>(bytes: &[u8]) -> Result<(T, usize), ReadFault> {
    take_value(bytes).map(|(value, rest)| (value, bytes.len() - rest.len()))
}

/// Checks the round trip, the size, every shorter buffer and every shorter input.
fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let mut buffer = [0xAA; 2048];
    let size = write_value(&value, &mut buffer).unwrap();
    assert_eq!(value_size(&value), Ok(size));
    for short in 0..size {
        assert_eq!(
            read_value::<T>(&buffer[..short]),
            Err(ReadFault::Truncated),
            "{value:?}"
        );
        assert_eq!(
            write_value(&value, &mut [0; 2048][..short]),
            Err(WriteFault::Full)
        );
    }
    assert_eq!(read_value(&buffer), Ok((value, size)));
}

#[test]
fn the_format_is_fixed() {
    let mut buffer = [0; 32];
    let value = (
        250_u32,
        251_u32,
        -2_i64,
        1.0_f32,
        Some('é'),
        "hi",
        Command::Turn(1),
    );
    let size = write_value(&value, &mut buffer).unwrap();
    let expected = [
        250, 251, 251, 0, 3, 0, 0, 0x80, 0x3F, 1, 0xC3, 0xA9, 2, b'h', b'i', 1, 2,
    ];
    assert_eq!(buffer[..size], expected);
}

#[test]
fn integers_of_every_width_arrive() {
    for bits in 0..128 {
        for n in [
            (1_u128 << bits) - 1,
            1 << bits,
            !(1 << bits),
            u128::MAX,
            250,
            251,
        ] {
            round_trip((n as u8, n as u16, n as u32, n as u64, n, n as usize));
            round_trip((n as i8, n as i16, n as i32, n as i64, n as i128, n as isize));
        }
    }
}

#[test]
fn compound_values_arrive() {
    round_trip((
        (),
        ['a', 'é', '€', '🦀'],
        Duration::new(7, 9),
        IpAddr::V6(Ipv6Addr::LOCALHOST),
    ));
    let say = Command::Say {
        text: "héllo".try_into().unwrap(),
        loud: Some(true),
    };
    round_trip([
        Command::Stop,
        Command::Turn(-300),
        Command::Go(0.5, 1 << 40),
        say,
    ]);
    round_trip(heapless::Vec::<u16, 4>::from_array([1, 300, 3]));
}

#[test]
fn floats_arrive_bit_for_bit() {
    let signalling_nan = 0x7FF0_0000_0000_0001;
    for bits in [
        signalling_nan,
        u64::MAX,
        1,
        (-0.0_f64).to_bits(),
        f64::INFINITY.to_bits(),
    ] {
        let mut buffer = [0; 8];
        write_value(&f64::from_bits(bits), &mut buffer).unwrap();
        assert_eq!(read_value::<f64>(&buffer).unwrap().0.to_bits(), bits);
    }
}

#[test]
fn bytes_that_are_no_value_are_malformed() {
    fn malformed<T: DeserializeOwned>(bytes: &[u8]) {
        assert_eq!(
            read_value::<T>(bytes).err(),
            Some(ReadFault::Malformed),
            "{bytes:?}"
        );
    }
    malformed::<bool>(&[2]);
    malformed::<Option<u8>>(&[2, 0]);
    malformed::<u16>(&[252, 1, 0, 0, 0]);
    malformed::<u128>(&[255]);
    malformed::<char>(&[0x80]);
    malformed::<char>(&[0xED, 0xA0, 0x80]);
    malformed::<Command>(&[4]);
    malformed::<NonZeroU8>(&[0]);
    malformed::<heapless::String<4>>(&[1, 0xFF]);
    malformed::<heapless::Vec<u8, 1>>(&[2, 0, 0]);
}

#[test]
fn a_failing_serialize_is_not_a_full_buffer() {
    struct Refuses;
    impl Serialize for Refuses {
        fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom("no"))
        }
    }
    assert_eq!(
        write_value(&Refuses, &mut [0; 8]),
        Err(WriteFault::Unserialisable)
    );
    assert_eq!(value_size(&Refuses), Err(WriteFault::Unserialisable));
}

#[test]
fn a_skipped_field_is_refused() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Sparse {
        #[serde(skip_serializing_if = "Option::is_none")]
        first: Option<u8>,
        second: u8,
    }
    round_trip(Sparse {
        first: Some(1),
        second: 0,
    });
    assert_eq!(
        value_size(&[Some(Sparse {
            first: None,
            second: 0
        })]),
        Err(WriteFault::Unserialisable)
    );
}

#[cfg(feature = "alloc")]
mod on_the_heap {
    use alloc::{boxed::Box, collections::BTreeMap, string::String, vec, vec::Vec};

    use super::*;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum List {
        Nil,
        Cons(Box<List>),
    }

    #[test]
    fn collections_arrive() {
        round_trip((
            String::from("naïve"),
            vec![vec![1_u8; 300], vec![]],
            vec![(); 250],
        ));
        round_trip(BTreeMap::from([
            (1_u32, vec![Some(2.5)]),
            (900, vec![None]),
        ]));
    }

    #[test]
    fn claimed_lengths_cost_nothing() {
        let endless = [253, 255, 255, 255, 255, 255, 255, 255, 127, 0, 0];
        assert_eq!(read_value::<String>(&endless), Err(ReadFault::Truncated));
        assert_eq!(read_value::<Vec<u64>>(&endless), Err(ReadFault::Truncated));
        assert_eq!(read_value::<Vec<()>>(&endless), Err(ReadFault::Truncated));
        assert_eq!(
            read_value::<BTreeMap<(), ()>>(&endless),
            Err(ReadFault::Truncated)
        );
        assert_eq!(
            read_value::<Vec<Vec<()>>>(&[250; 251]),
            Err(ReadFault::Truncated)
        );

        let mut padded = vec![0; 2000];
        write_value(&vec![(); 1000], &mut padded).unwrap();
        assert_eq!(read_value::<Vec<()>>(&padded), Err(ReadFault::Malformed));
    }

    #[test]
    fn nesting_stops_at_the_limit() {
        let links = |count: usize| [vec![1; count], vec![0]].concat();
        assert_eq!(read_value::<List>(&links(MAX_VALUE_DEPTH)).unwrap().1, 129);
        assert_eq!(
            read_value::<List>(&links(MAX_VALUE_DEPTH + 1)),
            Err(ReadFault::TooDeep)
        );
        assert_eq!(
            read_value::<List>(&links(1_000_000)),
            Err(ReadFault::TooDeep)
        );

        let deepest = (0..MAX_VALUE_DEPTH).fold(List::Nil, |list, _| List::Cons(Box::new(list)));
        assert_eq!(value_size(&deepest), Ok(129));
        assert_eq!(value_size(&Some(deepest)), Err(WriteFault::Unserialisable));

        #[derive(Debug, PartialEq, Deserialize)]
        struct Bottomless(Box<Bottomless>);
        assert_eq!(read_value::<Bottomless>(&[]), Err(ReadFault::TooDeep));
    }

    #[test]
    fn arbitrary_bytes_read_as_bincode_reads_them() {
        type Mixed = (Vec<Command>, Option<char>, i32);
        let alphabet = [
            0, 0, 1, 1, 2, 3, 4, 0x80, 0xC3, 250, 251, 252, 253, 254, 255,
        ];
        let (mut state, mut accepted) = (1_u64, 0);
        for _ in 0..20_000 {
            let bytes = [(); 24].map(|()| {
                state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1);
                alphabet[(state >> 33) as usize % alphabet.len()]
            });
            let ours = read_value::<Mixed>(&bytes).ok();
            let theirs = bincode::serde::decode_from_slice::<Mixed, _>(&bytes, standard()).ok();
            assert_eq!(
                alloc::format!("{ours:?}"),
                alloc::format!("{theirs:?}"),
                "{bytes:?}"
            );
            accepted += usize::from(ours.is_some());
        }
        assert!(accepted > 500, "only {accepted} inputs were values");
    }
}
