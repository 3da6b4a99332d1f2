//! The limit: one flat struct a device, two arrays swapped each step, and fused loops.

use std::hint::select_unpredictable;
use std::mem::swap;

use xc_runtime::sim::Topology;

use crate::harness::Stepper;
use crate::network::Rows;
use crate::workloads::{CHANNEL_WIDTH, DESTINATION, SOURCE};

/// One instruction, where `f64::min` also has to look for NaN.
#[inline]
pub fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// If `TUNED`, ties are taken to be rare, and the rest is chosen without a branch that the processor
/// would guess wrongly. If not, it is the comparison that one writes first.
#[inline]
fn lesser_pair<const TUNED: bool, T: PartialOrd>(a: (f64, T), b: (f64, T)) -> (f64, T) {
    #[cold]
    #[inline(always)]
    fn rarely() {}

    if TUNED {
        #[allow(clippy::double_comparisons, reason = "it takes one jump, and `!=` two")]
        if (b.0 < a.0) | (b.0 > a.0) {
            return select_unpredictable(b.0 < a.0, b, a);
        }
        rarely();
    }
    if b < a { b } else { a }
}

/// A neighbour's state, without the bounds check that a loop written to win would not pay for.
#[inline]
pub fn state_of<T>(states: &[T], neighbour: u32) -> &T {
    // SAFETY: the states and the rows of neighbours both come from one topology.
    unsafe { states.get_unchecked(neighbour as usize) }
}

pub fn gradient(topology: &Topology) -> Stepper {
    let rows = Rows::of(topology);
    let mut old = vec![f64::INFINITY; topology.len()];
    let mut new = old.clone();
    Box::new(move |steps| {
        for _ in 0..steps {
            gradient_step(&rows, &old, &mut new);
            swap(&mut old, &mut new);
        }
        old.clone()
    })
}

fn gradient_step(rows: &Rows, old: &[f64], new: &mut [f64]) {
    for ((neighbours, distances), new) in rows.iter().zip(&mut *new) {
        let paths = neighbours
            .iter()
            .zip(distances)
            .map(|(&n, distance)| state_of(old, n) + distance);
        *new = paths.fold(f64::INFINITY, lesser);
    }
    new[SOURCE as usize] = 0.0;
}

/// The parent of a device that is not in the channel.
const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct State {
    to_source: f64,
    to_destination: f64,
    shortest: f64,
    parent: u32,
    subtree: u32,
}

pub fn channel<const TUNED: bool>(topology: &Topology) -> Stepper {
    let rows = Rows::of(topology);
    let far = f64::INFINITY;
    let start = State {
        to_source: far,
        to_destination: far,
        shortest: far,
        parent: OUTSIDE,
        subtree: 0,
    };
    let mut old = vec![start; topology.len()];
    let mut new = old.clone();
    Box::new(move |steps| {
        for _ in 0..steps {
            for (id, ((neighbours, distances), new)) in rows.iter().zip(&mut new).enumerate() {
                *new = channel_round::<TUNED>(id as u32, neighbours, distances, &old);
            }
            swap(&mut old, &mut new);
        }
        old.iter().map(|state| state.subtree.into()).collect()
    })
}

#[inline]
fn channel_round<const TUNED: bool>(
    id: u32,
    neighbours: &[u32],
    distances: &[f64],
    old: &[State],
) -> State {
    let mut to_source = if u64::from(id) == SOURCE {
        0.0
    } else {
        f64::INFINITY
    };
    let mut to_destination = if u64::from(id) == DESTINATION {
        0.0
    } else {
        f64::INFINITY
    };
    let mut least = (f64::INFINITY, f64::INFINITY);
    for (&n, distance) in neighbours.iter().zip(distances) {
        let heard = state_of(old, n);
        to_source = lesser(to_source, heard.to_source + distance);
        to_destination = lesser(to_destination, heard.to_destination + distance);
        least = lesser_pair::<TUNED, _>(least, (heard.to_source, heard.shortest));
    }
    let shortest = if least < (to_source, to_destination) {
        least.1
    } else {
        to_destination
    };

    let mut state = State {
        to_source,
        to_destination,
        shortest,
        parent: OUTSIDE,
        subtree: 0,
    };
    if to_source + to_destination <= shortest + CHANNEL_WIDTH {
        let mut parent = (to_source, id);
        state.subtree = 1;
        for &n in neighbours {
            let heard = state_of(old, n);
            if heard.parent != OUTSIDE {
                parent = lesser_pair::<TUNED, _>(parent, (heard.to_source, n));
            }
            state.subtree += if heard.parent == id { heard.subtree } else { 0 };
        }
        state.parent = parent.1;
    }
    state
}
