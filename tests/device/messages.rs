//! What the errors for messages advise compiles and arrives, and `Message` implies its bounds.

use serde::{Serialize, de::DeserializeOwned};
use xc_runtime::prelude::*;

use crate::{START, device, first_frame};

#[aggregate]
fn heard_last<T: Message>(mine: T) -> T {
    nfold(|_, theirs| theirs, nbr(mine.clone(), mine.clone()), mine)
}

/// With the bounds spelled out, so that they are seen to give `Message`.
fn delivered<T>(sent: T, receivers_own: T) -> T
where
    T: Clone + PartialEq + Serialize + DeserializeOwned + 'static,
{
    let mut receiver = device(2);
    let frame = first_frame(1, heard_last(sent));
    receiver.receive(&frame, START, 1.0).unwrap();
    receiver.round(START, heard_last(receivers_own))
}

#[test]
fn each_advised_fix_arrives() {
    #[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Reading(u8);
    assert_eq!(delivered(Reading(7), Reading(0)).0, 7);

    let bytes = Vec::from_iter(0..64_u8);
    let mut nested = [[0; 32]; 2];
    nested.as_flattened_mut().copy_from_slice(&bytes);
    assert_eq!(delivered(nested, [[0; 32]; 2]).as_flattened(), bytes);
    assert_eq!(delivered(bytes.clone(), Vec::new()), bytes);
}

#[test]
fn the_bound_implies_each_part() {
    fn through<T: Message>(sent: T, own: T) -> T {
        delivered(sent, own)
    }
    assert_eq!(through((1, 2.5), (0, 0.0)), (1, 2.5));
}
