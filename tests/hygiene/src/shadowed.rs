//! The standard names, and those that generated code uses, all mean something else.

#![allow(dead_code, non_camel_case_types, unused_macros)]

use xc::prelude::{aggregate, exchange, min, nbr, nfold, retsend};

struct Option;
struct Some;
struct None;
struct Result;
struct Ok;
struct Err;
struct Box;
struct Call;
struct Site;
struct S0;
struct bool;
struct usize;
trait Clone {}
trait Default {}
trait Fn {}
trait Sized {}
trait Export {}
mod core {}
mod std {}

macro_rules! line {
    () => {};
}

macro_rules! file {
    () => {};
}

/// The least `round` in range, plus the other arguments.
#[aggregate]
pub fn least(round: u8, site: u8, here: u8, (lane, output): (u8, u8)) -> u8 {
    let outbox = nbr(round, round);
    let part_0 = site + here;
    if lane > 0 {
        let state = nfold(min, outbox + part_0 + lane, round + part_0 + lane);
        exchange(state, |exchange_0| retsend(nfold(min, exchange_0, state))) + output
    } else {
        0
    }
}

struct Receiver<This>(This);

trait Method {
    #[aggregate]
    fn call(&self, this: u8, receiver: u8) -> u8;
}

impl<This: Method> Method for Receiver<This> {
    #[aggregate]
    fn call(&self, this: u8, receiver: u8) -> u8 {
        let place = |site: u8| self.0.call(site, receiver);
        if this > 0 {
            place(this)
        } else {
            0
        }
    }
}
