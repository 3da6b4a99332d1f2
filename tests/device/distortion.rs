//! A value arrives as it was sent, or its sender is told which type is at fault and why.

use std::any::type_name;
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use xc_runtime::prelude::*;
use xc_runtime::{Distortion, EncodeError};

use crate::{START, device, first_frame, frame};

macro_rules! messages {
    ($($item:item)*) => {$(
        #[derive(Clone, PartialEq, Serialize, Deserialize)]
        $item
    )*};
}

#[aggregate]
fn echo<T: Message>(value: T) -> Option<T> {
    nfold(|_, heard| Some(heard), nbr(value.clone(), value), None)
}

/// The errors of `encode` and of `save`.
fn errors(program: impl Aggregate) -> [Option<EncodeError>; 2] {
    let mut device = device(1);
    device.round(START, program);
    // From no room at all, so that a buffer that is too small is seen to hide nothing.
    [
        device.encode_to_vec(&mut Vec::new()).err(),
        device.save_to_vec(&mut Vec::new()).err(),
    ]
}

#[track_caller]
fn assert_refused<T: Message>(value: T, attribute: &str) {
    for error in errors(echo(value)) {
        let words = error.expect("the value was written").to_string();
        assert!(
            words.contains(type_name::<T>()) && words.contains(attribute),
            "{words}"
        );
    }
}

#[track_caller]
fn received<T: Message>(value: T) -> T {
    assert_eq!(errors(echo(value.clone())), [None, None]);
    let mut receiver = device(2);
    receiver
        .receive(&first_frame(1, echo(value.clone())), START, 1.0)
        .unwrap();
    receiver.round(START, echo(value)).unwrap()
}

fn cause(error: Option<EncodeError>) -> Option<Distortion> {
    error.map(|error| match error {
        EncodeError::Distorted { cause, .. } => cause,
        other => panic!("{other}"),
    })
}

messages! {
    /// `Serialize` counts the skipped variant and `Deserialize` does not.
    #[derive(Eq, PartialOrd, Ord)]
    enum Gear {
        Park,
        #[serde(skip)]
        Service,
        Low,
        High,
    }
}

#[test]
fn a_skipped_variant_shifts_those_after_it() {
    assert!(received(Gear::Park) == Gear::Park);
    assert_refused(Gear::Service, "a variant with `skip`");
    assert_refused(
        Gear::Low,
        "another variant: look in it for `#[serde(skip)]`",
    );
    assert_refused(
        Gear::High,
        "cannot be read back: look in it for `#[serde(skip)]`",
    );
}

#[test]
fn variants_that_go_only_one_way_are_refused() {
    messages! {
        enum Port {
            #[serde(skip_serializing)]
            In,
            Both,
            #[serde(skip_deserializing)]
            Out,
            #[serde(other)]
            Unknown,
        }
    }
    assert!(received([Port::Both, Port::Unknown]) == [Port::Both, Port::Unknown]);
    assert_refused(Port::In, "`skip_serializing`");
    assert_refused(Port::Out, "`other`");
}

#[test]
fn a_fault_is_found_at_any_depth() {
    messages! {
        struct Car {
            gears: HashMap<u8, Vec<Option<Gear>>>,
        }
    }
    let gears = HashMap::from([(1, vec![None]), (2, vec![None, Some(Gear::Low)])]);
    assert_refused(Car { gears }, "skip");
    assert_refused((1, [Some((2.0, Gear::Low))]), "skip");
    assert_refused(vec![Box::new(Gear::Low)], "skip");
    assert_refused(BTreeMap::from([(Gear::Low, 1)]), "skip");
    assert_refused(BTreeMap::from([(1, Gear::Low)]), "skip");
}

#[test]
fn a_fault_is_found_in_every_kind_of_slot() {
    #[aggregate]
    fn as_key() {
        align_on(Gear::Low, || nbr(0, 1));
    }
    #[aggregate]
    fn as_process() {
        spawn([Gear::Low], |_| ((), Status::Internal));
    }
    #[aggregate]
    fn as_state() {
        rep(Gear::Low, |old| old);
    }
    #[aggregate]
    fn as_entry(distance: f64) {
        nbr(
            Gear::Park,
            mux(sense_dist() == distance, Gear::Low, Gear::Park),
        );
    }
    let shifted = Some(Distortion::OtherVariant);
    assert_eq!(errors(as_key()).map(cause), [shifted, shifted]);
    assert_eq!(errors(as_process()).map(cause), [shifted, shifted]);
    // State and the own entry are saved, and not sent.
    assert_eq!(errors(as_state()).map(cause), [None, shifted]);
    assert_eq!(errors(as_entry(0.0)).map(cause), [None, shifted]);

    let [mut near, mut sender] = [device(1), device(2)];
    near.round(START, as_entry(5.0));
    sender.receive(&frame(&near), START, 5.0).unwrap();
    sender.round(START, as_entry(5.0));
    assert_eq!(cause(sender.encode(&mut [0; 64]).err()), shifted);
}

