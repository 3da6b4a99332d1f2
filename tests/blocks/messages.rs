//! The messages example delivers each letter once, and leaves nothing behind.

#[path = "../../examples/messages/post.rs"]
mod post;
#[path = "../../examples/messages/radio.rs"]
mod radio;

use post::{LIFETIME, Letter, post};
use radio::Radio;

use crate::*;

const ROUNDS: usize = LIFETIME as usize + 30;

fn letter(from: u64, to: u64) -> Letter {
    Letter {
        from: DeviceId(from),
        to: DeviceId(to),
        text: format!("from {from} to {to}"),
    }
}

/// Posts the letters, then again once they have gone. Gives each arrival with its round and place.
fn arrivals(topology: &Topology, letters: &[Letter]) -> Vec<(usize, DeviceId, Letter)> {
    let mut radio = Radio::new(topology.clone());
    let idle = radio.round(|_| post(Vec::new())).unwrap().bytes;
    let [first, second] = [(); 2].map(|()| {
        let mut arrivals = Vec::new();
        for round in 0..ROUNDS {
            let posted = |id| {
                letters
                    .iter()
                    .filter(move |letter| round == 0 && letter.from == id)
            };
            let outcome = radio
                .round(|id| post(posted(id).cloned().collect()))
                .unwrap();
            let carried: usize = outcome.results.iter().map(|desk| desk.carried).sum();
            if round == 0 {
                assert!(outcome.bytes > idle);
            } else if round == ROUNDS - 1 {
                assert_eq!((carried, outcome.bytes), (0, idle));
            }
            for (id, desk) in ids(topology).zip(outcome.results) {
                arrivals.extend(desk.received.into_iter().map(|letter| (round, id, letter)));
            }
        }
        arrivals
    });
    assert_eq!(
        first, second,
        "state left by the first letters has changed the second"
    );
    first
}

#[test]
fn each_letter_arrives_once_by_the_fewest_hops_and_nothing_remains() {
    for seed in 1..=2 {
        let topology = scattered(20, seed);
        let letters = [letter(0, 11), letter(0, 12), letter(11, 0), letter(4, 4)];
        let mut expected = letters.clone().map(|letter| {
            let hops = hop_counts(&topology, |id| id == letter.from)[letter.to.0 as usize];
            (hops as usize, letter.to, letter)
        });
        expected.sort();
        assert_eq!(arrivals(&topology, &letters), expected);
    }
}

#[test]
fn a_letter_stays_within_its_range_and_lapses_if_it_cannot_arrive() {
    let range = u64::from(post::RANGE);
    let letters = [letter(0, range), letter(0, range + 1), letter(3, 99)];
    let expected = [(range as usize, DeviceId(range), letter(0, range))];
    assert_eq!(arrivals(&line(post::RANGE + 3), &letters), expected);
}
