//! Any method may be aggregate, and plain ones still mean what they did. Each fingerprint is the one that
//! version 0.1.0 gave.

#![deny(deprecated)]

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::rc::Rc;

use xc_runtime::blocks::degree;
use xc_runtime::prelude::*;

use super::{add, on_line};

released! {
    expected_types(_ => &[1.0, 4.0]) = [11, 12, 11], 0x1649_6cb3;
    unknown_types(_ => 2u8, std::marker::PhantomData::<u32>) = [6, 7, 6], 0x63a4_4d5e;
    methods_among_exits(id => Some(id as f64)) = [Some(2), Some(5), Some(7)], 0x0eef_4c35;
    plain_closures(_ => &[3, 4]) = [22, 23, 22], 0xb506_cf7b;
    wide(id => id * 7) = [13, 33, 27], 0x2b21_4e9f;
}

struct Holder<T>(T);

impl<T> Holder<T> {
    fn new(value: T) -> Self {
        Self(value)
    }

    fn table(&self) -> NValue<u32> {
        NValue::uniform(1)
    }
}

#[aggregate]
fn expected_types(levels: &[f64]) -> u32 {
    let greatest: f64 = levels.iter().fold(0.0, |a, b| a.max(*b));
    let shown: Option<Box<dyn Display>> = (greatest > 0.0).then_some(Box::new(1));
    let slice: Option<&[u8]> = true.then_some(&[1, 2]);
    let square: Holder<fn(u32) -> u32> = Holder::new(|x| x.pow(2));
    let cell: Rc<RefCell<Box<dyn Display>>> = Rc::new(RefCell::new(Box::new(7)));
    let table = square.table();
    let texts = format!("{}{}", shown.unwrap(), cell.borrow());
    greatest as u32
        + (texts.len() + slice.unwrap().len()) as u32
        + square.0(1)
        + table.own()
        + degree()
}

#[aggregate]
fn unknown_types<T: From<u8> + Into<u32> + Ord + Default + Clone>(
    level: u8,
    _: std::marker::PhantomData<T>,
) -> u32 {
    let first: T = level.into();
    let mut all = Vec::new();
    all.push(first.clone());
    all.push(Default::default());
    let set: BTreeSet<T> = all.iter().cloned().collect();
    let parsed: u32 = "1".parse().unwrap();
    first.into() + set.len() as u32 + parsed + degree()
}

#[aggregate]
fn methods_among_exits(level: Option<f64>) -> Option<u32> {
    let level = level?.abs();
    let side = if level.is_nan() {
        degree()
    } else if level.max(0.5) > 1.5 {
        rep(0, |old| old + 1) + level.floor() as u32
    } else {
        level.ceil() as u32
    };
    Some(side + nfold(add, nbr(0, 2u32.pow(1)), 0))
}

#[aggregate]
fn plain_closures(levels: &[u32]) -> u32 {
    let mut rest = levels.iter();
    let mut next = || rest.next().unwrap_or(&0);
    let parse = |text: &str| text.parse().unwrap();
    let double = |x: u32| add(x, x);
    let looped = |x: u32| add(x, 1);
    let mut sum: u32 = parse("2");
    for level in levels {
        sum += looped(*level);
    }
    sum + next() + next() + [1].map(double)[0] + double(1) - 1 + degree()
}

macro_rules! wide {
    ($($arm:literal)*) => {
        /// More slots and arms than one struct or enum holds.
        #[aggregate]
        fn wide(side: u32) -> u32 {
            let all = 0 $(+ nfold(add, nbr(0, u32::from($arm > 1)), 0))*;
            all + match side {
                $($arm => side + if $arm % 2 == 0 { degree() } else { add(0, 0) },)*
                _ => rep(0, |old| old + 1),
            }
        }
    };
}

wide!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14);
