//! Programs that are right, and stand close to ones that are refused. Each builds with no warning, and
//! keeps the fingerprint that version 0.1.0 gave it.

#![deny(deprecated)]

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::rc::Rc;
use std::time::Duration;

use xc_runtime::blocks::{degree, gossip_max, nbr_count};
use xc_runtime::prelude::*;

use super::{add, on_line};

released! {
    keys_in_one_place(id => id == 0) = [4, 6, 4], 0x88c6_958c;
    keyed_results(id => id == 0) = [3, 8, 4], 0x5804_4cec;
    standard_macros(id => (id > 0).then_some(1)) = [None, Some(8), Some(8)], 0x00b4_8c65;
    own_macros(_ => ) = [2, 4, 2], 0x9678_dde9;
    calls_after_a_guard(id => id == 0) = [0, 2, 2], 0x66c6_e326;
    shared_captures(_ => 2u8) = [9, 10, 9], 0x0f65_293c;
    plain_higher_order(_ => 2u8) = [8, 9, 8], 0x7c1d_323e;
    indexed_receivers(_ => ) = [11, 22, 11], 0x975c_1f0d;
    needless_move(_ => ) = [13, 15, 13], 0x5e86_a51a;
    assignments_that_leave(_ => ) = [Some(4), Some(5), Some(4)], 0x745f_a0b4;
    copies_of_macros(_ => ) = [Ok(3), Ok(4), Ok(3)], 0xaf37_308a;
    reads_under_move(_ => ) = [5, 6, 5], 0x1c04_2365;
    copies_within_copies(_ => ) = [13, 16, 13], 0x90ed_5d6f;
    recursion(_ => 2) = [3, 6, 3], 0x7cca_cdf6;
}

#[aggregate]
fn keys_in_one_place(red: bool) -> u32 {
    let count = |key: u8| align_on(key, || degree());
    let only_here = |key: u8| align_on(key, || degree());
    let together = |key: u8| align_on(key, || degree());
    let sum = together(u8::from(red)) + together(7) + [8].map(together)[0];
    sum + if red {
        count(0) + only_here(0) + 2
    } else {
        count(1)
    }
}

#[aggregate]
fn keyed_results(red: bool) -> u32 {
    let all: Vec<_> = [1u8, 2]
        .iter()
        .map(|&key| align_on(key, || degree()))
        .collect();
    let lazy = (0..1u8).map(|key| align_on(key, || degree()));
    let (sum, one) = (lazy.sum(), Some(1u8).map(|key| align_on(key, || degree())));
    if red {
        add(sum, all.iter().sum())
    } else {
        add(sum, all.iter().sum()) + one.unwrap_or(0)
    }
}

#[aggregate]
#[allow(clippy::useless_vec)]
fn standard_macros(value: Option<u32>) -> Option<u32> {
    let (mut text, owned) = (String::new(), String::from("ab"));
    write!(text, concat!("{}", "{}"), value?, degree()).ok()?;
    let Some(first) = text.chars().next() else {
        unreachable!("{text}")
    };
    assert!(
        first == '1' && matches!(value, Some(n) if n > 0),
        "{}",
        line!()
    );
    let boxes: Vec<Box<dyn Fn() -> u32>> = vec![Box::new(|| 1), Box::new(|| 2)];
    let lengths = vec![text.clone().as_str(); 2].concat().len() + vec![owned; 1].concat().len();
    let mut later = vec![];
    #[cfg(not(test))]
    println!("{missing}");
    later.extend(boxes.iter().map(|make| make()));
    text.write_fmt(format_args!("{first}")).ok()?;
    Some(
        rep(0, |_| {
            assert_eq!(later.len(), 2);
            lengths as u32
        }) + degree()
            + nbr_count(format!("{}", nbr(0, 1)) == "1"),
    )
}

#[aggregate]
fn own_macros() -> u32 {
    macro_rules! info {
        ($name:ident = $value:expr) => {
            let $name = $value;
        };
    }
    macro_rules! todo {
        () => {
            0
        };
    }
    macro_rules! warn {
        (at $level:expr; $($rest:tt)*) => {
            assert!($level.is_some())
        };
    }
    let levels = [Some(1)];
    info!(one = 1);
    warn!(at levels.iter().find_map(|level| Some((*level)? + 1)); ?levels);
    todo!() + degree() * one + nfold(add, 1, 0)
}

#[aggregate]
fn calls_after_a_guard(gone: bool) -> u32 {
    let n = nbr(0, 1);
    if gone {
        return 0;
    }
    nbr_count(n > 0 && if gone { degree() } else { add(1, degree()) } > 0)
        + nbr_count(n == 0 || gossip_max(add(1, 1)) == 2)
}

#[aggregate]
fn apply(body: impl Fn(u32) -> u32) -> u32 {
    body(1) + body(2)
}

