//! A per-neighbour entry gives way to the default only if it is the same in every respect.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use xc_runtime::prelude::*;
use xc_runtime::sim::{Lockstep, Topology};

use crate::{START, checkpoint_of, device, frame};

/// All are `==`.
#[derive(Clone, Serialize, Deserialize)]
struct Alike<T>(T);

impl<T> PartialEq for Alike<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Sends `entry` to itself and its neighbours. Gives what a neighbour sent, and what it sent itself.
#[aggregate]
fn addressed<T: Message>(default: T, entry: T) -> (Option<T>, T) {
    let sent = mux(sense_dist().is_finite(), entry, default.clone());
    let heard = nbr(default, sent);
    (
        nfold(|_, one| Some(one), heard.clone(), None),
        self_value(heard),
    )
}

/// A device that has run with one neighbour, whose id is 1.
fn sender<A: Aggregate>(program: impl Fn() -> A) -> Device<A::Export> {
    let [mut neighbour, mut sender] = [device(1), device(2)];
    neighbour.round(START, program());
    sender.receive(&frame(&neighbour), START, 1.0).unwrap();
    sender.round(START, program());
    sender
}

/// The entry as it is read: by a neighbour and by its sender in memory, from a frame, and after a restart.
fn readings<T: Message>(default: T, entry: T) -> [T; 4] {
    let program = || addressed(default.clone(), entry.clone());
    let mut net = Lockstep::new(Topology::disc(&[[0.0], [1.0]], 1.0));
    let (shared, own) = net.run(3, |_| program())[0].clone();

    let (sender, [mut receiver, mut restarted]) = (sender(program), [device(1), device(2)]);
    receiver.receive(&frame(&sender), START, 1.0).unwrap();
    restarted.restore(&checkpoint_of(&sender)).unwrap();
    let (framed, restored) = (
        receiver.round(START, program()).0,
        restarted.round(START, program()).1,
    );
    [shared.unwrap(), own, framed.unwrap(), restored]
}

/// The frame after its header of 8 bytes.
fn slots<T: Message>(default: T, entry: T) -> Vec<u8> {
    frame(&sender(|| addressed(default.clone(), entry.clone()))).split_off(8)
}

#[test]
fn an_entry_that_is_only_equal_to_the_default_arrives() {
    assert_eq!(readings(Alike(1), Alike(2)).map(|read| read.0), [2; 4]);
    let words = readings(Alike("no".to_owned()), Alike("on".to_owned()));
    assert_eq!(words.map(|read| read.0), ["on"; 4]);
    let paths = readings(Alike(vec![1, 2]), Alike(vec![2, 1]));
    assert_eq!(paths.map(|read| read.0), [[2, 1]; 4]);
    let splits = readings(Alike((vec![0], vec![])), Alike((vec![], vec![0])));
    assert_eq!(splits.map(|read| read.0.1), [[0]; 4]);
}

#[test]
fn a_zero_keeps_its_sign() {
    assert_eq!(readings(0.0, -0.0).map(f64::is_sign_negative), [true; 4]);
    let lists = readings(vec![0.0_f32, -0.0], vec![-0.0, 0.0]);
    assert_eq!(lists.map(|list| list[0].is_sign_negative()), [true; 4]);
    let long = readings(vec![0.0_f32; 70], [vec![-0.0], vec![0.0; 69]].concat());
    assert_eq!(long.map(|list| list[0].is_sign_negative()), [true; 4]);
}

#[test]
fn a_frame_leaves_out_an_entry_that_is_the_default() {
    assert_eq!(slots(Alike(7_u8), Alike(7)), [7, 0]);
    assert_eq!(slots(Alike(7_u8), Alike(8)), [7, 1, 1, 8]);
    assert_eq!(slots(0.0_f32, 0.0), [0, 0, 0, 0, 0]);
    assert_eq!(slots(0.0_f32, -0.0), [0, 0, 0, 0, 1, 1, 0, 0, 0, 0x80]);

    // The two tables have their own orders. The frame has a length, 40 items and a count of 0.
    let table = || (0..40).collect::<HashSet<u8>>();
    assert_eq!(slots(table(), table()).len(), 42);
}