#[test]
fn attributes_that_need_a_self_describing_format_are_refused() {
    messages! {
        #[serde(untagged)]
        enum Bare { Count(u8) }

        #[serde(tag = "kind")]
        enum Inside { Count { count: u8 } }

        #[serde(tag = "kind", content = "value")]
        enum Beside { Count(u8) }

        struct Flat {
            #[serde(flatten)]
            rest: BTreeMap<String, u8>,
        }
    }
    assert_refused(Bare::Count(1), "`#[serde(untagged)]`");
    assert_refused(Inside::Count { count: 1 }, "`tag`");
    assert_refused(Beside::Count(1), "`tag`");
    assert_refused(
        Flat {
            rest: BTreeMap::new(),
        },
        "flatten",
    );
}

#[test]
fn a_skipped_field_is_refused_once_its_loss_shows() {
    messages! {
        struct Lost(u8, #[serde(skip)] u8);
        struct Unwritten { #[serde(skip_serializing)] level: u8 }
        struct Unread { #[serde(skip_deserializing)] level: u8 }
    }
    assert!(received(Lost(4, 0)) == Lost(4, 0));
    assert_refused(Lost(4, 1), "`#[serde(skip)]` on a field");
    assert_refused(Unwritten { level: 0 }, "`skip_serializing`");
    assert_refused(Unread { level: 0 }, "`skip_deserializing`");
}

#[test]
fn a_lossy_conversion_passes_only_values_that_it_keeps() {
    fn narrow<S: Serializer>(wide: &f64, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_f32(*wide as f32)
    }
    fn widen<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
        f32::deserialize(from).map(f64::from)
    }
    messages! {
        struct Short(#[serde(serialize_with = "narrow", deserialize_with = "widen")] f64);
    }
    assert_eq!(received(Short(0.25)).0, 0.25);
    assert_refused(Short(0.1), "`with`");
}

#[test]
fn a_coarse_equality_hides_nothing_that_is_written() {
    #[derive(Clone, Serialize, Deserialize)]
    struct Blind<T>(T);
    impl<T> PartialEq for Blind<T> {
        fn eq(&self, _: &Self) -> bool {
            true
        }
    }
    messages! {
        #[serde(from = "(u8, u8)")]
        struct Crossed(u8, u8);
    }
    impl From<(u8, u8)> for Crossed {
        fn from((first, second): (u8, u8)) -> Self {
            Self(second, first)
        }
    }
    assert_refused(Blind(Gear::Low), "another variant");
    assert_refused(Blind(Crossed(1, 2)), "another value");
    assert_refused(Blind(vec![Crossed(1, 4), Crossed(3, 2)]), "another value");
    // Nor does a NaN, which makes `==` false whatever else there is.
    assert_refused((f32::NAN, Crossed(1, 2)), "another value");
}

#[test]
fn a_list_that_receivers_would_refuse_is_not_sent() {
    assert_eq!(received(vec![(); 200]).len(), 200);
    assert_refused(vec![(); 1000], "cannot be read back");
    assert_refused(vec![[0_u8; 0]; 1000], "cannot be read back");
}

#[test]
fn what_arrives_as_it_was_sent_is_not_refused() {
    messages! {
        struct Sample(f64);

        enum Mode { On, #[serde(skip)] _Testing }

        #[serde(from = "Vec<u8>", into = "Vec<u8>")]
        struct Listed(HashSet<u8>);
    }
    impl From<Vec<u8>> for Listed {
        fn from(list: Vec<u8>) -> Self {
            Self(HashSet::from_iter(list))
        }
    }
    impl From<Listed> for Vec<u8> {
        fn from(set: Listed) -> Self {
            Self::from_iter(set.0)
        }
    }
    #[derive(Clone, Serialize, Deserialize)]
    struct Cached(u8, #[serde(skip)] Option<u32>);
    impl PartialEq for Cached {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }

    assert!(received(Sample(f64::NAN)).0.is_nan());
    assert!(received(Mode::On) == Mode::On);
    assert_eq!(received(Cached(3, Some(9))).1, None);
    assert_eq!(received(Cow::Borrowed("text")), "text");
    assert_eq!(received(Listed((0..50).collect())).0.len(), 50);
    let table = (0..50).map(|key| (key, (f64::NAN, HashSet::from([key, 60, 70]))));
    assert_eq!(received(table.collect::<HashMap<u8, _>>()).len(), 50);
}