#[aggregate]
fn shared_captures<T: Clone + Into<u32>>(scale: T) -> u32 {
    let (log, names) = (Rc::new(RefCell::new(Vec::new())), vec!["a"; 1]);
    let (counter, shared) = (Rc::clone(&log), Rc::clone(&log));
    let size = move || counter.borrow().len() as u32;
    let sum = apply(|k| {
        log.borrow_mut().push(k);
        rep(0, |_| size() * names.len() as u32 + scale.clone().into())
    });
    let calls = shared.borrow().len() as u32;
    sum + apply(|_| {
        let one = 1;
        gossip_max(one)
    }) - calls
        + degree()
        + 1
}

#[aggregate]
fn plain_higher_order<T: Default + Into<u32> + Copy>(value: T) -> u32 {
    fn with<R>(body: impl FnOnce(String) -> R) -> R {
        body(String::from("abc"))
    }
    fn by_pointer(body: fn(&str) -> &str) -> u32 {
        body(" ab ").len() as u32
    }
    fn trimmed(text: &str) -> &str {
        text.trim()
    }
    fn same<T>(value: T) -> T {
        value
    }
    let zero: T = with(|_| T::default());
    let _ = with(|_name| same(value));
    with(|text| add(text.len() as u32, value.into()))
        + by_pointer(|text| trimmed(text))
        + zero.into()
        + degree()
}

#[aggregate]
fn indexed_receivers() -> u32 {
    #[derive(Clone)]
    struct Site(String);
    impl Site {
        fn name(&self) -> &str {
            &self.0
        }
    }
    let (sites, limits, one) = (
        [Site("ab".into()), Site("abc".into())],
        [4u32, 5],
        nbr(0usize, 1),
    );
    let names = [None, Some(String::from("abcd"))];
    let lengths = sites[one].name().len() + names[one].unwrap_or_default().len();
    nfold(add, lengths as u32 + limits[0].min(limits[one]), 0)
}

#[aggregate]
fn needless_move() -> u32 {
    let (mut levels, mut pair) = (vec![1], (String::new(), 0));
    levels.push(2);
    pair.1 = 3;
    let mut sum = rep(0, move |_| levels.len() as u32 + pair.1);
    for key in 0..2u8 {
        sum += align_on(key, move || degree() + levels[0]);
    }
    sum + levels.len() as u32 + pair.0.len() as u32 + 2
}

#[aggregate]
fn assignments_that_leave() -> Option<u32> {
    fn second() -> Duration {
        Duration::from_secs(1)
    }
    let (mut times, mut count) = (BTreeMap::from([(0, second())]), Some(1));
    for key in [0, 0] {
        *times.get_mut(&key)? += second();
    }
    *count.as_mut()? *= degree();
    Some(count? + times[&0].as_secs() as u32)
}

#[aggregate]
fn recursion(levels: u8) -> u32 {
    use std::cmp::Ordering::*;
    match levels.cmp(&1) {
        Less => degree(),
        Equal => degree() + recursion(0),
        Greater => degree() + self::recursion(levels - 1),
    }
}

#[aggregate]
fn copies_of_macros() -> Result<u32, String> {
    macro_rules! error {
        ($text:expr) => {
            Err(String::from($text))
        };
    }
    macro_rules! info {
        (level = % $value:expr) => {
            $value
        };
    }
    let (mut steps, started) = (BTreeMap::new(), 1);
    let failed: Result<u32, String> = error!("none");
    let first;
    assert!(steps.insert(1, |x: u32| x + 1).is_none());
    assert!({
        first = started;
        first > 0
    });
    let sum = steps[&1](degree()) + failed.unwrap_or(first);
    info!(level = %Ok::<_, String>(sum)?);
    Ok(add(sum, 0))
}

#[aggregate]
fn reads_under_move() -> u32 {
    let (mut sorted, mut pair) = (vec![1], (1.0_f64, 0));
    sorted.push(2);
    pair.0 -= 3.0;
    let found = rep(0, move |_| {
        sorted.binary_search(&2).unwrap_or(0) as u32 + -pair.0 as u32
    });
    let (names, one) = ([String::new(), String::from(" a")], nbr(None, Some(1usize)));
    found
        + sorted[0]
        + nfold(
            add,
            one.map_or(0, |at| names[at].matches('a').count() as u32),
            0,
        )
}

#[aggregate]
fn copies_within_copies() -> u32 {
    let mut scale = 1u32;
    let mut n = nbr(0u32, 5);
    scale += 1;
    n += 5;
    let digits = nfold(add, format!("{}", n.pow(2)).len() as u32, 0);
    digits
        + apply(
            #[aggregate]
            move |k| rep(0, move |_| scale.pow(k) + scale),
        )
}
