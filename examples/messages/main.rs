//! Delivers letters between pairs of devices on a grid, with one `spawn` process for each.
//!
//! A process spreads from its sender, and ends on arrival or after a while. The last column shows
//! the traffic going back to what it was before the first letter.
//!
//! ```text
//! cargo run --example messages
//! ```

mod post;
mod radio;

use std::error::Error;
use std::io::{self, Write};

use xc_runtime::prelude::*;

use crate::post::{Letter, post};
use crate::radio::Radio;

const SIDE: u32 = 6;
const ROUNDS: u32 = 45;
/// The round, sender, recipient and text of each letter.
const LETTERS: [(u32, u64, u64, &str); 3] = [
    (1, 0, 35, "corner to corner"),
    (3, 20, 8, "two doors down"),
    (5, 14, 99, "to nobody"),
];

fn outgoing(round: u32, id: DeviceId) -> Vec<Letter> {
    let due = LETTERS
        .into_iter()
        .filter(|&(when, from, ..)| when == round && from == id.0);
    due.map(|(_, _, to, text)| Letter {
        from: id,
        to: DeviceId(to),
        text: text.into(),
    })
    .collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let grid: Vec<_> = (0..SIDE * SIDE)
        .map(|n| [f64::from(n % SIDE), f64::from(n / SIDE)])
        .collect();
    let mut radio = Radio::new(sim::Topology::disc(&grid, 1.0));
    let mut out = io::stdout().lock();
    writeln!(out, "round  copies  bytes")?;
    for round in 0..ROUNDS {
        let outcome = radio.round(|id| post(outgoing(round, id)))?;
        let copies: usize = outcome.results.iter().map(|desk| desk.carried).sum();
        write!(out, "{round:5}  {copies:6}  {:5}", outcome.bytes)?;
        for Letter { from, to, text } in outcome.results.iter().flat_map(|desk| &desk.received) {
            write!(out, "  {to} got {text:?} from {from}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
